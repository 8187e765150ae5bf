//! A model: its inputs and its outcomes.

use crate::error::{Fault, Text};
use crate::parser::{Definitions, Parser};
use crate::{Error, Expression, Variables};
use std::ops::Range;
use std::str::FromStr;

/// Random inputs, values that follow from them, and one or more outcomes. It parses from text.
#[derive(Clone, Debug)]
pub struct Model {
    text: Text,
    definitions: Definitions,
    outcomes: Vec<Expression>,
}

/// A source of chance that is independent of a model's others: a draw, a vector of correlated
/// draws, the terms of a sum, or a bare uniform.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Input {
    /// Its name, or else its formula.
    pub name: String,
    /// The coordinates of the unit cube that drive it.
    pub coordinates: Range<usize>,
}

impl Model {
    /// The model in `text`, with each name in `settings` held at its value.
    ///
    /// A setting takes the place of the name's definition, or supplies a name that has none. The
    /// other inputs keep their coordinates.
    ///
    /// # Errors
    ///
    /// If `text` is no model, or a setting is repeated or has a name that the model does not use.
    pub fn with_settings(text: &str, settings: &[(&str, f64)]) -> Result<Self, Error> {
        let (text, mut definitions) = (Text::new(text), Definitions::new(Variables::Uniforms));
        for &(name, value) in settings {
            definitions.set(name, value)?;
        }
        let roots = Parser::new(&text, &mut definitions).and_then(Parser::model);
        let roots = roots.map_err(|fault| text.locate(fault))?;
        definitions.check_settings()?;
        let (variables, graph) = (definitions.variables(), &definitions.graph);
        let outcome = |(name, root): (String, _)| {
            let dimension = variables + definitions.uniforms();
            Expression::new(&name, &text, graph, root, variables).widened(dimension)
        };
        let outcomes = roots.into_iter().map(outcome).collect();
        Ok(Self { text, definitions, outcomes })
    }

    /// The outcome, or the first of several.
    pub fn outcome(&self) -> &Expression {
        &self.outcomes[0]
    }

    /// All that the last statement lists. They share one cube, so equal seeds give them the same
    /// samples.
    pub fn outcomes(&self) -> &[Expression] {
        &self.outcomes
    }

    /// The inputs, in the order of their coordinates.
    pub fn inputs(&self) -> Vec<Input> {
        self.definitions.inputs()
    }

    /// A formula in the model's names, such as a control variate. Its dimension reaches as far as
    /// the last input that it depends on.
    ///
    /// # Errors
    ///
    /// If `formula` is none, or names a bare uniform whose coordinate a draw has taken.
    pub fn quantity(&self, formula: &str) -> Result<Expression, Error> {
        let (text, mut definitions) = (self.text.followed_by(formula), self.definitions.clone());
        let root = Parser::new(&text, &mut definitions).and_then(Parser::formula);
        let root = root.map_err(|fault| text.locate(fault))?;
        let variables = definitions.variables();
        if variables > self.definitions.variables() && self.definitions.uniforms() > 0 {
            let problem = format!("the model has no u{variables}; use the names of its inputs");
            return Err(text.locate(Fault::new(text.last_part(), problem)));
        }
        Ok(Expression::new(formula, &text, &definitions.graph, root, variables))
    }
}

impl FromStr for Model {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::with_settings(text, &[])
    }
}
