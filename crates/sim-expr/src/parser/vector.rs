//! Draws of several values that depend on each other, each built from draws of one.

use super::Parser;
use super::distribution::Written;
use crate::error::Fault;
use crate::graph::{Graph, Id};
use crate::lexer::Token;
use crate::operation::Operation;
use sim_dist::nalgebra::DMatrix;
use sim_dist::{Distribution, Family, Multivariate, Sampler};

const MAX_LENGTH: usize = 100;

/// An argument that need not be a number, and its place.
pub(super) struct Argument<'a> {
    at: usize,
    value: Value<'a>,
}

enum Value<'a> {
    Number(Id),
    List(Vec<Argument<'a>>),
    Marginals(Vec<Written<'a>>),
}

impl<'a> Argument<'a> {
    fn number(self) -> Result<Id, Fault> {
        match self.value {
            Value::Number(id) => Ok(id),
            _ => Err(Fault::new(self.at, "a number is due here, not a list")),
        }
    }

    fn constant(self, graph: &Graph) -> Result<f64, Fault> {
        let random = Fault::new(self.at, "this must be the same in every sample");
        graph.value(self.number()?).ok_or(random)
    }

    fn items(self, length: Option<usize>) -> Result<Vec<Self>, Fault> {
        match self.value {
            Value::List(items) => counted(self.at, items, length),
            _ => Err(Fault::new(self.at, "a list in `[` and `]` is due here")),
        }
    }

    pub(super) fn list(self, length: Option<usize>) -> Result<Vec<Id>, Fault> {
        self.items(length)?.into_iter().map(Self::number).collect()
    }

    pub(super) fn constants(self, graph: &Graph, length: usize) -> Result<Vec<f64>, Fault> {
        self.items(Some(length))?.into_iter().map(|item| item.constant(graph)).collect()
    }

    fn matrix(self, graph: &Graph, size: usize) -> Result<DMatrix<f64>, Fault> {
        let rows = self.items(Some(size))?.into_iter().map(|row| row.constants(graph, size));
        Ok(DMatrix::from_row_slice(size, size, &rows.collect::<Result<Vec<_>, _>>()?.concat()))
    }
}

fn counted<T>(at: usize, items: Vec<T>, length: Option<usize>) -> Result<Vec<T>, Fault> {
    match length.filter(|&length| length != items.len()) {
        Some(due) => Err(Fault::new(at, format!("this needs {due} entries, not {}", items.len()))),
        None => Ok(items),
    }
}

impl<'a> Parser<'a> {
    /// A number, or a list nested up to `levels` deep.
    fn argument(&mut self, levels: usize) -> Result<Argument<'a>, Fault> {
        let at = self.here();
        let value = match levels > 0 && self.skip("[") {
            true => Value::List(self.items("]", &mut |parser| parser.argument(levels - 1))?),
            false => Value::Number(self.whole()?),
        };
        Ok(Argument { at, value })
    }

    fn marginals(&mut self) -> Result<Argument<'a>, Fault> {
        let refusal = |at| Fault::new(at, "the marginals are a list of lone distributions");
        let at = self.here();
        if !self.skip("[") {
            return Err(refusal(at));
        }
        let marginals = self.items("]", &mut |parser| {
            let (Token::Name(_), Token::Symbol("(")) = (parser.peek(), parser.ahead(1).token)
            else {
                return Err(refusal(parser.here()));
            };
            let (at, name) = parser.distribution_name()?;
            parser.written(at, name)
        })?;
        Ok(Argument { at, value: Value::Marginals(marginals) })
    }

    /// The arguments of `name` in the order of `keys`, of which an empty one takes none.
    pub(super) fn two_arguments(
        &mut self,
        at: usize,
        name: &str,
        keys: [&str; 2],
    ) -> Result<[Option<Argument<'a>>; 2], Fault> {
        let given = self.arguments(&mut |parser, key, position| match key
            .or(keys.get(position).copied())
        {
            Some("marginals") => parser.marginals(),
            _ => parser.argument(2),
        })?;
        let mut sorted = [None, None];
        for (position, (key, argument)) in given.into_iter().enumerate() {
            let slot = key.map_or(Some(position), |key| keys.iter().position(|&it| it == key));
            match slot.filter(|&slot| slot < 2 && !keys[slot].is_empty() && sorted[slot].is_none())
            {
                Some(slot) => sorted[slot] = Some(argument),
                None => {
                    let keys = keys.join(", ");
                    let problem = format!("`{name}` takes ({})", keys.trim_end_matches(", "));
                    return Err(Fault::new(at, problem));
                }
            }
        }
        Ok(sorted)
    }

    pub(super) fn required(
        &self,
        at: usize,
        name: &str,
        key: &str,
        argument: Option<Argument<'a>>,
    ) -> Result<Argument<'a>, Fault> {
        argument.ok_or_else(|| Fault::new(at, format!("`{name}` needs `{key}`")))
    }

    /// `length` values from the distribution `name`, whose arguments come next.
    pub(super) fn vector(
        &mut self,
        at: usize,
        name: &str,
        length: usize,
    ) -> Result<Vec<Id>, Fault> {
        if !(2..=MAX_LENGTH).contains(&length) {
            let problem = format!("`{name}` needs 2 to {MAX_LENGTH} names, as in `x, y ~`");
            return Err(Fault::new(at, problem));
        }
        let family = Multivariate::FAMILIES.iter().find(|family| family.0 == name);
        let keys = [0, 1].map(|i| family.and_then(|family| family.1.get(i)).copied().unwrap_or(""));
        let [first, second] = self.two_arguments(at, name, keys)?;
        let start = self.model.uniforms();
        let values = match name {
            "multivariate-normal" => {
                self.normals(at, first, self.required(at, name, keys[1], second)?, length)
            }
            "gaussian-copula" => {
                self.copula(at, self.required(at, name, keys[0], first)?, second, length)
            }
            "dirichlet" => self.dirichlet(at, self.required(at, name, keys[0], first)?, length),
            _ => {
                let trials = self.required(at, name, keys[0], first)?.number()?;
                self.multinomial(at, trials, self.required(at, name, keys[1], second)?, length)
            }
        }?;
        self.record_input(at, start);
        Ok(values)
    }

    fn member(&mut self, at: usize, family: &str, parameters: &[Id]) -> Result<Id, Fault> {
        let family = Family::find(family).expect("the family exists");
        let arguments: Vec<_> = parameters.iter().map(|&id| (None, id)).collect();
        let uniform = self.new_uniform(at)?;
        self.quantile(at, family, &arguments, uniform)
    }

    /// Normal values with mean 0, by Cholesky's factor of a covariance that may be singular.
    fn correlated(&mut self, at: usize, covariance: &DMatrix<f64>) -> Result<Vec<Id>, Fault> {
        let (mut rows, mut normals, mut values): (Vec<Vec<f64>>, _, _) = (vec![], vec![], vec![]);
        for i in 0..covariance.nrows() {
            let mut row = Vec::new();
            let rest = |j: usize, a: &[f64], b: &[f64]| {
                covariance[(i, j)] - a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>()
            };
            for (j, earlier) in rows.iter().enumerate() {
                row.push(if earlier[j] > 0.0 { rest(j, &row, earlier) / earlier[j] } else { 0.0 });
            }
            let own = rest(i, &row, &row);
            row.push(if own > 1e-10 * covariance[(i, i)] { own.sqrt() } else { 0.0 });
            normals.push(self.member(at, "normal", &[])?);
            let mut value = self.constant(0.0);
            for (&weight, &normal) in row.iter().zip(&normals).filter(|(w, _)| **w != 0.0) {
                let operands = [self.constant(weight), normal];
                let term = self.apply(at, Operation::Multiply, &operands);
                value = self.apply(at, Operation::Add, &[value, term]);
            }
            values.push(value);
            rows.push(row);
        }
        Ok(values)
    }

    fn normals(
        &mut self,
        at: usize,
        means: Option<Argument>,
        covariance: Argument,
        length: usize,
    ) -> Result<Vec<Id>, Fault> {
        let (place, covariance) = (covariance.at, covariance.matrix(&self.model.graph, length)?);
        Multivariate::normal(&vec![0.0; length], &covariance).map_err(refusal(place))?;
        let mut values = self.correlated(at, &covariance)?;
        let means = means.map(|means| means.list(Some(length))).transpose()?;
        for (value, mean) in values.iter_mut().zip(means.unwrap_or_default()) {
            *value = self.apply(at, Operation::Add, &[mean, *value]);
        }
        Ok(values)
    }

    /// One number for `correlation` is that of every pair.
    fn copula(
        &mut self,
        at: usize,
        correlation: Argument,
        marginals: Option<Argument>,
        length: usize,
    ) -> Result<Vec<Id>, Fault> {
        let (place, graph) = (correlation.at, &self.model.graph);
        let correlation = match correlation.value {
            Value::Number(_) => {
                let common = correlation.constant(graph)?;
                DMatrix::from_fn(length, length, |i, j| if i == j { 1.0 } else { common })
            }
            _ => correlation.matrix(graph, length)?,
        };
        let uniform = Sampler::inversion(&Distribution::uniform(0.0, 1.0).map_err(refusal(at))?);
        Multivariate::gaussian_copula(&correlation, &vec![uniform; length])
            .map_err(refusal(place))?;
        let mut values = self.correlated(at, &correlation)?;
        values.iter_mut().for_each(|z| *z = self.apply(at, Operation::NormalCdf, &[*z]));
        if let Some(Argument { at, value: Value::Marginals(marginals) }) = marginals {
            for (value, marginal) in values.iter_mut().zip(counted(at, marginals, Some(length))?) {
                *value = self.invert(marginal, *value)?;
            }
        }
        Ok(values)
    }

    /// For each of `values`, the sum of it and of those after it.
    fn tail_sums(&mut self, at: usize, values: &[Id]) -> Vec<Id> {
        let mut sums = values.to_vec();
        for i in (1..sums.len()).rev() {
            sums[i - 1] = self.apply(at, Operation::Add, &[sums[i - 1], sums[i]]);
        }
        sums
    }

    /// Each share breaks a beta-distributed part off what is left.
    fn dirichlet(&mut self, at: usize, shapes: Argument, length: usize) -> Result<Vec<Id>, Fault> {
        let shapes = shapes.list(Some(length))?;
        let (sums, mut left, mut shares) =
            (self.tail_sums(at, &shapes), self.constant(1.0), vec![]);
        for (&shape, &later) in shapes.iter().zip(&sums[1..]) {
            let part = self.member(at, "beta", &[shape, later])?;
            shares.push(self.apply(at, Operation::Multiply, &[left, part]));
            left = self.apply(at, Operation::Subtract, &[left, shares[shares.len() - 1]]);
        }
        shares.push(left);
        Ok(shares)
    }

    /// Each count is binomial among the trials that are left.
    fn multinomial(
        &mut self,
        at: usize,
        mut left: Id,
        weights: Argument,
        length: usize,
    ) -> Result<Vec<Id>, Fault> {
        let (place, weights) = (weights.at, weights.list(Some(length))?);
        let known = weights.iter().map(|&id| self.model.graph.value(id).unwrap_or(1.0));
        Multivariate::multinomial(1, &known.collect::<Vec<_>>()).map_err(refusal(place))?;
        let (sums, zero, mut counts) = (self.tail_sums(at, &weights), self.constant(0.0), vec![]);
        for (&weight, &sum) in weights[..length - 1].iter().zip(&sums) {
            // Past the last positive weight no trial is left, and the share would be 0/0.
            let share = self.apply(at, Operation::Divide, &[weight, sum]);
            let chance = self.apply(at, Operation::If, &[left, share, zero]);
            counts.push(self.member(at, "binomial", &[left, chance])?);
            left = self.apply(at, Operation::Subtract, &[left, counts[counts.len() - 1]]);
        }
        counts.push(left);
        Ok(counts)
    }
}

fn refusal(at: usize) -> impl Fn(sim_dist::Error) -> Fault {
    move |error| Fault::new(at, error.to_string())
}
