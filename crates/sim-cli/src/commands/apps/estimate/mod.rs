//! `sim estimate`.

mod job;
mod pictures;
mod reduction;
mod results;
mod trouble;

pub(super) use job::Integral;

use super::Context;
use super::setup::{self, RunArgs, Size};
use crate::Output;
use crate::expression;
use crate::shard::ShardArgs;
use anyhow::{Context as _, Result, bail, ensure};
use job::Extras;
use reduction::{Reduction, ReductionArgs};
use sim_apps::IntervalMethod;
use std::io::Read;
use std::path::{Path, PathBuf};

const PROFILE: &str = "More than the mean";
/// Far more than the longest model takes in any encoding.
const MAX_MODEL_BYTES: u64 = 1 << 20;

/// Estimate the mean, quantiles and sensitivity of a model, or of a formula in uniforms u1, u2, ...
#[derive(Debug, clap::Args)]
#[command(
    group = clap::ArgGroup::new("size").required(true),
    after_help = "\
A model is statements, split by ; or line ends. The last is the outcome, and # starts a comment.
  x ~ gamma(2, scale = 3)      an input, from any distribution of `sim sample`
  y = max(x - 1, 0)            a value
  sum(n, lognormal(8, 1))      n terms, each with new draws; or sum(i = 1..n, ...)
  a, b ~ gaussian_copula(0.6, [exponential(1), beta(2, 5)])      correlated inputs
  x, y                         several outcomes
Operators: + - * / % ^, < <= > >= == !=, and or not. A condition counts as 1 or 0.
Functions: exp expm1 log log1p log2 log10 sqrt pow abs sign floor ceil round mod min max
  sin cos tan asin acos atan sinh cosh tanh erf gamma pnorm qnorm if(condition, a, b). Also pi, e.

Examples:
  sim estimate 'exp(u1)*u2' -n 1e6
  sim estimate 'u1 + u2 + u3 < 1' --width 0.001 --exact 1/6
  sim estimate 'exp(u1)' -n 1e5 --control u1 --control-mean 0.5
  sim estimate 'n ~ poisson(3); sum(n, lognormal(8, 1))' -n 1e4 --quantiles 0.5,0.95 --sensitivity
  sim estimate 'z ~ normal(0, 1); max(exp(z) - k, 0)' --set k=2 -n 2^16 --qmc"
)]
pub(crate) struct Args {
    /// The quantity to average, such as 'exp(u1)*u2', or a model, such as 'x ~ normal(0, 2); x > 1'
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: Option<String>,
    /// Read the model from this file, or from standard input for -
    #[arg(long, value_name = "FILE", conflicts_with = "expression")]
    model: Option<PathBuf>,
    /// Hold a name of the model at this value
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting)]
    set: Vec<(String, f64)>,
    /// Estimate this name or formula in place of the model's last statement; it may be repeated
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    outcome: Vec<String>,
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
    /// Also estimate these quantiles, such as 0.5,0.95, and the mean beyond each
    #[arg(long, value_name = "P,...", value_delimiter = ',', value_parser = level, help_heading = PROFILE)]
    quantiles: Vec<f64>,
    /// Also estimate the share of the variance that each input explains (Sobol' indices)
    #[arg(long, help_heading = PROFILE)]
    sensitivity: bool,
    #[command(flatten)]
    reduction: ReductionArgs,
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

/// A value parser for `NAME=VALUE`.
fn setting(text: &str) -> Result<(String, f64), String> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE, such as rate=0.05")?;
    Ok((name.trim().into(), expression::number(value)?))
}

/// A value parser for a quantile's level, in which 99.9% is 0.999 to the last bit.
fn level(text: &str) -> Result<f64, String> {
    let level = setup::probability(text)?;
    Ok(format!("{level:.14e}").parse().ok().filter(|_| text.ends_with('%')).unwrap_or(level))
}

/// The text with plain line ends, so that shards agree whatever system saved their copy of it.
fn read_model(path: &Path) -> Result<String> {
    let source: Box<dyn Read> = match path == Path::new("-") {
        true => Box::new(std::io::stdin()),
        false => Box::new(std::fs::File::open(path)?),
    };
    let mut bytes = Vec::new();
    source.take(MAX_MODEL_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() as u64 <= MAX_MODEL_BYTES, "it is too long for a model");
    // A byte-order mark shows UTF-16, and what is not UTF-8 comes from an old Windows editor.
    let text = match encoding_rs::UTF_8.decode(&bytes) {
        (_, _, true) => encoding_rs::WINDOWS_1252.decode(&bytes).0,
        (text, ..) => text,
    };
    ensure!(!text.contains('\0'), "it is not text; save it as UTF-8");
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

impl Args {
    pub(crate) fn run(mut self, context: Context) -> Result<Output> {
        if self.expression.is_none() && self.model.is_none() {
            self.expression = self.reduction.take_expression();
        }
        let reduction = self.reduction.chosen()?;
        let expression = match (self.expression, &self.model) {
            (Some(text), _) => text,
            (_, Some(path)) => read_model(path)
                .with_context(|| format!("cannot read the model `{}`", path.display()))?,
            (None, None) => bail!("give an EXPR to estimate, or a file with --model FILE"),
        };
        let interval = match self.interval {
            None => IntervalMethod::Auto,
            Some(IntervalKind::Normal) => IntervalMethod::Normal,
            Some(IntervalKind::Student) => IntervalMethod::Student,
            Some(IntervalKind::Wilson) => IntervalMethod::Wilson,
            Some(IntervalKind::Exact) => IntervalMethod::Exact,
        };
        ensure!(
            !reduction.is_qmc()
                || matches!(interval, IntervalMethod::Auto | IntervalMethod::Student),
            "--qmc has a few independent replicates, so its interval is Student's"
        );
        ensure!(
            !matches!(reduction, Reduction::Minus(_))
                || (self.quantiles.is_empty() && !self.sensitivity),
            "--minus gives only a mean; for the quantiles or the sensitivity of a difference, \
             make it the outcome"
        );
        let size = self.width.map_or(Size::N(self.n.unwrap_or_default()), Size::Width);
        let job = Integral {
            expression,
            reduction,
            interval,
            exact: self.exact,
            setup: self.run.shared_setup(size, &self.shards)?,
            extras: Extras {
                set: self.set,
                outcomes: self.outcome,
                quantiles: self.quantiles,
                sensitivity: self.sensitivity,
            },
            file: self.model,
        };
        self.shards.run(&job, context)
    }
}
