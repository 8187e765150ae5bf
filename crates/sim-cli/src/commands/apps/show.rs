//! Estimates as text and as JSON.

use crate::document::{Cell, Document, Table, Tone, number};
use serde_json::{Value, json};
use sim_apps::examples::Answer;
use sim_apps::stats::{Confidence, Interval};
use sim_apps::{Caution, Estimate, IntervalMethod};
use std::fmt::Display;

/// `value` to the digits that `interval` can tell apart: two of its half width.
pub(super) fn rounded(value: f64, interval: Interval) -> String {
    let half_width = interval.width() / 2.0;
    if half_width.is_infinite() {
        return number::figure(value);
    }
    if !half_width.is_normal() || !value.is_normal() {
        return number::significant(value, 10);
    }
    let digits = value.abs().log10().floor() - half_width.log10().floor() + 2.0;
    number::significant(value, digits.clamp(2.0, 17.0) as usize)
}

pub(super) fn range(interval: Interval) -> String {
    if interval.low.is_nan() {
        return "none".into();
    }
    format!("{} to {}", rounded(interval.low, interval), rounded(interval.high, interval))
}

pub(super) fn interval_heading(confidence: Confidence) -> String {
    format!("{confidence} interval")
}

/// The true value, which chance puts outside the interval now and then.
pub(super) fn exact(value: f64, interval: Interval) -> Cell {
    let finer = Interval { low: 0.0, high: interval.width() / 10.0 };
    match interval.contains(value) || interval.low.is_nan() {
        true => rounded(value, finer).into(),
        false => Cell::toned(Tone::Warning, format!("{} (outside)", rounded(value, finer))),
    }
}

/// A table's cells for a named estimate, its interval and any true value.
pub(super) fn row(
    name: impl Into<String>,
    value: f64,
    interval: Interval,
    truth: Option<f64>,
) -> [Cell; 4] {
    let name: String = name.into();
    let truth = truth.map_or(Cell::default(), |truth| exact(truth, interval));
    [name.into(), rounded(value, interval).into(), range(interval).into(), truth]
}

fn method_name(method: IntervalMethod) -> &'static str {
    match method {
        IntervalMethod::Normal => "normal",
        IntervalMethod::Wilson => "Wilson",
        IntervalMethod::Exact => "Clopper-Pearson",
        _ => "Student",
    }
}

/// Adds the facts of a lone estimate.
pub(super) fn facts(document: &mut Document, estimate: &Estimate, truth: Option<f64>) {
    let interval = estimate.interval;
    let described = format!("{} ({})", range(interval), method_name(estimate.method));
    document
        .fact("estimate", rounded(estimate.value, interval))
        .fact(interval_heading(estimate.confidence), described);
    if let Some(truth) = truth {
        document.fact("exact", exact(truth, interval));
    }
    if estimate.std_error.is_finite() {
        document.fact("standard error", number::significant(estimate.std_error, 3));
    }
    let mut samples = number::count(estimate.samples);
    if let Some(hits) = estimate.hits {
        let plural = if hits == 1 { "" } else { "s" };
        samples += &format!(", with {} hit{plural}", number::count(hits));
    }
    if estimate.pilot_samples > 0 {
        samples += &format!(", after a pilot of {}", number::count(estimate.pilot_samples));
    }
    document.fact("samples", samples);
    // Where the moments are in doubt, so is a bound that comes from them.
    let has_bound = estimate.berry_esseen < 1.0 && estimate.cautions.is_empty();
    if has_bound && estimate.method != IntervalMethod::Exact {
        let points = number::significant(100.0 * estimate.berry_esseen, 2);
        document.fact("Berry-Esseen", format!("the coverage is off by at most {points}%"));
    }
}

pub(super) fn warnings(document: &mut Document, warnings: impl IntoIterator<Item = impl Display>) {
    for warning in warnings {
        document.callout(Tone::Warning, format!("Warning: {warning}"));
    }
}

/// A row for each named answer.
pub(super) fn answers<'a>(
    heading: &str,
    confidence: Confidence,
    answers: impl IntoIterator<Item = (impl Into<String>, &'a Answer)>,
) -> Table {
    let mut table = Table::new([heading, "estimate", &interval_heading(confidence), "exact"]);
    for (name, Answer { estimate, exact: truth, .. }) in answers {
        table.row(row(name, estimate.value, estimate.interval, Some(*truth)));
    }
    table
}

pub(super) fn caution_json(caution: &Caution) -> Value {
    let kind = match caution {
        Caution::NoVariation => "no_variation",
        Caution::HeavyTail { .. } => "heavy_tail",
        Caution::Dominated { .. } => "dominated",
        Caution::FarFromNormal => "far_from_normal",
        Caution::PilotUnsure => "pilot_unsure",
        Caution::WidthMissed { .. } => "width_missed",
        Caution::ControlMean { .. } => "control_mean",
        Caution::QuantileUnbounded { .. } => "quantile_unbounded",
        Caution::ThinTail { .. } => "thin_tail",
        _ => "other",
    };
    json!({ "kind": kind, "message": caution.to_string() })
}

pub(super) fn json(estimate: &Estimate, truth: Option<f64>) -> Value {
    json!({
        "estimate": estimate.value,
        "ci_low": estimate.interval.low,
        "ci_high": estimate.interval.high,
        "n": estimate.samples,
        "exact": truth,
        "std_error": estimate.std_error,
        "interval": method_name(estimate.method).to_lowercase(),
        "hits": estimate.hits,
        "pilot_n": estimate.pilot_samples,
        "berry_esseen": estimate.berry_esseen,
        "warnings": estimate.cautions.iter().map(caution_json).collect::<Value>(),
    })
}

pub(super) fn answer_json(answer: &Answer) -> Value {
    json(&answer.estimate, Some(answer.exact))
}

pub(super) fn interval_json(value: f64, interval: Interval) -> Value {
    json!({ "estimate": value, "ci_low": interval.low, "ci_high": interval.high })
}
