//! The `sim` command as a library.

mod args;
mod cli;
mod commands;
pub mod document;
mod expression;
pub mod files;
#[doc(hidden)]
pub mod input;
mod interrupt;
mod output;
mod progress;
mod shard;

pub use cli::{execute, main};
pub use commands::test::sample_plots;
pub use output::{Output, Status};
