//! Plots of the values under test, and of a run's p-values.

use crate::document::{Axis, Document, Plot, Series, number};
use sim_tests::source::Extent;
use sim_tests::{Outcome, Report, Resolution, Source, SourceError};

/// More dots than this only blacken a plot.
const MOST_DRAWN: usize = 10_000;
const CLASSES: usize = 10;
/// More corners than this do not show in a curve.
const MOST_CORNERS: usize = 1000;

/// A source that keeps its first values, to draw them.
pub(super) struct Recorded<S> {
    source: S,
    first: Vec<u64>,
    wanted: usize,
}

impl<S: Source> Recorded<S> {
    pub(super) fn new(source: S, drawing: bool) -> Self {
        Self { source, first: Vec::new(), wanted: if drawing { MOST_DRAWN } else { 0 } }
    }

    pub(super) fn into_uniforms(self) -> Vec<f64> {
        let resolution = self.source.resolution();
        // A range such as 1..6 does not start at 0, but its plots should.
        let place = |&value: &u64| (value - resolution.min()) as f64 / resolution.count() as f64;
        self.first.iter().map(place).collect()
    }
}

impl<S: Source> Source for Recorded<S> {
    fn resolution(&self) -> Resolution {
        self.source.resolution()
    }

    fn read(&mut self, out: &mut [u64]) -> Result<usize, SourceError> {
        let count = self.source.read(out)?;
        self.first.extend(&out[..count.min(self.wanted - self.first.len())]);
        Ok(count)
    }

    fn extent(&self) -> Extent {
        self.source.extent()
    }
}

pub(super) fn add(document: &mut Document, uniforms: &[f64], report: &Report) {
    document.page_only(|page| {
        page.heading(format!(
            "The first {} values, scaled to the unit interval",
            number::count(uniforms.len() as u64)
        ));
        // Few values would fall unevenly into ten classes, so each gets its own.
        let count = report.resolution().count();
        let classes = if count <= 100 && !count.is_multiple_of(CLASSES as u128) {
            count as usize
        } else {
            CLASSES
        };
        for plot in sample_plots(uniforms, classes) {
            page.plot(plot);
        }
        let p_values: Vec<f64> =
            report.outcomes().iter().filter_map(Outcome::p_value).map(|p| p.get()).collect();
        if p_values.len() >= 10 {
            page.heading("The p-values").plot(p_value_plot(p_values));
        }
    });
}

/// A histogram with that many classes, each value against the one before, and the empirical
/// distribution function, for numbers that should be uniform on the unit interval.
pub fn sample_plots(uniforms: &[f64], classes: usize) -> [Plot; 3] {
    let unit = |label: &str| Axis::new(label).range(0.0..=1.0);
    let mut counts = vec![0.0; classes.max(1)];
    let classes = counts.len() as f64;
    for u in uniforms {
        // The nudge keeps 1/49 * 49 in class 1.
        counts[(u * classes + 1e-12).min(classes - 1.0) as usize] += 1.0;
    }
    let bars = (0..)
        .zip(counts)
        .map(|(at, count)| (f64::from(at) / classes, f64::from(at + 1) / classes, count));
    let histogram =
        Plot::new(format!("Histogram, {classes} classes"), unit("U"), Axis::new("count"))
            .with(Series::bars(bars).named("observed"))
            .with(Series::level(uniforms.len() as f64 / classes).named("expected"));

    let pairs = uniforms.windows(2).take(MOST_DRAWN).map(|pair| (pair[0], pair[1]));
    let scatter =
        Plot::new("U(i+1) against U(i)", unit("U(i)"), unit("U(i+1)")).with(Series::dots(pairs));

    let distribution =
        Plot::new("Empirical distribution function", unit("x"), unit("share of values ≤ x"))
            .with(
                Series::steps(
                    [(0.0, 0.0)].into_iter().chain(empirical(uniforms)).chain([(1.0, 1.0)]),
                )
                .named("observed"),
            )
            .with(Series::line([(0.0, 0.0), (1.0, 1.0)]).guide().named("uniform"));
    [histogram, scatter, distribution].map(Plot::square)
}

/// The corners of the empirical distribution function.
pub(super) fn empirical(values: &[f64]) -> Vec<(f64, f64)> {
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let share = |x: f64| sorted.partition_point(|&value| value <= x) as f64 / sorted.len() as f64;
    let corners =
        sorted.iter().step_by(sorted.len().div_ceil(MOST_CORNERS).max(1)).chain(sorted.last());
    corners.map(|&x| (x, share(x))).collect()
}

fn p_value_plot(mut p_values: Vec<f64>) -> Plot {
    p_values.sort_unstable_by(f64::total_cmp);
    let count = p_values.len() as f64;
    let ranked = (1..).zip(p_values).map(|(rank, p)| (f64::from(rank) / (count + 1.0), p));
    Plot::new(
        "P-values in order",
        Axis::new("rank, as a share").range(0.0..=1.0),
        Axis::new("p-value").range(0.0..=1.0),
    )
    .with(Series::line([(0.0, 0.0), (1.0, 1.0)]).guide())
    .with(Series::dots(ranked))
    .with_caption("Ideal data follow the diagonal, or lie above it where a p-value is a bound.")
}
