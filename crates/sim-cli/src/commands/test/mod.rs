//! `sim test`.

mod args;
mod deep;
mod ent;
mod json;
mod nist;
mod pictures;
mod reals;
mod repeat;
mod rows;
mod subject;
mod summary;
mod tally;
mod tap;
mod watch;

pub(crate) use args::Args;

use super::Context;
use crate::document::Document;
use crate::shard::JobKind;
use crate::{Output, Status};
use anyhow::Result;
use sim_tests::ent::Figures;
use sim_tests::source::Extent;
use sim_tests::{Battery, Flaw, Outcome, Report, Source, Verdict};
use subject::{Opened, Origin, Subject};
use tap::Tap;
use watch::Watch;

/// Tests that ask for less still get this much of a pipe, which may or may not end.
const PIPE_PATIENCE: u64 = 10_000_000;

/// The jobs here that `sim merge` can finish.
pub(crate) const JOBS: &[JobKind] = &[
    JobKind::of::<repeat::Repeats>(),
    JobKind::of::<deep::DeepTest>(),
    JobKind::of::<nist::Sequences>(),
];

impl Args {
    pub(crate) fn run(mut self, context: Context) -> Result<Output> {
        self.settle()?;
        if self.distribution.is_some() || self.against.is_some() {
            return reals::run(&self, context);
        }
        let battery = self.battery()?;
        if self.is_in_parts() {
            return deep::run(&self, &battery, context);
        }
        if let Some(output) = self.run_nist(context)? {
            return Ok(output);
        }
        if let Some(repeats) = self.repeat {
            return repeat::run(&self, battery, repeats, context);
        }
        if let Some(path) = self.plain_bytes() {
            let (origin, report) = self.count_bytes(path)?;
            return Ok(self.output(&origin, &report));
        }
        match self.open()? {
            Opened::Values(subject) => self.run_once(subject, &battery, context),
            Opened::Tally(origin, tally) => Ok(self.output(&origin, &self.test_tally(tally)?)),
        }
    }

    fn run_once(
        &self,
        mut subject: Subject,
        battery: &Battery,
        context: Context,
    ) -> Result<Output> {
        let (battery, ends_by_itself) = (subject.fit(battery), subject.ends_by_itself());
        let (mut source, layout) = self.arrange(&mut subject)?;
        let own_battery = layout.as_ref().and_then(|layout| layout.battery.as_ref());
        let (battery, has_plain_values) = (own_battery.unwrap_or(&battery), own_battery.is_none());
        let kept = if context.plots { pictures::MOST_DRAWN } else { 0 };
        let mut tap = Tap::new(&mut *source, kept);
        let is_unsized_pipe =
            self.input.is_some() && self.size.is_none() && tap.extent() == Extent::Open;
        let appetite = battery.size_for(tap.resolution());
        if is_unsized_pipe && appetite.is_some_and(|size| size < PIPE_PATIENCE) {
            tap.end_after(PIPE_PATIENCE);
        }
        let is_open_pipe = is_unsized_pipe && self.time.is_none() && self.max_bytes.is_none();
        let mut watch = Watch::new(is_open_pipe, ends_by_itself);
        let report = battery.run_observed(&mut tap, &mut watch)?;
        let is_cut = tap.is_spent();
        let (first_values, doublings) = (tap.into_first_values(), watch.finish());
        drop(source);

        let mut origin = subject.origin(report.values_read(), !report.findings().is_empty());
        layout.iter().for_each(|layout| layout.describe(&mut origin));
        let never_repeats = |outcome: &&Outcome| {
            outcome.finding().is_some_and(|finding| finding.flaw == Flaw::NoRepeats)
        };
        if self.input.is_some() && report.findings().iter().any(never_repeats) {
            origin.note("No value comes twice. If the list is one draw without replacement, or one shuffle, pass --draws.");
        }
        if is_cut {
            origin.note("The pipe may hold more: -n sets how many values to test.");
        }
        let (mut document, mut json) = self.describe(&origin, &report);
        if context.plots && has_plain_values {
            pictures::add(&mut document, &first_values, &report);
        }
        if !doublings.is_empty() {
            json["doublings"] = doublings.into();
        }
        Ok(judged(document, json, &report))
    }

    fn output(&self, origin: &Origin, report: &Report) -> Output {
        let (document, json) = self.describe(origin, report);
        judged(document, json, report)
    }

    fn describe(&self, origin: &Origin, report: &Report) -> (Document, serde_json::Value) {
        let mut document = summary::heading(origin, self.battery.as_deref(), report);
        let mut json = json::run(origin, self.battery.as_deref(), report);
        // The tests of real numbers count no values.
        if self.distribution.is_none() && self.against.is_none() {
            let blind_spot = summary::blind_spot(report);
            json["blind_spot"] = blind_spot.map(json::blind_spot).into();
            if let Some(blind_spot) = blind_spot {
                document
                    .paragraph(format!("A pass is no proof: in this many values, {blind_spot}."));
            }
        }
        if let Some(figures) = Figures::from_report(report) {
            json["ent"] = ent::json(&figures);
            if self.terse {
                let mut csv = Document::new("");
                csv.verbatim(ent::terse(&figures));
                return (csv, json);
            }
            ent::describe(&mut document, &figures);
        }
        deep::add_coverage(&mut document, report, self.all);
        summary::results(&mut document, report, self.all);
        (document, json)
    }
}

fn judged(document: Document, json: serde_json::Value, report: &Report) -> Output {
    Output::new(document, json).with_status(match report.verdict() {
        Verdict::Pass | Verdict::Suspect => Status::Done,
        Verdict::Fail => Status::Fail,
        Verdict::Inconclusive => Status::Inconclusive,
    })
}
