//! The options that steer factoring.

use super::natural;
use anyhow::{Result, ensure};
use num_bigint::BigUint;
use sim_theory::factor::Factorer;

const MOST_EFFORT: f64 = 1e6;
const HEADING: &str = "Factoring";

pub(super) const ADVICE: &str =
    "Raise `--effort`, or give factors found elsewhere with `--factors`.";

#[derive(Debug, clap::Args)]
pub(super) struct FactoringArgs {
    /// Divisors of a number that could not be factored; they are checked, not trusted
    #[arg(long, value_name = "N,...", value_delimiter = ',', value_parser = natural, help_heading = HEADING)]
    pub factors: Vec<BigUint>,
    /// How hard to try beyond 2^128, in about seconds of one core
    #[arg(long, value_name = "E", default_value_t = Factorer::DEFAULT_EFFORT, allow_negative_numbers = true, help_heading = HEADING)]
    pub effort: f64,
}

impl FactoringArgs {
    pub fn factorer(&self) -> Result<Factorer> {
        ensure!(
            (0.0..=MOST_EFFORT).contains(&self.effort),
            "--effort must be between 0 and {MOST_EFFORT}, not {}",
            self.effort
        );
        Ok(Factorer::new().effort(self.effort).hints(self.factors.iter().cloned()))
    }
}

/// Adds what to do about a missing factor.
pub(super) fn advised(error: sim_theory::Error) -> anyhow::Error {
    match error {
        sim_theory::Error::Unfactored { .. } => anyhow::anyhow!("{error}. {ADVICE}"),
        _ => error.into(),
    }
}
