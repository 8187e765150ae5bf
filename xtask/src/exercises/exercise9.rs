//! Brownian motion, portfolios and options.

use super::commands::Commands;
use super::{Exercise, Page};
use anyhow::Result;
use sim_apps::{Draw, Estimate, Estimator};
use sim_cli::document::{Axis, Plot, Series, Table, Tone, number};
use sim_dist::{Distribution, Sampler};
use sim_models::{Brownian, GeometricBrownian, Grid, sde};
use sim_rng::Mrg32k3a;

pub const EXERCISE: Exercise = Exercise {
    number: 9,
    title: "Brownian motion, portfolios and options",
    question: "How high does a Brownian path climb? If prices follow geometric Brownian motion, \
               how much risk does a portfolio spread, and what is left of that when the whole \
               market can crash? What is an option worth, and how fine must the steps be?",
    answer,
};

fn answer(page: &mut Page) -> Result<()> {
    brownian(page)?;
    portfolios(page)?;
    options(page)?;
    schemes(page)
}

/// An estimator on a stream of its own.
pub(super) fn estimator(stream: u64, samples: u64) -> Estimator {
    Estimator::new(Mrg32k3a::default().stream(stream)).samples(samples)
}

/// Checks a mean to within four standard errors, and gives it with its interval.
pub(super) fn checked(page: &mut Page, subject: &str, mean: &Estimate, known: f64) -> String {
    page.check_near(subject, mean.value, known, mean.interval.width());
    shown(mean)
}

pub(super) fn shown(mean: &Estimate) -> String {
    let half_width = mean.interval.width() / 2.0;
    let decimals = (1.0 - half_width.log10().floor()).clamp(0.0, 8.0) as usize;
    format!("{:.decimals$} ± {half_width:.decimals$}", mean.value)
}

fn brownian(page: &mut Page) -> Result<()> {
    page.heading("Brownian motion").paragraph(
        "Each step is normal, with its length for a variance. A bridge is a path given where it \
         ends. Every ± on these pages is half a 95% interval.",
    );
    let (wiener, fine) = (Brownian::STANDARD, Grid::new(1.0, 300)?);
    let plot = |title| Plot::new(title, Axis::new("time"), Axis::new("position"));
    let (mut free, mut tied, mut rng) = (plot("Paths"), plot("Bridges"), Mrg32k3a::default());
    for _ in 0..5 {
        free = free.with(Series::line(fine.times().zip(wiener.path(0.0, fine, &mut rng)?)));
        tied = tied.with(Series::line(fine.times().zip(wiener.bridge(0.0, 0.0, fine, &mut rng)?)));
    }
    page.plot(free).plot(tied);

    let (grid, runs) = (Grid::new(1.0, 16)?, estimator(1, 20_000));
    let seen = runs.try_run(|r| wiener.path(0.0, grid, r).map(|w| w.iter().any(|&x| x >= 1.0)))?;
    let touched = runs.try_run(|r| {
        let missed = |two: &[f64]| 1.0 - wiener.crossing(two[0], two[1], grid.step(), 1.0);
        wiener.path(0.0, grid, r).map(|w| 1.0 - w.windows(2).map(missed).product::<f64>())
    })?;
    let touched = checked(page, "chance of touching 1 by time 1", &touched, 0.317_310_508);
    page.paragraph(format!(
        "By the reflection principle, a path touches 1 before time 1 with twice the chance of \
         ending above it, which is 0.3173. Looking at 16 points finds only {}, since a path can \
         cross and come back between them. Adding the chance that each bridge does so gives \
         {touched}.",
        shown(&seen)
    ));
    Ok(())
}

fn portfolios(page: &mut Page) -> Result<()> {
    const DRIFT: f64 = 0.08;
    const CRASH_RATE: f64 = 0.2;
    const CRASH: f64 = 0.7;
    page.heading("A portfolio").paragraph(
        "One unit is shared among stocks that move independently, each with a drift of 8% and a \
         volatility of 30%, and is held for five years. In the second market all of them also fall \
         by 30% at once, every five years on average, and grow faster in between to make up for it.",
    );
    let (stock, years) = (GeometricBrownian::new(DRIFT, 0.3)?, Grid::new(5.0, 1)?);
    let calm = GeometricBrownian::new(0.0, 0.0)?;
    let crashing = GeometricBrownian::new(CRASH_RATE * (1.0 - CRASH), 0.0)?
        .with_jumps(CRASH_RATE, Sampler::empirical(&[CRASH])?)?;
    let mut table = Table::new(["market", "stocks", "mean value", "chance of a loss"]);
    for (name, market) in [("calm", &calm), ("crashing", &crashing)] {
        for stocks in [1_u32, 5, 25] {
            let value = |r: &mut Draw| -> sim_models::Result<f64> {
                let share = market.path(1.0, years, r)?[1] / f64::from(stocks);
                (0..stocks).map(|_| Ok(stock.path(share, years, r)?[1])).sum()
            };
            let runs = estimator(2, 3000);
            let loss = runs.try_run(|r| value(r).map(|value| value < 1.0))?;
            let subject = format!("mean value of {stocks} in the {name} market");
            let mean = checked(page, &subject, &runs.try_run(value)?, (5.0 * DRIFT).exp());
            table.row([name.into(), stocks.to_string(), mean, shown(&loss)]);
        }
    }
    page.table(table).callout(
        Tone::Good,
        "More stocks leave the mean as it is, and all but remove the chance of a loss. A fall that \
         strikes them together cannot be spread.",
    );
    Ok(())
}

fn options(page: &mut Page) -> Result<()> {
    const INTEREST: f64 = 0.05;
    const BLACK_SCHOLES: f64 = 10.450_583_572;
    const MERTON: f64 = 12.761_288_594;
    page.heading("An option").paragraph(
        "A call gives the right to buy for 100 in a year. The stock costs 100 now, with a \
         volatility of 20%, and interest is 5%. The fair price is the mean discounted payoff when \
         the stock drifts at the rate of interest, and Black and Scholes's formula gives 10.4506.",
    );
    let call = page.show(
        "sim estimate -n 1e6 \
         'exp(-0.05)*max(100*exp(0.03 + 0.2*sqrt(-2*log(1-u1))*cos(2*pi*u2)) - 100, 0)'",
    )?;
    page.check_estimate("the call, by the command", &call, BLACK_SCHOLES)?;

    let factor = Distribution::lognormal(-0.1, 0.15)?;
    let mean_jump = factor.mean().unwrap_or(1.0) - 1.0;
    let smooth = GeometricBrownian::new(INTEREST, 0.2)?;
    let jumpy = GeometricBrownian::new(INTEREST - mean_jump, 0.2)?
        .with_jumps(1.0, Sampler::fast(&factor))?;
    let year = Grid::new(1.0, 1)?;
    let mut table = Table::new(["stock", "simulated price", "formula"]);
    for (name, stock, known) in [("smooth", smooth, BLACK_SCHOLES), ("jumping", jumpy, MERTON)] {
        let payoff = |path: Vec<f64>| (-INTEREST).exp() * (path[1] - 100.0).max(0.0);
        let price = estimator(3, 50_000).try_run(|r| stock.path(100.0, year, r).map(payoff))?;
        let price = checked(page, &format!("the call on the {name} stock"), &price, known);
        table.row([name.into(), price, number::significant(known, 6)]);
    }
    page.paragraph(
        "With a jump a year, by a lognormal factor that takes off 8.5% on average, the call is \
         worth more, as Merton's series confirms:",
    );
    page.table(table);
    Ok(())
}

fn schemes(page: &mut Page) -> Result<()> {
    const VOLATILITY: f64 = 0.6;
    page.heading("When there is no exact path").paragraph(
        "Most stochastic differential equations must be followed in steps. Geometric Brownian \
         motion shows what that costs, since its exact path can be had from the same random numbers.",
    );
    let exact = GeometricBrownian::new(0.05, VOLATILITY)?;
    let (drift, diffusion) = (|_, x| 0.05 * x, |_, x| VOLATILITY * x);
    let axis = |label| Axis::new(label).logarithmic();
    let mut plot = Plot::new(
        "The error at time 1",
        axis("steps").range(5.0..=1000.0),
        axis("mean absolute error"),
    );
    // Without the slope of the diffusion, Milstein's scheme is Euler's.
    for (name, slope, order) in [("Euler", 0.0, 0.5), ("Milstein", VOLATILITY, 1.0)] {
        let mut errors = Vec::new();
        for steps in [8, 32, 128, 512] {
            let grid = Grid::new(1.0, steps)?;
            let error = estimator(4, 1000).try_run(|r| -> sim_models::Result<f64> {
                let scheme =
                    |r: &mut Draw| sde::milstein(drift, diffusion, |_, _| slope, 1.0, grid, r);
                let (near, truth) = r.common(scheme, |r| exact.path(1.0, grid, r));
                Ok((near?[steps] - truth?[steps]).abs())
            })?;
            errors.push((steps as f64, error.value));
        }
        let found = (errors[0].1 / errors[3].1).ln() / 64_f64.ln();
        page.check_near(&format!("order of {name}'s scheme"), found, order, 0.1);
        plot = plot.with(Series::line(errors).named(name));
    }
    page.plot(plot.with_caption(
        "Four times the steps halve the error of Euler's scheme, and quarter that of Milstein's.",
    ));
    Ok(())
}
