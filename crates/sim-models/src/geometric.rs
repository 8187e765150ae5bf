//! Geometric Brownian motion, with or without jumps.

use crate::brownian::{Brownian, LANES, overflow};
use crate::error::{Result, require, require_positive};
use crate::grid::Grid;
use crate::poisson::PoissonProcess;
use sim_apps::sim_rng::Generator;
use sim_apps::sim_rng::simd::Simd;
use sim_dist::Sampler;
use sim_dist::elementary::exp;
use std::sync::Arc;

/// A price with `dS = drift S dt + volatility S dW`, which may also jump by random factors.
///
/// Paths are exact at the times of their [`Grid`], so one step is enough for a final price.
#[derive(Clone, Debug)]
pub struct GeometricBrownian {
    logarithm: Brownian,
    jumps: Vec<(Arc<PoissonProcess<'static>>, Sampler)>,
}

impl GeometricBrownian {
    /// The price whose mean grows like `exp(drift t)`.
    ///
    /// # Errors
    ///
    /// If either number is not finite, or the volatility is negative.
    pub fn new(drift: f64, volatility: f64) -> Result<Self> {
        // Checked as given, so that an error names what the caller wrote.
        Brownian::new(drift, volatility)?;
        let logarithm = Brownian::new(drift - volatility * volatility / 2.0, volatility)?;
        Ok(Self { logarithm, jumps: Vec::new() })
    }

    /// Adds jumps that come at `rate`, and each multiply the price by a draw of `factor`: lognormal
    /// in Merton's model, or `Sampler::empirical(&[0.8])` for falls of a fifth.
    ///
    /// The drift stays as it is, so the mean now grows at `drift + rate (E factor - 1)`.
    ///
    /// # Errors
    ///
    /// If the rate is negative or not finite, or the factor can be negative.
    pub fn with_jumps(mut self, rate: f64, factor: Sampler) -> Result<Self> {
        let least = factor.quantile(0.0);
        require(least >= 0.0, "the least factor of a jump", least, "0 or more")?;
        self.jumps.push((Arc::new(PoissonProcess::new(rate)?), factor));
        Ok(self)
    }

    /// A path from the price `start`.
    ///
    /// # Errors
    ///
    /// If the start is not above 0, the price overflows, or over 10^9 jumps are to be expected.
    pub fn path(&self, start: f64, grid: Grid, rng: &mut dyn Generator) -> Result<Vec<f64>> {
        require_positive("the starting price", start)?;
        let mut path = self.logarithm.path(0.0, grid, rng)?;
        if !self.jumps.is_empty() {
            self.add_jumps(&mut path, grid, rng)?;
        }
        // Whole vectors, since a short tail would take as long as the rest.
        path.resize(path.len().next_multiple_of(LANES), 0.0);
        let prices = &mut path[..];
        let is_finite = Simd::best().run(
            #[inline(always)]
            move || {
                let mut is_finite = true;
                for value in prices {
                    *value = start * exp(*value);
                    is_finite &= *value < f64::INFINITY;
                }
                is_finite
            },
        );
        path.truncate(grid.steps() + 1);
        if is_finite { Ok(path) } else { Err(overflow(&path, grid)) }
    }

    fn add_jumps(&self, logarithms: &mut [f64], grid: Grid, rng: &mut dyn Generator) -> Result<()> {
        for (process, factor) in &self.jumps {
            let (mut next, mut total) = (process.next(0.0, grid.duration(), rng)?, 0.0);
            for (value, time) in logarithms.iter_mut().zip(grid.times()).skip(1) {
                while let Some(jump) = next.filter(|&jump| jump <= time) {
                    total += sim_dist::elementary::ln(factor.draw(rng));
                    next = process.next(jump, grid.duration(), rng)?;
                }
                *value += total;
            }
        }
        Ok(())
    }
}
