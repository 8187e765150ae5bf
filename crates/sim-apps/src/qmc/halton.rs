//! Halton points.

use super::points::{PointSet, check_dimension, check_request};
use crate::Result;
use sim_rng::Generator;

/// The first 2^32 points of Halton's sequence, from the origin.
///
/// Coordinate `j` of point `i` mirrors the digits of `i`, in the base of the `j`th prime, about
/// the radix point. Any number of points will do. Past about ten dimensions, neighbouring
/// coordinates rise together for long stretches unless they are scrambled.
#[derive(Clone, Debug, PartialEq)]
pub struct Halton {
    axes: Vec<Axis>,
}

#[derive(Clone, Debug, PartialEq)]
struct Axis {
    base: u32,
    /// For each place from the first, the `(a, c)` that turn a digit `d` into `a d + c`.
    maps: Vec<(u32, u32)>,
    /// Where a point lies within the last place.
    offset: f64,
}

impl Halton {
    /// The plain sequence.
    ///
    /// # Errors
    ///
    /// If `dimension` is not from 1 to [`MAX_DIMENSION`](super::MAX_DIMENSION).
    pub fn new(dimension: usize) -> Result<Self> {
        check_dimension(dimension)?;
        let primes = (2_u32..).filter(|n| (2..=n.isqrt()).all(|factor| n % factor != 0));
        let axis = |base: u32| {
            let places = (1_u64 << 51).ilog(base.into()) as usize;
            Axis { base, maps: vec![(1, 0); places], offset: 0.0 }
        };
        Ok(Self { axes: primes.take(dimension).map(axis).collect() })
    }

    /// The sequence with the digits of each place under a random linear permutation. Each point
    /// is uniform on the cube, and no coordinate is 0.
    #[must_use]
    pub fn scrambled(&self, rng: &mut dyn Generator) -> Self {
        let mut below =
            |bound: u32| ((u128::from(rng.next_u64()) * u128::from(bound)) >> 64) as u32;
        let scramble = |&Axis { base, ref maps, .. }| {
            let maps = maps.iter().map(|_| (1 + below(base - 1), below(base))).collect();
            Axis { base, maps, offset: 0.5 }
        };
        Self { axes: self.axes.iter().map(scramble).collect() }
    }
}

impl Axis {
    /// Counts up from `first`, and changes only the digits that a carry reaches.
    fn fill<'a>(&self, first: u64, out: impl Iterator<Item = &'a mut f64>) {
        let (base, mut rest) = (u64::from(self.base), first);
        let scale = base.pow(self.maps.len() as u32);
        let (mut weight, mut sum, mut places) = (scale, 0, Vec::new());
        for &(a, c) in &self.maps {
            let (digit, a) = (rest % base, u64::from(a));
            let image = (a * digit + u64::from(c)) % base;
            (rest, weight) = (rest / base, weight / base);
            sum += image * weight;
            places.push((digit, image, a, weight));
        }
        for x in out {
            *x = (sum as f64 + self.offset) / scale as f64;
            for (digit, image, a, weight) in &mut places {
                let next = if *image + *a < base { *image + *a } else { *image + *a - base };
                sum = sum + next * *weight - *image * *weight;
                (*digit, *image) = (if *digit + 1 < base { *digit + 1 } else { 0 }, next);
                if *digit != 0 {
                    break;
                }
            }
        }
    }
}

impl PointSet for Halton {
    fn dimension(&self) -> usize {
        self.axes.len()
    }

    fn size(&self) -> u64 {
        1 << 32
    }

    fn fill(&self, first: u64, out: &mut [f64]) {
        check_request(self, first, out);
        for (place, axis) in self.axes.iter().enumerate() {
            axis.fill(first, out.iter_mut().skip(place).step_by(self.axes.len()));
        }
    }
}
