//! Why a generator could not be made.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::RangeInclusive;

/// Room for the longest primitive trinomial in common use, of degree 132,049.
pub(crate) const LONGEST_LAG: usize = 1 << 18;

/// A parameter or seed that a generator cannot take.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{subject} {problem}")]
pub struct ParameterError {
    subject: &'static str,
    problem: String,
}

impl ParameterError {
    pub(crate) fn new(subject: &'static str, problem: impl Into<String>) -> Self {
        Self { subject, problem: problem.into() }
    }

    pub(crate) fn outside(
        subject: &'static str,
        value: impl Display,
        low: impl Display,
        high: impl Display,
    ) -> Self {
        Self::new(subject, format!("is {value}, but must be from {low} to {high}"))
    }
}

/// `value`, if it lies in `allowed`.
pub(crate) fn within<T: PartialOrd + Display>(
    subject: &'static str,
    value: T,
    allowed: RangeInclusive<T>,
) -> Result<T, ParameterError> {
    if allowed.contains(&value) {
        return Ok(value);
    }
    Err(ParameterError::outside(subject, value, allowed.start(), allowed.end()))
}

/// Checks that `state` has `len` words of at most `max`, not all of them zero.
pub(crate) fn live_state(state: &[u64], len: usize, max: u64) -> Result<(), ParameterError> {
    bounded_state(state, len, max)?;
    if state.iter().all(|&word| word == 0) {
        return Err(all_zero());
    }
    Ok(())
}

/// Checks that `state` has `len` words of at most `max`.
pub(crate) fn bounded_state(state: &[u64], len: usize, max: u64) -> Result<(), ParameterError> {
    if state.len() != len {
        let problem = format!("has {} words, but must have {len}", state.len());
        return Err(ParameterError::new("the state", problem));
    }
    state.iter().try_for_each(|&word| within("a word of the state", word, 0..=max).map(drop))
}

/// `lags` in rising order, if they are all different and from 1 to `longest`.
pub(crate) fn rising_lags(lags: &[usize], longest: usize) -> Result<Vec<usize>, ParameterError> {
    within("the number of lags", lags.len(), 1..=longest)?;
    let mut rising = lags.to_vec();
    rising.sort_unstable();
    rising.iter().try_for_each(|&lag| within("a lag", lag, 1..=longest).map(drop))?;
    match rising.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(ParameterError::new("the lag", format!("{} is given twice", pair[0]))),
        None => Ok(rising),
    }
}

/// Checks the two lags of a lagged generator.
pub(crate) fn two_lags(long: usize, short: usize) -> Result<(), ParameterError> {
    within("the long lag r", long, 2..=LONGEST_LAG)?;
    within("the short lag s", short, 1..=long - 1).map(drop)
}

pub(crate) fn all_zero() -> ParameterError {
    ParameterError::new("the state", "is all zero, and would stay so")
}
