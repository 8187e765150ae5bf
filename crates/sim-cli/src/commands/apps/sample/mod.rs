//! `sim sample`.

mod points;
mod sampler;
mod source;
mod summary;
mod write;

use super::Context;
use super::setup::{self, RunArgs, Size};
use crate::args::count_in;
use crate::document::{number, terminal};
use crate::{Output, input};
use anyhow::{Context as _, Result, ensure};
use sampler::Sampler;
use sim_dist::Multivariate;
use source::Source;
use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use summary::Summary;
use write::Format;

/// The most numbers that JSON holds, since it is built in memory.
pub(super) const MAX_JSON_VALUES: u64 = 10_000_000;

/// How random numbers become samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Method {
    /// The exact quantile of each uniform
    Inversion,
    /// The same from a table, to within 1e-12 of the uniform
    Fast,
    /// What R, NumPy, Python or Java gives, with that system's --generator
    Native,
}

/// Draw from a distribution, a box or a region, or make points or rows like a table's
///
/// Prints a sample a line, with commas between coordinates.
#[derive(Debug, clap::Args)]
#[command(
    group = clap::ArgGroup::new("source").required(true),
    group = clap::ArgGroup::new("formula").args(["cdf", "density"]),
    after_help = after_help()
)]
pub(crate) struct Args {
    /// A distribution or a point set with any parameters, such as normal:mean=10,sd=2 or sobol:dim=2
    #[arg(value_name = "DISTRIBUTION", group = "source", value_parser = Source::named)]
    law: Option<Source>,
    /// Or outcomes 1, 2, ... in proportion to these weights, which may be named: a=1,b=3
    #[arg(
        long,
        value_name = "W,...",
        group = "source",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    weights: Vec<String>,
    /// Or a distribution function of x. Given again, that of y given x, then of z given both
    #[arg(long, value_name = "EXPR", group = "source", allow_hyphen_values = true)]
    cdf: Vec<String>,
    /// Or the numbers of a file, each equally likely: their empirical distribution
    #[arg(long = "input", value_name = "FILE", group = "source")]
    file: Option<PathBuf>,
    /// Or new rows like those of a table, each a random mixture of a row and its nearest neighbours
    #[arg(long, value_name = "FILE", group = "source")]
    like: Option<PathBuf>,
    /// The rows in each such mixture: more smooth more, and 1 repeats the data [default: 5]
    #[arg(long, alias = "neighbors", value_name = "M", requires = "like", conflicts_with_all = ["law", "weights", "file", "cdf", "density", "sides"], value_parser = count_in(1..=1000))]
    neighbours: Option<u64>,
    /// Or a density of x, or any multiple of one
    #[arg(long, value_name = "EXPR", group = "source", allow_hyphen_values = true)]
    density: Option<String>,
    /// Where the density or each distribution function holds [default: -inf..inf]
    #[arg(long, value_name = "LO..HI,...", requires = "formula", conflicts_with_all = ["law", "weights", "file", "like", "sides"], value_delimiter = ',', allow_hyphen_values = true, value_parser = setup::span)]
    support: Vec<(f64, f64)>,
    /// Or uniform points in a box with these sides
    #[arg(long = "box", value_name = "LO..HI,...", group = "source", value_delimiter = ',', allow_hyphen_values = true, value_parser = setup::span)]
    sides: Vec<(f64, f64)>,
    /// Keep only the points of the box where this condition on x, y, z (or x1, x2, ...) holds
    #[arg(long, value_name = "EXPR", requires = "sides", conflicts_with_all = ["law", "weights", "file", "like", "cdf", "density"], allow_hyphen_values = true)]
    region: Option<String>,
    /// Take the region for empty after this many misses in a row
    #[arg(long, value_name = "N", default_value = "1e7", value_parser = setup::samples())]
    patience: u64,
    /// Draw only from this interval, whose ends are included and may be inf
    #[arg(long, value_name = "LO..HI", allow_hyphen_values = true, value_parser = setup::span)]
    truncate: Option<(f64, f64)>,
    /// How to draw
    #[arg(long, value_enum, default_value_t = Method::Inversion)]
    method: Method,
    /// How to write the samples
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// The number of samples
    #[arg(short, value_name = "N", default_value = "10", value_parser = setup::samples())]
    n: u64,
    /// Print means and their intervals in place of the samples, as --report does too
    #[arg(long)]
    summary: bool,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    reading: input::Args,
}

fn after_help() -> String {
    let families = sim_dist::families().map(|family| (family.name, family.parameters));
    let families = families.chain(Multivariate::FAMILIES.iter().copied());
    let shown = |(name, keys): (&str, &[&str])| format!("{name}:{}", keys.join(","));
    let families: Vec<_> = families.map(shown).collect();
    format!(
        "Distributions, with their parameters: {}

Point sets in the unit cube: {}

Examples:
  sim sample gamma:shape=2,rate=3 -n 5
  sim sample normal --method fast --generator xoshiro256pp-x8 -n 1e6 --summary
  sim sample normal --method native --generator r --seed 1 -n 2
  sim sample normal --truncate 40..inf
  sim sample 'multivariate-normal:mean=[0,5],cov=[[1,0.8],[0.8,4]]'
  sim sample exponential -n 50 > waits.txt
  sim sample --input waits.txt -n 5
  sim sample sobol:dim=2 -n 8
  sim sample halton:dim=3,scramble=yes -n 100 > design.csv
  sim sample --like design.csv -n 5
  sim sample --weights heads=3,tails=1
  sim sample --density 'exp(-x^4)' --method fast
  sim sample --cdf '1 - exp(-x^2)' --support 0..inf
  sim sample --cdf 'x^2' --cdf 'min(y/x, 1)' --support 0..1,0..1
  sim sample --box -1..1,-1..1 --region 'x^2 + y^2 < 1' -n 2000 --report disc.html",
        families.join("  "),
        points::FAMILIES.map(shown).join("  ")
    )
}

/// Says beside streamed samples how their file was read.
fn tell_reading(source: &Source) {
    let (count, noun, origin, reading) = match source {
        Source::Data { values, origin, reading, .. } => (values.len(), "values", origin, reading),
        Source::Like { table, origin, .. } => {
            (table.values.len() / table.width, "rows", origin, &table.reading)
        }
        _ => return,
    };
    let count = number::count(count as u64);
    terminal::message(&format!("sim: {count} {noun} of {origin}, read as {}", reading.summary));
    reading.notes.iter().for_each(|note| terminal::message(note));
}

impl Args {
    pub(crate) fn run(self, context: Context) -> Result<Output> {
        let source = self.source()?;
        let chosen = self.run.generator.build()?;
        let setup = self.run.setup_with(&chosen, Size::N(self.n));
        let mut sampler =
            Sampler::new(&source, self.method, chosen.rng.clone(), self.n, self.patience)?;
        if let Source::Points(points) = &source {
            points
                .notes(self.n, !chosen.seed_is_default())
                .iter()
                .for_each(|note| terminal::message(note));
        }

        if !(self.summary || context.json || context.plots) {
            let mut out = std::io::stdout().lock();
            ensure!(
                self.format != Format::Raw || !out.is_terminal(),
                "raw doubles would garble the terminal: send them to a pipe or a file"
            );
            let is_random = !matches!(&source, Source::Points(points) if !points.is_random);
            if let Some(note) = chosen.seed_note().filter(|_| is_random) {
                terminal::message(&note);
            }
            tell_reading(&source);
            out.write_all(self.format.header(&source).as_bytes())
                .context("cannot write to standard output")?;
            let mut bytes = Vec::new();
            self.each_block(&source, &mut sampler, &mut |_, points| {
                self.format.encode(&source, points, &mut bytes);
                out.write_all(&bytes)
                    .and_then(|()| out.flush())
                    .context("cannot write to standard output")
            })?;
            if let Some(acceptance) = sampler.acceptance(self.run.confidence) {
                terminal::message(&format!("acceptance rate {}", acceptance.describe()));
            }
            return Ok(Output::streamed());
        }
        ensure!(
            self.format != Format::Raw,
            "`--format raw` writes the samples alone: leave out `--summary`, `--json` and `--report`"
        );
        let lists_values = context.json && !self.summary;
        ensure!(
            !lists_values || self.n.saturating_mul(source.dimension() as u64) <= MAX_JSON_VALUES,
            "JSON holds at most {MAX_JSON_VALUES} numbers; leave out `--json`, or add `--summary`"
        );
        let (mut summary, mut watch) =
            (Summary::new(&source, self.method, lists_values), setup.watch());
        watch.advance(0, self.n)?;
        self.each_block(&source, &mut sampler, &mut |done, points| {
            summary.add(points);
            watch.advance(done, self.n)
        })?;
        summary.finish(
            &setup,
            self.run.confidence,
            sampler.acceptance(self.run.confidence),
            context,
        )
    }

    fn source(&self) -> Result<Source> {
        let source = match (&self.law, &self.file, &self.like, &self.density) {
            (Some(named), ..) => named.clone(),
            (_, Some(file), ..) => Source::data(&self.reading, file)?,
            (_, _, Some(file), _) => Source::like(&self.reading, file, self.neighbours)?,
            (.., Some(density)) => Source::density(density, &self.support)?,
            _ if !self.weights.is_empty() => Source::weights(&self.weights)?,
            _ if !self.cdf.is_empty() => Source::cdfs(&self.cdf, &self.support)?,
            _ => Source::region(self.sides.clone(), self.region.as_deref())?,
        };
        match self.truncate {
            Some(interval) => source.truncated(interval),
            None if self.method == Method::Fast => source.into_distribution(),
            None => Ok(source),
        }
    }

    /// Shows `visit` each block of samples, and how many have been drawn with it.
    fn each_block(
        &self,
        source: &Source,
        sampler: &mut Sampler,
        visit: &mut dyn FnMut(u64, &[f64]) -> Result<()>,
    ) -> Result<()> {
        // Slow samples come in small blocks, so that progress shows and an interrupt is heard.
        let is_quick =
            self.method != Method::Inversion && source.dimension() == 1 && self.region.is_none();
        let (block, dimension) = (if is_quick { 4096 } else { 256 }, source.dimension());
        let mut points = vec![0.0; block * dimension];
        for start in (0..self.n).step_by(block) {
            let count = (self.n - start).min(block as u64);
            let points = &mut points[..count as usize * dimension];
            sampler.fill(dimension, points)?;
            visit(start + count, points)?;
        }
        Ok(())
    }
}
