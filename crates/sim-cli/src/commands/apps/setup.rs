//! What every simulation is told: a generator, a size and a confidence.

use crate::args::count_in;
use crate::args::generator::{Chosen, GeneratorArgs};
use crate::document::{Document, Tone, number};
use crate::expression;
use crate::progress::Progress;
use crate::shard::{Shard, ShardArgs};
use anyhow::{Result, anyhow, ensure};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use sim_apps::Estimator;
use sim_apps::stats::Confidence;
use sim_rng::Save;
use sim_rng::catalog::{Advice, AnyGenerator};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// A value parser for a number of samples.
pub(super) fn samples() -> impl Fn(&str) -> Result<u64, String> + Clone + Send + Sync {
    count_in(1..=Estimator::MAX_SAMPLES)
}

/// A value parser for a level such as `0.99` or `99%`.
pub(super) fn confidence(text: &str) -> Result<Confidence, String> {
    Confidence::new(probability(text)?).map_err(|error| error.to_string())
}

/// A value parser for a probability other than 0 and 1, which may be a percentage.
pub(super) fn probability(text: &str) -> Result<f64, String> {
    let level = match text.strip_suffix('%') {
        Some(percent) => expression::number(percent)? / 100.0,
        None => expression::number(text)?,
    };
    let refusal = "it must lie between 0 and 1, as 0.95 or 95% does";
    if level > 0.0 && level < 1.0 { Ok(level) } else { Err(refusal.into()) }
}

/// A value parser for `LO..HI`, whose ends may be expressions or `inf`.
pub(super) fn span(text: &str) -> Result<(f64, f64), String> {
    let end = |text: &str| match text.trim() {
        "inf" | "+inf" => Ok(f64::INFINITY),
        "-inf" => Ok(f64::NEG_INFINITY),
        text => expression::number(text),
    };
    let (low, high) = text.split_once("..").ok_or("write it as LO..HI, such as -1..1")?;
    let (low, high) = (end(low)?, end(high)?);
    if low < high { Ok((low, high)) } else { Err("the low end must lie below the high end".into()) }
}

#[derive(Debug, clap::Args)]
pub(super) struct RunArgs {
    /// The level of the intervals
    #[arg(long, value_name = "C", default_value = "0.95", value_parser = confidence)]
    pub(super) confidence: Confidence,
    /// Go ahead with a run that would take over a day
    #[arg(long)]
    pub(super) long: bool,
    #[command(flatten)]
    pub(super) generator: GeneratorArgs,
}

impl RunArgs {
    pub(super) fn setup(&self, size: Size) -> Result<Setup> {
        Ok(self.setup_with(&self.generator.build()?, size))
    }

    /// For a job that may be split into shards.
    pub(super) fn shared_setup(&self, size: Size, shards: &ShardArgs) -> Result<Setup> {
        let chosen = self.generator.build()?;
        ensure!(
            !(shards.is_partial() && chosen.seed_was_drawn()),
            "all shards need the same seed, so `--seed random` will not do"
        );
        Ok(self.setup_with(&chosen, size))
    }

    pub(super) fn setup_with(&self, chosen: &Chosen, size: Size) -> Setup {
        Setup {
            start: chosen.json(),
            size,
            confidence: self.confidence.level(),
            description: chosen.to_string(),
            saved_state: chosen.rng.save(),
            may_be_long: self.long,
        }
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Size {
    N(u64),
    Width(f64),
}

/// All that fixes a run but its model. Shards store it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Setup {
    /// The generator as JSON results name it.
    start: Map<String, Value>,
    pub(super) size: Size,
    confidence: f64,
    description: String,
    saved_state: String,
    #[serde(skip)]
    pub(super) may_be_long: bool,
}

impl Setup {
    pub(super) fn generator(&self) -> Result<AnyGenerator> {
        Ok(AnyGenerator::restore(&self.saved_state)?)
    }

    /// Runs `job` with a progress bar, and with a word first if it will take long.
    pub(super) fn run<T>(&self, job: impl FnOnce(Estimator) -> sim_apps::Result<T>) -> Result<T> {
        self.run_from(self.generator()?, job)
    }

    pub(super) fn run_from<T>(
        &self,
        generator: AnyGenerator,
        job: impl FnOnce(Estimator) -> sim_apps::Result<T>,
    ) -> Result<T> {
        let estimator = Estimator::new(generator).confidence(self.confidence);
        let estimator = match self.size {
            Size::N(samples) => estimator.samples(samples),
            Size::Width(width) => estimator.width(width).max_samples(Estimator::MAX_SAMPLES),
        };
        let watch = Arc::new(Mutex::new(self.watch()));
        let shared = Arc::clone(&watch);
        let result = job(estimator.watch(move |progress| {
            shared
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .note(progress.done, progress.total)
        }));
        let refusal = watch.lock().unwrap_or_else(PoisonError::into_inner).refusal.take();
        result.map_err(|error| refusal.unwrap_or_else(|| error.into()))
    }

    pub(super) fn watch(&self) -> Watch {
        Watch::new(self.may_be_long)
    }

    /// Names the generator, and warns of one that is not known to be sound.
    pub(super) fn describe(&self, document: &mut Document) -> Result<()> {
        document.fact("generator", &self.description);
        let doubt = match self.generator()?.entry().advice {
            Advice::Avoid => "this one is known not to be",
            Advice::Depends => "`sim test` can say whether this one is",
            _ => return Ok(()),
        };
        document.callout(
            Tone::Warning,
            format!("Intervals hold only if the generator is sound, and {doubt}."),
        );
        Ok(())
    }

    /// `fields`, and then the confidence and the generator.
    pub(super) fn json(&self, mut fields: Value) -> Value {
        fields["confidence"] = self.confidence.into();
        self.start.iter().for_each(|(key, value)| fields[key] = value.clone());
        fields
    }
}

/// The library's shard for `--shard I/N`.
pub(super) fn shard_of(
    estimator: &Estimator,
    shard: Shard,
) -> sim_apps::Result<sim_apps::Shard<'_>> {
    estimator.shard(shard.index() - 1, shard.count())
}

/// Times the first moments of a run, to say how long all of it will take.
pub(super) struct Watch {
    may_be_long: bool,
    bar: Option<Progress>,
    /// When the timing began, and how much was done by then.
    mark: (Instant, u64),
    has_judged: bool,
    refusal: Option<anyhow::Error>,
}

impl Watch {
    fn new(may_be_long: bool) -> Self {
        Self { may_be_long, bar: None, mark: (Instant::now(), 0), has_judged: false, refusal: None }
    }

    fn note(&mut self, done: u64, total: u64) -> ControlFlow<()> {
        self.refusal = self.advance(done, total).err();
        if self.refusal.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Takes note that `done` of `total` samples are done. A run begins with none done.
    pub(super) fn advance(&mut self, done: u64, total: u64) -> Result<()> {
        const TRIAL: Duration = Duration::from_millis(150);
        if done == 0 {
            *self = Self {
                bar: Some(Progress::new(Some(total), "samples")),
                ..Self::new(self.may_be_long)
            };
        }
        let Some(bar) = &self.bar else { return Ok(()) };
        bar.set(done);
        let (elapsed, timed) = (self.mark.0.elapsed(), done - self.mark.1);
        if self.has_judged || elapsed < TRIAL || timed == 0 {
            return Ok(());
        }
        // The first stretch is slowed by its small chunks, so the second is the one to go by.
        if self.mark.1 == 0 {
            self.mark = (Instant::now(), done);
            return Ok(());
        }
        self.has_judged = true;
        let seconds = elapsed.as_secs_f64() * (total - done) as f64 / timed as f64;
        let notice = notice(total, "samples", seconds, self.may_be_long)?;
        notice.inspect(|text| bar.message(text));
        Ok(())
    }
}

/// What to say of a run that will take `seconds`: nothing, a notice, or a refusal.
pub(super) fn notice(
    count: u64,
    unit: &str,
    seconds: f64,
    may_be_long: bool,
) -> Result<Option<String>> {
    const DAY: f64 = 86_400.0;
    let (amount, name) =
        [(365.25 * DAY, "years"), (DAY, "days"), (3600.0, "hours"), (60.0, "minutes")]
            .into_iter()
            .find(|(length, _)| seconds >= 2.0 * length)
            .map_or((seconds, "seconds"), |(length, name)| (seconds / length, name));
    let text = format!("{} {unit} will take about {amount:.0} {name}", number::count(count));
    if seconds > DAY && !may_be_long {
        return Err(anyhow!("{text}; ask for less, or go ahead with `--long`"));
    }
    Ok((seconds > 10.0).then_some(text))
}
