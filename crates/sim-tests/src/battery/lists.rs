//! The tests of the three general batteries, each with its share of the data.

use super::Share::{self, All, Mib, Values};

type List = &'static [(&'static str, Share)];

const fn thinned(first_mib: u64, one_in: u64) -> Share {
    Share::Thinned { first_mib, one_in }
}

/// What the classical tests see. On more, the detectors find the same flaws at less cost.
const FEW: Share = Values(1 << 17);

/// Values as what they are, over the whole input. The simplest flaws come first.
pub(super) const EVERYDAY: List = &[
    ("stuck-run", All),
    ("value-counts", All),
    ("drift", All),
    ("bursts", All),
    ("hum", All),
    ("successors", All),
];

/// The same, with the costly checks on fewer values.
pub(super) const EVERYDAY_QUICK: List = &[
    ("stuck-run", All),
    ("value-counts:detail=131072", All),
    ("drift:detail=131072", All),
    ("bursts:detail=131072", All),
    ("hum:detail=131072", All),
    ("successors:detail=131072", All),
];

/// For files too short for most detectors.
pub(super) const BASIC: List = &[
    ("chi-square", FEW),
    ("ks", Values(1 << 15)),
    ("runs-up-down", FEW),
    ("serial-correlation", FEW),
];

pub(super) const CLASSICAL: List = &[
    ("anderson-darling", Values(1 << 15)),
    ("runs-median", FEW),
    ("runs-up", FEW),
    ("lag-product", FEW),
    ("serial:dim=2", Values(1 << 20)),
    ("serial:dim=3", Values(1 << 20)),
    ("gap", Values(1 << 20)),
    ("poker", FEW),
    ("permutation", FEW),
    ("maximum-of-t", FEW),
    ("coupon-collector", FEW),
    ("random-walk", Values(1 << 18)),
    ("collisions:dim=4", Values(1 << 20)),
    ("birthday-spacings:dim=2", Values(1 << 22)),
    ("long-lag:lags=512", Values(1 << 18)),
];

pub(super) const QUICK: List = &[
    ("cycle", All),
    ("lattice:views=5", All),
    ("lag-relation:lags=16384", All),
    ("gf2-recurrence:degree=21000", All),
    ("lag-sum:lags=256", All),
    ("dependent-bits:size=2048", All),
    ("repeats", All),
    ("distinct-values:keep=150000", All),
    ("bit-bias", All),
    ("long-lag:lags=16384", All),
    ("bit-pairs:lags=4", Mib(2)),
    ("bit-triples:lags=64", Mib(1)),
    ("bit-patterns:bits=12", Mib(4)),
    ("weight-patterns", Mib(4)),
    ("residue-patterns", Mib(4)),
    ("differences", All),
    ("word-gaps", Mib(4)),
];

/// Tests that name a cause come first.
pub(super) const STANDARD: List = &[
    ("cycle", All),
    ("lattice:views=13", All),
    ("lag-relation:lags=131072", All),
    ("gf2-recurrence:degree=45000", All),
    ("lag-sum:lags=512", All),
    ("dependent-bits:size=5120", All),
    ("prime-recurrence:order=2048", Mib(512)),
    ("many-taps:effort=64", Mib(8)),
    ("combined:effort=4", Mib(32)),
    ("strided-recurrence:degree=2048", All),
    ("shuffled-lattice", All),
    ("sparse-lattice:effort=48", Mib(8)),
    ("sparse-parity:effort=64", Mib(4)),
    ("bit-triples:lags=128", Mib(4)),
    ("bit-patterns:bits=12", Mib(4)),
    ("repeats", thinned(192, 16)),
    ("distinct-values:keep=600000", Mib(256)),
    ("distinct-tuples:keep=600000", Mib(128)),
    ("bit-bias", All),
    ("long-lag:lags=32768", Mib(512)),
    ("long-lag:lags=262144", Mib(64)),
    ("bit-pairs:lags=8", Mib(16)),
    ("bit-patterns:bits=16", thinned(64, 32)),
    ("folded-patterns", Mib(128)),
    ("weight-patterns", Mib(160)),
    ("residue-patterns", Mib(48)),
    ("differences", Mib(288)),
    ("avalanche", Mib(256)),
    ("word-gaps", Mib(96)),
    ("word-counts", All),
    ("twins:views=1", Mib(288)),
    ("short-period:bits=24", All),
];

/// The tests that `deep` begins with. Those that are thinned take about equal time in the end.
pub(super) const DEEP: List = &[
    ("cycle", All),
    ("lattice:views=13", All),
    ("lag-relation:lags=16384", All),
    ("gf2-recurrence:degree=21000", All),
    ("lag-sum:lags=256", All),
    ("dependent-bits:size=2048", All),
    ("prime-recurrence:order=2048", Mib(512)),
    ("many-taps", All),
    ("combined", All),
    ("strided-recurrence:degree=8192", All),
    ("shuffled-lattice", All),
    ("sparse-lattice", All),
    ("sparse-parity", All),
    ("bit-triples:lags=128", Mib(4)),
    ("bit-patterns:bits=12", Mib(4)),
    ("repeats", thinned(256, 16)),
    ("distinct-values:keep=600000", thinned(512, 8)),
    ("distinct-tuples:keep=600000", thinned(128, 32)),
    ("bit-bias", All),
    ("long-lag:lags=32768", thinned(512, 8)),
    ("bit-pairs:lags=8", thinned(16, 128)),
    ("bit-patterns:bits=16", thinned(96, 32)),
    ("folded-patterns", thinned(1024, 6)),
    ("weight-patterns", thinned(192, 24)),
    ("residue-patterns", thinned(64, 32)),
    ("differences", All),
    ("word-gaps", thinned(96, 32)),
    ("word-counts", thinned(2048, 8)),
    ("twins:views=4", thinned(512, 16)),
    ("short-period:bits=26", thinned(8192, 2)),
    ("avalanche", Mib(4096)),
];

/// Larger searches, which join `deep` at a size in MiB where they cost a small part of its time.
pub(super) const DEEP_LATER: &[(u64, &str, Share)] = &[
    (32, "lag-relation:lags=131072", All),
    (32, "lag-sum:lags=512", All),
    (64, "gf2-recurrence:degree=45000", All),
    (64, "dependent-bits:size=5120", All),
    (64, "long-lag:lags=262144", Mib(64)),
    (512, "long-lag:lags=1048576", Mib(256)),
    (1 << 10, "prime-recurrence:order=12288", Mib(512)),
    (1 << 12, "gf2-recurrence:degree=120000", All),
    (1 << 12, "dependent-bits:size=10240", All),
    (1 << 13, "bit-pairs:lags=64", Mib(16)),
    (1 << 15, "prime-recurrence:order=51200", Mib(512)),
    (1 << 15, "lag-relation:lags=1048576", All),
    (1 << 15, "bit-triples:lags=512", Mib(16)),
    (1 << 15, "long-lag:lags=1048576", Mib(4096)),
    (1 << 16, "gf2-recurrence:degree=400000", All),
    (1 << 16, "dependent-bits:size=20480", All),
    (1 << 17, "lag-relation:lags=4194304", All),
    (1 << 17, "bit-triples:lags=1024", Mib(256)),
    (1 << 19, "gf2-recurrence:degree=1048576", All),
    (1 << 19, "dependent-bits:size=32768", All),
];
