//! Probabilities that stay meaningful below the range of `f64`.

use std::f64::consts::LN_10;
use std::fmt;

/// A tail probability, held as its logarithm so that 1e-5000 is not 0.
///
/// ```
/// use sim_tests::PValue;
///
/// assert_eq!(PValue::new(0.03125).to_string(), "0.0312");
/// assert_eq!(PValue::from_ln(-10_000.0).to_string(), "1.1e-4343");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct PValue {
    ln: f64,
}

impl PValue {
    /// No surprise at all.
    pub const ONE: Self = Self { ln: 0.0 };

    /// From a probability. Rounding errors past 0 or 1 are clamped.
    pub fn new(probability: f64) -> Self {
        Self::from_ln(probability.clamp(0.0, 1.0).ln())
    }

    /// From a natural logarithm. A bound above 1 is clamped.
    pub fn from_ln(ln: f64) -> Self {
        debug_assert!(!ln.is_nan(), "a p-value is NaN");
        Self { ln: ln.min(0.0) }
    }

    /// The probability, which is 0 below about 1e-323.
    pub fn get(self) -> f64 {
        self.ln.exp()
    }

    /// The natural logarithm.
    pub fn ln(self) -> f64 {
        self.ln
    }

    /// The logarithm to base 10.
    pub fn log10(self) -> f64 {
        self.ln / LN_10
    }

    /// Pays for being the smallest of `looks` p-values. Bonferroni's bound holds
    /// however they depend on each other.
    #[must_use]
    pub fn among(self, looks: f64) -> Self {
        Self::from_ln(self.ln + looks.max(1.0).ln())
    }

    /// The smaller of the two.
    #[must_use]
    pub fn min(self, other: Self) -> Self {
        Self { ln: self.ln.min(other.ln) }
    }

    /// The two-sided p-value from a statistic's two tails.
    pub fn two_sided(lower: Self, upper: Self) -> Self {
        lower.min(upper).among(2.0)
    }
}

impl fmt::Display for PValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let log10 = self.log10();
        let text = if log10 >= -3.0 {
            format!("{:.4}", self.get())
        } else if log10 == f64::NEG_INFINITY {
            "0".into()
        } else if log10 < -1e6 {
            format!("10^({log10:.2e})")
        } else {
            // The shift rounds 9.96e-5 to 1.0e-4, not to 10.0e-5.
            let exponent = (log10 - 0.995f64.log10()).floor();
            format!("{:.1}e{exponent}", 10f64.powf(log10 - exponent))
        };
        f.pad(&text)
    }
}
