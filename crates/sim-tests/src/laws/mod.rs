//! The laws of test statistics, with both tails accurate in logarithms however far out.
//!
//! Arguments are not checked: NaN, or a parameter outside its stated range, gives a meaningless
//! result or a panic.
//!
//! ```
//! use sim_tests::laws;
//!
//! assert_eq!(laws::normal(1.96).two_sided().to_string(), "0.0500");
//! assert_eq!(laws::normal(100.0).upper.to_string(), "1.3e-2174");
//!
//! let die = laws::Pearson::uniform(&[16, 18, 16, 14, 12, 24]).unwrap();
//! assert_eq!(die.p_value.to_string(), "0.4014");
//! ```

mod anderson_darling;
mod beta;
#[doc(hidden)]
pub mod calibration;
mod gamma;
mod kolmogorov;
mod pearson;
mod pearson_tail;
mod skewed;
mod special;

pub use anderson_darling::anderson_darling;
pub use beta::{beta, binomial};
pub use gamma::{chi_square, gamma, normal, poisson};
pub use kolmogorov::kolmogorov_smirnov;
pub use pearson::Pearson;
pub(crate) use pearson_tail::quadratic_form_tail;
pub(crate) use skewed::{skewed_two_sided, textbook_above};
pub(crate) use special::{ln_add, ln_binomial_mass, ln_choose, ln_factorial, polynomial};

use crate::PValue;

/// The two tails of a law at an observed value. Both include that value, so for a
/// discrete law they add up to more than 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tails {
    /// The chance of this value or a smaller one.
    pub lower: PValue,
    /// The chance of this value or a larger one.
    pub upper: PValue,
}

impl Tails {
    /// Twice the smaller tail.
    pub fn two_sided(self) -> PValue {
        PValue::two_sided(self.lower, self.upper)
    }

    /// Of a continuous law, from the logarithm of its upper tail.
    pub(crate) fn from_ln_upper(ln: f64) -> Self {
        let upper = PValue::from_ln(ln);
        Self { lower: PValue::from_ln(special::ln_complement(upper.ln())), upper }
    }

    /// Of a continuous law, from the logarithm of its lower tail.
    pub(crate) fn from_ln_lower(ln: f64) -> Self {
        Self::from_ln_upper(ln).mirrored()
    }

    /// Of the negated statistic.
    pub(crate) fn mirrored(self) -> Self {
        Self { lower: self.upper, upper: self.lower }
    }
}

#[cfg(test)]
mod tests;
