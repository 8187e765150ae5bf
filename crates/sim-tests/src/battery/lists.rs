//! The tests of the three general batteries, each with its share of the data.

use super::Share::{self, All, Mib, Thinned, Values};

pub(super) const QUICK: &[(&str, Share)] = &[
    ("lattice:views=5", All),
    ("gf2-recurrence:degree=22000", All),
    ("dependent-bits:size=2048", All),
    ("lag-relation:lags=16384", All),
    ("cycle", All),
    ("repeats", All),
    ("distinct-values:keep=300000", All),
    ("bit-bias", All),
    ("long-lag:lags=16384", All),
    ("bit-pairs:lags=4", Mib(2)),
    ("bit-triples:lags=64", Mib(1)),
    ("bit-patterns:bits=12", Mib(8)),
    ("weight-patterns", Mib(8)),
    ("residue-patterns", Mib(8)),
    ("differences", All),
    ("word-gaps", Mib(4)),
];

pub(super) const STANDARD: &[(&str, Share)] = &[
    ("lattice:views=13", All),
    ("gf2-recurrence:degree=46000", All),
    ("dependent-bits:size=8192", All),
    ("lag-relation:lags=131072", All),
    ("cycle", All),
    ("repeats", Thinned(512, 4)),
    ("distinct-values:keep=600000", All),
    ("bit-bias", All),
    ("long-lag:lags=512", Values(1 << 18)),
    ("long-lag:lags=32768", All),
    ("bit-pairs:lags=8", Thinned(32, 64)),
    ("bit-triples:lags=128", Mib(8)),
    ("bit-patterns:bits=12", Mib(8)),
    ("bit-patterns:bits=16", Thinned(128, 16)),
    ("weight-patterns", Thinned(256, 16)),
    ("residue-patterns", Thinned(128, 16)),
    ("differences", All),
    ("word-gaps", Thinned(128, 32)),
];

pub(super) const DEEP: &[(&str, Share)] = STANDARD;
