//! The interface that every generator shares.

use crate::Resolution;
use rand_core::Rng;

/// A source of integers in a known range, and of uniforms derived from them.
///
/// One step of the generator gives one *value*. [`next_value`](Self::next_value)
/// and [`uniform`](Self::uniform) each take one step, and the fills take one for
/// each element, so any mix of them walks one sequence. The [`Rng`] methods give
/// full random words, for which a narrow generator takes several steps.
pub trait Generator: Rng {
    /// The range of [`next_value`](Self::next_value).
    fn resolution(&self) -> Resolution;

    /// The next value. A generator wider than 64 bits gives it scaled to 64.
    fn next_value(&mut self) -> u64;

    /// The next value in full, for a generator that may be wider than 64 bits.
    fn next_wide_value(&mut self) -> u128 {
        self.next_value().into()
    }

    /// The next value as a uniform in `[0, 1)`.
    fn uniform(&mut self) -> f64;

    /// Fills `out` with the next values.
    fn fill_values(&mut self, out: &mut [u64]) {
        out.fill_with(|| self.next_value());
    }

    /// Fills `out` with the next values as uniforms.
    fn fill_uniform(&mut self, out: &mut [f64]) {
        out.fill_with(|| self.uniform());
    }
}
