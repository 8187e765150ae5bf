//! `--repeat`: the same tests on successive stretches of a source, judged together.

use super::subject::Origin;
use super::{Args, json, judged, summary};
use crate::Output;
use crate::commands::Context;
use crate::document::number;
use crate::progress::Progress;
use crate::shard::{Job, Shard};
use anyhow::{Context as _, Result, ensure};
use serde::{Deserialize, Serialize};
use serde_json::json;
use sim_rng::Generator;
use sim_rng::catalog::AnyGenerator;
use sim_tests::source::Native;
use sim_tests::wrappers::SecondLevel;
use sim_tests::{Battery, Evidence, Outcome, PValue, Report, Resolution, Skip, Source, Verdict};
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// JSON has no infinity, so a p-value of 0 is stored as this logarithm.
const LN_OF_ZERO: f64 = -1e18;

#[derive(Serialize, Deserialize)]
pub(super) struct Repeats {
    origin: Origin,
    /// The smallest and largest value.
    range: [String; 2],
    #[serde(default, skip_serializing_if = "Option::is_none")]
    battery: Option<String>,
    tests: Vec<String>,
    repeats: u64,
    /// The values in each stretch.
    size: u64,
    /// Tells apart two saved states that have one file name.
    first_value: Option<String>,
    #[serde(skip)]
    shows_all: bool,
    #[serde(skip)]
    runner: Option<(Battery, AnyGenerator)>,
}

/// The outcomes of some runs, in order.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Runs {
    count: u64,
    suspect: u64,
    fail: u64,
    series: Vec<Series>,
}

/// The outcomes of one test.
#[derive(Serialize, Deserialize)]
struct Series {
    test: String,
    /// For each run, the logarithm of the p-value, and of the chance of too good a fit.
    ln_tails: Vec<(f64, Option<f64>)>,
    uniform_within: f64,
    /// The smallest tail, with its diagnosis, or why the test was skipped.
    ln_smallest: f64,
    remark: String,
}

pub(super) fn run(args: &Args, battery: Battery, repeats: u64, context: Context) -> Result<Output> {
    let size_for = |resolution: Resolution| -> Result<u64> {
        let size = battery
            .size_for(resolution)
            .context("`deep` has no size of its own: give --repeat one with -n")?;
        ensure!(
            size.checked_mul(repeats).is_some_and(|all| all < 1 << 53),
            "{repeats} runs of {size} values are too many"
        );
        Ok(size)
    };
    let planned = |origin, resolution: Resolution| -> Result<Repeats> {
        Ok(Repeats {
            origin,
            range: [resolution.min(), resolution.max()].map(|end| end.to_string()),
            battery: args.battery.clone(),
            tests: battery.tests().map(|test| test.name()).collect(),
            repeats,
            size: size_for(resolution)?,
            first_value: None,
            shows_all: args.all,
            runner: None,
        })
    };
    if args.input.is_some() {
        ensure!(args.size.is_some(), "with --input, --repeat needs -n, the values in each run");
        let mut subject = args.subject()?;
        let battery = subject.fit(&battery);
        let (resolution, mut runs) = (subject.source().resolution(), Runs::default());
        let size = size_for(resolution)?;
        for done in 0..repeats {
            let report = battery.run_source(subject.source())?;
            ensure!(
                pass_over(subject.source(), size - report.values_read())?,
                "the data gave only {done} of the {repeats} runs of {size} values; lower --repeat or -n"
            );
            runs.extend(Runs::of(&report));
        }
        let origin = subject.origin(size * repeats, runs.fail > 0);
        return planned(origin, resolution)?.finish(vec![runs], context);
    }
    let chosen = args.start.build(args.generator.as_ref())?;
    ensure!(
        !(chosen.seed_was_drawn() && args.shard.is_partial()),
        "shards must share one seed, so it cannot be `random`"
    );
    let mut job = planned(Origin::of_generator(&chosen), chosen.rng.resolution())?;
    job.first_value = chosen.rng.seed().map(|_| chosen.rng.clone().next_value().to_string());
    job.runner = Some((battery, chosen.rng));
    args.shard.run(&job, context)
}

/// Drops what a run left of its stretch, or returns false if the source ends first.
fn pass_over(source: &mut dyn Source, mut count: u64) -> Result<bool> {
    let mut values = [0; 1024];
    while count > 0 {
        let room = count.min(values.len() as u64) as usize;
        match source.read(&mut values[..room])? {
            0 => return Ok(false),
            read => count -= read as u64,
        }
    }
    Ok(true)
}

impl Repeats {
    fn run_stretches(&self, stretches: Range<u64>, count_one: impl Fn()) -> Result<Runs> {
        let (battery, start) = self.runner.as_ref().context("a stored job cannot be run")?;
        let (mut rng, mut runs) = (start.clone(), Runs::default());
        rng.skip(&(stretches.start * self.size).into())?;
        for _ in stretches {
            let report = battery.run_source(Native(&mut rng))?;
            rng.skip(&(self.size - report.values_read()).into())?;
            runs.extend(Runs::of(&report));
            count_one();
        }
        Ok(runs)
    }
}

impl Job for Repeats {
    const KIND: &'static str = "test";
    type Part = Runs;

    /// Each thread takes a stretch of the runs, which scales better than sharing each small run.
    fn run(&self, shard: Shard) -> Result<Runs> {
        let share = shard.share_of(self.repeats);
        let (progress, done) =
            (Progress::new(Some(share.end - share.start), "runs"), AtomicU64::new(0));
        let pieces = rayon::broadcast(|thread| {
            let cut = |index: usize| {
                share.start + (share.end - share.start) * index as u64 / thread.num_threads() as u64
            };
            let stretches = cut(thread.index())..cut(thread.index() + 1);
            let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
            alone.install(|| {
                self.run_stretches(stretches, || progress.set(done.fetch_add(1, Relaxed) + 1))
            })
        });
        Ok(Runs::joined(pieces.into_iter().collect::<Result<_>>()?))
    }

    fn finish(&self, parts: Vec<Runs>, _: Context) -> Result<Output> {
        let runs = Runs::joined(parts);
        ensure!(
            runs.count == self.repeats,
            "the shards hold {} runs, not {}",
            runs.count,
            self.repeats
        );
        let [min, max] = &self.range;
        let resolution =
            Resolution::range(min.parse()?, max.parse()?).context("the range is empty")?;
        let outcomes = runs.series.iter().flat_map(Series::second_level).collect();
        let report = Report::new(resolution, self.repeats.saturating_mul(self.size), outcomes);

        let mut document = summary::heading(&self.origin, None, &report);
        let [repeats, size, suspect, fail] =
            [self.repeats, self.size, runs.suspect, runs.fail].map(number::count);
        document.paragraph(format!("Of the {repeats} runs of {size} values, {fail} failed and {suspect} were suspect on their own."));
        summary::results(&mut document, &report, self.shows_all);
        let mut json = json::run(&self.origin, self.battery.as_deref(), &report);
        json["runs"] = json!({ "count": runs.count, "size": self.size, "suspect": runs.suspect, "fail": runs.fail });
        Ok(judged(document, json, &report))
    }
}

impl Runs {
    fn of(report: &Report) -> Self {
        let is = |verdict| u64::from(report.verdict() == verdict);
        let series = report.outcomes().iter().filter_map(Series::of).collect();
        Self { count: 1, suspect: is(Verdict::Suspect), fail: is(Verdict::Fail), series }
    }

    fn joined(parts: Vec<Self>) -> Self {
        let mut all = Self::default();
        parts.into_iter().for_each(|part| all.extend(part));
        all
    }

    fn extend(&mut self, later: Self) {
        self.count = self.count.saturating_add(later.count);
        self.suspect = self.suspect.saturating_add(later.suspect);
        self.fail = self.fail.saturating_add(later.fail);
        // Two outcomes of one run may share a name, and must not be taken for two runs.
        let mut matched = vec![false; self.series.len()];
        for series in later.series {
            let mut earlier = self.series.iter_mut().zip(&mut matched);
            match earlier.find(|(earlier, matched)| earlier.test == series.test && !**matched) {
                Some((earlier, matched)) => (_, *matched) = (earlier.extend(series), true),
                None => self.series.push(series),
            }
        }
    }
}

impl Series {
    fn of(outcome: &Outcome) -> Option<Self> {
        let ln = |p: PValue| p.ln().max(LN_OF_ZERO);
        let (ln_tails, uniform_within, remark) = match &outcome.evidence {
            Evidence::Measured { p_value, too_good, .. } => {
                let within = outcome.detail(SecondLevel::UNIFORM_WITHIN).unwrap_or(1.0);
                (vec![(ln(*p_value), too_good.map(ln))], within, summary::diagnosis(outcome))
            }
            Evidence::Skipped(reason) => (Vec::new(), 0.0, reason.to_string()),
            _ => return None,
        };
        let ln_smallest = outcome.smallest_tail().map_or(1.0, ln);
        Some(Self { test: outcome.test.clone(), ln_tails, uniform_within, ln_smallest, remark })
    }

    fn extend(&mut self, later: Self) {
        self.ln_tails.extend(later.ln_tails);
        self.uniform_within = self.uniform_within.max(later.uniform_within);
        if later.ln_smallest < self.ln_smallest {
            (self.ln_smallest, self.remark) = (later.ln_smallest, later.remark);
        }
    }

    fn second_level(&self) -> Vec<Outcome> {
        let mut second_level = SecondLevel::new();
        if self.ln_tails.is_empty() {
            second_level
                .add(&[Outcome::skipped(&self.test, Skip::Unsuitable(self.remark.clone()))]);
        }
        for &(ln_p, ln_too_good) in &self.ln_tails {
            let outcome = Outcome::measured(&self.test, 0.0, PValue::from_ln(ln_p))
                .with_detail(SecondLevel::UNIFORM_WITHIN, self.uniform_within)
                .with_diagnosis(&self.remark);
            second_level.add(&[ln_too_good
                .into_iter()
                .map(PValue::from_ln)
                .fold(outcome, Outcome::with_too_good)]);
        }
        second_level.outcomes()
    }
}
