//! Noise and chaos, and optimisation under noise.

use super::commands::{Commands, text};
use super::{Exercise, Page};
use anyhow::Result;
use sim_apps::stats::Moments;
use sim_cli::document::{Axis, Plot, Series, Table, Tone, number};
use sim_dist::open_uniform;
use sim_infer::Search;
use sim_rng::{Generator, Mrg32k3a};
use std::f64::consts::{LN_2, PI, TAU};

pub const EXERCISE: Exercise = Exercise {
    number: 16,
    title: "Noise and chaos, and optimisation under noise",
    question: "The logistic map takes x to r x (1 - x). When does it become chaotic, what does a \
               little noise do to it, and can its chaos pass for randomness? Then find the best \
               decision when each trial of one gives only a noisy result.",
    answer,
};

/// What a newspaper costs and sells for, and the mean demand for each of two titles.
const COST: f64 = 1.0;
const PRICE: f64 = 3.0;
const DEMANDS: [f64; 2] = [40.0, 100.0];
/// The days that a search may simulate, and how often it is repeated.
const DAYS: usize = 20_000;
const SEARCHES: u64 = 10;

fn answer(page: &mut Page) -> Result<()> {
    logistic(page);
    chaos_as_a_generator(page)?;
    newspapers(page)?;
    valleys(page)
}

/// The map's values after it has settled. With `noise`, each step is off by up to that share.
fn orbit(rate: f64, noise: f64) -> impl Iterator<Item = f64> {
    let mut rng = Mrg32k3a::default();
    let step =
        move |x: &f64| Some(rate * x * (1.0 - x) * (1.0 + noise * (2.0 * rng.uniform() - 1.0)));
    std::iter::successors(Some(0.3), step).skip(300)
}

/// How fast nearby orbits part: the mean logarithm of the map's slope.
fn lyapunov(rate: f64, steps: usize) -> f64 {
    orbit(rate, 0.0).take(steps).map(|x| (rate * (1.0 - 2.0 * x)).abs().ln()).sum::<f64>()
        / steps as f64
}

fn logistic(page: &mut Page) {
    page.heading("The logistic map").paragraph(
        "As r grows, the fixed point splits into a cycle of 2, then of 4 and 8, and from about \
         3.57 there is chaos: the Lyapunov exponent is positive, so nearby orbits part. Noise of \
         1% wipes out all but the first splits, and the windows of order too.",
    );
    let rates = || (0..220).map(|step| 2.85 + 0.005 * f64::from(step));
    for (title, noise) in [("Without noise", 0.0), ("With noise of up to 1%", 0.01)] {
        let dots = rates().flat_map(|rate| orbit(rate, noise).take(32).map(move |x| (rate, x)));
        page.plot(
            Plot::new(title, Axis::new("r"), Axis::new("x").range(0.0..=1.0))
                .with(Series::dots(dots)),
        );
    }
    let exponents = Series::line(rates().map(|rate| (rate, lyapunov(rate, 500).max(-1.0))));
    page.plot(
        Plot::new("The Lyapunov exponent", Axis::new("r"), Axis::new("exponent"))
            .with(exponents)
            .with(Series::level(0.0)),
    );
    page.check_near("exponent at r = 4, ln 2", lyapunov(4.0, 10_000), LN_2, 1e-3);
    // The slopes at the two points of the cycle multiply to 4 + 2r - r².
    page.check_near(
        "exponent at r = 3.2, ln(0.16) / 2",
        lyapunov(3.2, 1000),
        0.16_f64.ln() / 2.0,
        1e-9,
    );
}

fn chaos_as_a_generator(page: &mut Page) -> Result<()> {
    page.heading("Chaos is not randomness").paragraph(
        "At r = 4, the numbers u = 2 arcsin(√x) / π are uniform and uncorrelated. Yet each fixes \
         the next, which any test of pairs shows. The file `chaos.txt` holds 5,000 of them.",
    );
    let uniforms = Vec::from_iter(orbit(4.0, 0.0).take(5000).map(|x| 2.0 * x.sqrt().asin() / PI));
    let lines = String::from_iter(uniforms.iter().map(|u| format!("{u}\n")));
    sim_cli::files::write("chaos.txt".as_ref(), lines.as_bytes())?;
    let pairs = Series::dots(uniforms.windows(2).take(500).map(|two| (two[0], two[1])));
    page.plot(
        Plot::new("Each number and the next", Axis::new("u"), Axis::new("next u"))
            .with(pairs)
            .square(),
    );
    let verdict = text(&page.ask("sim test --input chaos.txt --battery course")?["verdict"]);
    page.paragraph(format!("The verdict is: {verdict}."));
    page.check_near("mean of the chaotic numbers", Moments::of(&uniforms).mean(), 0.5, 0.02);
    page.check("their verdict", verdict, "fail");
    Ok(())
}

/// One day's loss, with exponential demands.
fn loss(stocks: &[f64], rng: &mut Mrg32k3a) -> f64 {
    let title =
        |i: usize| COST * stocks[i] - PRICE * stocks[i].min(-DEMANDS[i] * open_uniform(rng).ln());
    (0..2).map(title).sum()
}

fn mean_loss(stocks: &[f64]) -> f64 {
    (0..2).map(|i| COST * stocks[i] + PRICE * DEMANDS[i] * (-stocks[i] / DEMANDS[i]).exp_m1()).sum()
}

fn newspapers(page: &mut Page) -> Result<()> {
    page.heading("Optimisation under noise").paragraph(format!(
        "A stall buys two newspapers at {COST} and sells them at {PRICE}. Demands are \
         exponential, with the means {} and {}, so the best stocks are ln 3 times those. Nelder \
         and Mead's simplex may simulate {} days to find them. Each way to spend those is tried \
         {SEARCHES} times.",
        DEMANDS[0],
        DEMANDS[1],
        number::count(DAYS as u64)
    ));
    let best = DEMANDS.map(|demand| demand * (PRICE / COST).ln());
    let (search, start) =
        (Search::within(&[0.0..=300.0, 0.0..=300.0])?.evaluations(DAYS), [250.0, 20.0]);
    let ways = [
        "one new day for each guess",
        "new days, ever more for each guess",
        "the same 100 days for every guess",
    ];
    let mut ends = [const { Vec::new() }; 3];
    for stream in 0..SEARCHES {
        let mut rng = Mrg32k3a::default().stream(stream).into_inner();
        ends[0].push(search.nelder_mead(&start, |stocks| loss(stocks, &mut rng))?.point);
        ends[1].push(
            search.clone().noisy().nelder_mead(&start, |stocks| loss(stocks, &mut rng))?.point,
        );
        let on_common_numbers = |stocks: &[f64]| {
            let mut same = rng.clone();
            (0..DAYS / 200).map(|_| loss(stocks, &mut same)).sum()
        };
        ends[2].push(search.clone().evaluations(200).nelder_mead(&start, on_common_numbers)?.point);
    }
    let mut plot =
        Plot::new("Where the searches ended", Axis::new("first stock"), Axis::new("second stock"));
    let mut table = Table::new(["days", "profit forgone, as a share of the best"]);
    let forgone = |ends: &[Vec<f64>]| {
        ends.iter().map(|end| 1.0 - mean_loss(end) / mean_loss(&best)).sum::<f64>()
            / ends.len() as f64
    };
    for (way, ends) in ways.into_iter().zip(&ends) {
        plot = plot.with(Series::dots(ends.iter().map(|end| (end[0], end[1]))).named(way));
        table.row([way.into(), format!("{:.1}%", 100.0 * forgone(ends))]);
    }
    let cross = [[(best[0], 0.0), (best[0], 300.0)], [(0.0, best[1]), (300.0, best[1])]];
    page.table(table).plot(plot.with(Series::segments(cross).guide().named("the best stocks")));
    for (title, known) in best.into_iter().enumerate() {
        let stocks = Moments::of(&Vec::from_iter(ends[2].iter().map(|end| end[title])));
        page.check_near(
            &format!("stock {}, on common numbers", title + 1),
            stocks.mean(),
            known,
            4.0 * stocks.std_error(),
        );
    }
    page.callout(
        Tone::Plain,
        "On raw noise the simplex shrinks about one lucky day. Averaging mends that, and so do \
         common random numbers, which remove the noise from every comparison.",
    );
    Ok(())
}

fn valleys(page: &mut Page) -> Result<()> {
    page.heading("Many valleys").paragraph(
        "Rastrigin's function, the sum of x² + 10 (1 - cos 2πx), has a valley at every point with \
         whole coordinates, and the lowest at 0. Here each value is also off by up to 0.5. The \
         simplex only goes down. Simulated annealing also goes up, less often as it cools.",
    );
    let mut noise = Mrg32k3a::default().stream(1);
    let mut rastrigin = |x: &[f64]| {
        x.iter().map(|x| x * x + 10.0 * (1.0 - (TAU * x).cos())).sum::<f64>() + noise.uniform()
            - 0.5
    };
    let search = Search::within(&[-4.0..=6.0, -4.0..=6.0])?.noisy();
    let simplex = search.nelder_mead(&[5.0, 5.0], &mut rastrigin)?;
    let cooled = search.anneal(&mut Mrg32k3a::default(), &mut rastrigin)?;
    let mut table = Table::new(["search", "x", "y", "value"]);
    for (name, found) in [("simplex from (5, 5)", &simplex), ("annealing", &cooled)] {
        let numbers = [found.point[0], found.point[1], found.value]
            .map(|x| format!("{:.2}", (100.0 * x).round() / 100.0 + 0.0));
        table.row([name.to_string()].into_iter().chain(numbers));
    }
    page.table(table);
    page.check_near(
        "annealing's distance from 0",
        cooled.point[0].hypot(cooled.point[1]),
        0.0,
        0.1,
    );
    Ok(())
}
