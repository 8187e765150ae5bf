//! The set of values that a source can give.

use core::fmt;

/// The integers `min..=max` that a source gives, all equally likely if it is
/// ideal, and the denominator that turns one into a uniform.
///
/// ```
/// use sim_rng::Resolution;
///
/// let die = Resolution::range(1, 6).unwrap();
/// assert_eq!((die.count(), die.bits()), (6, 2));
/// assert_eq!(Resolution::of_bits(4).to_uniform(4), 0.25);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Resolution {
    min: u64,
    max: u64,
    denominator: u128,
}

impl Resolution {
    /// Full 32-bit words.
    pub const U32: Self = Self::of_bits(32);
    /// Full 64-bit words.
    pub const U64: Self = Self::of_bits(64);

    /// The integers below `2^bits`.
    ///
    /// # Panics
    ///
    /// If `bits` is not in `1..=64`.
    #[inline]
    pub const fn of_bits(bits: u32) -> Self {
        assert!(bits >= 1 && bits <= 64, "a value has 1 to 64 bits");
        Self { min: 0, max: u64::MAX >> (64 - bits), denominator: 1 << bits }
    }

    /// The integers `min..=max`, with uniforms `value / (max + 1)`, or `None`
    /// if `min > max`.
    #[inline]
    pub const fn range(min: u64, max: u64) -> Option<Self> {
        if min > max {
            return None;
        }
        Some(Self { min, max, denominator: max as u128 + 1 })
    }

    /// The same integers, with uniforms `value / denominator`, or `None` if
    /// that could exceed 1.
    #[inline]
    pub const fn with_denominator(self, denominator: u128) -> Option<Self> {
        if denominator == 0 || denominator < self.max as u128 {
            return None;
        }
        Some(Self { denominator, ..self })
    }

    /// The smallest value.
    #[inline]
    pub const fn min(self) -> u64 {
        self.min
    }

    /// The largest value.
    #[inline]
    pub const fn max(self) -> u64 {
        self.max
    }

    /// What a value is divided by to give a uniform.
    #[inline]
    pub const fn denominator(self) -> u128 {
        self.denominator
    }

    /// How many different values there are: from 1 to 2^64.
    #[inline]
    pub const fn count(self) -> u128 {
        (self.max - self.min) as u128 + 1
    }

    /// The whole bits in one value: the floor of `log2(count)`.
    #[inline]
    pub const fn bits(self) -> u32 {
        self.count().ilog2()
    }

    /// Whether the count is a power of two, so that `value - min` is a string of fair bits.
    #[inline]
    pub const fn is_binary(self) -> bool {
        self.count().is_power_of_two()
    }

    /// `value / denominator`, rounded. Beyond 53 bits that can be 1, which a generator never gives.
    #[inline]
    pub fn to_uniform(self, value: u64) -> f64 {
        value as f64 / self.denominator as f64
    }
}

impl fmt::Display for Resolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.min == 0 && self.is_binary() && self.bits() > 0 {
            write!(f, "{}-bit integers", self.bits())
        } else {
            write!(f, "integers from {} to {}", self.min, self.max)
        }
    }
}
