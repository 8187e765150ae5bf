//! Benchmarks of `sim` beside its peers.
