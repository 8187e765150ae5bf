//! Lattice rules.

use super::points::{DIGITS, PointSet, check_dimension, check_request, coordinate, random_shift};
use crate::Result;
use crate::error::require;
use sim_rng::simd::Simd;
use sim_rng::{Generator, Lcg};
use sim_theory::factor::Factorer;
use sim_theory::search::{Family, Multiplier, Search};
use sim_theory::spectral::spectral_at;

/// The multipliers that are tried on successive coordinates, and those that are then tried on pairs.
const TRIES: u64 = 4096;
const FINALISTS: usize = 64;
/// The most successive coordinates that are tested, and the farthest apart that a tested pair is.
const SUCCESSIVE: usize = 8;
const FARTHEST: usize = 32;

/// A Korobov lattice rule: point `i` of `n` is `i (1, a, a², ...) / n`, modulo 1.
///
/// Those are the tuples of a linear congruential generator with the multiplier `a`, so the
/// spectral test chooses `a`. Of up to 4,096 multipliers, the 64 with the best least merit on 2 to
/// 8 successive coordinates are also tested on pairs up to 32 apart. Only the whole set is
/// balanced.
#[derive(Clone, Debug, PartialEq)]
pub struct Lattice {
    size: u64,
    multiplier: u64,
    /// For each coordinate, the digits of point 1 and of the shift.
    steps: Vec<u64>,
    shifts: Vec<u64>,
}

impl Lattice {
    /// The rule of `size` points.
    ///
    /// # Errors
    ///
    /// If `dimension` is not from 1 to [`MAX_DIMENSION`](super::MAX_DIMENSION), or `size` is not
    /// a power of two up to 2^32.
    pub fn new(dimension: usize, size: u64) -> Result<Self> {
        check_dimension(dimension)?;
        let holds = size.is_power_of_two() && size <= 1 << 32;
        require(holds, "the size of a lattice rule", size, "a power of two up to 2^32")?;
        let multiplier = best_multiplier(dimension, size).unwrap_or(1);
        let powers = std::iter::successors(Some(1), |power| Some(power * multiplier % size));
        let steps = powers.take(dimension).map(|power| power << (DIGITS - size.ilog2())).collect();
        Ok(Self { size, multiplier, steps, shifts: vec![0; dimension] })
    }

    /// The multiplier `a`.
    pub fn multiplier(&self) -> u64 {
        self.multiplier
    }

    /// The rule under a random shift modulo 1, which makes each point uniform on the cube. No
    /// coordinate is 0.
    #[must_use]
    pub fn shifted(&self, rng: &mut dyn Generator) -> Self {
        Self { shifts: self.steps.iter().map(|_| random_shift(rng)).collect(), ..self.clone() }
    }
}

/// `None` where there is nothing to choose: in one dimension, or with under 8 points.
fn best_multiplier(dimension: usize, size: u64) -> Option<u64> {
    let search = Search::new(&size.into(), Family::Mixed, &mut Factorer::new()).ok()?;
    let search = search.max_dimension(dimension.min(SUCCESSIVE)).ok()?;
    let search = search.tries(TRIES).keep(FINALISTS).ok()?;
    let score = |finalist: &Multiplier| {
        let a = u64::try_from(&finalist.a).ok()?;
        let generator = Lcg::new(a.into(), 1, size.into()).ok()?;
        let mut merits = vec![finalist.merit];
        for lag in 2..dimension.min(FARTHEST + 1) {
            let pair = spectral_at(&generator, &[0_u8.into(), lag.into()]).ok()?;
            merits.push(pair.worst()?.merit().to_f64());
        }
        // In a small rule some pair is as bad for every multiplier, so the next worst decides.
        // Rounding keeps the last bit of a logarithm from deciding.
        let mut merits: Vec<u32> = merits.iter().map(|merit| (merit * 1e6) as u32).collect();
        merits.sort_unstable();
        Some((merits, std::cmp::Reverse(a)))
    };
    Some(search.run().ok()?.iter().filter_map(score).max()?.1.0)
}

impl PointSet for Lattice {
    fn dimension(&self) -> usize {
        self.steps.len()
    }

    fn size(&self) -> u64 {
        self.size
    }

    fn fill(&self, first: u64, out: &mut [f64]) {
        check_request(self, first, out);
        // A group of points is wide enough to fill the vector registers.
        let group = 64_u64.div_ceil(self.steps.len() as u64);
        let point = |i: u64| {
            let axes = self.steps.iter().zip(&self.shifts);
            axes.map(move |(step, shift)| step.wrapping_mul(i).wrapping_add(*shift))
        };
        let mut state: Vec<u64> = (first..first + group).flat_map(point).collect();
        let leaps = self.steps.iter().map(|step| step * group).cycle().take(state.len());
        let leaps: Vec<u64> = leaps.collect();
        Simd::best().run(
            #[inline(always)]
            || {
                for points in out.chunks_mut(leaps.len()) {
                    for ((x, digits), leap) in points.iter_mut().zip(&mut state).zip(&leaps) {
                        *x = coordinate(*digits & ((1 << DIGITS) - 1));
                        *digits = digits.wrapping_add(*leap);
                    }
                }
            },
        );
    }
}
