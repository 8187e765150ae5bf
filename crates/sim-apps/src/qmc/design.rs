//! Which points an estimate takes, and in how many replicates.

use super::{Lattice, PointSet, Sobol};
use crate::error::require;
use crate::{BELOW_ONE, Result};
use sim_rng::Xoshiro256pp;
use sim_rng::simd::Simd;

/// Fewer replicates would give a smaller error, but a less sure interval.
const FEWEST_REPLICATES: u64 = 16;
const MOST_REPLICATES: u64 = 1024;

/// A kind of point set, and the number of its independent randomisations, or replicates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Design {
    points: Points,
    replicates: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Points {
    Sobol,
    Lattice,
}

impl Design {
    /// The most points in one replicate.
    pub(crate) const MOST_POINTS: u64 = 1 << 32;

    /// Scrambled [`Sobol`] points.
    pub fn sobol() -> Self {
        Self { points: Points::Sobol, replicates: None }
    }

    /// A shifted [`Lattice`] rule. Each coordinate is folded to `1 - |2u - 1|`, which makes the
    /// integrand periodic, as lattices like it.
    pub fn lattice() -> Self {
        Self { points: Points::Lattice, replicates: None }
    }

    /// Takes this many replicates, from 2 to 1,024, each rounded up to a power of two of points.
    ///
    /// By default there are 16 to 32, which come within 7% of any number of samples.
    #[must_use]
    pub fn replicates(self, replicates: u64) -> Self {
        Self { replicates: Some(replicates), ..self }
    }

    /// The replicates for a run that is sized by a pilot.
    pub(crate) fn replicates_for_width(self) -> Result<u64> {
        let replicates = self.replicates.unwrap_or(2 * FEWEST_REPLICATES);
        let allowed = format_args!("from 2 to {MOST_REPLICATES}");
        let holds = (2..=MOST_REPLICATES).contains(&replicates);
        require(holds, "the number of replicates", replicates, allowed).map(|()| replicates)
    }

    /// The replicates and the points in each, for at least `samples` in all.
    pub(crate) fn split(self, samples: u64) -> Result<(u64, u64)> {
        let name = "the number of samples";
        require(samples >= 2, name, samples, "at least 2, to give an interval")?;
        let most = self.replicates_for_width()? * Self::MOST_POINTS;
        require(
            samples <= most,
            name,
            samples,
            format_args!("at most {most}, or 2^32 a replicate"),
        )?;
        Ok(match self.replicates {
            Some(replicates) => (replicates, samples.div_ceil(replicates).next_power_of_two()),
            None => {
                let points =
                    (1 << (samples / FEWEST_REPLICATES).max(1).ilog2()).min(Self::MOST_POINTS);
                (samples.div_ceil(points), points)
            }
        })
    }

    /// What makes a replicate of `size` points from a seed.
    pub(crate) fn randomiser(self, dimension: usize, size: u64) -> Result<Box<Randomiser>> {
        Ok(match self.points {
            Points::Sobol => {
                let sobol = Sobol::new(dimension)?;
                Box::new(move |seed| Box::new(sobol.scrambled(&mut Xoshiro256pp::new(seed))))
            }
            Points::Lattice => {
                let rule = Lattice::new(dimension, size)?;
                Box::new(move |seed| Box::new(Folded(rule.shifted(&mut Xoshiro256pp::new(seed)))))
            }
        })
    }
}

type Randomiser = dyn Fn(u64) -> Box<dyn PointSet> + Sync;

struct Folded(Lattice);

impl PointSet for Folded {
    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn size(&self) -> u64 {
        self.0.size()
    }

    fn fill(&self, first: u64, out: &mut [f64]) {
        self.0.fill(first, out);
        Simd::best().run(
            #[inline(always)]
            || out.iter_mut().for_each(|u| *u = (1.0 - (2.0 * *u - 1.0).abs()).min(BELOW_ONE)),
        );
    }
}
