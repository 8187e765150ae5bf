//! `sim sample`.

mod sampler;
mod summary;

use super::Context;
use super::setup::{self, RunArgs, Size};
use crate::Output;
use crate::document::terminal;
use anyhow::{Context as _, Result, ensure};
use sampler::{Sampler, Source};
use sim_rng::catalog::AnyGenerator;
use sim_tests::fit::{self, Distribution};
use std::io::{BufWriter, Write};
use summary::Summary;

/// The most numbers that JSON holds, since it is built in memory.
const MAX_JSON_VALUES: u64 = 10_000_000;

/// Draw from a law by inversion, or uniform points from a box or a region
///
/// Prints a sample a line, with commas between coordinates.
#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("source").required(true), after_help = after_help())]
pub(crate) struct Args {
    /// A law with any parameters, such as normal:mean=10,sd=2
    #[arg(value_name = "LAW", group = "source")]
    law: Option<Distribution>,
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
    /// Where each distribution function holds [default: -inf..inf]
    #[arg(long, value_name = "LO..HI,...", requires = "cdf", conflicts_with_all = ["law", "weights", "sides"], value_delimiter = ',', allow_hyphen_values = true, value_parser = setup::span)]
    support: Vec<(f64, f64)>,
    /// Or uniform points in a box with these sides
    #[arg(long = "box", value_name = "LO..HI,...", group = "source", value_delimiter = ',', allow_hyphen_values = true, value_parser = setup::span)]
    sides: Vec<(f64, f64)>,
    /// Keep only the points of the box where this condition on x, y, z (or x1, x2, ...) holds
    #[arg(long, value_name = "EXPR", requires = "sides", conflicts_with_all = ["law", "weights", "cdf"], allow_hyphen_values = true)]
    region: Option<String>,
    /// Take the region for empty after this many misses in a row
    #[arg(long, value_name = "N", default_value = "1e7", value_parser = setup::samples())]
    patience: u64,
    /// The number of samples
    #[arg(short, value_name = "N", default_value = "10", value_parser = setup::samples())]
    n: u64,
    /// Print means and their intervals in place of the samples, as --report does too
    #[arg(long)]
    summary: bool,
    #[command(flatten)]
    run: RunArgs,
}

fn after_help() -> String {
    let laws =
        fit::families().map(|family| format!("{}:{}", family.name, family.parameters.join(",")));
    let laws = format!("Laws, with their parameters: {}", laws.collect::<Vec<_>>().join("  "));
    format!(
        "{laws}

Examples:
  sim sample gamma:shape=2,rate=3 -n 5
  sim sample --weights heads=3,tails=1
  sim sample --cdf '1 - exp(-x^2)' --support 0..inf
  sim sample --cdf 'x^2' --cdf 'min(y/x, 1)' --support 0..1,0..1
  sim sample --box -1..1,-1..1 --region 'x^2 + y^2 < 1' -n 2000 --report disc.html"
    )
}

impl Args {
    pub(crate) fn run(self, context: Context) -> Result<Output> {
        let source = match self.law {
            Some(law) => Source::Law(law),
            None if !self.weights.is_empty() => Source::weights(&self.weights)?,
            None if !self.cdf.is_empty() => Source::cdfs(&self.cdf, &self.support)?,
            None => Source::region(self.sides, self.region.as_deref())?,
        };
        let mut chosen = self.run.generator.build()?;
        let setup = self.run.setup_with(&chosen, Size::N(self.n));
        let mut sampler = Sampler::new(&source, self.patience)?;

        if !(self.summary || context.json || context.plots) {
            if let Some(note) = chosen.seed_note() {
                terminal::message(&note);
            }
            stream(&source, &mut sampler, &mut chosen.rng, self.n)?;
            if let Some(acceptance) = sampler.acceptance(self.run.confidence) {
                terminal::message(&format!("acceptance rate {}", acceptance.describe()));
            }
            return Ok(Output::streamed());
        }
        let lists_values = context.json && !self.summary;
        ensure!(
            !lists_values || self.n.saturating_mul(source.dimension() as u64) <= MAX_JSON_VALUES,
            "JSON holds at most {MAX_JSON_VALUES} numbers; leave out `--json`, or add `--summary`"
        );
        let mut summary = Summary::new(&source, lists_values);
        let (mut watch, mut point) = (setup.watch(), vec![0.0; source.dimension()]);
        for done in 0..self.n {
            if done % 256 == 0 {
                watch.advance(done, self.n)?;
            }
            sampler.draw(&mut chosen.rng, &mut point)?;
            summary.add(&point);
        }
        summary.finish(
            &setup,
            self.run.confidence,
            sampler.acceptance(self.run.confidence),
            context,
        )
    }
}

fn stream(
    source: &Source,
    sampler: &mut Sampler,
    rng: &mut AnyGenerator,
    count: u64,
) -> Result<()> {
    const FAILED: &str = "cannot write to standard output";
    let mut out = BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
    let (mut point, mut line) = (vec![0.0; source.dimension()], String::new());
    for _ in 0..count {
        sampler.draw(rng, &mut point)?;
        line.clear();
        for (i, &x) in point.iter().enumerate() {
            line += if i > 0 { "," } else { "" };
            match source.name_of(x) {
                Some(name) => line += name,
                None if source.is_integer(x) => line += itoa::Buffer::new().format(x as i64),
                None => line += ryu::Buffer::new().format(x),
            }
        }
        line.push('\n');
        out.write_all(line.as_bytes()).context(FAILED)?;
    }
    out.flush().context(FAILED)
}
