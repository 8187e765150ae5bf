//! One algorithm a file. Each file's `listed` module holds its entries in the catalogue.

pub(crate) mod chacha;
pub(crate) mod lagged;
pub(crate) mod lcg;
pub(crate) mod mrg32k3a;
#[cfg(feature = "std")]
pub(crate) mod os;
pub(crate) mod pcg;
pub(crate) mod python;
mod seed_sequence;
pub(crate) mod splitmix;
pub(crate) mod twister;
pub(crate) mod xoshiro;
pub(crate) mod xoshiro_lanes;

pub use chacha::ChaCha20;
pub use lagged::LagOperation;
pub use lcg::Lcg;
pub use mrg32k3a::{Mrg32k3a, Mrg32k3a53};
#[cfg(feature = "std")]
pub use os::Os;
pub use pcg::Pcg64;
pub use python::Python;
pub use splitmix::SplitMix64;
pub use twister::{Mt19937, Mt19937_64};
pub use xoshiro::Xoshiro256pp;
pub use xoshiro_lanes::Xoshiro256ppX8;
