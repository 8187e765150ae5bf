//! `--after`: the exact distribution some way into the future.

use super::analysis::digits;
use super::{Model, Report};
use crate::args::count_in;
use crate::document::{Axis, Plot, Series};
use crate::expression;
use anyhow::{Context, Result, anyhow};
use serde_json::json;
use sim_apps::Estimator;

const DRAWN: u64 = 60;

/// How far to look ahead.
#[derive(Clone, Copy)]
pub(super) enum Lapse {
    Steps(u64),
    Time(f64),
}

pub(super) fn lapses(texts: &[String], are_times: bool) -> Result<Vec<Lapse>> {
    let lapse = |text: &str| match are_times {
        true => match expression::number(text)? {
            time @ 0.0..f64::INFINITY => Ok(Lapse::Time(time)),
            _ => Err("a time must be 0 or more".into()),
        },
        false => count_in(0..=Estimator::MAX_SAMPLES)(text).map(Lapse::Steps),
    };
    let refuse = |text, cause| anyhow!("invalid value '{text}' for '--after <N,...>': {cause}");
    texts.iter().map(|text| lapse(text).map_err(|cause| refuse(text, cause))).collect()
}

impl Lapse {
    fn length(self) -> f64 {
        match self {
            Self::Steps(steps) => steps as f64,
            Self::Time(time) => time,
        }
    }

    fn distribution(self, model: &Model, initial: &[f64]) -> Result<Vec<f64>> {
        let length = self.length();
        match &model.rates {
            Some(rates) => rates.distribution_at(initial, length).with_context(|| {
                format!("cannot find the distribution at time {length:?} exactly")
            }),
            None => (model.chain.law_after(initial, length as u64))
                .with_context(|| format!("cannot take {length} steps exactly")),
        }
    }
}

pub(super) fn distributions(
    report: &mut Report,
    model: &Model,
    initial: &[f64],
    lapses: &[Lapse],
) -> Result<()> {
    let found = lapses.iter().map(|lapse| lapse.distribution(model, initial));
    let found = found.collect::<Result<Vec<_>>>()?;
    let (heading, letter) = match model.rates {
        Some(_) => ("The distribution at time t", 't'),
        None => ("The distribution after n steps", 'n'),
    };
    let header = ["state".into(), "at the start".into()].into_iter();
    let header = header.chain(lapses.iter().map(|lapse| format!("{letter} = {}", lapse.length())));
    let rows = model.names.iter().enumerate().map(|(state, name)| {
        [name.clone(), digits(initial[state])]
            .into_iter()
            .chain(found.iter().map(move |chances| digits(chances[state])))
    });
    report.document.heading(heading);
    report.table(header, model.names.len(), rows);
    report.field("after", || {
        let entry = |(lapse, chances): (&Lapse, _)| match lapse {
            Lapse::Steps(steps) => json!({ "steps": steps, "law": chances }),
            Lapse::Time(time) => json!({ "time": time, "law": chances }),
        };
        lapses.iter().zip(&found).map(entry).collect()
    });
    let longest = lapses.iter().map(|lapse| lapse.length()).fold(0.0, f64::max);
    if report.context.plots && model.names.len() <= 7 {
        report.document.plot(evolution(model, initial, longest)?);
    }
    Ok(())
}

fn evolution(model: &Model, initial: &[f64], longest: f64) -> Result<Plot> {
    let (title, axis, lapses): (_, _, Vec<_>) = match model.rates {
        Some(_) => {
            let times = (0..=DRAWN).map(|i| Lapse::Time(longest * i as f64 / DRAWN as f64));
            ("The distribution over time", Axis::new("time"), times.collect())
        }
        None => {
            let steps = (0..=(longest as u64).clamp(1, DRAWN)).map(Lapse::Steps);
            ("The distribution, step by step", Axis::new("steps").integers(), steps.collect())
        }
    };
    let point = |lapse: Lapse| Ok((lapse.length(), lapse.distribution(model, initial)?));
    let found = lapses.into_iter().map(point).collect::<Result<Vec<_>>>()?;
    let plot = Plot::new(title, axis, Axis::new("probability"));
    Ok(model.names.iter().enumerate().fold(plot, |plot, (state, name)| {
        plot.with(Series::line(found.iter().map(|(x, chances)| (*x, chances[state]))).named(name))
    }))
}
