//! An estimate as text and as JSON.

use super::reduction::Reduction;
use super::{Integral, pictures};
use crate::Output;
use crate::commands::apps::{Context, plots, show};
use crate::document::{Document, Table, number};
use anyhow::Result;
use serde_json::{Map, Value, json};
use sim_apps::Estimate;
use sim_apps::profile::{Figure, Indices, Quantile, Sensitivity};
use sim_expr::Expression;
use std::ops::Range;

/// All that was found of one outcome.
pub(super) struct Findings {
    pub outcome: Expression,
    /// The names and the coordinates of its inputs.
    pub inputs: (Vec<String>, Vec<Range<usize>>),
    pub mean: Estimate,
    pub quantiles: Vec<Quantile>,
    pub sensitivity: Option<Sensitivity>,
}

pub(super) fn output(job: &Integral, all: &[Findings], context: Context) -> Result<Output> {
    let title = |findings: &Findings| match (&job.reduction, findings.outcome.name()) {
        (Reduction::Minus(other), name) => format!("The mean of {name}, minus that of {other}"),
        (_, name) => format!("The mean of {name}"),
    };
    let mut document;
    if let [only] = all {
        document = Document::new(title(only));
        only.facts(job, &mut document);
        describe(job, &mut document)?;
        only.details(job, context, &mut document)?;
    } else {
        document = Document::new(format!("{} outcomes of a model", all.len()));
        describe(job, &mut document)?;
        for findings in all {
            let mut section = Document::default();
            findings.facts(job, &mut section);
            findings.details(job, context, &mut section)?;
            document.heading(title(findings)).embed(section);
        }
    }
    if job.expression.trim() != all[0].outcome.name() {
        document
            .page_only(|page| _ = page.heading("The model").verbatim(job.expression.trim_end()));
    }
    let mut json = all[0].json(job);
    json["expression"] = job.expression.as_str().into();
    json["method"] = job.reduction.name().into();
    if !job.extras.set.is_empty() {
        let set = job.extras.set.iter().map(|(name, value)| (name.clone(), json!(value)));
        json["set"] = set.collect::<Map<_, _>>().into();
    }
    if all.len() > 1 {
        json["outcomes"] = all.iter().map(|findings| findings.json(job)).collect();
    }
    Ok(Output::new(document, job.setup.json(json)))
}

fn describe(job: &Integral, document: &mut Document) -> Result<()> {
    let set: Vec<_> = job.extras.set.iter().map(|(name, x)| format!("{name} = {x}")).collect();
    if !set.is_empty() {
        document.fact("set", set.join(", "));
    }
    job.setup.describe(document)
}

fn cells(figure: Figure) -> [String; 2] {
    [show::rounded(figure.value, figure.interval), show::range(figure.interval)]
}

fn figure_json(figure: Figure) -> Value {
    show::interval_json(figure.value, figure.interval)
}

/// The places of the inputs, the one with the largest total index first.
pub(super) fn ranking(sensitivity: &Sensitivity) -> Vec<usize> {
    let total = |&place: &usize| sensitivity.inputs[place].total.value;
    let mut places: Vec<usize> = (0..sensitivity.inputs.len()).collect();
    places.sort_by(|a, b| total(b).total_cmp(&total(a)));
    places
}

impl Findings {
    fn facts(&self, job: &Integral, document: &mut Document) {
        show::facts(document, &self.mean, job.exact);
        let (mut method, mut worth) = (job.reduction.name().to_string(), String::new());
        if job.reduction.is_qmc() {
            let replicates = self.mean.moments.count();
            let points = number::count(self.mean.samples / replicates);
            method += &format!(", {replicates} replicates of {points}");
            let narrowing = number::significant(self.mean.gain.unwrap_or(1.0).sqrt(), 3);
            worth = format!("; the interval is {narrowing} times as narrow");
        }
        if !matches!(job.reduction, Reduction::None) {
            let gain =
                self.mean.gain.map_or("not measurable, for want of variance".into(), |gain| {
                    let gain = number::significant(gain, 3);
                    format!("{gain} (each sample is worth that many plain ones{worth})")
                });
            document.fact("method", method).fact("gain", gain);
        }
    }

    fn details(&self, job: &Integral, context: Context, document: &mut Document) -> Result<()> {
        show::warnings(document, &self.mean.cautions);
        if context.plots {
            if !job.reduction.is_qmc() {
                document.plot(plots::convergence("mean", &[("estimate", &self.mean, job.exact)]));
            }
            pictures::distribution(job, self, document)?;
        }
        if !self.quantiles.is_empty() {
            self.quantile_table(job, document);
        }
        match &self.sensitivity {
            Some(sensitivity) => self.sensitivity_table(sensitivity, document),
            None if context.plots => {
                if let Some(glimpse) = pictures::glimpse_of_sensitivity(job, self) {
                    document.page_only(|page| self.sensitivity_table(&glimpse, page));
                }
            }
            None => {}
        }
        Ok(())
    }

    fn quantile_table(&self, job: &Integral, document: &mut Document) {
        let interval = &show::interval_heading(self.mean.confidence)[..];
        let mut table = Table::new(["level", "quantile", interval, "tail", "its mean", interval]);
        for Quantile { level, value, interval, tail_mean, .. } in &self.quantiles {
            let [value, range] = [show::rounded(*value, *interval), show::range(*interval)];
            let [mean, mean_range] = cells(*tail_mean);
            table.row([format!("{level:?}"), value, range, tail(*level).into(), mean, mean_range]);
        }
        document.heading("Quantiles").table(table);
        if !matches!(job.reduction, Reduction::None) {
            let samples = number::count(self.quantiles[0].samples);
            document.paragraph(format!("From {samples} plain samples, as their intervals need."));
        }
        show::warnings(document, self.quantiles.iter().flat_map(|quantile| &quantile.cautions));
    }

    fn sensitivity_table(&self, sensitivity: &Sensitivity, document: &mut Document) {
        document.heading("Which inputs matter");
        if !sensitivity.inputs.iter().any(|indices| indices.total.value.is_finite()) {
            document.paragraph("The outcome did not vary, so there is no variance to share out.");
            return;
        }
        let interval = &show::interval_heading(self.mean.confidence)[..];
        let mut table = Table::new(["input", "first order", interval, "total", interval]);
        let widths = sensitivity.inputs.iter().map(|indices| indices.total.interval.width());
        let decimals = (1.0 - (widths.fold(0.0, f64::max) / 2.0).log10().floor()).clamp(2.0, 6.0);
        let share = |value: f64| format!("{value:.*}", decimals as usize);
        let shares = |Figure { value, interval, .. }| {
            [share(value), format!("{} to {}", share(interval.low), share(interval.high))]
        };
        for place in ranking(sensitivity) {
            let Indices { first_order, total, .. } = sensitivity.inputs[place];
            let name = self.inputs.0.get(place).cloned().unwrap_or_default();
            table.row([name].into_iter().chain(shares(first_order)).chain(shares(total)));
        }
        document.table(table).paragraph(format!(
            "Sobol' indices, from {} plain samples of {} evaluations each. The first order is the \
             share of the variance that an input explains alone, and the total adds its interactions.",
            number::count(sensitivity.samples),
            sensitivity.inputs.len() + 2
        ));
        show::warnings(document, &sensitivity.cautions);
        document.plot(pictures::sensitivity(&self.inputs.0, sensitivity));
    }

    fn json(&self, job: &Integral) -> Value {
        let warnings = |cautions: &[_]| cautions.iter().map(show::caution_json).collect::<Value>();
        let mut json = show::json(&self.mean, job.exact);
        json["name"] = self.outcome.name().into();
        json["gain"] = self.mean.gain.into();
        if job.reduction.is_qmc() {
            json["replicates"] = self.mean.moments.count().into();
        }
        let quantile = |quantile: &Quantile| {
            json!({
                "p": quantile.level,
                "estimate": quantile.value,
                "ci_low": quantile.interval.low,
                "ci_high": quantile.interval.high,
                "n": quantile.samples,
                "tail": tail(quantile.level),
                "tail_mean": figure_json(quantile.tail_mean),
                "warnings": warnings(&quantile.cautions),
            })
        };
        if !self.quantiles.is_empty() {
            json["quantiles"] = self.quantiles.iter().map(quantile).collect();
        }
        if let Some(Sensitivity { inputs, samples, cautions, .. }) = &self.sensitivity {
            let input = |(name, indices): (&String, &Indices)| {
                json!({
                    "input": name,
                    "first_order": figure_json(indices.first_order),
                    "total": figure_json(indices.total),
                    "n": samples,
                    "warnings": warnings(cautions),
                })
            };
            json["sensitivity"] = self.inputs.0.iter().zip(inputs).map(input).collect();
        }
        json
    }
}

fn tail(level: f64) -> &'static str {
    if level < 0.5 { "lower" } else { "upper" }
}
