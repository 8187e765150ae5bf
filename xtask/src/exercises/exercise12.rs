//! Epidemics and Lanchester's battle.

use super::commands::{Commands, real};
use super::exercise9::{checked, estimator};
use super::{Exercise, Page};
use anyhow::Result;
use sim_apps::Draw;
use sim_apps::stats::Moments;
use sim_cli::document::{Axis, Plot, Series, Table, Tone, number};
use sim_models::{Grid, Reactions, sde};
use sim_rng::Mrg32k3a;

pub const EXERCISE: Exercise = Exercise {
    number: 12,
    title: "Epidemics and Lanchester's battle",
    question: "Differential equations say that an infection which each case passes to two others \
               must spread, and that the larger of two equally skilled armies must win. What does \
               chance change, when the numbers are small?",
    answer,
};

/// A state is the soldiers left on each side.
const SKIRMISH: &str = "\
from  to   rate
3v2   3v1  3
3v2   2v2  2
3v1   won  3
3v1   2v1  1
2v2   2v1  2
2v2   1v2  2
2v1   won  2
2v1   1v1  1
1v2   1v1  1
1v2   lost 2
1v1   won  1
1v1   lost 1
";

fn answer(page: &mut Page) -> Result<()> {
    epidemic(page)?;
    battle(page)
}

fn epidemic(page: &mut Page) -> Result<()> {
    const PEOPLE: u64 = 500;
    const RUNS: u64 = 500;
    /// The root of z = 1 - exp(-2z).
    const FINAL_SHARE: f64 = 0.796_812_130;
    let people = PEOPLE as f64;
    page.heading("An epidemic").paragraph(
        "Among 500 people, one is infected. Each case infects at the rate 2 times the share still \
         susceptible, and recovers for good at the rate 1. Gillespie's method draws the time to the \
         next event from the sum of the rates, and which event it is from their shares.",
    );
    // The state is the susceptible and the infected.
    let sir = Reactions::new()
        .mass_action("infection", 2.0 / people, &[0, 1], &[1, 1])
        .mass_action("recovery", 1.0, &[1], &[]);

    let mut curves = Plot::new("Eight outbreaks", Axis::new("time"), Axis::new("infected"));
    for substream in 0..8 {
        let (mut rng, mut path) =
            (Mrg32k3a::default().stream(0).substream(substream), vec![(0.0, 1.0)]);
        let note = |time, &[_, infected]: &[u64; 2]| path.push((time, infected as f64));
        sir.run(&mut [PEOPLE - 1, 1], f64::INFINITY, &mut rng, note)?;
        curves = curves.with(Series::steps(path).colour(0));
    }
    let flow = |_, &[s, i]: &[f64; 2]| [-2.0 * s * i / people, 2.0 * s * i / people - i];
    let (grid, start) = (Grid::new(18.0, 900)?, [people - 1.0, 1.0]);
    let smooth = sde::euler_system(flow, |_, _| [[]; 2], start, grid, &mut Mrg32k3a::default())?;
    let smooth = Series::line(grid.times().zip(smooth.iter().map(|state| state[1])));
    page.plot(curves.with(smooth.colour(1).named("without chance")));

    let final_share = |r: &mut Draw| {
        let mut state = [PEOPLE - 1, 1];
        sir.run(&mut state, f64::INFINITY, r, |_, _| {}).map(|_| 1.0 - state[0] as f64 / people)
    };
    let shares =
        estimator(1, RUNS).collect(final_share)?.into_iter().collect::<Result<Vec<_>, _>>()?;
    let bars = (0..25)
        .map(|bin| (f64::from(bin) / 25.0, f64::from(bin + 1) / 25.0))
        .map(|(a, b)| (a, b, shares.iter().filter(|share| (a..b).contains(*share)).count() as f64));
    page.plot(
        Plot::new("500 outbreaks", Axis::new("share ever infected"), Axis::new("outbreaks"))
            .with(Series::bars(bars)),
    );

    let major: Vec<f64> = shares.into_iter().filter(|&share| share > 0.3).collect();
    let (chance, size) = (major.len() as f64 / RUNS as f64, Moments::of(&major));
    page.check_near("chance of a major outbreak", chance, 0.5, 2.0 / (RUNS as f64).sqrt());
    // The formula is the limit for many people, and is out by the order of one person.
    let tolerance = 4.0 * size.std_error() + 2.0 / people;
    page.check_near("share infected in one", size.mean(), FINAL_SHARE, tolerance);
    page.callout(
        Tone::Good,
        format!(
            "Only {:.0}% of the outbreaks take off. At first the cases are a branching process, \
             which dies out with the chance 1/2. The rest infect {:.1}% of the people, as the \
             differential equations say. Hardly any outbreak is near the mean of all.",
            100.0 * chance,
            100.0 * size.mean()
        ),
    );
    Ok(())
}

/// The chance that `ours` beat `theirs`, by conditioning on each casualty in turn.
fn chance_of_victory(ours: u64, theirs: u64) -> f64 {
    let mut chances = vec![0.0; theirs as usize + 1];
    chances[0] = 1.0;
    for a in (1..=ours).map(|a| a as f64) {
        for b in 1..chances.len() {
            chances[b] = (a * chances[b - 1] + b as f64 * chances[b]) / (a + b as f64);
        }
    }
    chances[theirs as usize]
}

fn battle(page: &mut Page) -> Result<()> {
    page.heading("Lanchester's battle").paragraph(
        "Each soldier hits one of the other side at the rate 1. Without chance, the difference of \
         the squares of the two strengths never changes, so the larger side always wins: 5 beat 4 \
         with 3 left. Three against two is small enough to solve as a Markov chain.",
    );
    page.file("skirmish.txt", SKIRMISH)?;
    let ends = &page.show("sim markov skirmish.txt --rates")?["absorption"];
    page.check_near("3 beat 2, exactly", real(&ends["probabilities"][0][0])?, 31.0 / 40.0, 1e-12);

    let fire = |shooters: u64, targets: u64| if targets > 0 { shooters as f64 } else { 0.0 };
    let fight = Reactions::new()
        .reaction("our hit", |&[us, them]: &[u64; 2]| fire(us, them), |[_, them]| *them -= 1)
        .reaction("their hit", |&[us, them]| fire(them, us), |[us, _]| *us -= 1);
    let mut table = Table::new(["strengths", "the larger side wins", "exactly"]);
    for (stream, start @ [ours, theirs]) in (2..).zip([[5, 4], [25, 20], [100, 80]]) {
        let wins = estimator(stream, 1500).try_run(|r| {
            let mut left = start;
            fight.run(&mut left, f64::INFINITY, r, |_, _| {}).map(|_| left[0] > 0)
        })?;
        let exact = chance_of_victory(ours, theirs);
        let wins = checked(page, &format!("{ours} beat {theirs}"), &wins, exact);
        table.row([format!("{ours} against {theirs}"), wins, number::significant(exact, 3)]);
    }
    page.paragraph("Larger battles, all at odds of five to four, by Gillespie's method:")
        .table(table);

    let mut plot = Plot::new(
        "Ten battles of 25 against 20",
        Axis::new("the larger side"),
        Axis::new("the smaller side"),
    );
    let mut rng = Mrg32k3a::default();
    for _ in 0..10 {
        let mut path = vec![(25.0, 20.0)];
        let note = |_, &[us, them]: &[u64; 2]| path.push((us as f64, them as f64));
        fight.run(&mut [25, 20], f64::INFINITY, &mut rng, note)?;
        let has_won = path.last().is_some_and(|&(us, _)| us > 0.0);
        plot = plot.with(Series::line(path).colour(if has_won { 0 } else { 1 }));
    }
    let square_law = (0..=20).map(f64::from).map(|them| (them.hypot(15.0), them));
    page.plot(plot.with(Series::line(square_law).guide().named("the square law")).with_caption(
        "Battles run from the top right. The square law holds for armies, and not for patrols.",
    ));
    Ok(())
}
