//! EM, data augmentation and the Gibbs sampler.

use super::commands::Commands;
use super::{Exercise, Page};
use anyhow::Result;
use sim_apps::Draw;
use sim_cli::document::{Axis, Plot, Series, Table, Tone};
use sim_dist::Distribution;
use sim_infer::mcmc::{Chains, Posterior, Warning};
use sim_rng::Mrg32k3a;

pub const EXERCISE: Exercise = Exercise {
    number: 14,
    title: "EM, data augmentation and Gibbs",
    question: "Of 197 animals, 125, 18, 20 and 34 fall in four classes whose chances are 1/2 + \
               θ/4, (1 - θ)/4, (1 - θ)/4 and θ/4. Find the likeliest θ, and then its posterior \
               distribution, by filling in data that were never seen. When can such a sampler \
               mislead, and how would you know?",
    answer,
};

/// The genetic linkage counts that Dempster, Laird and Rubin (1977) took from Rao.
const COUNTS: [f64; 4] = [125.0, 18.0, 20.0, 34.0];
/// Of the posterior distribution under a flat prior, by SciPy's quadrature.
const MEAN: f64 = 0.6228061319107306;
const SD: f64 = 0.05094036345169725;

fn answer(page: &mut Page) -> Result<()> {
    expectation_maximisation(page);
    augmentation(page)?;
    slow_mixing(page)?;
    two_modes(page)
}

fn expectation_maximisation(page: &mut Page) {
    page.heading("Expectation and maximisation (EM)").paragraph(
        "Think of the first class as two, with the chances 1/2 and θ/4. If the count z of the \
         second were known, the estimate would be (z + 34) / (z + 72). EM puts in the mean of z \
         given θ, estimates θ anew, and repeats.",
    );
    let [first, second, third, fourth] = COUNTS;
    let (mut theta, mut table) = (0.5, Table::new(["step", "z", "θ"]));
    for step in 1..=20 {
        let hidden = first * theta / (2.0 + theta);
        theta = (hidden + fourth) / (hidden + second + third + fourth);
        if step <= 6 {
            table.row([step.to_string(), format!("{hidden:.4}"), format!("{theta:.7}")]);
        }
    }
    page.table(table);
    page.check_near(
        "EM, and the root of 197 θ² - 15 θ - 68",
        theta,
        (15.0 + 53809_f64.sqrt()) / 394.0,
        1e-12,
    );
}

fn log_posterior(theta: f64) -> f64 {
    let [first, second, third, fourth] = COUNTS;
    match theta > 0.0 && theta < 1.0 {
        true => {
            first * (2.0 + theta).ln() + (second + third) * (1.0 - theta).ln() + fourth * theta.ln()
        }
        false => f64::NEG_INFINITY,
    }
}

/// A draw, or a NaN for the sampler to report if there is no such distribution.
fn from(distribution: sim_dist::Result<Distribution>, draw: &mut Draw) -> f64 {
    distribution.map_or(f64::NAN, |distribution| distribution.draw(draw))
}

fn augmentation(page: &mut Page) -> Result<()> {
    page.heading("Data augmentation").paragraph(
        "Now draw z given θ, which is binomial, and θ given z, which under a flat prior is beta. \
         This is a Gibbs sampler, and θ comes to follow its posterior distribution. The Metropolis \
         sampler needs no hidden data, only the density, but its draws are worth less.",
    );
    let [first, second, third, fourth] = COUNTS;
    let chains = Chains::new(Mrg32k3a::default()).warm_up(500).draws(2500);
    let start = |draw: &mut Draw| vec![draw.uniform()];
    let gibbs = chains.gibbs(start, |theta, draw| {
        let hidden = from(Distribution::binomial(first as u64, theta[0] / (2.0 + theta[0])), draw);
        theta[0] = from(Distribution::beta(hidden + fourth + 1.0, second + third + 1.0), draw);
    })?;
    let metropolis = chains.metropolis(start, |theta| log_posterior(theta[0]))?;
    let mut table =
        Table::new(["sampler", "mean", "sd", "95% of θ", "R-hat", "effective draws of 10,000"]);
    for (name, posterior) in [("Gibbs", &gibbs), ("Metropolis", &metropolis)] {
        let theta = &posterior.summaries()[0];
        table.row([
            name.into(),
            format!("{:.4}", theta.mean),
            format!("{:.4}", theta.sd),
            format!("{:.3} to {:.3}", theta.quantile(0.025), theta.quantile(0.975)),
            format!("{:.3}", theta.r_hat),
            format!("{:.0}", theta.ess_bulk),
        ]);
        page.check_near(
            &format!("posterior mean, by {name}"),
            theta.mean,
            MEAN,
            4.0 * theta.std_error,
        );
        page.check_near(&format!("posterior sd, by {name}"), theta.sd, SD, 4.0 * theta.std_error);
    }
    page.table(table).plot(histogram(&gibbs.draws()[0].concat()));
    page.paragraph("With one parameter, the density can also be inverted directly:");
    let direct = page.show(
        "sim sample --density '(2+x)^125 * (1-x)^38 * x^34' --support 0..1 --method fast -n 1e4 \
         --summary",
    )?;
    page.check_estimate("posterior mean, by inversion", &direct["means"][0], MEAN)
}

fn histogram(draws: &[f64]) -> Plot {
    const WIDTH: f64 = 0.01;
    let edges = || (40..85).map(|bin| f64::from(bin) * WIDTH);
    let bar = |left: f64| {
        let count = draws.iter().filter(|&&theta| left <= theta && theta < left + WIDTH).count();
        (left, left + WIDTH, count as f64 / draws.len() as f64 / WIDTH)
    };
    let height = |theta: f64| (log_posterior(theta) - log_posterior(MEAN)).exp();
    let area = edges().map(height).sum::<f64>() * WIDTH;
    Plot::new("The posterior distribution", Axis::new("θ"), Axis::new("density"))
        .with(Series::bars(edges().map(bar)).named("Gibbs"))
        .with(Series::line(edges().map(|theta| (theta, height(theta) / area))).named("exact"))
}

/// The first draws of the first parameter, chain by chain.
fn traces(title: &str, posterior: &Posterior) -> Plot {
    let plot = Plot::new(title, Axis::new("draw"), Axis::new("x"));
    posterior.draws()[0].iter().fold(plot, |plot, chain| {
        plot.with(Series::line((1..=300).map(f64::from).zip(chain.iter().copied())))
    })
}

fn slow_mixing(page: &mut Page) -> Result<()> {
    const CORRELATION: f64 = 0.95;
    page.heading("When a sampler misleads").paragraph(format!(
        "For two standard normal variables with the correlation ρ = {CORRELATION}, each Gibbs \
         step is short, since either nearly fixes the other. A draw is then worth (1 - ρ²) / (1 + \
         ρ²) independent ones, and the effective sample size says so."
    ));
    let sd = (1.0 - CORRELATION * CORRELATION).sqrt();
    let chains = Chains::new(Mrg32k3a::default().stream(1)).warm_up(200).draws(10_000);
    let posterior = chains.gibbs(
        |draw| vec![0.0, 20.0 * draw.uniform() - 10.0],
        |x, draw| {
            x[0] = from(Distribution::normal(CORRELATION * x[1], sd), draw);
            x[1] = from(Distribution::normal(CORRELATION * x[0], sd), draw);
        },
    )?;
    page.verbatim(posterior.to_string()).plot(traces("Slow, but in agreement", &posterior));
    let effective = 40_000.0 * sd * sd / (2.0 - sd * sd);
    page.check_near(
        "effective draws of 40,000",
        posterior.summaries()[0].ess_bulk,
        effective,
        0.25 * effective,
    );
    Ok(())
}

fn two_modes(page: &mut Page) -> Result<()> {
    page.paragraph(
        "With two modes far apart, each chain stays in the one that it finds first, and looks \
         healthy by itself. Only several chains from scattered starts show the fault.",
    );
    let chains = Chains::new(Mrg32k3a::default().stream(2)).count(6).warm_up(300).draws(500);
    let posterior = chains.metropolis(
        |draw| vec![30.0 * draw.uniform() - 15.0],
        |x| -2.0 * (x[0].abs() - 10.0).powi(2),
    )?;
    page.verbatim(posterior.to_string()).plot(traces("Each in its own mode", &posterior));
    let disagree = matches!(posterior.warnings()[..], [Warning::ChainsDisagree { .. }]);
    page.check("chains in two modes draw a warning", disagree, true);
    page.callout(
        Tone::Plain,
        "Run several chains, and trust them only when R-hat is below 1.01 and the effective \
         draws are some hundreds.",
    );
    Ok(())
}
