//! `sim test`.

mod args;
mod json;
mod pictures;
mod reals;
mod repeat;
mod subject;
mod summary;
mod watch;

pub(crate) use args::Args;
pub use pictures::sample_plots;

use super::Context;
use crate::document::Document;
use crate::shard::JobKind;
use crate::{Output, Status};
use anyhow::Result;
use pictures::Recorded;
use sim_tests::{Battery, Report, Verdict};
use subject::Origin;
use watch::Watch;

/// The jobs here that `sim merge` can finish.
pub(crate) const JOBS: &[JobKind] = &[JobKind::of::<repeat::Repeats>()];

impl Args {
    pub(crate) fn run(mut self, context: Context) -> Result<Output> {
        self.settle()?;
        if self.distribution.is_some() || self.against.is_some() {
            return reals::run(&self, context);
        }
        let battery = self.battery()?;
        if let Some(repeats) = self.repeat {
            return repeat::run(&self, battery, repeats, context);
        }
        self.run_once(&battery, context)
    }

    fn run_once(&self, battery: &Battery, context: Context) -> Result<Output> {
        let mut subject = self.subject()?;
        let mut source = Recorded::new(subject.source(), context.plots);
        let mut watch = Watch::new(battery);
        let report = battery.run_observed(&mut source, &mut watch)?;
        let (sample, doublings) = (source.into_uniforms(), watch.finish());
        let origin = subject.origin();

        let mut document = summary::heading(&origin, battery.name(), &report);
        summary::results(&mut document, &report, self.all);
        if context.plots {
            pictures::add(&mut document, &sample, &report);
        }
        let mut json = json::run(&origin, battery.name(), &report);
        if !doublings.is_empty() {
            json["doublings"] = doublings.into();
        }
        Ok(judged(document, json, &report))
    }
}

/// The result of a run that has no more to show than its outcomes.
fn outcomes_only(origin: &Origin, report: &Report) -> (Document, serde_json::Value) {
    let mut document = summary::heading(origin, None, report);
    summary::results(&mut document, report, false);
    (document, json::run(origin, None, report))
}

fn judged(document: Document, json: serde_json::Value, report: &Report) -> Output {
    Output::new(document, json).with_status(match report.verdict() {
        Verdict::Pass | Verdict::Suspect => Status::Done,
        Verdict::Fail => Status::Fail,
        Verdict::Inconclusive => Status::Inconclusive,
    })
}
