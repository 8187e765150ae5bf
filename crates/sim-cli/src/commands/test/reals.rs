//! Tests of real numbers that need not be uniform.

use super::pictures::empirical;
use super::subject::Origin;
use super::{Args, judged};
use crate::Output;
use crate::commands::Context;
use crate::document::{Axis, Plot, Series};
use crate::input::Reals;
use anyhow::{Context as _, Result, ensure};
use serde_json::Value;
use sim_tests::fit::{Distribution, Hypothesis};
use sim_tests::{Report, Resolution, classical};
use std::path::Path;

/// These tests sort, so they hold the data.
const MOST_VALUES: usize = 10_000_000;
const MOST_DOTS: usize = 10_000;

pub(super) fn run(args: &Args, context: Context) -> Result<Output> {
    let path = args.input.as_deref().context("this test needs --input FILE")?;
    match &args.distribution {
        Some(law) => fit(args, path, &law.parse()?, context),
        None => correlate(args, path),
    }
}

fn fit(args: &Args, path: &Path, hypothesis: &Hypothesis, context: Context) -> Result<Output> {
    let mut reals = args.reading.reals(path)?;
    let data = read(&mut reals, args.size, 1)?;
    let fit = hypothesis.test(&data, reals.step())?;
    let mut origin = Origin::of_file(path, reals.reading());
    if let Some(law) = &fit.distribution {
        let fitted =
            if matches!(hypothesis, Hypothesis::Known(_)) { "" } else { ", fitted to the data" };
        origin.title += &format!(" against {law}{fitted}");
    }
    origin
        .json
        .insert("distribution".into(), fit.distribution.as_ref().map(ToString::to_string).into());
    let (mut document, json) = args.describe(&origin, &fit.report);
    if let Some(law) = fit.distribution.as_ref().filter(|_| context.plots) {
        fit_plots(&data, law).into_iter().for_each(|plot| _ = document.plot(plot));
    }
    Ok(judged(document, without_range(json), &fit.report))
}

fn fit_plots(data: &[f64], law: &Distribution) -> [Plot; 2] {
    let corners = empirical(data);
    let expected = corners.iter().map(|&(x, _)| (x, law.cdf(x)));
    let expected = if law.is_discrete() { Series::steps(expected) } else { Series::line(expected) };
    let half_step = 0.5 / data.len() as f64;
    let quantiles = corners.iter().map(|&(x, share)| (law.quantile(share - half_step), x));
    let diagonal = corners.iter().map(|&(x, _)| (x, x));
    [
        Plot::new("Distribution function", Axis::new("x"), Axis::new("share of values ≤ x"))
            .with(Series::steps(corners.iter().copied()).named("observed"))
            .with(expected.guide().named(law.to_string())),
        Plot::new("Quantiles", Axis::new("expected"), Axis::new("observed"))
            .with(Series::line(diagonal).guide())
            .with(Series::dots(quantiles)),
    ]
}

fn correlate(args: &Args, path: &Path) -> Result<Output> {
    let mut reals = args.reading.pairs(path, args.against.as_ref())?;
    let data = read(&mut reals, args.size, 2)?;
    let pairs = || data.as_chunks::<2>().0.iter().map(|&[x, y]| (x, y));
    let (first, second): (Vec<f64>, Vec<f64>) = pairs().unzip();
    let outcome = classical::correlation(&first, &second)?;
    let report = Report::new(Resolution::U64, data.len() as u64, vec![outcome]);
    let (mut document, json) = args.describe(&Origin::of_file(path, reals.reading()), &report);
    let axes = (Axis::new("first series"), Axis::new("second series"));
    document.plot(
        Plot::new("The two series", axes.0, axes.1).with(Series::dots(pairs().take(MOST_DOTS))),
    );
    Ok(judged(document, without_range(json), &report))
}

/// The first `rows` rows of `width` numbers, or all.
fn read(reals: &mut Reals, rows: Option<u64>, width: usize) -> Result<Vec<f64>> {
    let Some(rows) = rows else { return Ok(reals.all(MOST_VALUES * width)?) };
    ensure!(
        rows <= MOST_VALUES as u64,
        "-n is {rows}, but this test holds at most {MOST_VALUES} values"
    );
    Ok(reals.take(rows as usize * width)?)
}

/// Real numbers have no range of integers.
fn without_range(mut json: Value) -> Value {
    json["range"] = Value::Null;
    json
}
