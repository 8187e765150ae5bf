//! `--battery deep` in several sittings, or on several machines.

mod checkpoint;
mod shards;

pub(super) use shards::DeepTest;

use super::subject::{Origin, Subject};
use super::watch::Watch;
use super::{Args, judged};
use crate::Output;
use crate::commands::Context;
use crate::document::{Document, Table, number};
use crate::shard::Shard;
use anyhow::{Context as _, Result, ensure};
use checkpoint::Checkpoint;
use sim_tests::source::Native;
use sim_tests::{Battery, Ending, Observer, Outcome, Progress, Report, Run, Source};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// A run is saved this often, and when it ends.
const SAVE_EVERY: Duration = Duration::from_secs(600);
/// The values at the start of a source by which it is known again.
const FINGERPRINT: u64 = 64;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "With --battery deep")]
#[group(id = "deep-flags")]
pub(super) struct Flags {
    /// Resume from this file if it exists, and save to it every 10 minutes and at the end. -n and
    /// --max-bytes count from the start of the source, and --time from now
    #[arg(long, value_name = "FILE", conflicts_with_all = ["repeat", "tests"])]
    checkpoint: Option<PathBuf>,
}

impl Args {
    pub(super) fn is_deep(&self) -> bool {
        self.battery.as_deref().is_some_and(|name| name.trim().eq_ignore_ascii_case("deep"))
    }

    /// Whether the run is saved or divided, and so is one for [`run`].
    pub(super) fn is_in_parts(&self) -> bool {
        let is_divided = self.is_deep() && self.shard.is_partial() && self.repeat.is_none();
        is_divided || self.deep.checkpoint.is_some()
    }
}

pub(super) fn run(args: &Args, battery: &Battery, context: Context) -> Result<Output> {
    ensure!(args.is_deep(), "--checkpoint goes with --battery deep");
    if args.input.is_none() {
        ensure!(
            !args.start.build(args.generator.as_ref())?.seed_was_drawn(),
            "the parts of a run must share one seed, so it cannot be `random`"
        );
    }
    if args.shard.is_partial() {
        return args.shard.run(&DeepTest::new(args, battery)?, context);
    }
    let Sitting { origin, report, doublings, .. } = sit(args, battery, None)?;
    let (mut document, mut json) = args.describe(&origin, &report);
    if report.ending() != Ending::Failed {
        document
            .paragraph("The run is saved. The same command goes on from here, up to its limit.");
    }
    json["doublings"] = doublings.into();
    Ok(judged(document, json, &report))
}

struct Sitting {
    run: Run,
    origin: Origin,
    report: Report,
    doublings: Vec<serde_json::Value>,
}

/// Runs the battery, or one shard of it, from its checkpoint if it has one.
fn sit(args: &Args, battery: &Battery, shard: Option<Shard>) -> Result<Sitting> {
    let mut subject = args.independent_subject("a run with --checkpoint")?;
    let battery = subject.fit(battery);
    let mut run = match shard {
        Some(shard) => {
            let (index, count) = (shard.index() as usize - 1, shard.count() as usize);
            Run::part(&battery, subject.source(), index, count)
        }
        None => Run::new(&battery, subject.source(), Some(Instant::now())),
    };
    let resolution = subject.source().resolution();
    let checkpoint =
        args.deep.checkpoint.as_deref().map(|path| Checkpoint::new(path, resolution, shard));
    let mut doublings = Vec::new();
    if let Some(checkpoint) = &checkpoint {
        let cannot = || format!("cannot resume from `{}`", checkpoint.path().display());
        match checkpoint.restore(&mut run).with_context(cannot)? {
            Some(earlier) => {
                catch_up(args, &mut subject, &run).with_context(cannot)?;
                doublings = earlier;
            }
            // A place that cannot be written to should show now, not after hours.
            None => checkpoint.save(&mut run, &doublings)?,
        }
    }
    let report = loop {
        let watch = Watch::new(false, subject.ends_by_itself());
        let pause_at = checkpoint.as_ref().map(|_| Instant::now() + SAVE_EVERY);
        let mut observer = Pausing { watch, pause_at, has_paused: false };
        let report = run.go_on(subject.source(), &mut observer)?;
        doublings.extend(observer.watch.finish());
        if let Some(checkpoint) = &checkpoint {
            checkpoint.save(&mut run, &doublings)?;
        }
        if !(observer.has_paused && report.ending() == Ending::Stopped) {
            break report;
        }
    };
    let origin = subject.origin(report.values_read(), !report.findings().is_empty());
    Ok(Sitting { run, origin, report, doublings })
}

/// Checks that the source is the one that `run` was saved on, and passes over what it has tested.
fn catch_up(args: &Args, subject: &mut Subject, run: &Run) -> Result<()> {
    let mut first = vec![0; run.values().min(FINGERPRINT) as usize];
    let is_same = fill(subject.source(), &mut first)? && run.began_with(&first);
    ensure!(is_same, "it was saved by a run on other data, or with another seed");
    if let Subject::Generated(_, source) = subject
        && args.interleave.is_none()
    {
        let mut rng = args.start.build(args.generator.as_ref())?.rng;
        if rng.skip(&run.values().into()).is_ok() {
            *source = Box::new(Native(rng));
            return Ok(());
        }
    }
    let (mut left, mut values) = (run.values() - first.len() as u64, vec![0; 1 << 15]);
    while left > 0 {
        values.truncate(left.min(1 << 15) as usize);
        let has_more = fill(subject.source(), &mut values)?;
        ensure!(has_more, "the data end before the {} values that it has tested", run.values());
        left -= values.len() as u64;
    }
    Ok(())
}

/// Whether the source had enough values to fill `out`.
fn fill(source: &mut dyn Source, mut out: &mut [u64]) -> Result<bool> {
    while !out.is_empty() {
        match source.read(out)? {
            0 => return Ok(false),
            count => out = &mut out[count..],
        }
    }
    Ok(true)
}

/// Stops a run when it is time to save it.
struct Pausing {
    watch: Watch,
    pause_at: Option<Instant>,
    has_paused: bool,
}

impl Observer for Pausing {
    fn progress(&mut self, progress: Progress) -> ControlFlow<()> {
        self.watch.progress(progress)?;
        let is_between_blocks = progress.values.is_multiple_of(1 << 20);
        self.has_paused = is_between_blocks && self.pause_at.is_some_and(|at| Instant::now() >= at);
        if self.has_paused { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn doubled(&mut self, report: &Report) {
        self.watch.doubled(report);
    }
}

fn tested(outcome: &Outcome) -> Option<u64> {
    Some(outcome.detail("values_tested")? as u64)
}

/// How much of the data the tests really saw, if most saw less than all.
pub(super) fn coverage(report: &Report) -> Option<String> {
    let mut counts: Vec<u64> = report.outcomes().iter().filter_map(tested).collect();
    counts.sort_unstable();
    let whole = counts.iter().filter(|&&count| count >= report.values_read()).count();
    (2 * whole < counts.len()).then(|| {
        format!(
            "Of the {} results, {whole} rest on all the values read, and half on at most {}.",
            counts.len(),
            number::count(counts[counts.len() / 2])
        )
    })
}

/// Adds the [`coverage`], and with `all` what each test saw.
pub(super) fn add_coverage(document: &mut Document, report: &Report, all: bool) {
    let Some(coverage) = coverage(report) else { return };
    document.paragraph(coverage);
    let mut table = Table::new(["test", "values tested"]);
    for outcome in report.outcomes() {
        if let Some(count) = tested(outcome) {
            table.row([outcome.test.clone(), number::count(count)]);
        }
    }
    match all {
        true => document.table(table),
        false => document.page_only(|page| {
            page.table(table);
        }),
    };
}
