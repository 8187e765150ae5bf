//! MRG32k3a in the catalogue.

use super::{M1, M2, Mrg32k3a, Mrg32k3a53, ROW1, ROW2};
use crate::catalog::listing::*;

const SEEDS: &str = "1 to 4294944442 for all six words, or the six words";

pub const ENTRIES: &[Entry] = &[
    Entry::new(
        "mrg32k3a",
        Advice::Recommended,
        "L'Ecuyer's combined MRG, with the streams of RngStreams; the default",
        |request| Ok(jumping(seeded(request)?)),
    )
    .gives("1 to 2^32-209", "about 2^191")
    .seeded(SEEDS, 12_345)
    .jumping(),
    Entry::new(
        "mrg32k3a-53",
        Advice::Recommended,
        "the same with 53-bit uniforms, from two steps each",
        |request| Ok(jumping(Mrg32k3a53::new(seeded(request)?))),
    )
    .gives("53 bits", "about 2^190")
    .seeded(SEEDS, 12_345)
    .jumping(),
];

fn seeded(request: &Request<'_>) -> Result<Mrg32k3a, CatalogError> {
    Ok(match request.state(6, 32)? {
        Some(words) => Mrg32k3a::from_state(core::array::from_fn(|i| words[i] as u32))?,
        None => Mrg32k3a::new(request.seed_in(1..=M2 as u32 - 1)?)?,
    })
}

impl From<&Mrg32k3a> for Recurrence {
    fn from(rng: &Mrg32k3a) -> Self {
        let parts =
            [(ROW1, M1, rng.first), (ROW2, M2, rng.second)].map(|([a3, a2, a1], m, state)| {
                Self::Mrg { a: widen(&[a1, a2, a3]), m: m.into(), state: widen(&state) }
            });
        Self::Combined { by: Combination::Sum, parts: parts.into() }
    }
}

impl From<&Mrg32k3a53> for Recurrence {
    fn from(rng: &Mrg32k3a53) -> Self {
        let core = Self::from(&rng.clone().into_inner()).into();
        Self::Decimated { core, block: 2, kept: 1 }.scrambled()
    }
}
