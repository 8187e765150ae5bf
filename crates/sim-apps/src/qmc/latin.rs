//! Latin hypercubes.

use super::points::{PointSet, check_dimension, check_request};
use crate::Result;
use crate::error::require;
use sim_dist::{open_uniform, sample_indices};
use sim_rng::Generator;

const MOST_COORDINATES: u64 = 1 << 26;

/// `n` random points, of which one lies in each of `n` equal slices of every axis.
#[derive(Clone, Debug, PartialEq)]
pub struct LatinHypercube {
    dimension: usize,
    points: Vec<f64>,
}

impl LatinHypercube {
    /// A random hypercube of `size` points. It is held in memory.
    ///
    /// # Errors
    ///
    /// If `dimension` is not from 1 to [`MAX_DIMENSION`](super::MAX_DIMENSION), or the points
    /// would have no coordinates or more than 2^26.
    pub fn new(dimension: usize, size: u64, rng: &mut dyn Generator) -> Result<Self> {
        check_dimension(dimension)?;
        let most = MOST_COORDINATES / dimension as u64;
        let allowed = format_args!("from 1 to {most} in dimension {dimension}");
        require((1..=most).contains(&size), "the size of a Latin hypercube", size, allowed)?;
        let mut points = vec![0.0; size as usize * dimension];
        for axis in 0..dimension {
            let slices = sample_indices(rng, size, size).expect("the size was checked");
            for (x, slice) in points[axis..].iter_mut().step_by(dimension).zip(slices) {
                // Rounding must not carry a point into the next slice.
                let within = open_uniform(rng).min(1.0 - size as f64 * 2.0 * f64::EPSILON);
                *x = (slice as f64 + within) / size as f64;
            }
        }
        Ok(Self { dimension, points })
    }
}

impl PointSet for LatinHypercube {
    fn dimension(&self) -> usize {
        self.dimension
    }

    fn size(&self) -> u64 {
        (self.points.len() / self.dimension) as u64
    }

    fn fill(&self, first: u64, out: &mut [f64]) {
        check_request(self, first, out);
        out.copy_from_slice(&self.points[first as usize * self.dimension..][..out.len()]);
    }
}
