//! Confidence levels and their critical values.

use crate::error::{Result, require};
use sim_dist::least_double;
use statrs::function::{beta::beta_reg, erf::erfc_inv};
use std::f64::consts::SQRT_2;
use std::fmt;

/// The share of intervals that are to cover the truth. The default is 0.95.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(feature = "serde", serde(transparent))]
pub struct Confidence(f64);

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Confidence {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
        Self::new(f64::deserialize(from)?).map_err(serde::de::Error::custom)
    }
}

impl Confidence {
    /// The level `level`, which lies strictly between 0 and 1.
    ///
    /// # Errors
    ///
    /// If it does not.
    pub fn new(level: f64) -> Result<Self> {
        require(level > 0.0 && level < 1.0, "the confidence", level, "between 0 and 1, as 0.95")?;
        Ok(Self(level))
    }

    /// The level, between 0 and 1.
    pub fn level(self) -> f64 {
        self.0
    }

    /// The probability of a miss on one side.
    pub(crate) fn tail(self) -> f64 {
        (1.0 - self.0) / 2.0
    }

    /// The two-sided critical value of the normal distribution: 1.96 at the default level.
    pub fn z(self) -> f64 {
        SQRT_2 * erfc_inv(1.0 - self.0)
    }

    /// The two-sided critical value of Student's t, or NaN with no degrees of freedom.
    pub fn t(self, degrees_of_freedom: u64) -> f64 {
        let df = degrees_of_freedom as f64;
        match degrees_of_freedom {
            0 => f64::NAN,
            // The incomplete beta function loses digits as its parameters grow.
            1..1000 => least_double(0.0, 1e18, &|t| {
                beta_reg(df / 2.0, 0.5, df / (df + t * t)) <= 1.0 - self.0
            }),
            // Abramowitz and Stegun, 26.7.5.
            _ => {
                let z = self.z();
                let s = z * z;
                let g1 = (s + 1.0) / 4.0;
                let g2 = ((5.0 * s + 16.0) * s + 3.0) / 96.0;
                let g3 = (((3.0 * s + 19.0) * s + 17.0) * s - 15.0) / 384.0;
                let g4 = ((((79.0 * s + 776.0) * s + 1482.0) * s - 1920.0) * s - 945.0) / 92160.0;
                z * (1.0 + (g1 + (g2 + (g3 + g4 / df) / df) / df) / df)
            }
        }
    }
}

impl Default for Confidence {
    fn default() -> Self {
        Self(0.95)
    }
}

/// Shows the level as a percentage.
impl fmt::Display for Confidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}%", (self.0 * 1e14).round() / 1e12)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn critical_values_agree_with_scipy() {
        for (level, z) in
            [(0.5, 0.6744897501960817), (0.95, 1.959963984540054), (0.999999, 4.8916384756929325)]
        {
            assert!((Confidence(level).z() / z - 1.0).abs() < 1e-12, "{level}");
        }
        for (level, df, t) in [
            (0.95, 1, 12.706204736174694),
            (0.999999, 2, 999.9992499854659),
            (0.5, 9, 0.7027221467513264),
            (0.99, 30, 2.7499956535672254),
            (0.95, 999, 1.9623414611334493),
            (0.999999, 1_000, 4.922289523423825),
            (0.95, 1_000_000_000_000, 1.9599639845424262),
        ] {
            let found = Confidence(level).t(df);
            assert!((found / t - 1.0).abs() < 1e-10, "{level}, {df}: {found}");
        }
    }

    #[test]
    fn levels_outside_the_unit_interval_are_refused() {
        for level in [0.0, 1.0, 95.0, -0.5, f64::NAN] {
            assert!(Confidence::new(level).is_err());
        }
        assert_eq!(Confidence(0.999).to_string(), "99.9%");
    }
}
