//! The start of a queue's run, for a page.

use crate::document::{Axis, Document, Plot, Series, number};
use sim_models::queue::{Measure, Queue};
use sim_rng::Generator;

const DRAWN: u64 = 1000;

pub(super) fn first_customers(
    queue: &Queue,
    most: u64,
    rng: &mut dyn Generator,
    document: &mut Document,
) {
    // Times too long for a double leave nothing to draw.
    let Ok(customers) = queue.customers(most.min(DRAWN) as usize, rng) else { return };
    let end = customers.last().map_or(0.0, |last| last.arrival);
    let visits = customers.iter().filter_map(|c| Some((c.arrival, c.wait? + c.service)));
    let mut changes: Vec<(f64, i32)> =
        visits.flat_map(|(arrival, stay)| [(arrival, 1), (arrival + stay, -1)]).collect();
    changes.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let mut present = 0;
    let counts = changes.into_iter().take_while(|change| change.0 <= end).map(|(time, change)| {
        present += change;
        (time, f64::from(present))
    });
    let waits =
        customers.iter().zip(1..).filter_map(|(c, place)| Some((f64::from(place), c.wait?)));

    let with_mean = |plot: Plot, measure| match queue.exact(measure) {
        Some(mean) if mean.is_finite() => plot.with(Series::level(mean).named("exact mean")),
        _ => plot,
    };
    let title = format!("The first {} customers", number::count(customers.len() as u64));
    let over_time = Plot::new(title, Axis::new("time"), Axis::new("in the system").integers())
        .with(Series::steps([(0.0, 0.0)].into_iter().chain(counts)));
    let by_customer = Plot::new("Their waits", Axis::new("customer").integers(), Axis::new("wait"))
        .with(Series::dots(waits));
    document
        .plot(with_mean(over_time, Measure::InSystem))
        .plot(with_mean(by_customer, Measure::Wait));
}
