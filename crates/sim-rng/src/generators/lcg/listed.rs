//! The congruential generators of the catalogue.

use super::{Affine, Lcg};
use crate::catalog::listing::*;

const PARAMETERS: &[Parameter] = &[
    Parameter::required("a", "the multiplier"),
    Parameter::optional("c", "the increment", "0"),
    Parameter::required("m", "the modulus, up to 2^128"),
];
const CPP_SEEDS: &str = "any 64-bit integer, reduced as in C++";

pub const ENTRIES: &[Entry] = &[
    Entry::new("lcg", Advice::Depends, "linear congruential: x = a x + c mod m", build)
        .taking(PARAMETERS, "lcg:a=5,c=1,m=16")
        .described_by(describe)
        .gives("m values", "up to m")
        .seeded("0 to m-1", 1)
        .jumping(),
    Entry::new("minstd", Advice::Avoid, "16807 x mod 2^31-1, C++'s minstd_rand0", |request| {
        Ok(jumping(Lcg::minstd(request.seed_as_c_long()?)))
    })
    .gives("1 to 2^31-2", "2^31-2")
    .seeded(CPP_SEEDS, 1)
    .jumping(),
    Entry::new("minstd48271", Advice::Avoid, "48271 x mod 2^31-1, C++'s minstd_rand", |request| {
        Ok(jumping(Lcg::minstd48271(request.seed_as_c_long()?)))
    })
    .gives("1 to 2^31-2", "2^31-2")
    .seeded(CPP_SEEDS, 1)
    .jumping(),
    Entry::new("drand48", Advice::Avoid, "the C library's srand48 and drand48", |request| {
        Ok(jumping(Lcg::drand48(request.seed_as_c_long()? as i64)))
    })
    .gives("48 bits", "2^48")
    .seeded("any 64-bit integer, of which 32 bits count", 1)
    .jumping(),
    Entry::new("randu", Advice::Avoid, "65539 x mod 2^31: triples lie on 15 planes", |request| {
        Ok(jumping(Lcg::randu(request.seed_in(1..=(1 << 31) - 1)?)?))
    })
    .gives("31 bits", "2^29")
    .seeded("1 to 2^31-1, best odd", 1)
    .jumping(),
    Entry::new("lehmer", Advice::Avoid, "Lehmer's original, 23 x mod 10^8+1", |request| {
        preset(request, 23, 0, 100_000_001)
    })
    .gives("1 to 10^8", "5882352")
    .seeded("1 to 10^8", 1)
    .jumping(),
    Entry::new("lcg69069", Advice::Avoid, "69069 x + 1 mod 2^32", |request| {
        preset(request, 69_069, 1, 1 << 32)
    })
    .gives("32 bits", "2^32")
    .seeded("0 to 2^32-1", 1)
    .jumping(),
    Entry::new("mcg69069", Advice::Avoid, "69069 x mod 2^32, multiplicative", |request| {
        preset(request, 69_069, 0, 1 << 32)
    })
    .gives("32 bits", "2^30")
    .seeded("1 to 2^32-1, best odd", 1)
    .jumping(),
];

fn preset(request: &Request<'_>, a: u128, c: u128, m: u128) -> Result<Built, CatalogError> {
    let seed = request.seed_in(u128::from(c == 0)..=m - 1)?;
    Ok(jumping(Lcg::new(a, c, m)?.with_seed(seed)?))
}

/// `a`, `c`, `m` and the seed.
pub fn parameters(request: &Request<'_>) -> Result<[BigUint; 4], CatalogError> {
    let m = request.modulus("m")?;
    let (a, c, seed) =
        (request.residue("a", &m)?, request.residue("c", &m)?, request.seed_below(&m)?);
    Ok([a, c, m, seed])
}

fn describe(request: &Request<'_>) -> Result<Recurrence, CatalogError> {
    let [a, c, m, state] = parameters(request)?;
    Ok(Recurrence::Lcg { a, c, m, state })
}

fn build(request: &Request<'_>) -> Result<Built, CatalogError> {
    let [a, c, m, seed] = parameters(request)?;
    let m = Modulus { max: runnable(&m, 128)? };
    Ok(jumping(Lcg::at(low_u128(&a), low_u128(&c), m, low_u128(&seed))))
}

impl From<&Lcg> for Recurrence {
    fn from(rng: &Lcg) -> Self {
        let Affine { a, c, m } = rng.map;
        Self::Lcg {
            a: a.into(),
            c: c.into(),
            m: BigUint::from(m.max) + 1u8,
            state: rng.state.into(),
        }
    }
}
