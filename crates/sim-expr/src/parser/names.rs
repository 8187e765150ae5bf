//! What names stand for, and what to say of one that stands for nothing.

use super::{Parser, distribution};
use crate::error::Fault;
use crate::graph::{Graph, Id, Node};
use crate::lexer::{Lexeme, Token};
use crate::operation::FUNCTIONS;
use crate::program::Leaf;
use crate::{Error, Input, Variables};
use sim_rng::spec::SpecError;
use std::collections::HashMap;

/// The most uniforms that the draws of a model, or of one term of a sum, may take.
const MAX_UNIFORMS: usize = 2000;

/// All that the statements so far have made.
#[derive(Clone, Debug)]
pub(crate) struct Definitions {
    pub graph: Graph,
    variables: Variables,
    /// The model's, and then one for each sum that is being read.
    pub(super) scopes: Vec<Scope>,
    /// Their coordinates count from the first draw's.
    pub(super) draws: Vec<Input>,
    /// The kernels for fixed distributions, by name, since a table takes a millisecond to build.
    pub(super) tables: HashMap<String, usize>,
    settings: Vec<Setting>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    /// Each with its node, and the place of its definition.
    names: Vec<(String, Id, usize)>,
    /// The uniforms that its draws have taken.
    pub uniforms: usize,
    /// How often it is evaluated for one sample, if it is a sum's.
    pub repeats: Option<Id>,
}

#[derive(Clone, Debug)]
struct Setting {
    name: String,
    value: f64,
    is_used: bool,
}

impl Definitions {
    pub(crate) fn new(variables: Variables) -> Self {
        let (graph, draws, tables, settings) = Default::default();
        Self { graph, variables, scopes: vec![Scope::default()], draws, tables, settings }
    }

    pub(crate) fn set(&mut self, name: &str, value: f64) -> Result<(), Error> {
        if self.settings.iter().any(|setting| setting.name == name) {
            return Err(Error::nowhere(format!("`{}` is set twice", name.escape_debug())));
        }
        self.settings.push(Setting { name: name.into(), value, is_used: false });
        Ok(())
    }

    pub(crate) fn check_settings(&self) -> Result<(), Error> {
        let Some(Setting { name, .. }) = self.settings.iter().find(|it| !it.is_used) else {
            return Ok(());
        };
        let hint = did_you_mean(name, self.names()).unwrap_or_default();
        Err(Error::nowhere(format!("it has no `{}` to set{hint}", name.escape_debug())))
    }

    fn used_variables(&self) -> impl Iterator<Item = usize> {
        self.graph.nodes.iter().filter_map(|node| match node {
            Node::Load(Leaf::Variable(index), _) => Some(*index),
            _ => None,
        })
    }

    /// One more than the highest variable used.
    pub(crate) fn variables(&self) -> usize {
        self.used_variables().max().map_or(0, |highest| highest + 1)
    }

    /// The uniforms that the draws take.
    pub(crate) fn uniforms(&self) -> usize {
        self.scopes[0].uniforms
    }

    pub(crate) fn inputs(&self) -> Vec<Input> {
        let offset = self.variables();
        let bare = |i: usize| Input { name: format!("u{}", i + 1), coordinates: i..i + 1 };
        let drawn = self.draws.iter().map(|Input { name, coordinates }| Input {
            name: name.clone(),
            coordinates: offset + coordinates.start..offset + coordinates.end,
        });
        let mut inputs: Vec<_> = self.used_variables().map(bare).chain(drawn).collect();
        inputs.sort_by_key(|input| input.coordinates.start);
        inputs
    }

    pub(super) fn may_draw(&self) -> bool {
        self.variables == Variables::Uniforms
    }

    /// The number of sums around what is being read.
    pub(super) fn depth(&self) -> usize {
        self.scopes.len() - 1
    }

    pub(super) fn scope(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("the model's own scope stays")
    }

    pub(super) fn is_variable(&self, name: &str) -> bool {
        self.variables.index(&name.to_lowercase()).is_some()
    }

    fn defined(&self) -> impl Iterator<Item = &(String, Id, usize)> {
        self.scopes.iter().flat_map(|scope| &scope.names)
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.defined().map(|(name, ..)| name.as_str())
    }

    fn setting(&mut self, name: &str) -> Option<Id> {
        let setting = self.settings.iter_mut().find(|setting| setting.name == name)?;
        setting.is_used = true;
        Some(self.graph.constant(setting.value))
    }
}

/// The end of a sentence that suggests the nearest of `known`.
pub(super) fn did_you_mean<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    let known: Vec<&str> = known.collect();
    let found = |is_near: &dyn Fn(&str) -> bool| {
        known.iter().find(|known| is_near(known)).map(|known| known.to_string())
    };
    let nearest = || match SpecError::unknown_name("name", name, known.iter().copied()) {
        SpecError::UnknownName { nearest, .. } => nearest,
        _ => None,
    };
    // Likeness means little among names as short as `s`, `ss` and `s0`.
    let is_one_longer = |a: &str, b: &str| a.len() == b.len() + 1 && a.contains(b);
    let nearest = found(&|known| known.to_lowercase() == name.to_lowercase())
        .or_else(nearest)
        .or_else(|| found(&|known| is_one_longer(known, name) || is_one_longer(name, known)))?;
    Some(format!("; did you mean `{nearest}`?"))
}

/// The names that statements define, each with its place.
pub(super) fn definitions<'a>(tokens: &[Lexeme<'a>]) -> Vec<(&'a str, usize)> {
    let before = std::iter::once(Token::Break).chain(tokens.iter().map(|lexeme| lexeme.token));
    let defined =
        |(before, pair): (Token, &[Lexeme<'a>])| match (before, pair[0].token, pair[1].token) {
            (_, Token::Name(name), Token::Symbol("~"))
            | (Token::Break, Token::Name(name), Token::Symbol("=")) => Some((name, pair[0].at)),
            _ => None,
        };
    before.zip(tokens.windows(2)).filter_map(defined).collect()
}

impl Parser<'_> {
    /// Gives the node that `name` then stands for: `value`, unless a setting takes its place.
    pub(super) fn define(&mut self, at: usize, name: &str, value: Id) -> Result<Id, Fault> {
        if let Some(&(.., earlier)) = self.model.defined().find(|(known, ..)| known == name) {
            let line = self.text.line(earlier);
            let problem = format!("`{name}` is already defined on line {line} (`==` compares)");
            return Err(Fault::new(at, problem));
        }
        let value = self.model.setting(name).unwrap_or(value);
        self.model.scope().names.push((name.into(), value, at));
        Ok(value)
    }

    /// Takes `count` new uniforms, and gives the number of the first.
    pub(super) fn reserve(&mut self, at: usize, count: usize) -> Result<usize, Fault> {
        let first = self.model.scope().uniforms;
        if first + count > MAX_UNIFORMS {
            return Err(Fault::new(at, format!("a model makes at most {MAX_UNIFORMS} draws")));
        }
        self.model.scope().uniforms += count;
        Ok(first)
    }

    pub(super) fn new_uniform(&mut self, at: usize) -> Result<Id, Fault> {
        let (index, depth) = (self.reserve(at, 1)?, self.model.depth());
        Ok(self.model.graph.load(Leaf::Uniform(index), depth))
    }

    /// Records the uniforms from `first` on as one input, which has been written since `at`.
    pub(super) fn record_input(&mut self, at: usize, first: usize) {
        let coordinates = first..self.model.uniforms();
        if self.model.depth() == 0 && !coordinates.is_empty() {
            let name = self.written_since(at);
            self.model.draws.push(Input { name, coordinates });
        }
    }

    /// The model's own names hide the built-in ones, and only they heed case.
    pub(super) fn named(&mut self, at: usize, name: &str) -> Result<Id, Fault> {
        let own = self.model.defined().find(|(known, ..)| known == name).map(|&(_, id, _)| id);
        if let Some(id) = own.or_else(|| self.model.setting(name)) {
            return Ok(id);
        }
        // An `e` or a `u` that is used too early must not pass for the built-in one.
        if let Some(&(_, place)) = self.definitions.iter().find(|(known, _)| *known == name) {
            let line = self.text.line(place);
            let problem = format!(
                "`{name}` is not known here: its definition on line {line} must come first, \
                 and not within another sum"
            );
            return Err(Fault::new(at, problem));
        }
        let lowered = name.to_lowercase();
        match (self.model.variables.index(&lowered), lowered.as_str()) {
            (Some(index), _) => Ok(self.model.graph.load(Leaf::Variable(index), 0)),
            (_, "pi" | "π") => Ok(self.constant(std::f64::consts::PI)),
            (_, "e") => Ok(self.constant(std::f64::consts::E)),
            _ => Err(Fault::new(at, self.unknown_name(name))),
        }
    }

    fn unknown_name(&self, name: &str) -> String {
        let names: Vec<_> = self.model.names().collect();
        let hint = did_you_mean(name, names.iter().copied());
        let is_function = FUNCTIONS.iter().any(|(known, _)| known.eq_ignore_ascii_case(name));
        if is_function || (distribution::is_known(name) && name.len() > 1 && hint.is_none()) {
            return format!("`{name}` needs brackets, as in `{name}(...)`");
        }
        let hint = match hint {
            _ if self.text.all()[self.here()..].starts_with("<-") => " (`=` defines one)".into(),
            Some(hint) => hint,
            None if names.is_empty() => format!(" ({})", self.model.variables.describe()),
            None if names.len() <= 12 => format!(" (the names so far are {})", names.join(", ")),
            None => String::new(),
        };
        format!("unknown name `{name}`{hint}")
    }

    pub(super) fn unknown_function(&self, at: usize, name: &str) -> Fault {
        let is_value =
            self.model.names().any(|known| known == name) || self.model.is_variable(name);
        if is_value || ["pi", "e"].contains(&name) {
            return self.unexpected();
        }
        let functions = || FUNCTIONS.iter().map(|(name, _)| *name);
        let draws = distribution::names().chain(["sum"]).filter(|_| self.model.may_draw());
        let hint = did_you_mean(name, functions().chain(draws)).unwrap_or_else(|| {
            format!(" (the functions are {})", functions().collect::<Vec<_>>().join(", "))
        });
        Fault::new(at, format!("unknown function `{name}`{hint}"))
    }
}
