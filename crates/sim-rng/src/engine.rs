//! The little that a generator has to write: a step, and perhaps a faster way to take many.
//! [`generator_from_engine`] derives the public traits from that.

use crate::{Generator, Resolution, words};

/// The largest `f64` below 1.
pub(crate) const BELOW_ONE: f64 = 1.0 - f64::EPSILON / 2.0;

pub(crate) trait Engine {
    fn range(&self) -> Resolution;

    fn step(&mut self) -> u64;

    /// A step, for a generator whose values may be wider than 64 bits.
    #[inline]
    fn wide_step(&mut self) -> u128 {
        self.step().into()
    }

    /// Takes a step for each element. `map` is inlined into the SIMD kernel, if there is one.
    #[inline]
    fn fill<T>(&mut self, out: &mut [T], map: impl Fn(u64) -> T + Copy) {
        out.fill_with(|| map(self.step()));
    }

    #[inline(always)]
    fn scale(&self) -> Scale {
        Scale::of(self.range())
    }
}

/// How a value becomes a uniform.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scale {
    /// Drop low bits, and multiply.
    Times { shift: u32, factor: f64 },
    /// Divide, and stay below 1 where that rounds up.
    Over(f64),
}

impl Scale {
    #[inline(always)]
    pub fn of(resolution: Resolution) -> Self {
        let denominator = resolution.denominator();
        if denominator.is_power_of_two() {
            let shift = denominator.ilog2().saturating_sub(53);
            let exponent = u64::from(1023 - (denominator.ilog2() - shift));
            Self::Times { shift, factor: f64::from_bits(exponent << 52) }
        } else {
            Self::Over(denominator as u64 as f64)
        }
    }

    #[inline(always)]
    pub fn apply(self, value: u64) -> f64 {
        match self {
            Self::Times { shift, factor } => (value >> shift) as f64 * factor,
            Self::Over(denominator) => below_one(value as f64 / denominator),
        }
    }
}

#[inline(always)]
pub(crate) fn below_one(u: f64) -> f64 {
    if u < BELOW_ONE { u } else { BELOW_ONE }
}

#[inline(always)]
pub(crate) fn fill_uniform(engine: &mut impl Engine, out: &mut [f64]) {
    // A kernel for each case keeps the choice out of the loop.
    match engine.scale() {
        Scale::Times { shift, factor } => {
            engine.fill(out, move |value| Scale::Times { shift, factor }.apply(value));
        }
        Scale::Over(by) => engine.fill(out, move |value| Scale::Over(by).apply(value)),
    }
}

#[inline(always)]
pub(crate) fn fill_bytes(engine: &mut (impl Engine + Generator), out: &mut [u8]) {
    let tail = match engine.range() {
        Resolution::U64 => {
            let (words, tail) = out.as_chunks_mut();
            engine.fill(words, u64::to_le_bytes);
            tail
        }
        Resolution::U32 => {
            let (words, tail) = out.as_chunks_mut();
            engine.fill(words, |value| (value as u32).to_le_bytes());
            tail
        }
        _ => return words::fill_bytes(engine, out),
    };
    words::fill_tail(tail, || engine.step());
}

/// Implements [`Generator`] and `rand_core` for an [`Engine`].
macro_rules! generator_from_engine {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> $crate::Generator for $type {
            #[inline]
            fn resolution(&self) -> $crate::Resolution {
                $crate::engine::Engine::range(self)
            }

            #[inline]
            fn next_value(&mut self) -> u64 {
                $crate::engine::Engine::step(self)
            }

            #[inline]
            fn next_wide_value(&mut self) -> u128 {
                $crate::engine::Engine::wide_step(self)
            }

            #[inline]
            fn uniform(&mut self) -> f64 {
                $crate::engine::Engine::scale(self).apply($crate::engine::Engine::step(self))
            }

            fn fill_values(&mut self, out: &mut [u64]) {
                $crate::engine::Engine::fill(self, out, |value| value);
            }

            fn fill_uniform(&mut self, out: &mut [f64]) {
                $crate::engine::fill_uniform(self, out);
            }
        }

        $crate::words::rng_from_values!([$($generics)*] $type, $crate::engine::fill_bytes);
    };
    ($type:ty) => {
        $crate::engine::generator_from_engine!([] $type);
    };
}
pub(crate) use generator_from_engine;

/// Implements `SeedableRng` by `new(u64)`, for a generator whose state is spread from one word.
macro_rules! seedable_from_u64 {
    ($type:ty) => {
        impl rand_core::SeedableRng for $type {
            type Seed = [u8; 8];

            fn from_seed(seed: [u8; 8]) -> Self {
                Self::new(u64::from_le_bytes(seed))
            }

            fn seed_from_u64(seed: u64) -> Self {
                Self::new(seed)
            }
        }
    };
}
pub(crate) use seedable_from_u64;
