//! A chain with named states, read from a file or fitted to one.

use super::{Args, Report, memory, rates};
use crate::commands::apps::show;
use crate::document::{Tone, number};
use crate::input::{ChainFile, Reading};
use anyhow::{Context, Result, anyhow, ensure};
use serde_json::{Value, json};
use sim_apps::markov::{Chain, Error, Fit, Transition};
use sim_apps::stats::Confidence;
use sim_models::RateChain;

pub(super) struct Model {
    /// With `rates`, the uniformised chain.
    pub(super) chain: Chain,
    pub(super) rates: Option<RateChain>,
    pub(super) names: Vec<String>,
    /// What was assumed or mended on the way.
    pub(super) warnings: Vec<String>,
    reading: Reading,
    /// The steps that a fitted chain was seen to take.
    transitions: Vec<Transition>,
}

/// A sum, without the noise of its last digits.
pub(super) fn tidy(sum: f64) -> f64 {
    format!("{sum:.12e}").parse().unwrap_or(sum)
}

/// Where `file` has the entries out of `state`.
pub(super) fn place(file: &ChainFile, state: usize, transpose: bool) -> String {
    let (number, name) = (state + 1, &file.states[state]);
    match transpose {
        true => format!("column {number} (state `{name}`)"),
        false => format!("row {number} (state `{name}`, line {})", file.lines[state]),
    }
}

/// The entries of `file` as from, to and weight.
pub(super) fn edges(
    file: &ChainFile,
    transpose: bool,
) -> impl Iterator<Item = (usize, usize, f64)> {
    file.entries.iter().map(move |entry| {
        let (row, column) = (entry.from as usize, entry.to as usize);
        if transpose { (column, row, entry.weight) } else { (row, column, entry.weight) }
    })
}

impl Model {
    pub(super) fn read(args: &Args) -> Result<Self> {
        if args.rates {
            return Self::read_rates(args);
        }
        let file = args.input.chain(&args.file)?;
        let (names, edges) = (&file.states, edges(&file, args.transpose));
        let chain = match args.weights {
            true => Chain::from_weights(names.len(), edges),
            false => Chain::from_edges(names.len(), edges),
        };
        let (kind, other) = if args.transpose { ("column", "row") } else { ("row", "column") };
        let place = |state: usize| place(&file, state, args.transpose);
        let turn = if args.transpose { "leave out `--transpose`" } else { "add `--transpose`" };
        let explain = |error| match error {
            Error::Transposed { state, sum } => anyhow!(
                "{} sums to {}, but every {other} sums to 1; if each {other} holds the steps out \
                 of a state, {turn}",
                place(state),
                tidy(sum)
            ),
            Error::RowSum { state, sum: 0.0 } => anyhow!(
                "{} sums to 0, not 1; a state that is never left needs a step to itself",
                place(state)
            ),
            Error::RowSum { state, sum } if sum >= 2.0 && !args.weights => anyhow!(
                "{} sums to {}, not 1; for counts or percentages, add `--weights`, and for rates `--rates`",
                place(state),
                tidy(sum)
            ),
            Error::RowSum { state, sum } => {
                anyhow!(
                    "{} sums to {}, further from 1 than rounding explains",
                    place(state),
                    tidy(sum)
                )
            }
            error => error.into(),
        };
        let chain = chain.map_err(explain).with_context(|| format!("`{}`", args.file.display()))?;

        let mut warnings = Vec::new();
        if let Some(mended) = chain.renormalised() {
            warnings.push(format!(
                "Renormalised {} of {} {kind}s, which rounding kept from summing to 1. The furthest \
                 out, {}, summed to {}.",
                mended.rows,
                names.len(),
                place(mended.worst_state),
                tidy(mended.worst_sum)
            ));
            if mended.columns_sum_to_one {
                warnings.push(format!(
                    "Every {other} sums to 1 exactly. If that is no accident, {turn}."
                ));
            }
        }
        let ChainFile { states: names, reading, .. } = file;
        Ok(Self { chain, rates: None, names, warnings, reading, transitions: Vec::new() })
    }

    fn read_rates(args: &Args) -> Result<Self> {
        let file = args.input.options(None).rates(&args.file)?;
        let (rates, warnings) = rates::chain(&file, args.transpose)
            .with_context(|| format!("`{}`", args.file.display()))?;
        let (chain, ChainFile { states: names, reading, .. }) = (rates.uniformised().clone(), file);
        Ok(Self { chain, rates: Some(rates), names, warnings, reading, transitions: Vec::new() })
    }

    pub(super) fn fit(args: &Args, context: super::Context) -> Result<Self> {
        let file = args.input.sequence(&args.file, args.column.as_ref())?;
        let states = file.states.len();
        memory::check(states, memory::distinct_steps(states, file.paths()), context)?;
        let paths = file.paths().map(|path| path.iter().map(|&state| state as usize));
        let fit = Fit::of_paths(states, paths);
        let Fit { chain, transitions, never_left, .. } = fit.context("cannot fit a chain")?;
        let unknown = |&state: &usize| {
            let name = &file.states[state];
            format!("The sequence never leaves `{name}`, so that state is taken to be absorbing.")
        };
        let warnings = never_left.iter().map(unknown).collect();
        Ok(Self {
            chain,
            rates: None,
            names: file.states,
            warnings,
            reading: file.reading,
            transitions,
        })
    }

    pub(super) fn state(&self, name: &str) -> Result<usize> {
        let found = self.names.iter().position(|known| known == name);
        found.with_context(|| {
            format!("there is no state `{name}`; the states are {}", self.list(0..self.names.len()))
        })
    }

    /// The first few names of `states`.
    pub(super) fn list(&self, states: impl ExactSizeIterator<Item = usize>) -> String {
        const SHOWN: usize = 8;
        let more = states.len().saturating_sub(SHOWN) as u64;
        let names = states
            .take(SHOWN)
            .map(|state| self.names[state].as_str())
            .collect::<Vec<_>>()
            .join(", ");
        if more > 0 { format!("{names} and {} more", number::count(more)) } else { names }
    }

    pub(super) fn names_json(&self, states: &[usize]) -> Value {
        states.iter().map(|&state| self.names[state].as_str()).collect()
    }

    pub(super) fn initial_law(&self, start: Option<&str>, given: &[f64]) -> Result<Vec<f64>> {
        let states = self.names.len();
        if given.is_empty() {
            let start = start.map_or(Ok(0), |name| self.state(name))?;
            return Ok((0..states).map(|state| f64::from(state == start)).collect());
        }
        ensure!(
            given.len() == states,
            "`--initial` has {} values for {states} states",
            given.len()
        );
        self.chain.law_after(given, 0).context("`--initial`")
    }

    pub(super) fn describe(&self, report: &mut Report, confidence: Confidence) {
        let document = &mut report.document;
        // Uniformisation gives each state a step to itself.
        let loops = self.rates.as_ref().map_or(0, |_| self.names.len());
        document
            .fact("states", number::count(self.names.len() as u64))
            .fact("transitions", number::count((self.chain.edges() - loops) as u64))
            .fact("read as", &self.reading.summary);
        self.reading.notes.iter().for_each(|note| _ = document.paragraph(note));
        self.warnings.iter().for_each(|warning| _ = document.callout(Tone::Warning, warning));
        report
            .field("renormalised_rows", || self.chain.renormalised().map_or(0, |r| r.rows).into());
        if let Some(rates) = &self.rates {
            report.field("leaving_rates", || rates.leaving().into());
        }
        report.field("notes", || self.warnings.as_slice().into());
        report.field("reading", || json!(self.reading));
        if !self.transitions.is_empty() {
            self.describe_fit(report, confidence);
        }
    }

    fn describe_fit(&self, report: &mut Report, confidence: Confidence) {
        let rows = self.transitions.iter().map(|step| {
            let interval = step.interval(confidence);
            [
                self.names[step.from].clone(),
                self.names[step.to].clone(),
                number::count(step.count),
                show::rounded(step.probability(), interval),
                show::range(interval),
            ]
        });
        report.document.heading("Fitted steps");
        let header = ["from", "to", "count", "probability", &show::interval_heading(confidence)];
        report.table(header, self.transitions.len(), rows);
        report.document.paragraph("What follows takes these probabilities for exact.");
        let step_json = |step: &Transition| {
            let mut fields = show::interval_json(step.probability(), step.interval(confidence));
            fields["from"] = self.names[step.from].as_str().into();
            fields["to"] = self.names[step.to].as_str().into();
            (fields["hits"], fields["n"]) = (step.count.into(), step.out_of.into());
            fields
        };
        report.field("fit", || self.transitions.iter().map(step_json).collect());
    }
}
