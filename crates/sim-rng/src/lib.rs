//! Random number generators with SIMD fills, streams and jumps.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

#[cfg(feature = "catalog")]
pub mod catalog;
mod combinators;
mod engine;
mod error;
mod generator;
mod generators;
pub mod gf2;
mod internal;
mod jump;
mod modular;
mod resolution;
pub mod simd;
#[cfg(feature = "catalog")]
pub mod spec;
mod state;
#[cfg(all(test, feature = "catalog"))]
mod tests;
mod words;

pub use combinators::*;
pub use error::ParameterError;
pub use generator::Generator;
pub use generators::*;
pub use jump::{Distance, Jump, JumpError, Spacing, Stream};
pub use rand_core;
pub use resolution::Resolution;
pub use state::{Save, StateError};
