//! `sim markov`.

mod after;
mod analysis;
mod memory;
mod model;
mod rates;
mod shares;
mod simulation;

use super::Context;
use super::setup::{self, RunArgs};
use crate::document::{Cell, Document, Table, number};
use crate::{Output, expression, input};
use anyhow::{Result, ensure};
use model::Model;
use serde_json::{Map, Value};
use std::path::PathBuf;

const QUESTIONS: &str = "Further questions";
const PATHS: &str = "Simulation";

/// Analyse a Markov chain, simulate it, or fit one to a sequence
///
/// FILE holds a matrix with a row for each state, or lines of the form `from to probability`.
/// States may have names, and entries may be fractions or percentages. With `--rates` they are
/// the rates of a chain in continuous time, whose diagonal may be given, 0 or blank.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  printf 'sun sun 0.9\\nsun rain 0.1\\nrain sun 1/2\\nrain rain 1/2\\n' > weather.txt
  sim markov weather.txt
  sim markov weather.txt --start rain --after 3 --hit sun -n 1e5
  sim markov weather.txt -n 1000 --path > days.txt
  sim markov days.txt --fit
  printf 'up down 0.1\\ndown up 0.5\\n' > machine.txt
  sim markov machine.txt --rates --after 2.5 --hit down")]
pub(crate) struct Args {
    /// The chain, or - for standard input
    file: PathBuf,
    /// Read column j, not row j, as the steps out of state j
    #[arg(long)]
    transpose: bool,
    /// Take the entries for counts or weights, and divide each row by its sum
    #[arg(long)]
    weights: bool,
    /// Take the entries for rates, of a chain in continuous time
    #[arg(long, conflicts_with_all = ["weights", "fit", "method"])]
    rates: bool,
    /// Take FILE for an observed sequence of states, and fit a chain to it
    #[arg(long, conflicts_with_all = ["transpose", "weights"])]
    fit: bool,
    /// The column that holds that sequence
    #[arg(long, value_name = "NAME|NUMBER", requires = "fit")]
    column: Option<input::Column>,
    /// The state to start in [default: the first]
    #[arg(long, value_name = "STATE", allow_hyphen_values = true, help_heading = QUESTIONS)]
    start: Option<String>,
    /// Or the probability of starting in each state
    #[arg(long, value_name = "P,...", conflicts_with = "start", value_delimiter = ',', value_parser = expression::number, help_heading = QUESTIONS)]
    initial: Vec<f64>,
    /// Give the exact distribution after each of these numbers of steps, or times with --rates
    #[arg(long, value_name = "N,...", value_delimiter = ',', help_heading = QUESTIONS)]
    after: Vec<String>,
    /// Give the chance of reaching this state, and the mean time; repeat it for a set
    #[arg(long, value_name = "STATE", allow_hyphen_values = true, help_heading = QUESTIONS)]
    hit: Vec<String>,
    /// Simulate this many steps or jumps, and give the share of time in each state
    #[arg(short, long = "steps", value_name = "N", value_parser = setup::samples(), help_heading = PATHS)]
    n: Option<u64>,
    /// Also give the time average of these values, one for each state
    #[arg(long, value_name = "V,...", requires = "n", value_delimiter = ',', allow_hyphen_values = true, value_parser = expression::number, help_heading = PATHS)]
    reward: Vec<f64>,
    /// Print the path instead, a state a line, the start first
    #[arg(long, requires = "n", conflicts_with_all = ["reward", "after", "hit"], help_heading = PATHS)]
    path: bool,
    /// How a uniform picks the next state
    #[arg(long, value_enum, default_value = "alias", help_heading = PATHS)]
    method: simulation::Method,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    input: input::ChainArgs,
}

impl Args {
    pub(crate) fn run(self, context: Context) -> Result<Output> {
        let lapses = after::lapses(&self.after, self.rates)?;
        let model = if self.fit { Model::fit(&self, context)? } else { Model::read(&self)? };
        let initial = model.initial_law(self.start.as_deref(), &self.initial)?;
        let targets = self.hit.iter().map(|name| model.state(name)).collect::<Result<Vec<_>>>()?;
        let (rewards, states) = (self.reward.len(), model.names.len());
        ensure!(
            rewards == 0 || rewards == states,
            "`--reward` has {rewards} values for {states} states"
        );
        if let Some(steps) = self.n.filter(|_| self.path) {
            return match &model.rates {
                Some(rates) => rates::path(&self, (&model, rates), &initial, steps, context),
                None => simulation::path(&self, &model, &initial, steps, context),
            };
        }

        let title = format!("The Markov chain of {}", self.file.display());
        let mut report = Report { document: Document::new(title), json: Map::new(), context };
        report.field("states", || model.names.as_slice().into());
        model.describe(&mut report, self.run.confidence);
        let classes = model.chain.classes();
        let laws = analysis::classes(&mut report, &model, &classes);
        if context.plots && self.n.is_none() {
            analysis::stationary_plot(&model, &classes, &laws)
                .map(|plot| report.document.plot(plot));
        }
        analysis::absorption(&mut report, &model, &classes);
        if !targets.is_empty() {
            analysis::hitting(&mut report, &model, &targets)?;
        }
        if !lapses.is_empty() {
            after::distributions(&mut report, &model, &initial, &lapses)?;
        }
        if let Some(steps) = self.n {
            let (report, limits) = (&mut report, (&classes, &laws));
            match &model.rates {
                Some(rates) => {
                    shares::averages(report, &self, (&model, rates), &initial, steps, limits)?
                }
                None => simulation::averages(report, &self, &model, &initial, steps, limits)?,
            }
        }
        Ok(Output::new(report.document, report.json.into()))
    }
}

/// The result, as each part of the analysis adds to it.
struct Report {
    document: Document,
    json: Map<String, Value>,
    context: Context,
}

/// The most rows of a table that are shown.
const MAX_ROWS: usize = 40;

impl Report {
    /// Adds a JSON field if it may be read: for a million states it is not small.
    fn field(&mut self, key: &str, value: impl FnOnce() -> Value) {
        if self.context.json || self.context.plots {
            self.json.insert(key.into(), value());
        }
    }

    /// Adds a table of the first rows of `count`.
    fn table<C: Into<Cell>>(
        &mut self,
        header: impl IntoIterator<Item = impl Into<String>>,
        count: usize,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = C>>,
    ) {
        let mut table = Table::new(header);
        rows.into_iter().take(MAX_ROWS).for_each(|row| _ = table.row(row));
        self.document.table(table);
        if count > MAX_ROWS {
            let count = number::count(count as u64);
            self.document
                .paragraph(format!("These are {MAX_ROWS} rows of {count}; `--json` gives all."));
        }
    }
}
