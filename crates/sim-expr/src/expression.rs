//! A quantity, compiled to operations on blocks of values.

use crate::Error;
use crate::block::gather;
use crate::error::Text;
use crate::graph::{Graph, Id};
use crate::parser::{Definitions, Parser};
use crate::program::{BLOCK, Leaf, Program};
use sim_apps::quadrature::Integrand;
use sim_rng::simd::Simd;

/// The most uniforms that can be named as `u1`, `u2`, ...
const MAX_VARIABLES: usize = 1000;

/// The names by which an expression knows its inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Variables {
    /// `u1`, `u2`, ..., with `u` for `u1`. The highest one used sets the dimension.
    Uniforms,
    /// `x1` up to this many, with `x`, `y` and `z` for the first three.
    Coordinates(usize),
}

impl Variables {
    pub(crate) fn index(self, name: &str) -> Option<usize> {
        let (prefix, letters, count) = match self {
            Self::Uniforms => ('u', &["u"][..], MAX_VARIABLES),
            Self::Coordinates(count) => ('x', &["x", "y", "z"][..], count),
        };
        let numbered = || name.strip_prefix(prefix)?.parse::<usize>().ok()?.checked_sub(1);
        letters.iter().position(|&letter| letter == name).or_else(numbered).filter(|&i| i < count)
    }

    pub(crate) fn describe(self) -> String {
        match self {
            Self::Uniforms => format!("the variables are u1, u2, ... u{MAX_VARIABLES}"),
            Self::Coordinates(0) => "there are no variables here".into(),
            Self::Coordinates(1) => "the variable here is x".into(),
            Self::Coordinates(2) => "the variables here are x and y".into(),
            Self::Coordinates(3) => "the variables here are x, y and z".into(),
            Self::Coordinates(count) => format!("the variables here are x1 to x{count}"),
        }
    }
}

/// A quantity of a [`Model`](crate::Model), as a function on the unit cube.
///
/// The first coordinates are the bare uniforms `u1`, `u2`, ..., and the draws follow in the order
/// in which they are written.
#[derive(Clone, Debug)]
pub struct Expression {
    name: String,
    text: Text,
    program: Program,
    /// The coordinates before those of the draws.
    variables: usize,
    dimension: usize,
    two_values: Option<[f64; 2]>,
    may_jump: bool,
    has_draws: bool,
}

impl Expression {
    /// One formula, without statements. It serves `sim`, and is no part of the stable interface.
    ///
    /// # Errors
    ///
    /// If `text` is no such formula.
    #[doc(hidden)]
    pub fn parse(text: &str, variables: Variables) -> Result<Self, Error> {
        let (text, mut definitions) = (Text::new(text), Definitions::new(variables));
        let root = Parser::new(&text, &mut definitions).and_then(Parser::formula);
        let root = root.map_err(|fault| text.locate(fault))?;
        let expression = Self::new("", &text, &definitions.graph, root, definitions.variables());
        Ok(match variables {
            Variables::Uniforms => expression,
            Variables::Coordinates(dimension) => Self { dimension, ..expression },
        })
    }

    /// Its dimension is the least that will do.
    pub(crate) fn new(name: &str, text: &Text, graph: &Graph, root: Id, variables: usize) -> Self {
        let traits = graph.traits[root];
        Self {
            name: name.into(),
            text: text.clone(),
            program: Program::compile(graph, root, 0).0,
            variables,
            dimension: match traits.uniforms {
                0 => traits.variables,
                uniforms => variables + uniforms,
            },
            two_values: graph.two_values(root),
            may_jump: traits.may_jump,
            has_draws: traits.uniforms > 0,
        }
    }

    /// The same on a cube of `dimension`, unless it is constant.
    pub(crate) fn widened(self, dimension: usize) -> Self {
        Self { dimension: if self.dimension == 0 { 0 } else { dimension }, ..self }
    }

    /// Its name in the model, or else its formula.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it draws from a distribution, and is not in bare uniforms alone.
    pub fn has_draws(&self) -> bool {
        self.has_draws
    }

    /// A size for [`Estimator::min_pilot`](sim_apps::Estimator::min_pilot), at which a pilot meets
    /// the rare jumps of a model. A sum, which may be slow, gets less.
    pub fn min_pilot(&self) -> u64 {
        match (self.may_jump, self.program.has_sum()) {
            (false, _) => 0,
            (true, false) => 1 << 18,
            (true, true) => 1 << 12,
        }
    }

    /// The value at one point.
    ///
    /// # Panics
    ///
    /// If the point has fewer coordinates than the [`dimension`](Integrand::dimension).
    pub fn at(&self, point: &[f64]) -> f64 {
        let mut value = [0.0];
        self.evaluate(point, point.len(), &mut value);
        value[0]
    }

    /// Where and why the value is not finite at `point`, which
    /// [`NotFinite`](sim_apps::Error::NotFinite) gives as its `inputs`. `None` if the value is
    /// finite there, or the point has another dimension.
    pub fn explain(&self, point: &[f64]) -> Option<Error> {
        let load = |leaf, out: &mut [f64]| out[0] = point[self.coordinate(leaf)];
        let fault = (point.len() == self.dimension).then(|| self.program.blame(&load))??;
        Some(self.text.locate(fault))
    }

    /// [`evaluate`](Integrand::evaluate) with the arithmetic of one instruction set, for tests.
    #[doc(hidden)]
    pub fn evaluate_with(&self, simd: Simd, points: &[f64], stride: usize, values: &mut [f64]) {
        for (block, values) in values.chunks_mut(BLOCK).enumerate() {
            let points = &points[block * BLOCK * stride..];
            let load =
                |leaf, out: &mut [f64]| gather(simd, &points[self.coordinate(leaf)..], stride, out);
            self.program.run(simd, &load, values);
        }
    }

    fn coordinate(&self, leaf: Leaf) -> usize {
        match leaf {
            Leaf::Variable(index) => index,
            Leaf::Uniform(index) => self.variables + index,
            Leaf::Term | Leaf::Outer(_) => unreachable!("only a sum's term has those"),
        }
    }
}

impl Integrand for Expression {
    fn dimension(&self) -> usize {
        self.dimension
    }

    fn evaluate(&self, points: &[f64], stride: usize, values: &mut [f64]) {
        self.evaluate_with(Simd::best(), points, stride, values);
    }

    fn two_values(&self) -> Option<[f64; 2]> {
        self.two_values
    }

    fn is_continuous(&self) -> bool {
        !self.may_jump
    }
}

/// A value parser for a finite number, which may be written as `pi/4` or `1/3`. It serves `sim`,
/// and is no part of the stable interface.
///
/// # Errors
///
/// If `text` is no formula without variables, or its value is not finite.
#[doc(hidden)]
pub fn number(text: &str) -> Result<f64, String> {
    let expression = Expression::parse(text, Variables::Coordinates(0));
    let value = expression.map_err(|error| error.problem().to_string())?.at(&[]);
    if value.is_finite() { Ok(value) } else { Err(format!("it comes to {value}")) }
}
