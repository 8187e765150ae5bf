//! The commands of sim-theory.

mod equidistribution;
mod factoring;
mod lattice_plots;
mod period;
mod roots;
mod search;
mod spectral;

use super::Context;
use crate::Output;
use crate::shard::JobKind;
use anyhow::Result;
use num_bigint::BigUint;
use sim_rng::spec::parse_integer;
use sim_theory::Short;

/// The jobs here that `sim merge` can finish.
pub(crate) const JOBS: &[JobKind] = &[JobKind::of::<search::SearchJob>()];

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    Period(period::Args),
    Roots(roots::Args),
    Spectral(spectral::Args),
    Search(search::Args),
}

impl Command {
    pub(crate) fn run(self, context: Context) -> Result<Output> {
        match self {
            Self::Period(args) => args.run(),
            Self::Roots(args) => args.run(),
            Self::Spectral(args) => args.run(context),
            Self::Search(args) => args.run(context),
        }
    }
}

/// A value parser for an integer of any size that is not negative.
fn natural(text: &str) -> Result<BigUint, String> {
    let value = parse_integer(text).map_err(|error| error.to_string())?;
    value.try_into().map_err(|_| "it must not be negative".into())
}

/// A number, with its size in powers of two where the digits do not show it at a glance.
fn with_size(number: &BigUint) -> String {
    let short = Short(number);
    match (short.in_powers_of_two(), number.bits()) {
        (Some(powers), ..=128) => format!("{number} = {powers}"),
        (Some(powers), _) => powers,
        (None, ..=40) => number.to_string(),
        (None, _) => format!("{short}, about 2^{:.2}", short.log2()),
    }
}

fn strings<'a, T: ToString + 'a>(numbers: impl IntoIterator<Item = &'a T>) -> Vec<String> {
    numbers.into_iter().map(T::to_string).collect()
}
