//! Tail bounds that hold for any sample size, however far out.
//!
//! Most are test martingales. Stakes on each new value that rest only on the past give a capital
//! that is a supermartingale if the source is ideal. By Ville's inequality it ever grows by a
//! factor K with chance at most 1 / K. The best of several stakes takes a Bonferroni correction.

use crate::battery::state::state;
use crate::{PValue, laws};

/// The stakes are plus and minus 2^(j/2) for j in this range.
const STAKES: std::ops::Range<i32> = -50..11;

/// From the logarithm of the capital as a function of the stake.
fn best_bet(ln_capital: impl Fn(f64) -> f64) -> PValue {
    let stakes = STAKES.map(|j| (f64::from(j) / 2.0).exp2());
    let best = stakes.flat_map(|stake| [ln_capital(stake), ln_capital(-stake)]).fold(0.0, f64::max);
    PValue::from_ln(-best).among(2.0 * STAKES.len() as f64)
}

/// A sum of terms that each have mean 0 given the past.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gain {
    pub total: f64,
    /// The sum of the terms' variances, each given the past.
    pub variance: f64,
    /// No term can be larger than this in size.
    pub bound: f64,
}

state!(Gain, s: s.total, s.variance, s.bound);
state!(Tosses, s: s.heads, s.count);

impl Gain {
    /// For `count` Hamming weights of `bits` fair bits. `squares` sums the squares of twice their
    /// distances from the mean.
    pub fn of_weight_spread(squares: u64, count: u64, bits: u32) -> Self {
        let (count, bits) = (count as f64, f64::from(bits));
        let bound = bits * (bits - 1.0);
        Self { total: squares as f64 - count * bits, variance: 2.0 * count * bound, bound }
    }

    /// Two-sided, by Bennett's bound on each term's moment generating function, as in Freedman's
    /// inequality.
    pub fn p_value(gains: &[Self]) -> PValue {
        best_bet(|stake| {
            let ln_capital = |gain: &Self| {
                let scaled = stake.abs() * gain.bound;
                stake * gain.total - gain.variance * (scaled.exp_m1() - scaled) / gain.bound.powi(2)
            };
            gains.iter().filter(|gain| gain.variance > 0.0).map(ln_capital).sum()
        })
    }

    /// The total in standard deviations.
    pub fn z(gains: &[Self]) -> f64 {
        let variance: f64 = gains.iter().map(|gain| gain.variance).sum();
        let total: f64 = gains.iter().map(|gain| gain.total).sum();
        if variance > 0.0 { total / variance.sqrt() } else { 0.0 }
    }
}

/// Two-sided, for `count` events whose chances, each given the past, add up to `expected`.
pub(super) fn events(count: f64, expected: f64) -> PValue {
    best_bet(|stake| stake * count - expected * stake.exp_m1())
}

/// For `count` or more events in `trials`, each with at most `chance` given the past.
pub(super) fn at_least(count: u64, trials: u64, chance: f64) -> PValue {
    if count as f64 <= trials as f64 * chance || chance >= 1.0 {
        return PValue::ONE;
    }
    laws::binomial(trials, chance, count).upper
}

/// Tosses of a coin that should be fair.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Tosses {
    pub heads: u64,
    pub count: u64,
}

impl Tosses {
    /// Exact and two-sided.
    pub fn p_value(self) -> PValue {
        match self.count {
            0 => PValue::ONE,
            count => laws::binomial(count, 0.5, self.heads).two_sided(),
        }
    }

    /// The excess of heads in standard deviations.
    pub fn z(self) -> f64 {
        (2.0 * self.heads as f64 - self.count as f64) / (self.count.max(1) as f64).sqrt()
    }

    /// The share of heads as a percentage, with enough digits to tell it from 50.
    pub fn percent(self) -> String {
        let percent = 100.0 * self.heads as f64 / self.count.max(1) as f64;
        let digits = (1.0 - (percent - 50.0).abs().log10().floor()).clamp(0.0, 8.0);
        format!("{percent:.*}%", digits as usize)
    }

    /// The most lopsided of `all`, and its p-value among them.
    pub fn most_uneven<T>(all: impl Iterator<Item = (T, Self)>) -> Option<(T, Self, PValue)> {
        let mut looks = 0.0;
        let sized = all.map(|(label, tosses)| (tosses.z().abs(), label, tosses));
        let (_, label, tosses) =
            sized.inspect(|_| looks += 1.0).max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((label, tosses, tosses.p_value().among(looks)))
    }
}

/// Heads win 1 and tails lose 1, for tosses whose number the data had a say in.
impl From<Tosses> for Gain {
    fn from(Tosses { heads, count }: Tosses) -> Self {
        Self { total: 2.0 * heads as f64 - count as f64, variance: count as f64, bound: 1.0 }
    }
}

impl std::iter::Sum for Tosses {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |a, b| Self {
            heads: a.heads + b.heads,
            count: a.count + b.count,
        })
    }
}

/// The chance that independent fractions of 2^64, uniform on a grid of step `2^-grid_bits`,
/// crowd around 0 as `residuals` do.
pub(super) fn near_zero(residuals: impl Iterator<Item = u64>, grid_bits: u32) -> PValue {
    let mut with_zeros = [0; 65];
    for residual in residuals {
        with_zeros[(residual as i64).unsigned_abs().leading_zeros() as usize] += 1;
    }
    let (trials, mut within) = (with_zeros.iter().sum(), 0);
    let mut best = PValue::ONE;
    for zeros in (2..=64).rev() {
        within += with_zeros[zeros as usize];
        let chance = f64::from(1 - zeros).exp2() + (-f64::from(grid_bits)).exp2();
        best = best.min(at_least(within, trials, chance));
    }
    best.among(63.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bet_is_never_bolder_than_the_exact_law_and_not_much_more_timid() {
        for (mean, count) in [(1e-6, 4), (3.0, 40), (200.0, 0), (200.0, 330), (1e6, 991_000)] {
            let exact = laws::poisson(mean, count).two_sided().ln();
            let bound = events(count as f64, mean).ln();
            assert!(exact <= bound && bound < 0.6 * exact, "{mean} {count}: {bound} {exact}");
        }
        for (count, heads) in [(400, 300), (1_000_000, 495_000)] {
            let exact = Tosses { heads, count }.p_value().ln();
            let total = 2.0 * heads as f64 - count as f64;
            let bound = Gain::p_value(&[Gain { total, variance: count as f64, bound: 1.0 }]).ln();
            assert!(exact <= bound && bound < 0.6 * exact, "{count} {heads}: {bound} {exact}");
        }
    }

    #[test]
    fn residuals_on_a_coarse_grid_are_not_mistaken_for_small_ones() {
        let on_four_points = || (0..400u64).map(|i| i << 62);
        assert_eq!(near_zero(on_four_points(), 2), PValue::ONE);
        assert!(near_zero(on_four_points(), 32).get() < 1e-300);
    }
}
