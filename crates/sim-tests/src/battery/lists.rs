//! The tests of the three general batteries, each with its share of the data.

use super::Share::{self, All, Mib, Thinned, Values};

pub(super) const QUICK: &[(&str, Share)] = &[
    ("lattice:views=5", All),
    ("gf2-recurrence:degree=24000", All),
    ("lag-relation:lags=16384", All),
    ("cycle", All),
    ("repeats", All),
    ("distinct-values:keep=50000", All),
    ("bit-bias", All),
    ("long-lag:lags=16384", All),
    ("bit-pairs:lags=4", Mib(4)),
    ("bit-triples:lags=64", Mib(2)),
    ("bit-patterns:bits=12", Mib(16)),
    ("weight-patterns", Mib(16)),
    ("residue-patterns", Mib(8)),
    ("differences", All),
    ("word-gaps", Mib(8)),
];

pub(super) const STANDARD: &[(&str, Share)] = &[
    ("lattice:views=13", All),
    ("gf2-recurrence:degree=50000", All),
    ("lag-relation:lags=131072", All),
    ("cycle", All),
    ("repeats", All),
    ("distinct-values:keep=200000", All),
    ("bit-bias", All),
    ("long-lag:lags=512", Values(1 << 18)),
    ("long-lag:lags=32768", All),
    ("bit-pairs:lags=8", Thinned(32, 32)),
    ("bit-triples:lags=128", Mib(16)),
    ("bit-patterns:bits=12", Mib(4)),
    ("bit-patterns:bits=16", Thinned(128, 4)),
    ("weight-patterns", Thinned(256, 4)),
    ("residue-patterns", Thinned(128, 8)),
    ("differences", All),
    ("word-gaps", Thinned(128, 16)),
];

pub(super) const DEEP: &[(&str, Share)] = STANDARD;
