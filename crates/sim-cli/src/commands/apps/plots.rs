//! The plots that several commands share.

use crate::document::{Axis, Plot, Series};
use sim_apps::Estimate;

/// The most points worth drawing as dots.
pub(super) const DOTS: usize = 3000;
/// The most values worth sorting into a histogram.
pub(super) const HISTOGRAM_VALUES: usize = 100_000;

/// Named estimates as their samples grow, with their intervals and any exact values.
pub(super) fn convergence(subject: &str, estimates: &[(&str, &Estimate, Option<f64>)]) -> Plot {
    let mut plot = Plot::new("Convergence", Axis::new("samples").logarithmic(), Axis::new(subject));
    for (colour, &(name, estimate, _)) in estimates.iter().enumerate() {
        // The first few intervals are so wide that they would flatten the rest.
        let first = (estimate.samples / 100).min(100);
        let points: Vec<_> =
            estimate.convergence().filter(|point| point.samples >= first).collect();
        let band = points.iter().map(|p| (p.samples as f64, p.interval.low, p.interval.high));
        let line = points.iter().map(|p| (p.samples as f64, p.value));
        plot = plot.with(Series::band(band).colour(colour));
        plot = plot.with(Series::line(line).colour(colour).named(name));
    }
    for (place, exact) in estimates.iter().filter_map(|&(_, _, exact)| exact).enumerate() {
        plot = plot.with(Series::level(exact).named(if place == 0 { "exact" } else { "" }));
    }
    let confidence =
        estimates.first().map(|(_, estimate, _)| estimate.confidence).unwrap_or_default();
    plot.with_caption(format!(
        "The band is the {confidence} interval. A hundred times the samples give one more digit."
    ))
}

/// Values sorted into bins of equal width, less any far outliers.
pub(super) struct Histogram {
    low: f64,
    width: f64,
    shares: Vec<f64>,
    outliers: usize,
}

impl Histogram {
    pub(super) fn new(values: &[f64]) -> Self {
        let mut sorted: Vec<f64> = values.iter().copied().filter(|x| x.is_finite()).collect();
        sorted.sort_by(f64::total_cmp);
        let at =
            |p: f64| sorted.get((p * (sorted.len() as f64 - 1.0)) as usize).copied().unwrap_or(0.0);
        let reach = at(0.95) - at(0.05);
        let (low, high) = match reach > 0.0 {
            true => (at(0.0).max(at(0.05) - reach), at(1.0).min(at(0.95) + reach)),
            false => (at(0.0), at(1.0)),
        };
        let wanted = (sorted.len() as f64).sqrt().clamp(5.0, 50.0).floor();
        let (low, width, bins) = if sorted.iter().all(|x| x.fract() == 0.0) || low == high {
            let width = ((high - low) / 60.0).ceil().max(1.0);
            (low - 0.5, width, ((high - low + 1.0) / width).ceil())
        } else {
            (low, (high - low) / wanted, wanted)
        };
        let mut shares = vec![0.0; (bins as usize).clamp(1, 100)];
        let (last, shown) = (shares.len() - 1, sorted.iter().filter(|&&x| low <= x && x <= high));
        for x in shown.clone() {
            shares[last.min(((x - low) / width) as usize)] += 1.0 / values.len() as f64;
        }
        Self { low, width, shares, outliers: values.len() - shown.count() }
    }

    fn bins(&self) -> impl Iterator<Item = (f64, f64, f64)> {
        let edge = |bin: usize| self.low + self.width * bin as f64;
        self.shares
            .iter()
            .enumerate()
            .map(move |(bin, share)| (edge(bin), edge(bin + 1), share / self.width))
    }

    /// The histogram as a density, under the one that `cdf` gives if there is one.
    pub(super) fn plot(&self, title: &str, label: &str, cdf: Option<&dyn Fn(f64) -> f64>) -> Plot {
        let mut plot = Plot::new(title, Axis::new(label), Axis::new("density"));
        plot = plot.with(Series::bars(self.bins()).named(if cdf.is_some() {
            "simulated"
        } else {
            ""
        }));
        if let Some(cdf) = cdf {
            let exact = |(left, right, _): (f64, f64, f64)| {
                (left.midpoint(right), (cdf(right) - cdf(left)) / self.width)
            };
            plot = plot.with(Series::line(self.bins().map(exact)).named("theory"));
        }
        match self.outliers {
            0 => plot,
            count => plot.with_caption(format!("Values too far out to draw: {count}.")),
        }
    }
}

/// A bar centred on each whole number, the first on `first`.
pub(super) fn bars(first: usize, heights: impl IntoIterator<Item = f64>) -> Series {
    Series::bars((first..).zip(heights).map(|(k, height)| (k as f64 - 0.4, k as f64 + 0.4, height)))
}

/// A dot over each whole number, the first over `first`.
pub(super) fn dots(first: usize, heights: impl IntoIterator<Item = f64>) -> Series {
    Series::dots((first..).zip(heights).map(|(k, height)| (k as f64, height)))
}
