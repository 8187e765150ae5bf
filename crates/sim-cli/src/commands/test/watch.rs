//! Progress, reports at each doubling, and Ctrl-C during a run.

use super::{json, summary};
use crate::interrupt;
use crate::progress::Progress;
use serde_json::Value;
use sim_tests::{Battery, Observer, Report};
use std::ops::ControlFlow;

pub(super) struct Watch {
    /// Made at the first call, which tells the run's size.
    bar: Option<Progress>,
    doublings: Vec<Value>,
}

impl Watch {
    pub(super) fn new(battery: &Battery) -> Self {
        // Any other battery has an end of its own, and a script must not take part of it for all.
        if battery.name() == Some("deep") {
            interrupt::wind_up_on_request();
        }
        Self { bar: None, doublings: Vec::new() }
    }

    /// Clears the bar, and gives the JSON of each doubling.
    pub(super) fn finish(self) -> Vec<Value> {
        self.doublings
    }
}

impl Observer for Watch {
    fn progress(&mut self, progress: sim_tests::Progress) -> ControlFlow<()> {
        self.bar
            .get_or_insert_with(|| Progress::new(progress.limit, "values"))
            .set(progress.values);
        if interrupt::requested() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn doubled(&mut self, report: &Report) {
        if let Some(bar) = &self.bar {
            bar.message(&summary::one_line(report));
        }
        self.doublings.push(json::totals(report).into());
    }
}
