//! Exact periods, primitive roots, lattice reduction and the spectral test.

pub mod lattice;

pub use num_bigint;
