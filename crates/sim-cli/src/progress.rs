//! A progress bar on standard error, shown only on a terminal and only once a run is slow.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::time::{Duration, Instant};

const QUIET_START: Duration = Duration::from_millis(300);

/// Threads may share it. It clears itself when dropped.
pub(crate) struct Progress {
    bar: ProgressBar,
    start: Instant,
}

impl Progress {
    /// Counts `unit`s, such as "values", up to `total` where that is known.
    pub(crate) fn new(total: Option<u64>, unit: &'static str) -> Self {
        let (bar, template) = match total {
            Some(total) => {
                (ProgressBar::new(total), "{wide_bar} {human_pos} of {human_len} {msg}, {eta} left")
            }
            None => (ProgressBar::no_length(), "{spinner} {human_pos} {msg} in {elapsed}"),
        };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = bar.with_style(style).with_message(unit).with_finish(ProgressFinish::AndClear);
        Self { bar, start: Instant::now() }
    }

    /// Says how many units are done in all.
    pub(crate) fn set(&self, done: u64) {
        if self.start.elapsed() > QUIET_START {
            self.bar.set_position(done);
        }
    }

    /// Prints a message above the bar, on a terminal or not.
    pub(crate) fn message(&self, text: &str) {
        self.bar.suspend(|| crate::document::terminal::message(text));
    }
}
