//! `sim bootstrap --block`.

use crate::args::count_in;
use crate::commands::apps::compare::inferred;
use crate::commands::apps::setup::Setup;
use anyhow::Result;
use sim_apps::stats::Moments;
use sim_infer::block::{self, BlockBootstrap, Memory};

/// With fewer independent values' worth than this, intervals were seen to cover too seldom.
const LEAST_EFFECTIVE: f64 = 50.0;

#[derive(Clone, Copy, Debug)]
pub(super) enum Length {
    Auto,
    Given(usize),
}

/// A value parser for `auto` or a number.
pub(super) fn length(text: &str) -> Result<Length, String> {
    if text.eq_ignore_ascii_case("auto") {
        return Ok(Length::Auto);
    }
    count_in(1..=u32::MAX.into())(text)
        .map(|length| Length::Given(length as usize))
        .map_err(|error| error + "; or write `auto`")
}

pub(super) struct Blocks {
    pub result: BlockBootstrap,
    pub length: usize,
    pub warning: Option<String>,
}

/// Resamples rows of `WIDTH` values.
pub(super) fn resample<const WIDTH: usize>(
    setup: &Setup,
    rows: &[[f64; WIDTH]],
    length: Length,
    statistic: &(dyn Fn(&mut [[f64; WIDTH]]) -> f64 + Sync),
) -> Result<Blocks> {
    let of_column = |column: usize| Memory::of(&Vec::from_iter(rows.iter().map(|row| row[column])));
    let (first, last) = (of_column(0)?, of_column(WIDTH - 1)?);
    let memory = if first.time < last.time { last } else { first };
    let length = if let Length::Given(length) = length { length } else { memory.block_length };
    let result = inferred(setup, |estimator| block::resample(&estimator, rows, length, statistic))?;
    let effective = rows.len() as f64 / memory.time.max(1.0);
    let warning = if effective < LEAST_EFFECTIVE {
        Some(format!(
            "The series is worth only about {effective:.0} independent values, so the interval may \
             cover less often than it says. If it has a trend, the interval does not hold at all."
        ))
    } else {
        (memory.time > 1.5 && 2 * length < memory.block_length).then(|| {
            format!(
                "Blocks this short may lose some of the dependence; `--block auto` takes {}.",
                memory.block_length
            )
        })
    };
    Ok(Blocks { result, length, warning })
}

/// A warning if neighbouring values are plainly correlated, other than by having been sorted.
pub(super) fn dependence(values: &[f64]) -> Option<String> {
    let moments = Moments::of(values);
    let standard = |x: f64| (x - moments.mean()) / moments.std_dev();
    let count = values.len() as f64;
    let correlation =
        values.windows(2).map(|two| standard(two[0]) * standard(two[1])).sum::<f64>() / count;
    let is_sorted = values.is_sorted() || values.iter().rev().is_sorted();
    (correlation.abs() > (4.0 / count.sqrt()).max(0.05) && !is_sorted).then(|| {
        format!(
            "Neighbouring values have a correlation of {correlation:.2}. If they are a series in \
             time, this interval does not hold, and `--block auto` gives one that does."
        )
    })
}
