//! How many throws does a small game of snakes and ladders take?

use sim_apps::Estimator;
use sim_apps::markov::{Chain, Stepping};
use sim_apps::sim_rng::Mrg32k3a;

const GOAL: usize = 30;
const JUMPS: [(usize, usize); 4] = [(3, 22), (11, 26), (17, 4), (27, 1)];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut rows = [[0.0; GOAL + 1]; GOAL + 1];
    for (square, row) in rows.iter_mut().enumerate() {
        for throw in 1..=6 {
            let landed = GOAL.min(square + throw);
            row[JUMPS.iter().find(|jump| jump.0 == landed).map_or(landed, |jump| jump.1)] +=
                1.0 / 6.0;
        }
    }
    let game = Chain::from_rows(&rows)?;
    println!("exactly:   {:.3}", game.hitting(&[GOAL])?.mean_steps[0]);

    let walker = game.walker(Stepping::Alias);
    let throws = Estimator::new(Mrg32k3a::default()).width(0.05).run(|r| {
        let next = |&square: &usize| Some(walker.step(square, r.uniform()));
        std::iter::successors(Some(0), next).take_while(|&square| square != GOAL).count() as f64
    })?;
    println!("simulated: {throws:.3}");
    Ok(())
}
