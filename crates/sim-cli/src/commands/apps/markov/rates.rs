//! `--rates`: reading a chain in continuous time, and its paths.

use super::analysis::state_axis;
use super::model::{self, tidy};
use super::{Args, Model};
use crate::Output;
use crate::commands::Context;
use crate::commands::apps::setup::Size;
use crate::document::{Axis, Document, Plot, Series, Tone, terminal};
use crate::input::ChainFile;
use anyhow::{Context as _, Result, anyhow};
use serde_json::json;
use sim_apps::markov::Stepping;
use sim_models::{Error, RateChain};
use sim_rng::Generator;
use std::io::{BufWriter, Write};

const DRAWN_JUMPS: usize = 60;

/// The chain of `file`, and what was mended on the way.
pub(super) fn chain(file: &ChainFile, transpose: bool) -> Result<(RateChain, Vec<String>)> {
    let edges = model::edges(file, transpose);
    let place = |state: usize| model::place(file, state, transpose);
    let (other, turn) = if transpose { ("row", "leave out") } else { ("column", "add") };
    let explain = |error| match error {
        Error::Diagonal { state, is_transposed: true, .. } => anyhow!(
            "{} does not sum to 0, but every {other} does; if each {other} holds the rates out of \
             a state, {turn} `--transpose`",
            place(state)
        ),
        Error::Diagonal { state, given, leaving, .. } => anyhow!(
            "{} has {given} on the diagonal, but its other rates sum to {}; make the diagonal \
             minus that sum, or leave it 0",
            place(state),
            tidy(leaving)
        ),
        Error::Chain(sim_apps::markov::Error::Underflow) => {
            anyhow!("the rates are too large, too small or too far apart for a double")
        }
        error => error.into(),
    };
    let chain = RateChain::from_edges(file.states.len(), edges).map_err(explain)?;
    let warning = chain.rounded().first().map(|&first| {
        format!(
            "Rounding keeps {} of {} diagonal entries from balancing their rates, the first in {}. \
             The rates off the diagonal are used.",
            chain.rounded().len(),
            file.states.len(),
            place(first)
        )
    });
    Ok((chain, Vec::from_iter(warning)))
}

/// Each state entered, with the time at which it is, the start first.
pub(super) fn entries<'a>(
    rates: &'a RateChain,
    initial: &[f64],
    rng: &'a mut dyn Generator,
) -> Result<impl Iterator<Item = (f64, usize)> + use<'a>> {
    let mut now = 0.0;
    Ok(rates.stays(start(rates, initial, rng)?, rng)?.map(move |(state, time)| {
        let entered = now;
        now += time;
        (entered, state)
    }))
}

pub(super) fn start(rates: &RateChain, initial: &[f64], rng: &mut dyn Generator) -> Result<usize> {
    Ok(rates.uniformised().walker(Stepping::Inversion).start(rng, initial)?)
}

pub(super) fn path_plot(model: &Model, entries: impl Iterator<Item = (f64, usize)>) -> Plot {
    let points = entries.take(DRAWN_JUMPS + 1).map(|(time, state)| (time, (state + 1) as f64));
    Plot::new("The start of the path", Axis::new("time"), state_axis(model))
        .with(Series::steps(points))
}

/// `--path`.
pub(super) fn path(
    args: &Args,
    (model, rates): (&Model, &RateChain),
    initial: &[f64],
    jumps: u64,
    context: Context,
) -> Result<Output> {
    let mut chosen = args.run.generator.build()?;
    let (setup, seed) = (args.run.setup_with(&chosen, Size::N(jumps)), chosen.seed_note());
    let path = entries(rates, initial, &mut chosen.rng)?.take(jumps as usize + 1);
    if context.json || context.plots {
        super::simulation::ensure_kept(jumps)?;
        let path: Vec<_> = path.collect();
        let (times, names): (Vec<f64>, Vec<&str>) =
            path.iter().map(|&(time, state)| (time, model.names[state].as_str())).unzip();
        let mut document = Document::new(format!("A path of the chain of {}", args.file.display()));
        model.warnings.iter().for_each(|warning| _ = document.callout(Tone::Warning, warning));
        let lines = times.iter().zip(&names).map(|(time, name)| format!("{time}  {name}\n"));
        document.verbatim(lines.collect::<String>());
        setup.describe(&mut document)?;
        document.plot(path_plot(model, path.into_iter()));
        let json = json!({ "states": model.names, "path": names, "times": times, "notes": model.warnings });
        return Ok(Output::new(document, setup.json(json)));
    }
    model.warnings.iter().chain(&seed).for_each(|text| terminal::message(text));
    let names = Vec::from_iter(model.names.iter().map(|name| name.replace(char::is_control, " ")));
    let mut out = BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
    { path }
        .try_for_each(|(time, state)| writeln!(out, "{time}\t{}", names[state]))
        .and_then(|()| out.flush())
        .context("cannot write to standard output")?;
    Ok(Output::streamed())
}
