//! The plots of an outcome.

use super::Integral;
use super::reduction::Reduction;
use super::results::{Findings, ranking};
use crate::commands::apps::plots::Histogram;
use crate::document::{Axis, Document, Plot, Series, number};
use anyhow::Result;
use sim_apps::profile::Sensitivity;
use sim_apps::quadrature::Integrand;
use sim_rng::Generator;

const PLOTTED_VALUES: u64 = 20_000;
/// As many as there are colours.
const PLOTTED_INPUTS: usize = 7;

/// Adds the histogram and the distribution function of some plain values.
pub(super) fn distribution(job: &Integral, findings: &Findings, page: &mut Document) -> Result<()> {
    let (outcome, mut rng) = (&findings.outcome, job.setup.generator()?);
    let (mut points, stride) = (Vec::new(), outcome.dimension().max(1));
    let mut values = vec![0.0; findings.mean.samples.min(PLOTTED_VALUES) as usize];
    for values in values.chunks_mut(512) {
        points.resize(values.len() * stride, 0.0);
        rng.fill_uniform(&mut points);
        outcome.evaluate(&points, stride, values);
    }
    let label = if outcome.name().chars().count() <= 40 { outcome.name() } else { "value" };
    let title = format!("Histogram of {} values", number::count(values.len() as u64));
    page.plot(Histogram::new(&values).plot(&title, label, None));

    values.retain(|value| value.is_finite());
    values.sort_by(f64::total_cmp);
    // Far outliers would squeeze the rest against the axis.
    let (count, left_out) = (values.len(), values.len() / 500);
    let ranks = (left_out..count - left_out).step_by(count / 1000 + 1);
    let steps = ranks.map(|rank| (values[rank], (rank + 1) as f64 / count as f64));
    let start = values.get(left_out).map(|&least| (least, left_out as f64 / count as f64));
    let chance = Axis::new("chance of at most that").range(0.0..=1.0);
    let mut plot = Plot::new("Distribution function", Axis::new(label), chance)
        .with(Series::steps(start.into_iter().chain(steps)));
    if !findings.quantiles.is_empty() {
        let dots = findings.quantiles.iter().map(|quantile| (quantile.value, quantile.level));
        plot = plot.with(Series::dots(dots).named("quantiles"));
    }
    page.plot(plot);
    Ok(())
}

/// Rough indices for a page, where none were asked for. They cost at most four times the run.
pub(super) fn glimpse_of_sensitivity(job: &Integral, findings: &Findings) -> Option<Sensitivity> {
    let inputs = &findings.inputs.1;
    let samples = (4 * findings.mean.samples).min(1 << 18) / (inputs.len() as u64 + 2);
    if inputs.len() < 2 || samples < 200 || matches!(job.reduction, Reduction::Minus(_)) {
        return None;
    }
    // A value that the run did not meet must not cost it its page.
    job.setup.run(|run| run.samples(samples).sensitivity(&findings.outcome, inputs)).ok()
}

pub(super) fn sensitivity(names: &[String], sensitivity: &Sensitivity) -> Plot {
    let shown = sensitivity.inputs.len().min(PLOTTED_INPUTS);
    let ranks = Axis::new("rank").integers().range(0.5..=shown as f64 + 0.5);
    let mut plot = Plot::new("Shares of the variance", ranks, Axis::new("share").range(0.0..=1.0));
    for (rank, place) in ranking(sensitivity).into_iter().take(shown).enumerate() {
        let (indices, x) = (sensitivity.inputs[place], rank as f64 + 1.0);
        let name: String = names.get(place).map_or("", |name| name).chars().take(30).collect();
        let (edges, total) = ([x - 0.35, x + 0.35], indices.total);
        plot = plot
            .with(Series::band(edges.map(|x| (x, 0.0, total.value))).colour(rank))
            .with(
                Series::bars([(edges[0], edges[1], indices.first_order.value)])
                    .colour(rank)
                    .named(name),
            )
            .with(Series::segments([[(x, total.interval.low), (x, total.interval.high)]]).guide());
    }
    plot.with_caption(
        "The dark bar is the first-order index. The pale one reaches the total, and the line is \
         its interval.",
    )
}
