//! The seeds of a combinator's parts.
//!
//! With one part, the seed is that part's. With several, it is one integer for each, or a
//! single one from which they all derive, so that two copies of a generator differ.

use super::request::Request;
use super::{AnyGenerator, CatalogError, Entry, Seed, build, default_seed, find, random_seed};
use crate::{Generator, ParameterError, SplitMix64};
use alloc::format;
use alloc::vec::Vec;

const SEVERAL_SEEDS: &str = "0 to 2^64-1, or one seed for each part";
/// The parameters of a combinator that name a generator.
const PART_KEYS: [&str; 4] = ["a", "b", "of", "by"];

impl Entry {
    pub(crate) const fn of_one_part(self, example_seed: u64) -> Self {
        self.seeded("those of its part", example_seed)
            .seed_from(|request| default_seed(&request.nested("of")?))
    }

    pub(crate) const fn of_several_parts(self) -> Self {
        self.seeded(SEVERAL_SEEDS, 1).seed_from(|request| {
            for key in PART_KEYS.into_iter().filter(|key| request.spec.text(key).is_some()) {
                if default_seed(&request.nested(key)?)?.is_some() {
                    return Ok(Some(1.into()));
                }
            }
            Ok(None)
        })
    }
}

/// The generator under the key `of`.
pub(crate) fn only(request: &Request<'_>) -> Result<AnyGenerator, CatalogError> {
    let spec = request.nested("of")?;
    build(&spec, default_seed(&spec)?.and(Some(request.seed)))
}

/// The generators under `keys`.
pub(crate) fn several<const N: usize>(
    request: &Request<'_>,
    keys: [&str; N],
) -> Result<[AnyGenerator; N], CatalogError> {
    let words = request.seed.words();
    if words.len() != 1 && words.len() != N {
        let problem =
            format!("has {} words, but must have 1, or {N}: one for each part", words.len());
        return Err(ParameterError::new("the seed", problem).into());
    }
    let mut spread =
        if words.len() == 1 { Some(SplitMix64::new(request.seed_u64()?)) } else { None };
    let mut parts = Vec::new();
    for (i, key) in keys.into_iter().enumerate() {
        let spec = request.nested(key)?;
        let seed = match spread.as_mut().map(Generator::next_value) {
            None => default_seed(&spec)?.map(|_| Seed::from(words[i].clone())),
            // It takes any seed, and a search would build it again at every level of nesting.
            Some(bits) if find(spec.name())?.seeds == SEVERAL_SEEDS => {
                default_seed(&spec)?.map(|_| bits.into())
            }
            Some(bits) => random_seed(&spec, bits)?,
        };
        parts.push(build(&spec, seed.as_ref())?);
    }
    Ok(parts.try_into().expect("there is a part for each key"))
}
