//! Tests that go over the whole catalogue, so that a new generator gets them for nothing.

mod known_answers;
mod one_sequence;
mod refusals;
mod saved_states;

use crate::catalog::{self, AnyGenerator, Seed};
use crate::{Generator, SplitMix64};
use alloc::vec::Vec;

/// Parameters that reach code which no entry's example does.
const MORE_EXAMPLES: &[&str] = &[
    "lcg:a=2^32-7,c=2^32-9,m=2^32-5",
    "lcg:a=6364136223846793005,c=1442695040888963407,m=2^64",
    "lcg:a=13891176665706064842,m=2^64-59",
    "lcg:a=0xda942042e4dd58b5,m=2^128",
    "lcg:a=3^70,c=5^50,m=2^127-1",
    "mrg:a=[3,0,0,-1,2^63],m=2^64-59",
    "acorn:order=3,bits=30",
    "lfsr:lags=[1,2,7,128],t=3,l=64",
    "tausworthe:p=521,q=158,t=100,l=17",
    "gfsr:r=89,s=[5,38,70],bits=64",
    "gfsr:r=521,s=[32,100,168],bits=31",
    "lagged-fibonacci:r=55,s=24,op=mul,bits=64",
    "lagged-fibonacci:r=17,s=5,op=add,bits=32",
    "lagged-fibonacci:r=100,s=37,op=rsub,bits=30",
    "swb:r=5,s=2,m=2^64",
    "mwc:a=2^64-742,b=2^64,r=3",
    "mwc:a=6,b=10",
    "switch:a=minstd,b=mt19937,by=lehmer",
    "sum:a=python,b=minstd",
    "xor:a=pcg64,b=[antithetic:of=chacha20]",
];

fn build(spec: &str, seed: &str) -> AnyGenerator {
    let seed: Option<Seed> = (!seed.is_empty()).then(|| seed.parse().unwrap());
    catalog::build(&spec.parse().unwrap(), seed.as_ref()).unwrap_or_else(|e| panic!("{spec}: {e}"))
}

/// Every generator that can be repeated, at its default seed.
fn every_generator() -> impl Iterator<Item = AnyGenerator> {
    let seeded = catalog::entries().filter(|entry| entry.default_seed.is_some());
    seeded
        .map(|entry| entry.example)
        .chain(MORE_EXAMPLES.iter().copied())
        .map(|spec| build(spec, ""))
}

fn draw(rng: &mut impl Generator, count: usize) -> Vec<u64> {
    (0..count).map(|_| rng.next_value()).collect()
}

/// Lengths on both sides of every block size in use.
fn odd_lengths(seed: u64) -> impl Iterator<Item = usize> {
    let mut rng = SplitMix64::new(seed);
    let limits = [3, 20, 150, 700, 3000].into_iter().cycle();
    limits.map(move |limit| rng.integer_in(0..=limit) as usize).take(25)
}
