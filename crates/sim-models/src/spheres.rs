//! Where Brownian motion leaves a region, without following its path.

use crate::error::{Error, Result, require_positive};
use crate::variates::normal;
use sim_apps::sim_rng::Generator;
use std::fmt;

/// A walk ends in some tens of steps, or some hundreds in many dimensions.
const MOST_STEPS: usize = 1_000_000;

/// Muller's walk on spheres, for the Dirichlet problem in `N` dimensions.
///
/// Brownian motion leaves a ball at a uniform point of its surface. So the walk hops to such a
/// point of the largest ball that fits, until it is within a tolerance of the boundary. The mean of
/// the boundary's values at the [`Exit`] is the harmonic function at the start, with a bias of the
/// order of the tolerance.
pub struct WalkOnSpheres<'a, const N: usize> {
    distance: Distance<'a, N>,
    tolerance: f64,
}

type Distance<'a, const N: usize> = Box<dyn Fn(&[f64; N]) -> f64 + Send + Sync + 'a>;

/// The end of a walk on spheres.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exit<const N: usize> {
    /// A point within the tolerance of the boundary.
    pub point: [f64; N],
    /// The mean time that standard Brownian motion takes through these balls. Its own mean is the
    /// mean exit time, which solves Poisson's equation `Δu = -2` with `u = 0` on the boundary.
    pub mean_time: f64,
    /// The number of hops.
    pub steps: usize,
}

impl<'a, const N: usize> WalkOnSpheres<'a, N> {
    /// The walk in the region whose boundary lies `distance(point)` from a point inside it.
    ///
    /// A lower bound on the distance will do, if it is 0 on the boundary alone. Make it negative
    /// outside, so that a start there is refused.
    ///
    /// # Errors
    ///
    /// If the tolerance is not above 0.
    pub fn new(
        distance: impl Fn(&[f64; N]) -> f64 + Send + Sync + 'a,
        tolerance: f64,
    ) -> Result<Self> {
        const { assert!(N > 0, "a region has at least one dimension") };
        require_positive("the tolerance", tolerance)?;
        Ok(Self { distance: Box::new(distance), tolerance })
    }

    /// Walks from `start` to the boundary.
    ///
    /// # Errors
    ///
    /// If the start lies outside, a distance is NaN or too long, or the walk never reaches the
    /// boundary, as in an unbounded region it may not.
    pub fn exit(&self, start: [f64; N], rng: &mut dyn Generator) -> Result<Exit<N>> {
        let mut exit = Exit { point: start, mean_time: 0.0, steps: 0 };
        loop {
            let radius = (self.distance)(&exit.point);
            if radius.abs() <= self.tolerance {
                return Ok(exit);
            }
            if !(radius > 0.0 && radius < 1e150) || exit.steps == MOST_STEPS {
                return Err(lost(&exit.point, radius, exit.steps));
            }
            let direction: [f64; N] = std::array::from_fn(|_| normal(rng));
            let length = direction.iter().map(|x| x * x).sum::<f64>().sqrt();
            if length > 0.0 {
                exit.point.iter_mut().zip(direction).for_each(|(x, d)| *x += radius * d / length);
                exit.mean_time += radius * radius / N as f64;
            }
            exit.steps += 1;
        }
    }
}

#[cold]
fn lost(point: &[f64], distance: f64, steps: usize) -> Error {
    let cause = match (distance, steps) {
        (..0.0, 0) => "the start lies outside the region".into(),
        (..0.0, _) => "it is outside the region, so the distance before was too long".into(),
        (1e150.., _) => "it escapes to infinity".into(),
        _ if distance.is_nan() => "the distance to the boundary is NaN".into(),
        _ => format!("after {steps} steps the boundary is still {distance:?} away"),
    };
    Error::Lost { point: point.to_vec(), cause }
}

impl<const N: usize> fmt::Debug for WalkOnSpheres<'_, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WalkOnSpheres").field("tolerance", &self.tolerance).finish_non_exhaustive()
    }
}
