//! Differential and linear equations by random walks.

use super::commands::{Commands, real};
use super::exercise9::{checked, estimator};
use super::{Exercise, Page};
use anyhow::Result;
use sim_apps::Draw;
use sim_cli::document::{Axis, Plot, Series, Table, Tone, number};
use sim_dist::Distribution;
use sim_models::{Grid, WalkOnSpheres, sde};
use sim_rng::Mrg32k3a;
use std::f64::consts::{PI, TAU};
use std::sync::Mutex;

pub const EXERCISE: Exercise = Exercise {
    number: 10,
    title: "Differential and linear equations by random walks",
    question: "Averages over random walks obey equations, so a walk can solve one. Find the \
               temperature inside a plate, the density of a diffusing particle, and one unknown of \
               a linear system, each without solving for anything else.",
    answer,
};

const ROD: &str = "\
stake 0    1    2    3    4
0     1    0    0    0    0
1   1/2    0  1/2    0    0
2     0  1/2    0  1/2    0
3     0    0  1/2    0  1/2
4     0    0    0    0    1
";

fn answer(page: &mut Page) -> Result<()> {
    rod(page)?;
    plate(page)?;
    particle(page)?;
    linear_system(page)
}

fn rod(page: &mut Page) -> Result<()> {
    page.heading("A rod").paragraph(
        "A fair gambler's chance of ending at 4 is, at each stake, the mean of its two neighbours. \
         That is the difference form of u'' = 0, the steady temperature of a rod with its ends at 0 \
         and 1. The mean duration likewise solves u'' = -2, so it is x (4 - x).",
    );
    page.file("rod.txt", ROD)?;
    let ends = &page.show("sim markov rod.txt")?["absorption"];
    page.check_near("the rod at 1", real(&ends["probabilities"][0][1])?, 0.25, 1e-12);
    page.check_near("the duration from 1", real(&ends["mean_steps"][0])?, 3.0, 1e-12);
    Ok(())
}

fn to_the_edge(&[x, y]: &[f64; 2]) -> f64 {
    x.min(1.0 - x).min(y).min(1.0 - y)
}

fn plate(page: &mut Page) -> Result<()> {
    page.heading("A plate: the Dirichlet problem").paragraph(
        "The top edge of a unit square is held at sin πx, and the other edges at 0. The temperature \
         at a point is the mean of that at the place where Brownian motion from it meets the edge. \
         The motion leaves any circle at a uniform point, so the walk hops from circle to circle. \
         The exact answer is the harmonic function sin πx sinh πy / sinh π.",
    );
    let walk = WalkOnSpheres::new(to_the_edge, 1e-4)?;
    let on_edge = |[x, y]: [f64; 2]| if y > 0.999 { (PI * x).sin() } else { 0.0 };
    let exact = |y: f64| (PI * y).sinh() / PI.sinh();
    let mut found = Vec::new();
    for (stream, y) in (1..).zip([0.1, 0.3, 0.5, 0.7, 0.9]) {
        let heat = estimator(stream, 4000)
            .try_run(|r| walk.exit([0.5, y], r).map(|exit| on_edge(exit.point)))?;
        checked(page, &format!("the plate at (0.5, {y})"), &heat, exact(y));
        found.push((y, heat));
    }
    let bars = found.iter().map(|(y, heat)| [(*y, heat.interval.low), (*y, heat.interval.high)]);
    let profile = Plot::new("Up the middle", Axis::new("y"), Axis::new("temperature"))
        .with(
            Series::line((0..=50).map(|i| f64::from(i) / 50.0).map(|y| (y, exact(y))))
                .guide()
                .named("exact"),
        )
        .with(Series::segments(bars).colour(0))
        .with(
            Series::dots(found.iter().map(|(y, heat)| (*y, heat.value)))
                .colour(0)
                .named("4,000 walks"),
        );
    page.plot(one_walk()?).plot(profile);

    let time = estimator(6, 4000).try_run(|r| walk.exit([0.5, 0.5], r).map(|e| e.mean_time))?;
    // Twice the peak of the torsion function of a square, from its Fourier series.
    let time = checked(page, "the mean exit time from the centre", &time, 0.147_342_707);
    page.paragraph(format!(
        "The same walks solve Poisson's equation: the mean time to leave from the centre is {time}."
    ));
    Ok(())
}

fn one_walk() -> Result<Plot> {
    let visited = Mutex::new(Vec::new());
    let noting = |point: &[f64; 2]| {
        visited.lock().expect("one thread walks").push((point[0], point[1]));
        to_the_edge(point)
    };
    WalkOnSpheres::new(noting, 1e-3)?.exit([0.55, 0.6], &mut Mrg32k3a::default().stream(1))?;
    let centres = visited.into_inner()?;
    let side = |label| Axis::new(label).range(0.0..=1.0);
    let mut plot = Plot::new("One walk on spheres", side("x"), side("y")).square();
    for &(x, y) in &centres {
        let radius = to_the_edge(&[x, y]);
        let turns = (0..=60).map(|step| (TAU * f64::from(step) / 60.0).sin_cos());
        plot =
            plot.with(Series::line(turns.map(|(s, c)| (x + radius * c, y + radius * s))).colour(5));
    }
    Ok(plot.with(Series::line(centres.clone()).colour(1)).with(Series::dots(centres).colour(1)))
}

fn particle(page: &mut Page) -> Result<()> {
    const PARTICLES: u64 = 5000;
    const WIDTH: f64 = 0.2;
    page.heading("A particle: the Fokker-Planck equation").paragraph(
        "A particle starts at 2 and is pulled towards 0, by dX = -X dt + dW. Its density solves \
         p_t = (x p)_x + p_xx / 2, so a histogram of many particles solves that equation too. At \
         time 1 the density is normal, with the mean 2/e and the variance (1 - 1/e²)/2.",
    );
    let grid = Grid::new(1.0, 200)?;
    let path = |r: &mut Draw| sde::euler(|_, x| -x, |_, _| 1.0, 2.0, grid, r);
    let ends = estimator(7, PARTICLES).collect(|r| path(r).map(|path| path[grid.steps()]))?;
    let ends = ends.into_iter().collect::<Result<Vec<f64>, _>>()?;
    let (mean, variance) = (2.0 * (-1.0_f64).exp(), (1.0 - (-2.0_f64).exp()) / 2.0);
    let (moments, count) = (sim_apps::stats::Moments::of(&ends), PARTICLES as f64);
    page.check_near("the particles' mean", moments.mean(), mean, 4.0 * moments.std_error());
    let spread = 4.0 * variance * (2.0 / count).sqrt();
    page.check_near("the particles' variance", moments.variance(), variance, spread);

    let normal = Distribution::normal(mean, variance.sqrt())?;
    let bins = || (-8..15).map(|bin| (f64::from(bin) * WIDTH, f64::from(bin + 1) * WIDTH));
    let share = |(left, right)| ends.iter().filter(|x| (left..right).contains(*x)).count() as f64;
    let bars = bins().map(|bin| (bin.0, bin.1, share(bin) / count / WIDTH));
    let curve = bins().map(|(a, b)| (a.midpoint(b), (normal.cdf(b) - normal.cdf(a)) / WIDTH));
    page.plot(
        Plot::new("The density at time 1", Axis::new("x"), Axis::new("density"))
            .with(Series::bars(bars).named("particles"))
            .with(Series::line(curve).named("exact")),
    );
    Ok(())
}

fn linear_system(page: &mut Page) -> Result<()> {
    const MATRIX: [[f64; 3]; 3] = [[4.0, -1.0, 1.0], [2.0, 5.0, -1.0], [1.0, 1.0, 3.0]];
    const RIGHT: [f64; 3] = [5.0, 9.0, 12.0];
    const SOLUTION: [f64; 3] = [1.0, 2.0, 3.0];
    page.heading("A linear system")
        .verbatim("4x -  y +  z =  5\n2x + 5y -  z =  9\n x +  y + 3z = 12");
    page.paragraph(
        "Jacobi's iteration divides each row by its diagonal, to give v = Hv + c, so that \
         v = c + Hc + H²c + ... A walk among the unknowns sums that series. It adds c at each visit, \
         goes from i to j with the chance |H[i, j]|, carries the sign along, and otherwise stops.",
    );
    let walk = |mut i: usize, r: &mut Draw| {
        let (mut sum, mut sign) = (0.0, 1.0);
        loop {
            sum += sign * RIGHT[i] / MATRIX[i][i];
            let mut left = r.uniform() * MATRIX[i][i];
            let next = (0..3).filter(|&j| j != i).find(|&j| {
                left -= MATRIX[i][j].abs();
                left < 0.0
            });
            let Some(j) = next else { return sum };
            (sign, i) = (-sign * MATRIX[i][j].signum(), j);
        }
    };
    let mut table = Table::new(["unknown", "20,000 walks", "exact"]);
    for (i, name) in ["x", "y", "z"].into_iter().enumerate() {
        let found = estimator(8 + i as u64, 20_000).run(|r| walk(i, r))?;
        let found = checked(page, &format!("the unknown {name}"), &found, SOLUTION[i]);
        table.row([name.into(), found, number::figure(SOLUTION[i])]);
    }
    page.table(table).callout(
        Tone::Good,
        "Each further digit costs a hundred times the walks. The method pays where the unknowns or \
         the dimensions are very many, and only a few values are wanted.",
    );
    Ok(())
}
