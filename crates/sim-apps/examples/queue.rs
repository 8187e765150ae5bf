//! Is one fast server better than two at half its speed? The same customers try both.

use rand_distr::{Distribution, Exp1};
use sim_apps::sim_rng::Mrg32k3a;
use sim_apps::{Draw, Estimator};

const CUSTOMERS: usize = 100;

/// The mean time that a day's customers spend with `servers` that share a fixed capacity.
fn mean_stay(servers: usize, draw: &mut Draw) -> f64 {
    let (mut now, mut total, mut free_at) = (0.0_f64, 0.0, vec![0.0; servers]);
    for _ in 0..CUSTOMERS {
        let [gap, work]: [f64; 2] = std::array::from_fn(|_| Exp1.sample(draw));
        now += gap / 0.8;
        free_at.sort_by(f64::total_cmp);
        free_at[0] = now.max(free_at[0]) + work * servers as f64;
        total += free_at[0] - now;
    }
    total / CUSTOMERS as f64
}

fn main() -> sim_apps::Result<()> {
    let estimator = Estimator::new(Mrg32k3a::default()).width(0.05);
    let apart = estimator.run(|r| mean_stay(2, r) - mean_stay(1, r))?;
    let together = estimator.run(|r| {
        let (two, one) = r.common(|r| mean_stay(2, r), |r| mean_stay(1, r));
        two - one
    })?;
    println!("two servers add, on independent days: {apart:.3}");
    println!("two servers add, on common days:      {together:.3}");
    Ok(())
}
