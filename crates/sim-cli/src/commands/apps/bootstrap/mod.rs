//! `sim bootstrap`.

mod blocks;

use super::plots::Histogram;
use super::setup::{RunArgs, Setup, Size};
use super::{Context, show};
use crate::args::count_in;
use crate::document::{Document, number};
use crate::{Output, input};
use anyhow::{Result, ensure};
use blocks::{Blocks, Length};
use clap::ValueEnum;
use serde_json::{Value, json};
use sim_apps::bootstrap::{self, Bootstrap};
use sim_apps::stats::{Interval, Moments};
use std::path::PathBuf;

const MAX_VALUES: usize = 20_000_000;

/// Give an interval for a statistic of data, by resampling them
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  sim sample exponential -n 50 > waits.txt
  sim bootstrap waits.txt --statistic median
  sim bootstrap waits.txt --block auto")]
pub(crate) struct Args {
    /// A file of numbers, or - for standard input
    file: PathBuf,
    /// What to compute from the data
    #[arg(long, value_enum, value_name = "NAME", default_value = "mean")]
    statistic: Statistic,
    /// The other column of a correlation
    #[arg(long, value_name = "NAME|NUMBER")]
    against: Option<input::Column>,
    /// For a series in time: resample runs of this many neighbouring values
    #[arg(long, value_name = "auto|LENGTH", value_parser = blocks::length)]
    block: Option<Length>,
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
    /// The statistic, unless it is one of pairs.
    fn of_values(self) -> Option<fn(&mut [f64]) -> f64> {
        Some(match self {
            Self::Mean => |data| Moments::of(data).mean(),
            Self::Median => median,
            Self::Sd => |data| Moments::of(data).std_dev(),
            Self::Variance => |data| Moments::of(data).variance(),
            Self::Skewness => |data| Moments::of(data).skewness(),
            Self::Correlation => return None,
        })
    }

    fn resample(self, setup: &Setup, data: &[f64]) -> Result<Bootstrap> {
        match self.of_values() {
            Some(statistic) => setup.run(|run| bootstrap::resample(&run, data, statistic)),
            None => setup.run(|run| bootstrap::resample(&run, data.as_chunks().0, correlation)),
        }
    }

    fn resample_blocks(self, setup: &Setup, data: &[f64], length: Length) -> Result<Blocks> {
        match self.of_values() {
            Some(statistic) => blocks::resample::<1>(setup, data.as_chunks().0, length, &|rows| {
                statistic(rows.as_flattened_mut())
            }),
            None => blocks::resample(setup, data.as_chunks().0, length, &correlation),
        }
    }
}

/// What either way of resampling has found, with the facts and the fields that only it has.
struct Found {
    value: f64,
    interval: Interval,
    std_error: f64,
    replicates: Vec<f64>,
    method: String,
    facts: Vec<(&'static str, String)>,
    fields: Value,
    warnings: Vec<String>,
}

impl Found {
    fn of_values(result: Bootstrap, statistic: Statistic, data: &[f64], name: &str) -> Self {
        let is_paired = statistic == Statistic::Correlation;
        let count = if is_paired { data.len() / 2 } else { data.len() };
        let mut facts = vec![("by percentiles", show::range(result.percentile))];
        if statistic == Statistic::Mean {
            let student = Interval::student(&Moments::of(data), result.confidence);
            facts.push(("by Student's t", show::range(student)));
        }
        let mut warnings = Vec::from_iter(blocks::dependence(data).filter(|_| !is_paired));
        if count < 30 && result.bca.width() > 0.0 {
            warnings.push(format!(
                "With only {count} values, the interval covers less often than it says."
            ));
        }
        if result.undefined > 0 {
            warnings
                .push(format!("Resamples left out, as they have no {name}: {}.", result.undefined));
        }
        let Bootstrap { value, bca, percentile, std_error, replicates, .. } = result;
        let fields =
            json!({ "percentile": { "ci_low": percentile.low, "ci_high": percentile.high } });
        Self {
            value,
            interval: bca,
            std_error,
            replicates,
            method: "BCa".into(),
            facts,
            fields,
            warnings,
        }
    }

    fn of_blocks(Blocks { result, length, warning }: Blocks) -> Self {
        Self {
            value: result.value,
            interval: result.interval,
            std_error: result.std_error,
            replicates: result.replicates,
            method: format!("blocks of {}", number::count(length as u64)),
            facts: Vec::new(),
            fields: json!({ "block": length }),
            warnings: warning.into_iter().collect(),
        }
    }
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
        let found = match self.block {
            Some(length) => {
                self.statistic.resample_blocks(&setup, &data, length).map(Found::of_blocks)
            }
            None => (self.statistic.resample(&setup, &data))
                .map(|result| Found::of_values(result, self.statistic, &data, &name)),
        };
        let Found { value, interval, std_error, replicates, method, facts, fields, mut warnings } =
            found.map_err(|error| error.context(format!("cannot resample the {name}")))?;
        if interval.width() == 0.0 {
            warnings.insert(0, "The resamples hardly vary, so the interval says nothing.".into());
        }
        let bias = Moments::of(&replicates).mean() - value;

        let mut document = Document::new(format!("The {name} of {}", self.file.display()));
        let heading = show::interval_heading(self.run.confidence);
        document
            .fact("estimate", show::rounded(value, interval))
            .fact(heading, format!("{} ({method})", show::range(interval)));
        facts.into_iter().for_each(|(name, fact)| _ = document.fact(name, fact));
        let [values, resamples] = [count as u64, self.n].map(number::count);
        document
            .fact("standard error", number::significant(std_error, 3))
            .fact("bias", number::significant(bias, 2))
            .fact("values", format!("{values}, resampled {resamples} times"))
            .fact("read as", &reading.summary);
        setup.describe(&mut document)?;
        reading.notes.iter().for_each(|note| _ = document.paragraph(note));
        show::warnings(&mut document, &warnings);
        if context.plots {
            document.plot(Histogram::new(&replicates).plot("The resamples", &name, None));
        }
        let mut json = json!({
            "estimate": value,
            "ci_low": interval.low,
            "ci_high": interval.high,
            "n": count,
            "statistic": name,
            "std_error": std_error,
            "bias": bias,
            "resamples": self.n,
            "warnings": warnings.iter().map(|text| json!({ "kind": "data", "message": text })).collect::<Vec<_>>(),
            "reading": reading,
        });
        fields.as_object().into_iter().flatten().for_each(|(key, field)| json[key] = field.clone());
        Ok(Output::new(document, setup.json(json)))
    }
}
