//! The plots of a comparison.

use super::Test;
use super::report::{LISTED, Report};
use crate::commands::apps::plots::{self, Histogram};
use crate::commands::apps::setup::Setup;
use crate::document::{Axis, Document, Plot, Series};
use crate::input;
use anyhow::Result;
use sim_apps::Estimator;
use sim_apps::stats::Moments;
use sim_infer::compare::Basis;

impl Report<'_> {
    /// The data, and the statistic's distribution under the null hypothesis.
    pub(super) fn plots(&self, document: &mut Document, setup: &Setup) -> Result<()> {
        let input::Groups { names, values, .. } = self.file;
        let values = &values[..values.len().min(LISTED)];
        let mut plot = Plot::new(
            "The data",
            Axis::new("group").integers().range(0.5..=values.len() as f64 + 0.5),
            Axis::new("value"),
        );
        let shown = (plots::DOTS / values.len()).max(1);
        if let ([first, second], true) = (values, self.args.paired) {
            let pairs = first.iter().zip(second).take(shown.min(200));
            plot = plot.with(Series::segments(pairs.map(|(&a, &b)| [(1.0, a), (2.0, b)])).guide());
        }
        for ((name, values), place) in names.iter().zip(values).zip(1..) {
            // Set a little apart, so that equal values show.
            let offset = |i: usize| {
                if self.args.paired { 0.0 } else { 0.3 * ((i as f64 * 0.618 + 0.5).fract() - 0.5) }
            };
            let dots = values
                .iter()
                .take(shown)
                .enumerate()
                .map(|(i, &y)| (f64::from(place) + offset(i), y));
            plot = plot.with(Series::dots(dots).named(name));
        }
        document.plot(plot);

        let drawn;
        let basis = if self.outcome.is_exact() && self.args.test == Test::Permutation {
            drawn = self
                .data
                .random_permutations(&Estimator::new(setup.generator()?).samples(20_000))?;
            &drawn.basis
        } else {
            &self.outcome.basis
        };
        if let Basis::MonteCarlo { statistics, .. } = basis {
            let statistics = &statistics[..statistics.len().min(plots::HISTOGRAM_VALUES)];
            let (observed, spread) = (self.outcome.statistic, Moments::of(statistics).std_dev());
            // About as high as the histogram, whose tails may be infinite.
            let height = if spread.is_normal() { 0.4 / spread } else { 0.4 };
            let marker = Series::line([(observed, 0.0), (observed, height)]).named("the data");
            document.plot(
                Histogram::new(statistics)
                    .plot("With no real difference", self.statistic_name(), None)
                    .with(marker),
            );
        }
        Ok(())
    }
}
