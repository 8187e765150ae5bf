//! The interface that every generator shares.

use crate::Resolution;
use alloc::boxed::Box;
use core::ops::RangeInclusive;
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

    /// An integer in `range`, by inversion from one uniform, as RngStreams draws it.
    ///
    /// Inversion keeps common and antithetic random numbers in step. Its bias is about the
    /// range's length over the resolution's count: for a long range, use `rand`'s `random_range`.
    ///
    /// # Panics
    ///
    /// If `range` is empty.
    fn integer_in(&mut self, range: RangeInclusive<i32>) -> i32 {
        assert!(!range.is_empty(), "the range {range:?} is empty");
        let (low, high) = (i64::from(*range.start()), i64::from(*range.end()));
        (low + ((high - low + 1) as f64 * self.uniform()) as i64) as i32
    }
}

/// The methods of a [`Generator`] that hands every call to another.
macro_rules! forward_generator {
    ($this:ident => $inner:expr) => {
        #[inline]
        fn resolution(&self) -> $crate::Resolution {
            let $this = self;
            $inner.resolution()
        }

        #[inline]
        fn next_value(&mut self) -> u64 {
            let $this = self;
            $inner.next_value()
        }

        #[inline]
        fn next_wide_value(&mut self) -> u128 {
            let $this = self;
            $inner.next_wide_value()
        }

        #[inline]
        fn uniform(&mut self) -> f64 {
            let $this = self;
            $inner.uniform()
        }

        #[inline]
        fn fill_values(&mut self, out: &mut [u64]) {
            let $this = self;
            $inner.fill_values(out);
        }

        #[inline]
        fn fill_uniform(&mut self, out: &mut [f64]) {
            let $this = self;
            $inner.fill_uniform(out);
        }
    };
}
pub(crate) use forward_generator;

impl<G: Generator + ?Sized> Generator for &mut G {
    forward_generator!(this => **this);
}

impl<G: Generator + ?Sized> Generator for Box<G> {
    forward_generator!(this => **this);
}
