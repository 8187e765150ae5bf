//! Generators made of other generators.

pub(crate) mod antithetic;

pub use antithetic::Antithetic;
