//! More of an outcome than its mean: quantiles, the means beyond them, and which inputs matter.
//!
//! ```
//! use sim_apps::{Estimator, quadrature::Function};
//!
//! let cost = Function::new(2, |u| 3.0 * u[0] + u[1]).continuous();
//! let estimator = Estimator::new(sim_rng::Mrg32k3a::default()).samples(50_000);
//! let median = &estimator.quantiles(&cost, &[0.5])?[0];
//! assert!((median.value - 2.0).abs() < 0.03);
//!
//! let shares = estimator.sensitivity(&cost, &[0..1, 1..2])?;
//! assert!((shares.inputs[0].first_order.value - 0.9).abs() < 0.03);
//! # Ok::<(), sim_apps::Error>(())
//! ```
//!
//! Both take plain independent samples, in bounded memory, and give the same bits for any threads
//! or shards.

mod quantiles;
mod sensitivity;
mod sketch;
mod window;

pub use quantiles::{PartialQuantiles, Quantile};
pub use sensitivity::{Indices, PartialSensitivity, Sensitivity};

use crate::estimator::{BLOCK, Phase, Session};
use crate::quadrature::{Integrand, evaluate};
use crate::stats::Interval;
use crate::{Draw, Result};
use sim_rng::Generator;

/// An estimate and its confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// The estimate.
    pub value: f64,
    /// Its interval. An end that the samples cannot tell is infinite.
    pub interval: Interval,
}

/// Points, and the values there.
#[derive(Default)]
struct Batch {
    points: Vec<f64>,
    values: Vec<f64>,
}

impl Batch {
    /// Takes the next `count` points, as the sample mean does.
    fn fill(&mut self, integrand: &dyn Integrand, draw: &mut Draw, count: usize) -> Result<()> {
        let stride = integrand.dimension().max(1);
        self.points.resize(count * stride, 0.0);
        self.values.resize(count, 0.0);
        draw.fill_uniform(&mut self.points);
        evaluate(integrand, &self.points, stride, &mut self.values)
    }
}

/// The sizes of the blocks of a chunk.
fn blocks(samples: u64) -> impl Iterator<Item = usize> {
    (0..samples as usize).step_by(BLOCK).map(move |done| BLOCK.min(samples as usize - done))
}

/// Values that the main run does not see.
fn pilot(session: &mut Session, integrand: &dyn Integrand, samples: u64) -> Result<Vec<f64>> {
    let work = |draw: &mut Draw, count, batch: &mut Batch| {
        let mut values = Vec::new();
        for count in blocks(count) {
            batch.fill(integrand, draw, count)?;
            values.extend(&batch.values);
        }
        Ok(values)
    };
    let mut all = Vec::new();
    session.run_all(Phase::Pilot, samples, &work, &mut |_, values: Vec<f64>| all.extend(values))?;
    Ok(all)
}
