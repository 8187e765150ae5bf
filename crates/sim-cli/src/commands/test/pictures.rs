//! Plots of the values under test, and of a run's p-values.

use crate::document::{Axis, Document, Plot, Series, number};
use sim_tests::{Outcome, Report, Resolution};

/// More dots than this only blacken a plot.
pub(super) const MOST_DRAWN: usize = 10_000;
const CLASSES: u128 = 10;
/// More corners than this do not show in a curve.
const MOST_CORNERS: usize = 1000;

pub(super) fn add(document: &mut Document, values: &[u64], report: &Report) {
    document.page_only(|page| {
        let count = number::count(values.len() as u64);
        page.heading(format!("The first {count} values, scaled to the unit interval"));
        for plot in sample_plots(values, report.resolution()) {
            page.plot(plot);
        }
        let p_values: Vec<f64> =
            report.outcomes().iter().filter_map(Outcome::p_value).map(|p| p.get()).collect();
        if p_values.len() >= 10 {
            page.heading("The p-values").plot(p_value_plot(p_values));
        }
    });
}

/// A histogram with ten classes, each value against the one before, and the empirical
/// distribution function, all on the unit interval.
///
/// It is here for the exercises, and is no part of the stable interface.
pub fn sample_plots(values: &[u64], resolution: Resolution) -> [Plot; 3] {
    let unit = |label: &str| Axis::new(label).range(0.0..=1.0);
    let count = resolution.count();
    let offsets =
        values.iter().map(|&value| u128::from(value.wrapping_sub(resolution.min())) % count);
    let uniforms: Vec<f64> = offsets.clone().map(|offset| offset as f64 / count as f64).collect();

    let mut counts = [0.0; CLASSES as usize];
    offsets.for_each(|offset| counts[(offset * CLASSES / count) as usize] += 1.0);
    let edge = |class: u128| class as f64 / CLASSES as f64;
    // A coarse source cannot put the same number of its values in each class.
    let below = |class: u128| (class * count).div_ceil(CLASSES);
    let expected =
        |class: u128| values.len() as f64 * (below(class + 1) - below(class)) as f64 / count as f64;
    let histogram = Plot::new("Histogram", unit("U"), Axis::new("count"))
        .with(
            Series::bars(
                (0..).zip(counts).map(|(class, count)| (edge(class), edge(class + 1), count)),
            )
            .named("observed"),
        )
        .with(
            Series::steps(
                (0..=CLASSES).map(|class| (edge(class), expected(class.min(CLASSES - 1)))),
            )
            .guide()
            .named("expected"),
        );

    let pairs = uniforms.windows(2).take(MOST_DRAWN).map(|pair| (pair[0], pair[1]));
    let scatter =
        Plot::new("U(i+1) against U(i)", unit("U(i)"), unit("U(i+1)")).with(Series::dots(pairs));

    let distribution =
        Plot::new("Empirical distribution function", unit("x"), unit("share of values ≤ x"))
            .with(
                Series::steps(
                    [(0.0, 0.0)].into_iter().chain(empirical(&uniforms)).chain([(1.0, 1.0)]),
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
