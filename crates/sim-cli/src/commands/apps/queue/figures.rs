//! The steady state of a queue, as a table with its warnings and as JSON.

use super::{Args, short};
use crate::commands::apps::show;
use crate::document::{Cell, Document, Table, Tone, number};
use serde_json::{Value, json};
use sim_models::queue::{Doubt, Figure, Measure, Queue, SteadyState};

pub(super) struct Row {
    pub measure: Measure,
    pub key: &'static str,
    meaning: &'static str,
}

pub(super) const MEASURES: [Row; 7] = [
    Row { measure: Measure::Wait, key: "wait", meaning: "time before service" },
    Row { measure: Measure::Stay, key: "stay", meaning: "wait and service" },
    Row { measure: Measure::Length, key: "length", meaning: "number waiting" },
    Row { measure: Measure::InSystem, key: "in_system", meaning: "waiting or served" },
    Row { measure: Measure::Utilisation, key: "utilisation", meaning: "share of time busy" },
    Row { measure: Measure::Delayed, key: "delayed", meaning: "share who must wait" },
    Row { measure: Measure::Blocked, key: "blocked", meaning: "share turned away" },
];

pub(super) fn show(
    args: &Args,
    queue: &Queue,
    steady: &SteadyState,
    document: &mut Document,
    json: &mut Value,
) {
    let heading = show::interval_heading(args.run.confidence);
    let mut table = Table::new(["mean", "meaning", "estimate", &heading, "exact"]);
    for Row { measure, key, meaning } in MEASURES {
        let (figure, exact) = (steady[measure], queue.exact(measure));
        if measure != Measure::Blocked || args.room.is_some() {
            let names = [key.replace('_', " ").into(), meaning.into()];
            table.row(names.into_iter().chain(cells(figure, exact)));
        }
        json[key] = show::interval_json(figure.value, figure.interval);
        json[key]["exact"] = exact.into();
        json[key]["infinite"] = figure.value.is_infinite().into();
        json[key]["reliable"] = figure.doubt.is_none().into();
    }
    document.table(table);

    let warnings = warnings(args, steady);
    show::warnings(document, warnings.iter().map(|(_, message)| message));
    json["reliable"] = MEASURES.iter().all(|row| steady[row.measure].doubt.is_none()).into();
    let entry = |(kind, message)| json!({ "kind": kind, "message": message });
    json["warnings"] = warnings.into_iter().map(entry).collect();
}

fn cells(Figure { value, interval, doubt, .. }: Figure, exact: Option<f64>) -> [Cell; 3] {
    if value.is_infinite() {
        return ["none".into(), "none".into(), "infinite".into()];
    }
    // An interval as narrow as rounding says that nothing was left to chance.
    if interval.width() <= 1e-9 * value && doubt.is_none() {
        let exact = exact.map(short).unwrap_or_default();
        return [short(value).into(), "no variation".into(), exact.into()];
    }
    let range = match doubt {
        Some(_) if !interval.low.is_nan() => {
            Cell::toned(Tone::Warning, format!("{} (unreliable)", show::range(interval)))
        }
        _ => show::range(interval).into(),
    };
    if interval.low.is_nan() {
        let estimate = if value.is_nan() { "none".into() } else { short(value) };
        return [estimate.into(), range, exact.map(short).unwrap_or_default().into()];
    }
    let exact = exact.map_or(Cell::default(), |exact| show::exact(exact, interval));
    [show::rounded(value, interval).into(), range, exact]
}

/// One for each kind of doubt, with its name in JSON.
fn warnings(args: &Args, steady: &SteadyState) -> Vec<(&'static str, String)> {
    let figures = || MEASURES.iter().map(|row| (row.key, steady[row.measure]));
    let those = |holds: &dyn Fn(Figure) -> bool| {
        let keys = figures().filter(|&(_, figure)| holds(figure));
        let names: Vec<String> = keys.map(|(key, _)| key.replace('_', " ")).collect();
        (!names.is_empty()).then(|| names.join(", "))
    };
    let mut warnings = Vec::new();
    if args.arrivals.to_string().starts_with("poisson") {
        let text =
            format!("Each gap between arrivals is a whole number here; {}.", super::POISSON_ADVICE);
        warnings.push(("poisson_gaps", text));
    }
    if let Some(names) = those(&|figure| figure.value.is_infinite()) {
        let text = format!(
            "The service time has an infinite variance, which makes these means infinite: {names}. \
             The line does empty again and again, but a longer run only finds a larger average."
        );
        warnings.push(("infinite_mean", text));
    }
    let index = |figure: Figure| match figure.doubt {
        Some(Doubt::HeavyTail { index }) => Some(index),
        _ => None,
    };
    if let Some(names) = those(&|figure| index(figure).is_some()) {
        let least = figures().filter_map(|(_, figure)| index(figure)).fold(f64::NAN, f64::min);
        let is_of_gaps = least <= 2.0 && args.service.variance().is_finite();
        let text = format!(
            "The {} has a heavy tail, like x^-{}, so rare long times rule these averages: {names}. \
             Any run is too short for their intervals to hold, and most runs miss the same way.",
            if is_of_gaps { "time between arrivals" } else { "service time" },
            short(least)
        );
        warnings.push(("heavy_tail", text));
    }
    let needed = |figure: Figure| match figure.doubt {
        Some(Doubt::TooShort { needed }) => Some(needed.unwrap_or(u64::MAX)),
        _ => None,
    };
    if let Some(names) = those(&|figure| needed(figure).is_some()) {
        let advice = match figures().filter_map(|(_, figure)| needed(figure)).max() {
            Some(most) if most < u64::MAX => {
                format!("It takes about {} customers.", number::count(most))
            }
            _ => "No run of a practical length is sure to do.".into(),
        };
        let text = format!(
            "The run is too short for this queue. Do not trust the intervals of: {names}. {advice}"
        );
        warnings.push(("too_short", text));
    }
    if let Some(names) = those(&|figure| figure.doubt == Some(Doubt::NoVariation)) {
        let text = format!(
            "These never varied, and have no interval: {names}. Whatever changes them is \
             impossible, or so rare that the run is too short to show it."
        );
        warnings.push(("no_variation", text));
    }
    warnings
}
