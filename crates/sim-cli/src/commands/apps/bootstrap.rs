//! `sim bootstrap`.

use super::plots::Histogram;
use super::setup::{RunArgs, Setup, Size};
use super::{Context, show};
use crate::args::count_in;
use crate::document::{Document, number};
use crate::{Output, input};
use anyhow::{Result, ensure};
use clap::ValueEnum;
use serde_json::json;
use sim_apps::bootstrap::{self, Bootstrap};
use sim_apps::stats::{Interval, Moments};
use std::path::PathBuf;

const MAX_VALUES: usize = 20_000_000;

/// Give an interval for a statistic of data, by resampling them
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  sim sample exponential -n 50 > waits.txt
  sim bootstrap waits.txt --statistic median")]
pub(crate) struct Args {
    /// A file of numbers, or - for standard input
    file: PathBuf,
    /// What to compute from the data
    #[arg(long, value_enum, value_name = "NAME", default_value = "mean")]
    statistic: Statistic,
    /// The other column of a correlation
    #[arg(long, value_name = "NAME|NUMBER")]
    against: Option<input::Column>,
    /// The number of resamples
    #[arg(short, value_name = "N", default_value = "9999", value_parser = count_in(1..=100_000_000))]
    n: u64,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    input: input::Args,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Statistic {
    Mean,
    Median,
    Sd,
    Variance,
    Skewness,
    /// Pearson's, of two columns
    Correlation,
}

fn median(data: &mut [f64]) -> f64 {
    let is_even = data.len().is_multiple_of(2);
    let (lower, &mut middle, _) = data.select_nth_unstable_by(data.len() / 2, f64::total_cmp);
    if is_even { lower.iter().copied().fold(f64::MIN, f64::max).midpoint(middle) } else { middle }
}

fn correlation(pairs: &mut [[f64; 2]]) -> f64 {
    let [x, y] = [0, 1].map(|i| Moments::of(&pairs.iter().map(|pair| pair[i]).collect::<Vec<_>>()));
    let products: f64 = pairs.iter().map(|[a, b]| (a - x.mean()) * (b - y.mean())).sum();
    (products / (pairs.len() - 1) as f64 / x.std_dev() / y.std_dev()).clamp(-1.0, 1.0)
}

impl Statistic {
    fn resample(self, setup: &Setup, data: &[f64]) -> Result<Bootstrap> {
        let statistic: fn(&mut [f64]) -> f64 = match self {
            Self::Mean => |data| Moments::of(data).mean(),
            Self::Median => median,
            Self::Sd => |data| Moments::of(data).std_dev(),
            Self::Variance => |data| Moments::of(data).variance(),
            Self::Skewness => |data| Moments::of(data).skewness(),
            Self::Correlation => {
                return setup.run(|run| bootstrap::resample(&run, data.as_chunks().0, correlation));
            }
        };
        setup.run(|run| bootstrap::resample(&run, data, statistic))
    }
}

fn warnings(result: &Bootstrap, count: usize, name: &str) -> Vec<String> {
    let mut warnings = Vec::new();
    if result.bca.width() == 0.0 {
        warnings.push("The resamples hardly vary, so the interval says nothing.".to_owned());
    } else if count < 30 {
        warnings.push(format!(
            "With only {count} values, the interval covers less often than it says."
        ));
    }
    if result.undefined > 0 {
        warnings.push(format!("Resamples left out, as they have no {name}: {}.", result.undefined));
    }
    warnings
}

impl Args {
    pub(crate) fn run(self, context: Context) -> Result<Output> {
        let is_paired = self.statistic == Statistic::Correlation;
        ensure!(is_paired || self.against.is_none(), "`--against` needs `--statistic correlation`");
        let setup = self.run.setup(Size::N(self.n))?;
        let mut reals = match is_paired {
            true => self.input.pairs(&self.file, self.against.as_ref())?,
            false => self.input.reals(&self.file)?,
        };
        let (data, reading) = (reals.all(MAX_VALUES)?, reals.reading());
        let count = if is_paired { data.len() / 2 } else { data.len() };
        let name = format!("{:?}", self.statistic).to_lowercase();
        let result = self.statistic.resample(&setup, &data);
        let result =
            result.map_err(|error| error.context(format!("cannot resample the {name}")))?;

        let warnings = warnings(&result, count, &name);
        let mut document = Document::new(format!("The {name} of {}", self.file.display()));
        document
            .fact("estimate", show::rounded(result.value, result.bca))
            .fact(
                show::interval_heading(result.confidence),
                format!("{} (BCa)", show::range(result.bca)),
            )
            .fact("by percentiles", show::range(result.percentile));
        if self.statistic == Statistic::Mean {
            let student = Interval::student(&Moments::of(&data), result.confidence);
            document.fact("by Student's t", show::range(student));
        }
        document
            .fact("standard error", number::significant(result.std_error, 3))
            .fact("bias", number::significant(result.bias, 2))
            .fact(
                "values",
                format!(
                    "{}, resampled {} times",
                    number::count(count as u64),
                    number::count(self.n)
                ),
            )
            .fact("read as", &reading.summary);
        setup.describe(&mut document)?;
        reading.notes.iter().for_each(|note| _ = document.paragraph(note));
        show::warnings(&mut document, &warnings);
        if context.plots {
            document.plot(Histogram::new(&result.replicates).plot("The resamples", &name, None));
        }
        let json = json!({
            "estimate": result.value,
            "ci_low": result.bca.low,
            "ci_high": result.bca.high,
            "n": count,
            "statistic": name,
            "percentile": { "ci_low": result.percentile.low, "ci_high": result.percentile.high },
            "std_error": result.std_error,
            "bias": result.bias,
            "resamples": self.n,
            "warnings": warnings.iter().map(|text| json!({ "kind": "data", "message": text })).collect::<Vec<_>>(),
            "reading": reading,
        });
        Ok(Output::new(document, setup.json(json)))
    }
}
