//! A run as JSON.

use super::subject::Origin;
use super::summary;
use serde_json::{Map, Value, json};
use sim_tests::{BlindSpot, Ending, Evidence, Finding, Outcome, PValue, Report};

pub(super) fn run(origin: &Origin, battery: Option<&str>, report: &Report) -> Value {
    let mut fields = totals(report);
    fields.extend(origin.json.clone());
    let resolution = report.resolution();
    let ending = match report.ending() {
        Ending::SourceEnded => "source-ended",
        Ending::OutOfTime => "out-of-time",
        Ending::Stopped => "interrupted",
        Ending::Failed => "failed",
        _ => "complete",
    };
    fields.extend(object(json!({
        "battery": battery,
        "range": { "min": resolution.min().to_string(), "max": resolution.max().to_string() },
        "ending": ending,
        "cause": report.first_failure().map(|outcome| result(report, outcome)),
        "results": report.outcomes().iter().map(|outcome| result(report, outcome)).collect::<Value>(),
    })));
    fields.into()
}

pub(super) fn totals(report: &Report) -> Map<String, Value> {
    object(json!({
        "verdict": report.verdict().to_string(),
        "family_wise_p_value": report.family_wise_p_value().map(PValue::get),
        "values_read": report.values_read(),
        "bytes_read": report.bytes_read(),
    }))
}

fn result(report: &Report, outcome: &Outcome) -> Value {
    let skipped = match &outcome.evidence {
        Evidence::Skipped(reason) => Some(reason.to_string()),
        _ => None,
    };
    let is_told = report.is_alarm(outcome) || summary::is_note(outcome);
    let details = outcome.details.iter().map(|(name, value)| (name.clone(), json!(value)));
    json!({
        "test": outcome.test,
        "statistic": outcome.statistic(),
        "p_value": outcome.p_value().map(PValue::get),
        "log10_p_value": outcome.p_value().map(PValue::log10),
        "too_good_p_value": outcome.too_good().map(PValue::get),
        "verdict": summary::verdict_word(report, outcome),
        "skipped": skipped,
        "meaning": summary::sentence(&outcome.meaning),
        "diagnosis": is_told.then(|| summary::diagnosis(report, outcome)),
        "finding": outcome.finding().filter(|_| is_told).map(finding),
        "follows_from_cause": report.follows_from_cause(outcome),
        "details": details.collect::<Map<_, _>>(),
    })
}

fn finding(finding: &Finding) -> Value {
    let stretch = finding.stretch.as_ref();
    json!({
        "flaw": finding.flaw.name(),
        "subject": finding.subject.replace('`', ""),
        "observed": finding.observed,
        "expected": finding.expected,
        "first": stretch.map(|stretch| stretch.start()),
        "last": stretch.map(|stretch| stretch.end()),
    })
}

pub(super) fn blind_spot(blind_spot: BlindSpot) -> Value {
    json!({ "subject": blind_spot.subject(), "excess": blind_spot.excess(), "text": format!("{}.", summary::sentence(&blind_spot.to_string())) })
}

fn object(value: Value) -> Map<String, Value> {
    match value {
        Value::Object(fields) => fields,
        _ => Map::new(),
    }
}
