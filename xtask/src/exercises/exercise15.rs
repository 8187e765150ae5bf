//! SIMDAT, and SIMEST on a model of tumours.

use super::commands::{Commands, real};
use super::{Exercise, Page};
use anyhow::Result;
use sim_apps::stats::Moments;
use sim_cli::document::{Axis, Plot, Series, Table, Tone, number};
use sim_dist::open_uniform;
use sim_infer::simest::Simest;
use sim_rng::{Generator, Mrg32k3a};
use std::f64::consts::TAU;

pub const EXERCISE: Exercise = Exercise {
    number: 15,
    title: "SIMDAT and SIMEST",
    question: "How can new data be made that resemble a sample without repeating it? And a tumour \
               grows, seeds metastases and is found, each at a rate in proportion to its size. Can \
               the three rates be recovered from patients' records by simulation alone, with no \
               likelihood?",
    answer,
};

/// A cell's volume in cm³.
const CELL: f64 = 1e-9;
const PATIENTS: usize = 400;
/// Each parameter's name, its true value, and the range that is searched.
const PARAMETERS: [(&str, f64, [f64; 2]); 3] = [
    ("growth, a month", 0.3, [0.05, 2.0]),
    ("seeding, a month and cm³", 0.02, [0.001, 0.1]),
    ("discovery, a month and cm³", 0.03, [0.005, 0.5]),
];

fn answer(page: &mut Page) -> Result<()> {
    ring(page)?;
    tumours(page)
}

fn ring(page: &mut Page) -> Result<()> {
    page.heading("SIMDAT").paragraph(
        "The bootstrap can only repeat the data, and a fitted normal distribution would fill the \
         hole of this ring. SIMDAT picks a point, and mixes it with its nearest neighbours by \
         random weights. The file `ring.csv` holds 150 points, in two very different units.",
    );
    let mut rng = Mrg32k3a::default().stream(1);
    let mut point = |_| {
        let (angle, radius) = (TAU * rng.uniform(), 0.85 + 0.3 * rng.uniform());
        [(1000.0 * radius * angle.cos()).round(), (1000.0 * radius * angle.sin()).round() / 1e6]
    };
    let points = Vec::from_iter((0..150).map(&mut point));
    let rows = String::from_iter(points.iter().map(|[x, y]| format!("{x},{y}\n")));
    sim_cli::files::write("ring.csv".as_ref(), format!("x,y\n{rows}").as_bytes())?;
    let result = page.show("sim sample --like ring.csv -n 2000 --summary")?;
    for (column, name) in ["x", "y"].into_iter().enumerate() {
        let data = Moments::of(&Vec::from_iter(points.iter().map(|point| point[column])));
        let ratio = real(&result["means"][column]["sd"])? / data.std_dev();
        page.check_near(&format!("sd of new {name}, over the data's"), ratio, 1.0, 0.05);
    }
    Ok(())
}

/// The volume of a tumour when it is found and removed, and the months until a metastasis is found,
/// which are infinite if there is none.
///
/// A rate in proportion to the volume is a constant rate for each cm³ that is grown. So no time
/// steps are needed: the tumour is found after an exponential growth in volume, and seeds at the
/// points of a Poisson process on the way.
fn patient(rates: &[f64], rng: &mut Mrg32k3a) -> [f64; 2] {
    let (growth, seeding, discovery) = (rates[0], rates[1], rates[2]);
    let mut grown_until = |rate: f64| -open_uniform(rng).ln() * growth / rate;
    let (volume, until_found) = (CELL + grown_until(discovery), grown_until(discovery));
    // A metastasis starts as one cell, and then grows by the same factor as its source.
    let (mut seeded_at, mut metastases) = (CELL + grown_until(seeding), 0.0);
    while seeded_at < volume {
        metastases += CELL * volume / seeded_at;
        seeded_at += grown_until(seeding);
    }
    [volume, (until_found / metastases).ln_1p() / growth]
}

fn patients(rates: &[f64], count: usize, stream: u64) -> Vec<[f64; 2]> {
    let mut rng = Mrg32k3a::default().stream(stream).into_inner();
    (0..count).map(|_| patient(rates, &mut rng)).collect()
}

fn tumours(page: &mut Page) -> Result<()> {
    page.heading("SIMEST").paragraph(format!(
        "The model is that of Thompson's preface. For each of {PATIENTS} patients, simulated \
         here so that the truth is known, the record gives the tumour's volume when it was \
         removed, and the months until a metastasis was found, if one ever was. SIMEST sorts the \
         records into bins, and searches for the rates whose simulated patients fill the bins \
         alike. Every guess uses the same random numbers, so the search is not misled by noise."
    ));
    let truth = PARAMETERS.map(|parameter| parameter.1);
    let data = patients(&truth, PATIENTS, 2);
    let ranges = PARAMETERS.map(|(.., [low, high])| low..=high);
    let fit =
        Simest::new(Mrg32k3a::default().stream(3).into_inner()).fit(&data, &ranges, patient)?;
    let mut table = Table::new(["rate of", "searched", "estimate", "95% interval", "truth"]);
    for ((name, truth, [low, high]), found) in PARAMETERS.into_iter().zip(&fit.parameters) {
        let [value, from, to] = [found.value, found.interval.low, found.interval.high]
            .map(|x| number::significant(x, 3));
        table.row([
            name.into(),
            format!("{low} to {high}"),
            value,
            format!("{from} to {to}"),
            truth.to_string(),
        ]);
        page.check_near(&format!("rate of {name}"), found.value, truth, found.interval.width());
    }
    page.table(table).fact("bins", fit.bins.to_string());
    fit.p_value.inspect(|p_value| _ = page.fact("goodness of fit", format!("p = {p_value}")));
    page.check("warnings on the fit", fit.warnings.len(), 0);

    let fitted = patients(&Vec::from_iter(fit.parameters.iter().map(|found| found.value)), 4000, 4);
    page.plot(curves(&data, &fitted, 0, "Volume at removal", "cm³"));
    page.plot(curves(&data, &fitted, 1, "Until a metastasis is found", "months"));

    // Two things that can be worked out by hand check the simulator itself.
    let (many, [growth, seeding, discovery]) = (patients(&truth, 20_000, 5), truth);
    let volumes = Moments::of(&Vec::from_iter(many.iter().map(|record| record[0])));
    page.check_near(
        "mean volume, growth / discovery",
        volumes.mean(),
        growth / discovery,
        4.0 * volumes.std_error(),
    );
    let cured =
        Moments::of(&Vec::from_iter(many.iter().map(|record| f64::from(record[1].is_infinite()))));
    let known = discovery / (seeding + discovery);
    page.check_near(
        "share cured, discovery / (seeding + discovery)",
        cured.mean(),
        known,
        4.0 * cured.std_error(),
    );
    page.callout(
        Tone::Plain,
        "The delay of a metastasis gives the growth, the volumes then give the rate of \
         discovery, and the share who are cured gives the seeding. The fit found all this without \
         being told.",
    );
    Ok(())
}

/// The distribution functions of one number of the records.
fn curves(data: &[[f64; 2]], fitted: &[[f64; 2]], column: usize, title: &str, unit: &str) -> Plot {
    let curve = |records: &[[f64; 2]]| {
        let mut values = Vec::from_iter(records.iter().map(|record| record[column]));
        values.sort_by(f64::total_cmp);
        let points = values.into_iter().zip(1..).step_by(records.len() / PATIENTS);
        Series::steps(
            points
                .filter(|point| point.0.is_finite())
                .map(|(x, rank)| (x, f64::from(rank) / records.len() as f64)),
        )
    };
    Plot::new(title, Axis::new(unit), Axis::new("share of patients"))
        .with(curve(data).named("the records"))
        .with(curve(fitted).named("simulated with the fitted rates"))
}
