//! Resampling tests on Darwin's plants, and control charts under contamination.

use super::commands::{Commands, real};
use super::{Exercise, Page};
use anyhow::Result;
use sim_apps::stats::Moments;
use sim_apps::{Draw, Estimator};
use sim_cli::document::{Axis, Plot, Series, Table, Tone};
use sim_dist::{Distribution, tails};
use sim_rng::Mrg32k3a;

pub const EXERCISE: Exercise = Exercise {
    number: 13,
    title: "Resampling tests, and control charts",
    question: "Darwin grew 15 pairs of maize plants, one of each from cross-fertilised seed and \
               one from self-fertilised. Are the crossed plants taller, without assuming that \
               heights are normal? And how well does a control chart find bad lots, when its \
               limits come from data that already hold some?",
    answer,
};

/// Heights in inches, from Charles Darwin, "The Effects of Cross and Self Fertilisation in the
/// Vegetable Kingdom" (1876).
const DARWIN: &str = "\
crossed,selfed
23.5,17.375
12,20.375
21,20
22,20
19.125,18.375
21.5,18.625
22.125,18.625
20.375,15.25
18.25,16.5
21.625,18
23.25,16.25
21,18
22.125,12.75
23,15.5
12,18
";

/// The items measured in a lot, and the lots on a chart.
const ITEMS: usize = 5;
const LOTS: usize = 40;
/// The chance that a lot is bad, and how many standard deviations too large its items then are.
const BAD: f64 = 0.2;
const SHIFT: f64 = 2.0;

fn answer(page: &mut Page) -> Result<()> {
    plants(page)?;
    charts(page)
}

fn plants(page: &mut Page) -> Result<()> {
    page.heading("Darwin's plants").paragraph(
        "If the kind of seed made no difference, either plant of a pair could as well have been \
         the crossed one. So Fisher gave the 15 differences their signs in all 32,768 ways, and \
         counted the means as far from 0 as Darwin's. The heights are in inches, from Darwin's \
         The Effects of Cross and Self Fertilisation in the Vegetable Kingdom (1876).",
    );
    page.file("darwin.csv", DARWIN)?;
    let fisher = page.show("sim compare darwin.csv --paired")?;
    let mut table = Table::new(["test", "what it takes for granted", "p-value"]);
    let mut p_values = vec![real(&fisher["p_value"])?];
    for flags in ["--paired --test bootstrap -n 20000", "--paired --test sign"] {
        p_values.push(real(&page.ask(&format!("sim compare darwin.csv {flags}"))?["p_value"])?);
    }
    let tests = [
        ("permutation", "the differences are symmetric"),
        ("bootstrap", "15 differences stand for all"),
        ("sign", "only that the pairs are independent"),
    ];
    for ((test, premise), p_value) in tests.into_iter().zip(&p_values) {
        table.row([test.into(), premise.into(), format!("{p_value:.4}")]);
    }
    page.table(table).callout(
        Tone::Plain,
        "The crossed plant is the taller in 13 pairs of 15, which chance hardly explains. The mean \
         is less sure, because the other two crossed plants are far shorter than their partners.",
    );
    page.check(
        "signs as extreme as Darwin's, as SciPy counts",
        (p_values[0] * 32768.0).round(),
        1726,
    );
    page.check_near("the sign test, 2 (1 + 15 + 105) / 2^15", p_values[2], 242.0 / 32768.0, 1e-12);
    Ok(())
}

/// A lot: whether it is bad, and the moments of its items.
type Lot = (bool, Moments);

fn lots(draw: &mut Draw, normal: &Distribution) -> Vec<Lot> {
    let lot = |_| {
        let is_bad = draw.uniform() < BAD;
        let shift = if is_bad { SHIFT } else { 0.0 };
        (is_bad, Moments::of(&[(); ITEMS].map(|()| shift + normal.draw(draw))))
    };
    (0..LOTS).map(lot).collect()
}

/// A way to set a chart's centre and the standard deviation of an item.
type Rule = fn(&[Lot]) -> (f64, f64);

const RULES: [(&str, Rule); 4] = [
    ("the true values", |_| (0.0, 1.0)),
    ("mean and sd of all items", |lots| (pooled(lots).mean(), pooled(lots).std_dev())),
    ("mean, and sd within lots", |lots| (pooled(lots).mean(), within(lots))),
    ("median lot, and sd within lots", |lots| {
        let mut means = Vec::from_iter(lots.iter().map(|lot| lot.1.mean()));
        means.sort_by(f64::total_cmp);
        (means[LOTS / 2].midpoint(means[(LOTS - 1) / 2]), within(lots))
    }),
];

fn pooled(lots: &[Lot]) -> Moments {
    let mut all = Moments::new();
    lots.iter().for_each(|lot| all.merge(&lot.1));
    all
}

fn within(lots: &[Lot]) -> f64 {
    (lots.iter().map(|lot| lot.1.variance()).sum::<f64>() / LOTS as f64).sqrt()
}

/// The limits for a lot's mean: three of its standard errors from the centre.
fn limits((centre, sd): (f64, f64)) -> [f64; 2] {
    [-3.0, 3.0].map(|z| centre + z * sd / (ITEMS as f64).sqrt())
}

fn charts(page: &mut Page) -> Result<()> {
    page.heading("Control charts under contamination").paragraph(format!(
        "A chart shows the mean of {ITEMS} items from each of {LOTS} lots, and flags a lot that \
         lies over three standard errors from the centre. Items are standard normal, but a lot is \
         bad with the chance {BAD}, and its items are then larger by {SHIFT}."
    ));
    let normal = Distribution::normal(0.0, 1.0)?;
    let charts =
        Estimator::new(Mrg32k3a::default()).samples(1500).collect(|draw| lots(draw, &normal))?;

    let first = &charts[0];
    let dots = |is_bad: bool| {
        let lots = first.iter().zip(1..).filter(move |(lot, _)| lot.0 == is_bad);
        Series::dots(lots.map(|(lot, number)| (f64::from(number), lot.1.mean())))
    };
    let mut plot = Plot::new("One chart", Axis::new("lot"), Axis::new("mean of the lot"))
        .with(dots(false).named("good"))
        .with(dots(true).named("bad"));
    for (name, rule) in [RULES[1], RULES[3]] {
        let lines = limits(rule(first)).map(|limit| [(1.0, limit), (LOTS as f64, limit)]);
        plot = plot.with(Series::segments(lines).named(name));
    }
    page.plot(plot);

    let mut table = Table::new(["limits from", "bad lots found", "good lots flagged"]);
    for (number, (name, rule)) in RULES.into_iter().enumerate() {
        // For good lots and for bad ones: how many were flagged, and how many there were.
        let mut counts = [[0.0; 2]; 2];
        for chart in &charts {
            let [low, high] = limits(rule(chart));
            for (is_bad, items) in chart {
                let [flagged, all] = &mut counts[usize::from(*is_bad)];
                *flagged += f64::from(!(low..=high).contains(&items.mean()));
                *all += 1.0;
            }
        }
        let [flagged, found] = counts.map(|[flagged, all]| flagged / all);
        table.row([
            name.into(),
            format!("{:.1}%", 100.0 * found),
            format!("{:.2}%", 100.0 * flagged),
        ]);
        if number == 0 {
            let power = tails::normal(SHIFT * (ITEMS as f64).sqrt() - 3.0).lower.get();
            let false_alarms = tails::normal(3.0).two_sided().get();
            let error = |p: f64, lots: f64| 4.0 * (p * (1.0 - p) / lots).sqrt();
            page.check_near(
                "bad lots found by true limits",
                found,
                power,
                error(power, counts[1][1]),
            );
            let tolerance = error(false_alarms, counts[0][1]);
            page.check_near("good lots flagged by true limits", flagged, false_alarms, tolerance);
        }
    }
    page.table(table).callout(
        Tone::Plain,
        "Bad lots pull the mean towards themselves and widen the spread of all items, and so hide. \
         The spread within lots is blind to them, and the median moves less than the mean.",
    );
    Ok(())
}
