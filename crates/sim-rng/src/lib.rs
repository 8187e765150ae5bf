//! Random number generators with SIMD fills, streams and jumps.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod generator;
pub mod gf2;
mod resolution;
pub mod simd;
#[cfg(feature = "catalog")]
pub mod spec;

pub use generator::Generator;
pub use rand_core;
pub use resolution::Resolution;
