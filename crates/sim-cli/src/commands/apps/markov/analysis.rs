//! What can be said of a chain exactly.

use super::{Model, Report};
use crate::commands::apps::plots;
use crate::document::{Axis, Plot, Tone, number};
use anyhow::{Context, Result};
use serde_json::{Value, json};
use sim_apps::markov::{Class, Classes};

/// The stationary distribution of each closed class over its own states, where it could be found.
pub(super) type Laws = Vec<Option<Vec<f64>>>;

pub(super) fn digits(value: f64) -> String {
    if value.is_infinite() { "infinite".into() } else { number::significant(value, 6) }
}

/// The heading and the JSON key of a mean duration, and its unit in steps of the model's chain.
fn duration(model: &Model) -> (&'static str, &'static str, f64) {
    match &model.rates {
        Some(rates) => ("mean time", "mean_times", rates.tick()),
        None => ("mean steps", "mean_steps", 1.0),
    }
}

fn kind(class: Class) -> &'static str {
    match (class.is_closed, class.states.len()) {
        (false, _) => "transient",
        (true, 1) => "absorbing",
        (true, _) => "closed",
    }
}

pub(super) fn classes(report: &mut Report, model: &Model, classes: &Classes) -> Laws {
    // In continuous time there are no periods.
    let has_periods = model.rates.is_none();
    let columns = |cells: [String; 4]| {
        cells
            .into_iter()
            .enumerate()
            .filter(move |&(i, _)| has_periods || i != 2)
            .map(|cell| cell.1)
    };
    let rows = classes.iter().zip(1..).map(|(class, number)| {
        let period = class.period.map_or(String::new(), |period| period.to_string());
        let states = model.list(class.states.iter().copied());
        columns([format!("{number}"), kind(class).into(), period, states])
    });
    report.document.heading("Classes");
    let header = columns(["class", "kind", "period", "states"].map(String::from));
    report.table(header, classes.iter().len(), rows);

    report.document.heading("Stationary distribution");
    let solve = |class| {
        let warn = |error| {
            let text = format!("Class {} is left unsolved: {error}. `-n` simulates it.", class + 1);
            report.document.callout(Tone::Warning, text);
        };
        classes.stationary(class).map_err(warn).ok()
    };
    let laws: Laws = (0..classes.closed()).map(solve).collect();
    let entries = || {
        let solved = classes.iter().zip(&laws).zip(1..);
        solved.flat_map(|((class, law), number)| {
            class
                .states
                .iter()
                .zip(law.iter().flatten())
                .map(move |(&state, &p)| (number, state, p))
        })
    };
    let rows = entries().map(|(class, state, p): (usize, _, _)| {
        let entering = p * model.rates.as_ref().map_or(1.0, |rates| rates.leaving()[state]);
        let is_never_left = p == 1.0 && entering == 0.0;
        let cycle =
            if is_never_left { String::new() } else { number::significant(1.0 / entering, 6) };
        [model.names[state].clone(), class.to_string(), digits(p), cycle]
    });
    if entries().next().is_some() {
        report.table(
            ["state", "class", "probability", "mean return time"],
            entries().count(),
            rows,
        );
    }
    if classes.closed() > 1 {
        report
            .document
            .paragraph("Each closed class has its own, and any mixture of them is stationary too.");
    }
    if classes.iter().any(|class| class.is_closed && class.period > Some(1)) {
        report.document.paragraph(
            "In a periodic class these are the long-run shares of time. The distribution after n steps \
             need not settle to them.",
        );
    }

    report.field("stationary", || over_all_states(model, classes, &laws));
    report.field("classes", || {
        let class_json = |(number, class): (usize, Class)| {
            let states = model.names_json(class.states);
            let mut fields =
                json!({ "states": states, "closed": class.is_closed, "period": class.period.filter(|_| has_periods) });
            if let Some(law) = laws.get(number).filter(|_| !fits_in_full(model, classes)) {
                fields["stationary"] = json!(law);
            }
            fields
        };
        classes.iter().enumerate().map(class_json).collect()
    });
    laws
}

/// Whether a distribution over all states for each closed class is of a size to write.
fn fits_in_full(model: &Model, classes: &Classes) -> bool {
    classes.closed() <= 4 || classes.closed() * model.names.len() <= 5_000_000
}

fn over_all_states(model: &Model, classes: &Classes, laws: &Laws) -> Value {
    if !fits_in_full(model, classes) {
        return Value::Null;
    }
    classes.iter().zip(laws).map(|(class, law)| Some(spread(model, class, law.as_ref()?))).collect()
}

/// A class's distribution as one over all the states.
pub(super) fn spread(model: &Model, class: Class, law: &[f64]) -> Vec<f64> {
    let mut full = vec![0.0; model.names.len()];
    class.states.iter().zip(law).for_each(|(&state, &p)| full[state] = p);
    full
}

pub(super) fn absorption(report: &mut Report, model: &Model, classes: &Classes) {
    const MAX_COLUMNS: usize = 6;
    if classes.iter().len() == classes.closed() {
        return;
    }
    report.document.heading("Absorption");
    let ends = match classes.absorption() {
        Ok(ends) => ends,
        Err(error) => {
            report.document.callout(Tone::Warning, format!("This is left unsolved: {error}."));
            return report.field("absorption", || Value::Null);
        }
    };
    let (heading, key, unit) = duration(model);
    let times: Vec<f64> = ends.mean_steps.iter().map(|steps| steps * unit).collect();
    let shown = &ends.probabilities[..classes.closed().min(MAX_COLUMNS)];
    let goals =
        classes.iter().zip(1..).take(shown.len()).map(|(class, number)| match class.states {
            [only] => format!("ends in {}", model.names[*only]),
            _ => format!("ends in class {number}"),
        });
    let rows = ends.states.iter().enumerate().map(|(i, &state)| {
        let chances = shown.iter().map(move |chances| digits(chances[i]));
        [model.names[state].clone(), digits(times[i])].into_iter().chain(chances)
    });
    report.table(["from".into(), heading.into()].into_iter().chain(goals), ends.states.len(), rows);
    if classes.closed() > MAX_COLUMNS {
        report.document.paragraph("`--json` gives the other closed classes too.");
    }
    report.field("absorption", || {
        let from =
            |i: usize| ends.probabilities.iter().map(|chances| chances[i]).collect::<Value>();
        json!({
            "states": model.names_json(&ends.states),
            "probabilities": (0..ends.states.len()).map(from).collect::<Value>(),
            key: times,
        })
    });
}

pub(super) fn hitting(report: &mut Report, model: &Model, targets: &[usize]) -> Result<()> {
    let hitting = model.chain.hitting(targets).context("cannot find the hitting times")?;
    let (heading, key, unit) = duration(model);
    let times: Vec<f64> = hitting.mean_steps.iter().map(|steps| steps * unit).collect();
    let rows = model.names.iter().enumerate().map(|(state, name)| {
        [name.clone(), digits(hitting.probabilities[state]), digits(times[state])]
    });
    report.document.heading(format!("Reaching {}", model.list(targets.iter().copied())));
    report.table(["from", "probability", heading], model.names.len(), rows);
    report.field("hitting", || {
        let targets = model.names_json(targets);
        json!({ "targets": targets, "probabilities": hitting.probabilities, key: times })
    });
    Ok(())
}

/// An axis of the states, which are numbered from 1.
pub(super) fn state_axis(model: &Model) -> Axis {
    let is_numbered = model.names.iter().zip(1..).all(|(name, number)| name.parse() == Ok(number));
    let keys = model.names.iter().zip(1..).take(8).map(|(name, number)| format!("{number} {name}"));
    let keyed = format!("state: {}", keys.collect::<Vec<_>>().join(", "));
    let label = match keyed.chars().count() {
        _ if is_numbered => "state",
        // What the side of a plot holds, which eight names never fit.
        ..=32 => &keyed,
        _ => "state, by its place in the file",
    };
    Axis::new(label).integers()
}

/// The stationary distribution, where there is just one and it is small enough to draw.
pub(super) fn stationary_plot(model: &Model, classes: &Classes, laws: &Laws) -> Option<Plot> {
    let [Some(law)] = &laws[..] else { return None };
    if model.names.len() > plots::DOTS {
        return None;
    }
    let heights = spread(model, classes.iter().next()?, law);
    let plot =
        Plot::new("The stationary distribution", state_axis(model), Axis::new("probability"));
    Some(plot.with(plots::bars(1, heights)))
}
