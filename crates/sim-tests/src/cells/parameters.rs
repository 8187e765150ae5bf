//! Checking parameters, and writing them into a test's name.

use sim_rng::spec::{Spec, SpecError};
use std::fmt::Display;
use std::ops::RangeInclusive;

/// The error for a parameter of the test `name`.
pub(crate) fn invalid(name: &str, key: &str, reason: impl Display) -> SpecError {
    SpecError::Value { name: name.into(), key: key.into(), reason: reason.to_string() }
}

/// Passes on `value` if it is `allowed`.
pub(crate) fn within<T: PartialOrd + Display>(
    name: &str,
    key: &str,
    value: T,
    allowed: RangeInclusive<T>,
) -> Result<T, SpecError> {
    if allowed.contains(&value) {
        return Ok(value);
    }
    let (low, high) = allowed.into_inner();
    Err(invalid(name, key, format!("{value} is not between {low} and {high}")))
}

/// The parameter `overlap`.
pub(crate) fn overlap(spec: &Spec) -> Result<bool, SpecError> {
    let words = [("yes", true), ("no", false), ("true", true), ("false", false)];
    Ok(spec.choice("overlap", &words)?.unwrap_or(false))
}

/// A test's name, growing by its parameters.
#[derive(Clone, Debug)]
pub(crate) struct Name(String);

impl Name {
    pub fn new(test: &str) -> Self {
        Self(test.into())
    }

    pub fn with(self, key: &str, value: impl Display) -> Self {
        let separator = if self.0.contains(':') { ',' } else { ':' };
        Self(format!("{}{separator}{key}={value}", self.0))
    }

    pub fn with_any(self, key: &str, value: Option<impl Display>) -> Self {
        match value {
            Some(value) => self.with(key, value),
            None => self,
        }
    }
}

impl From<Name> for String {
    fn from(name: Name) -> Self {
        name.0
    }
}
