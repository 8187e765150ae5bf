//! Draws from a distribution of one value.

use super::Parser;
use super::names::did_you_mean;
use super::statement::Names;
use crate::error::Fault;
use crate::graph::{Id, Node, Traits};
use crate::lexer::Token;
use crate::operation::Operation;
use crate::program::Kernel;
use crate::quantile::{Parameters, Quantile};
use sim_dist::{Family, Multivariate, Sampler, families};

/// The names that may be written with `-` as well as `_`.
pub(crate) const HYPHENATED: [&str; 5] = [
    "chi-square",
    "discrete-uniform",
    "gaussian-copula",
    "multivariate-normal",
    "negative-binomial",
];
const DISCRETE: &str = "discrete";

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    let vectors = Multivariate::FAMILIES.iter().map(|family| family.0);
    families().map(|family| family.name).chain([DISCRETE]).chain(vectors)
}

fn standard(name: &str) -> String {
    name.to_lowercase().replace('_', "-")
}

pub(super) fn is_known(name: &str) -> bool {
    let name = standard(name);
    names().any(|known| known == name)
}

/// Reads an argument, and is told its key and its position.
type Reader<'a, 'f, T> = dyn FnMut(&mut Parser<'a>, Option<&str>, usize) -> Result<T, Fault> + 'f;

/// A distribution as it was written, which is yet to be given a uniform.
pub(super) struct Written<'a> {
    at: usize,
    kind: Kind<'a>,
}

enum Kind<'a> {
    Family(&'static Family, Vec<(Option<&'a str>, Id)>),
    /// Values, and what draws their place in the list.
    Listed(Vec<Id>, Sampler),
}

impl<'a> Parser<'a> {
    /// What follows `~`: a value for each of `names`.
    pub(super) fn distributed(&mut self, names: &Names) -> Result<Vec<Id>, Fault> {
        let (at, name) = self.distribution_name()?;
        let is_vector = Multivariate::FAMILIES.iter().any(|family| family.0 == standard(name));
        let values = match names.len() {
            count if is_vector => self.vector(at, &standard(name), count)?,
            1 => vec![self.draw(at, name)?],
            _ => {
                let problem = format!("`{name}` gives one value; give each name its own statement");
                return Err(Fault::new(at, problem));
            }
        };
        if super::infix(self.peek()).is_some() {
            return Err(Fault::new(self.here(), AFTER_TILDE));
        }
        Ok(values)
    }

    pub(super) fn distribution_name(&mut self) -> Result<(usize, &'a str), Fault> {
        let lexeme = self.take();
        let problem = match lexeme.token {
            Token::Name(name) if is_known(name) => return Ok((lexeme.at, name)),
            Token::Name(name) if self.peek() == Token::Symbol("(") => {
                let hint = did_you_mean(&standard(name), names()).unwrap_or_else(|| {
                    format!(" (there are {})", names().collect::<Vec<_>>().join(", "))
                });
                format!("unknown distribution `{name}`{hint}")
            }
            _ => AFTER_TILDE.into(),
        };
        Err(Fault::new(lexeme.at, problem))
    }

    /// A new draw from the distribution `name`, whose arguments come next.
    pub(super) fn draw(&mut self, at: usize, name: &str) -> Result<Id, Fault> {
        let written = self.written(at, name)?;
        let first = self.model.uniforms();
        let uniform = self.new_uniform(at)?;
        self.record_input(at, first);
        self.invert(written, uniform)
    }

    pub(super) fn written(&mut self, at: usize, name: &str) -> Result<Written<'a>, Fault> {
        let name = standard(name);
        let kind = match Family::find(&name) {
            Ok(family) => Kind::Family(family, self.arguments(&mut |parser, _, _| parser.whole())?),
            Err(_) if name == DISCRETE => self.listed(at)?,
            Err(_) => {
                let problem = format!("`{name}` gives a vector; write `x, y ~ {name}(...)`");
                return Err(Fault::new(at, problem));
            }
        };
        Ok(Written { at, kind })
    }

    /// Any arguments in brackets, with their keys.
    pub(super) fn arguments<T>(
        &mut self,
        read: &mut Reader<'a, '_, T>,
    ) -> Result<Vec<(Option<&'a str>, T)>, Fault> {
        if !self.skip("(") || self.skip(")") {
            return Ok(Vec::new());
        }
        let mut keys = Vec::new();
        self.items(")", &mut |parser| {
            let (at, key) = match (parser.peek(), parser.ahead(1).token) {
                (Token::Name(key), Token::Symbol("=")) => (parser.here(), Some(key)),
                _ => (parser.here(), None),
            };
            match key {
                Some(name) if keys.contains(&key) => {
                    return Err(Fault::new(at, format!("`{name}` is given twice")));
                }
                Some(_) => parser.next += 2,
                None if keys.iter().any(Option::is_some) => {
                    return Err(Fault::new(at, "arguments with names go after those without"));
                }
                None => {}
            }
            keys.push(key);
            Ok((key, read(parser, key, keys.len() - 1)?))
        })
    }

    /// The arguments of `discrete(values, weights)`.
    fn listed(&mut self, at: usize) -> Result<Kind<'a>, Fault> {
        let [values, weights] = self.two_arguments(at, DISCRETE, ["values", "weights"])?;
        let values = self.required(at, DISCRETE, "values", values)?.list(None)?;
        let weights = match weights {
            Some(weights) => weights.constants(&self.model.graph, values.len())?,
            None => vec![1.0; values.len()],
        };
        let sampler = Sampler::weighted(&weights).map_err(|e| Fault::new(at, e.to_string()))?;
        Ok(Kind::Listed(values, sampler))
    }

    /// The quantile of the distribution at `uniform`.
    pub(super) fn invert(&mut self, written: Written, uniform: Id) -> Result<Id, Fault> {
        let at = written.at;
        let (values, sampler) = match written.kind {
            Kind::Family(family, arguments) => {
                return self.quantile(at, family, &arguments, uniform);
            }
            Kind::Listed(values, sampler) => (values, sampler),
        };
        let kernel = self.model.graph.kernel(Kernel::Quantile(Quantile::Fixed(sampler)));
        let own = Traits { may_jump: true, ..Traits::default() };
        let place = self.model.graph.add(Node::Call(kernel, vec![uniform]), own);
        let mut chosen = values[0];
        for (i, &value) in values.iter().enumerate().skip(1) {
            let operands = [place, self.constant(i as f64)];
            let is_chosen = self.apply(at, Operation::Equal, &operands);
            chosen = self.apply(at, Operation::If, &[is_chosen, value, chosen]);
        }
        Ok(chosen)
    }

    pub(super) fn quantile(
        &mut self,
        at: usize,
        family: &'static Family,
        arguments: &[(Option<&str>, Id)],
        uniform: Id,
    ) -> Result<Id, Fault> {
        let refusal = |error: sim_dist::Error| {
            let usage = match family.name {
                "triangular" => " (the order is min, max, mode)",
                _ => "",
            };
            Fault::new(at, format!("{error}{usage}"))
        };
        let (keys, mut operands): (Vec<_>, Vec<_>) = arguments.iter().copied().unzip();
        let parameters = Parameters::new(family, &keys).map_err(refusal)?;
        let graph = &mut self.model.graph;
        let values: Vec<_> = operands.iter().map(|&id| graph.value(id)).collect();
        let mut support = (family.name == "bernoulli").then_some((0.0, 1.0));
        let kernel = match values.iter().copied().collect::<Option<Vec<f64>>>() {
            Some(values) => {
                let distribution = parameters.with(&|place| values[place]).map_err(refusal)?;
                support = distribution.is_discrete().then(|| distribution.support());
                operands.clear();
                let name = format!("{} {keys:?} {values:?}", family.name);
                *self.model.tables.entry(name).or_insert_with(|| {
                    graph.kernel(Kernel::Quantile(Quantile::Fixed(Sampler::fast(&distribution))))
                })
            }
            None => graph.kernel(Kernel::Quantile(parameters.varying(&values))),
        };
        operands.insert(0, uniform);
        graph.cursor = at;
        let own = Traits { may_jump: is_discrete(family), ..Traits::default() };
        let id = graph.add(Node::Call(kernel, operands), own);
        if let Some((low, high)) = support.filter(|(low, high)| high - low == 1.0) {
            graph.limit_to(id, [low, high]);
        }
        Ok(id)
    }
}

const AFTER_TILDE: &str =
    "`~` takes a lone distribution; for a formula write `=`, as in `x = 2*normal(0, 1)`";

/// Every family has a member whose parameters are all 1, or else is continuous.
fn is_discrete(family: &'static Family) -> bool {
    (0..=2).any(|count| {
        let member =
            family.signature(&[None; 2][..count]).and_then(|it| it.with(&[1.0; 2][..count]));
        member.is_ok_and(|member| member.is_discrete())
    })
}
