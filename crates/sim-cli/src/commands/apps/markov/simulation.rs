//! Paths of a chain, and averages along them.

use super::analysis::{Laws, spread, state_axis};
use super::{Args, Model, Report};
use crate::Output;
use crate::commands::Context;
use crate::commands::apps::setup::{self, Size};
use crate::commands::apps::{plots, show};
use crate::document::{Axis, Cell, Document, Plot, Series, Tone, number, terminal};
use anyhow::{Context as _, Result, ensure};
use serde_json::{Value, json};
use sim_apps::markov::{Classes, Stepping, TimeAverage, Walker};
use sim_rng::catalog::AnyGenerator;
use std::io::{BufWriter, Write};
use std::time::Instant;

const DRAWN_STEPS: usize = 60;
pub(super) const UNMIXED: &str =
    "the path is too short for this chain to have mixed. Do not trust the intervals.";

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub(super) enum Method {
    /// By the row's alias table, in constant time
    Alias,
    /// The first state at which the row's running sum passes the uniform
    Inversion,
}

fn walker(model: &Model, method: Method) -> Walker<'_> {
    model.chain.walker(match method {
        Method::Alias => Stepping::Alias,
        Method::Inversion => Stepping::Inversion,
    })
}

fn path_plot(model: &Model, path: &[usize]) -> Plot {
    let points = path
        .iter()
        .enumerate()
        .take(DRAWN_STEPS + 1)
        .map(|(step, state)| (step as f64, (state + 1) as f64));
    Plot::new("The start of the path", Axis::new("step").integers(), state_axis(model))
        .with(Series::steps(points))
}

/// Checks that a path is short enough to hold in memory.
pub(super) fn ensure_kept(steps: u64) -> Result<()> {
    const MAX_KEPT: u64 = 10_000_000;
    ensure!(steps <= MAX_KEPT, "with `--json` or `--report`, a path has at most {MAX_KEPT} steps");
    Ok(())
}

/// `--path`.
pub(super) fn path(
    args: &Args,
    model: &Model,
    initial: &[f64],
    steps: u64,
    context: Context,
) -> Result<Output> {
    let mut chosen = args.run.generator.build()?;
    let walker = walker(model, args.method);
    if context.json || context.plots {
        ensure_kept(steps)?;
        let setup = args.run.setup_with(&chosen, Size::N(steps));
        let path = walker.path(&mut chosen.rng, initial, steps as usize)?;
        let names: Vec<_> = path.iter().map(|&state| model.names[state].as_str()).collect();
        let mut document = Document::new(format!("A path of the chain of {}", args.file.display()));
        model.warnings.iter().for_each(|warning| _ = document.callout(Tone::Warning, warning));
        document
            .paragraph(names.join(" "))
            .fact("generator", chosen.to_string())
            .plot(path_plot(model, &path));
        let json = json!({ "states": model.names, "path": names, "notes": model.warnings });
        return Ok(Output::new(document, setup.json(json)));
    }

    let seed = chosen.seed_note();
    model.warnings.iter().chain(&seed).for_each(|text| terminal::message(text));
    let line = |name: &String| name.replace(char::is_control, " ") + "\n";
    let lines: Vec<String> = model.names.iter().map(line).collect();
    let mut out = BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
    let mut state = walker.start(&mut chosen.rng, initial)?;
    let (mut text, mut left) = (lines[state].clone(), steps);
    while left > 0 {
        let block = left.min(1024);
        state = walker.walk(&mut chosen.rng, state, block, |state| text += &lines[state]);
        left -= block;
        out.write_all(text.as_bytes()).context("cannot write to standard output")?;
        text.clear();
    }
    out.flush().context("cannot write to standard output")?;
    Ok(Output::streamed())
}

/// Says so if `steps` will take long, from a trial of a few.
fn announce(
    args: &Args,
    walker: &Walker,
    mut rng: AnyGenerator,
    start: usize,
    steps: u64,
) -> Result<()> {
    const TRIAL: u64 = 1 << 19;
    if steps > 100 * TRIAL {
        let began = Instant::now();
        std::hint::black_box(walker.walk(&mut rng, start, TRIAL, |_| {}));
        let walks = if args.reward.is_empty() { 1.0 } else { 2.0 };
        let seconds = walks * began.elapsed().as_secs_f64() * (steps / TRIAL) as f64;
        setup::notice(steps, "steps", seconds, args.run.long)?
            .inspect(|text| terminal::message(text));
    }
    Ok(())
}

/// `-n` without `--path`.
pub(super) fn averages(
    report: &mut Report,
    args: &Args,
    model: &Model,
    initial: &[f64],
    steps: u64,
    (classes, laws): (&Classes, &Laws),
) -> Result<()> {
    let (setup, confidence) = (args.run.setup(Size::N(steps))?, args.run.confidence);
    let (walker, mut rng) = (walker(model, args.method), setup.generator()?);
    let start = walker.start(&mut rng, initial)?;
    announce(args, &walker, rng.clone(), start, steps)?;
    let shares = walker.occupancy(&mut rng.clone(), start, steps, confidence);
    let shares = shares.context("cannot give time averages (`--path` prints a short path)")?;

    // The limit is the stationary distribution of whichever closed class the path fell into.
    let entered = classes
        .iter()
        .zip(laws)
        .find(|(class, _)| class.states.iter().any(|&s| shares[s].mean > 0.0));
    let limit = entered.and_then(|(class, law)| Some(spread(model, class, law.as_ref()?)));
    let heading = show::interval_heading(confidence);
    let header = |first, second| [first, second, heading.as_str(), "limit", "steps per sample"];
    let rows = (0..shares.len())
        .map(|s| row(&model.names[s], &shares[s], limit.as_ref().map(|law| law[s])));
    report.document.heading(format!("Time averages over {} steps", number::count(steps)));
    report.table(header("state", "share"), shares.len(), rows);

    let mut fields = json!({ "n": steps, "start": model.names[start] });
    let mut is_reliable = has_mixed(&shares, limit.as_deref(), steps);
    if !args.reward.is_empty() {
        let reward =
            walker.time_average(&mut rng.clone(), start, steps, confidence, |s| args.reward[s])?;
        let exact =
            limit.as_ref().map(|law| law.iter().zip(&args.reward).map(|(p, v)| p * v).sum());
        report.table(header("", "average"), 1, [row("reward", &reward, exact)]);
        is_reliable &= reward.is_reliable || reward.autocorrelation_time.is_nan();
        fields["reward"] = show::interval_json(reward.mean, reward.interval);
        fields["reward"]["exact"] = exact.into();
    }
    report.document.paragraph(
        "The intervals come from 32 stretches of the path, and so allow for its memory. The last \
         column says how many steps tell as much as one independent sample.",
    );
    report.document.fact("start", &model.names[start]);
    setup.describe(&mut report.document)?;
    if !is_reliable {
        show::warnings(&mut report.document, [UNMIXED]);
    }
    report.field("simulation", || {
        let column = |value: fn(&TimeAverage) -> f64| shares.iter().map(value).collect::<Value>();
        fields["reliable"] = is_reliable.into();
        fields["estimate"] = column(|share| share.mean);
        fields["ci_low"] = column(|share| share.interval.low);
        fields["ci_high"] = column(|share| share.interval.high);
        setup.json(fields)
    });
    if report.context.plots {
        let drawn = steps.min(DRAWN_STEPS as u64) as usize;
        let path = walker.path(&mut setup.generator()?, initial, drawn)?;
        report.document.plot(path_plot(model, &path));
        if shares.len() <= plots::DOTS {
            report.document.plot(share_plot(
                model,
                shares.iter().map(|share| share.mean),
                limit.unwrap_or_default(),
            ));
        }
    }
    Ok(())
}

fn row(name: &str, average: &TimeAverage, limit: Option<f64>) -> Vec<Cell> {
    let time = average.autocorrelation_time;
    let time = if time.is_finite() { number::significant(time, 2) } else { String::new() };
    show::row(name, average.mean, average.interval, limit)
        .into_iter()
        .chain([time.into()])
        .collect()
}

fn has_mixed(shares: &[TimeAverage], limit: Option<&[f64]>, steps: u64) -> bool {
    let Some(limit) = limit else {
        return shares.iter().all(|share| share.is_reliable || share.mean == 0.0);
    };
    let states = || shares.iter().zip(limit);
    let unvisited: f64 = states().filter(|(share, _)| share.mean == 0.0).map(|(_, p)| p).sum();
    // A state that should have had many visits and had none shows a path that has not mixed.
    let is_settled = |(share, &p): (&TimeAverage, &f64)| match share.mean {
        0.0 => p * (steps as f64) < 30.0,
        _ => share.is_reliable || p == 0.0 || p == 1.0,
    };
    unvisited < 0.05 && states().all(is_settled)
}

pub(super) fn share_plot(
    model: &Model,
    shares: impl Iterator<Item = f64>,
    limit: Vec<f64>,
) -> Plot {
    Plot::new("The share of time", state_axis(model), Axis::new("share"))
        .with(plots::bars(1, shares).named("simulated"))
        .with(plots::dots(1, limit).named("limit"))
}
