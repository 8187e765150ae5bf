//! Arguments that several commands share.

pub(crate) mod generator;

use num_traits::ToPrimitive;
use sim_rng::spec::parse_integer;
use std::ops::RangeInclusive;

/// A value parser for a count within `allowed`, written in any integer notation.
pub(crate) fn count_in(
    allowed: RangeInclusive<u64>,
) -> impl Fn(&str) -> Result<u64, String> + Clone + Send + Sync {
    move |text| {
        let value = parse_integer(text).map_err(|error| error.to_string())?;
        let count = value.to_u64().filter(|count| allowed.contains(count));
        count.ok_or_else(|| match *allowed.end() {
            u64::MAX => format!("it must be at least {}, and below 2^64", allowed.start()),
            end => format!("it must be between {} and {end}", allowed.start()),
        })
    }
}
