//! The standard variates that the processes are made of. Each takes one uniform, by inversion, so
//! common and antithetic random numbers work.

use sim_apps::sim_rng::Generator;
use sim_dist::{Distribution, Sampler};
use std::sync::LazyLock;

static NORMAL: LazyLock<Sampler> = LazyLock::new(|| standard("normal"));
static EXPONENTIAL: LazyLock<Sampler> = LazyLock::new(|| standard("exponential"));

fn standard(family: &str) -> Sampler {
    Sampler::fast(&family.parse::<Distribution>().expect("the family has defaults"))
}

pub(crate) fn normal(rng: &mut dyn Generator) -> f64 {
    NORMAL.draw(rng)
}

pub(crate) fn fill_normal(rng: &mut dyn Generator, out: &mut [f64]) {
    /// A sampler takes whole blocks of this size several times as fast as what is left over.
    const BLOCK: usize = 64;
    let left_over = Some(out.len() % BLOCK).filter(|&count| count > BLOCK / 4).unwrap_or(0);
    let (blocks, rest) = out.split_at_mut(out.len() - left_over);
    NORMAL.fill(rng, blocks);
    if left_over > 0 {
        let mut padded = [0.5; BLOCK];
        rng.fill_uniform(&mut padded[..left_over]);
        let half_step = 0.5 / rng.resolution().denominator().min(1 << 53) as f64;
        padded.iter_mut().for_each(|u| *u = if *u == 0.0 { half_step } else { *u });
        NORMAL.transform(&mut padded);
        rest.copy_from_slice(&padded[..left_over]);
    }
}

pub(crate) fn exponential(rng: &mut dyn Generator) -> f64 {
    EXPONENTIAL.draw(rng)
}
