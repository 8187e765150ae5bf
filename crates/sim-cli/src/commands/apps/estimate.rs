//! `sim estimate`.

use super::plots::{self, Histogram};
use super::setup::{self, RunArgs, Setup, Size};
use super::{Context, show};
use crate::Output;
use crate::args::count_in;
use crate::document::{Document, Plot, number};
use crate::expression::{self, Expression, Variables};
use crate::shard::{Job, Shard, ShardArgs};
use anyhow::{Context as _, Result, ensure};
use serde::{Deserialize, Serialize};
use sim_apps::quadrature::{Integrand, Method, Proposal};
use sim_apps::{IntervalMethod, Partial};
use sim_rng::Generator;

const REDUCTION: &str = "Variance reduction (one at a time)";

/// Estimate the mean of an expression in independent uniforms u1, u2, ...
#[derive(Debug, clap::Args)]
#[command(
    group = clap::ArgGroup::new("size").required(true),
    after_help = "\
Operators: + - * / % ^, < <= > >= == !=, and or not. A condition counts as 1 or 0.
Functions: exp expm1 log log1p log2 log10 sqrt pow abs sign floor ceil round mod min max
  sin cos tan asin acos atan sinh cosh tanh erf gamma pnorm qnorm if(condition, a, b). Also pi, e.

Examples:
  sim estimate 'exp(u1)*u2' -n 1e6
  sim estimate 'u1 + u2 + u3 < 1' --width 0.001 --exact 1/6
  sim estimate 'exp(u1)' -n 1e5 --control u1 --control-mean 0.5"
)]
pub(crate) struct Args {
    /// The quantity to average, such as 'exp(u1)*u2' or 'u1^2 + u2^2 < 1'
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: String,
    /// Evaluate it this many times
    #[arg(short, value_name = "N", group = "size", value_parser = setup::samples())]
    n: Option<u64>,
    /// Run a pilot, and then enough samples for an interval of this full width
    #[arg(long, value_name = "W", group = "size", allow_hyphen_values = true, value_parser = expression::number)]
    width: Option<f64>,
    /// The true value, to show beside the estimate
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, value_parser = expression::number)]
    exact: Option<f64>,
    /// The kind of interval [default: a proportion's for a condition, else Student's]
    #[arg(long, value_enum, value_name = "KIND")]
    interval: Option<IntervalKind>,
    #[command(flatten)]
    run: RunArgs,
    /// Pair each point u with 1 - u
    #[arg(long, group = "reduction", help_heading = REDUCTION)]
    antithetic: bool,
    /// Subtract the best multiple of this expression, whose mean is known
    #[arg(long, value_name = "EXPR", group = "reduction", requires = "control_mean", allow_hyphen_values = true, help_heading = REDUCTION)]
    control: Option<String>,
    /// The exact mean of the control
    #[arg(long, value_name = "VALUE", requires = "control", allow_hyphen_values = true, value_parser = expression::number, help_heading = REDUCTION)]
    control_mean: Option<f64>,
    /// Draw u1 with a density in proportion to this expression in u1
    #[arg(long, value_name = "EXPR", group = "reduction", allow_hyphen_values = true, help_heading = REDUCTION)]
    importance: Option<String>,
    /// Cut u1 into K equal strata, or with a list u1, u2, ...
    #[arg(long, value_name = "K,...", group = "reduction", value_delimiter = ',', value_parser = count_in(1..=1 << 20), help_heading = REDUCTION)]
    stratify: Vec<u64>,
    /// Subtract this expression, on common random numbers
    #[arg(long, value_name = "EXPR", group = "reduction", allow_hyphen_values = true, help_heading = REDUCTION)]
    minus: Option<String>,
    /// Count points under the graph in a box from LO to HI (a loss, for comparison)
    #[arg(long, value_name = "LO..HI", group = "reduction", allow_hyphen_values = true, value_parser = setup::span, help_heading = REDUCTION)]
    hit_or_miss: Option<(f64, f64)>,
    #[command(flatten)]
    shards: ShardArgs,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum IntervalKind {
    /// The mean plus or minus z standard errors
    Normal,
    /// The same with Student's t
    Student,
    /// Wilson's, for a condition
    Wilson,
    /// Clopper and Pearson's, for a condition
    Exact,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Reduction {
    None,
    Antithetic,
    Control(String, f64),
    Importance(String),
    Stratify(Vec<u32>),
    Minus(String),
    HitOrMiss(f64, f64),
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Integral {
    expression: String,
    reduction: Reduction,
    interval: IntervalMethod,
    exact: Option<f64>,
    #[serde(flatten)]
    setup: Setup,
}

fn parse(text: &str, role: &str) -> Result<Expression> {
    Expression::parse(text, Variables::Uniforms).with_context(|| format!("cannot read the {role}"))
}

impl Args {
    pub(crate) fn run(self, context: Context) -> Result<Output> {
        let strata = || self.stratify.iter().map(|&slices| slices as u32).collect();
        let reduction = (self.antithetic.then_some(Reduction::Antithetic))
            .or(self.control.zip(self.control_mean).map(|(g, mean)| Reduction::Control(g, mean)))
            .or(self.importance.map(Reduction::Importance))
            .or((!self.stratify.is_empty()).then(|| Reduction::Stratify(strata())))
            .or(self.minus.map(Reduction::Minus))
            .or(self.hit_or_miss.map(|(low, high)| Reduction::HitOrMiss(low, high)))
            .unwrap_or(Reduction::None);
        let is_constant = parse(&self.expression, "expression")?.dimension() == 0;
        let size = match (self.n, self.width) {
            // No pilot would believe it, but here there is no chance to allow for.
            (_, Some(width))
                if width > 0.0 && is_constant && matches!(reduction, Reduction::None) =>
            {
                Size::N(2)
            }
            (_, Some(width)) => Size::Width(width),
            (n, None) => Size::N(n.unwrap_or_default()),
        };
        let job = Integral {
            expression: self.expression,
            reduction,
            interval: match self.interval {
                None => IntervalMethod::Auto,
                Some(IntervalKind::Normal) => IntervalMethod::Normal,
                Some(IntervalKind::Student) => IntervalMethod::Student,
                Some(IntervalKind::Wilson) => IntervalMethod::Wilson,
                Some(IntervalKind::Exact) => IntervalMethod::Exact,
            },
            exact: self.exact,
            setup: self.run.shared_setup(size, &self.shards)?,
        };
        self.shards.run(&job, context)
    }
}

impl Job for Integral {
    const KIND: &'static str = "estimate";
    type Part = Partial;

    fn run(&self, shard: Shard) -> Result<Partial> {
        let integrand = parse(&self.expression, "expression")?;
        let integrate = |method: Method| {
            let part = self.setup.run(|estimator| {
                let estimator = estimator.interval(self.interval);
                setup::shard_of(&estimator, shard)?.integrate(&integrand, method)
            });
            part.context("cannot estimate the mean")
        };
        match self.reduction {
            Reduction::None => integrate(Method::SampleMean),
            Reduction::Antithetic => integrate(Method::Antithetic),
            Reduction::Control(ref text, mean) => {
                integrate(Method::Control { control: &parse(text, "control")?, mean })
            }
            Reduction::Importance(ref text) => {
                let shape = parse(text, "density")?;
                ensure!(shape.dimension() <= 1, "the density of `--importance` may use only u1");
                let proposal = Proposal::shaped_like(|x| shape.at(&[x]))?;
                integrate(Method::Importance { proposal: &|u| proposal.draw(u) })
            }
            Reduction::Stratify(ref strata) => integrate(Method::Stratified { strata }),
            Reduction::Minus(ref text) => {
                integrate(Method::Common { other: &parse(text, "expression to subtract")? })
            }
            Reduction::HitOrMiss(low, high) => integrate(Method::HitOrMiss { low, high }),
        }
    }

    fn finish(&self, parts: Vec<Partial>, context: Context) -> Result<Output> {
        let estimate = Partial::merge(parts)?;
        let mut document = Document::new(match &self.reduction {
            Reduction::Minus(other) => {
                format!("The mean of {}, minus that of {other}", self.expression)
            }
            _ => format!("The mean of {}", self.expression),
        });
        show::facts(&mut document, &estimate, self.exact);
        if !matches!(self.reduction, Reduction::None) {
            let gain =
                estimate.gain.map_or("not measurable, for want of variance".into(), |gain| {
                    format!(
                        "{} (each sample is worth that many plain ones)",
                        number::significant(gain, 3)
                    )
                });
            document.fact("method", self.reduction.name()).fact("gain", gain);
        }
        self.setup.describe(&mut document)?;
        show::warnings(&mut document, &estimate.cautions);
        if context.plots {
            document.plot(plots::convergence("mean", &[("estimate", &estimate, self.exact)]));
            document.plot(self.histogram(estimate.samples)?);
        }
        let mut json = show::json(&estimate, self.exact);
        json["expression"] = self.expression.as_str().into();
        json["method"] = self.reduction.name().into();
        json["gain"] = estimate.gain.into();
        Ok(Output::new(document, self.setup.json(json)))
    }
}

impl Integral {
    fn histogram(&self, samples: u64) -> Result<Plot> {
        let (integrand, mut rng) =
            (parse(&self.expression, "expression")?, self.setup.generator()?);
        let mut point = vec![0.0; integrand.dimension()];
        let value = |_| {
            rng.fill_uniform(&mut point);
            integrand.at(&point)
        };
        let values: Vec<f64> = (0..samples.min(20_000)).map(value).collect();
        let title = format!("{} values of the expression", number::count(values.len() as u64));
        Ok(Histogram::new(&values).plot(&title, "value", None))
    }
}

impl Reduction {
    fn name(&self) -> &'static str {
        match self {
            Self::None => "sample mean",
            Self::Antithetic => "antithetic variates",
            Self::Control(..) => "control variate",
            Self::Importance(_) => "importance sampling",
            Self::Stratify(_) => "stratification",
            Self::Minus(_) => "common random numbers",
            Self::HitOrMiss(..) => "hit-or-miss",
        }
    }
}
