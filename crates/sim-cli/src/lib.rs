//! The `sim` command as a library: run a command within a process, and render what it gives.
//!
//! ```
//! use sim_cli::{Status, document::html, execute};
//!
//! let output = execute(["test", "lcg:a=5,c=1,m=16", "--battery", "course"])?;
//! assert_eq!(output.status(), Status::Fail);
//! assert_eq!(output.json()["values_read"], 10_000);
//!
//! let page = html::render(output.document().unwrap());
//! assert!(page.contains("<svg"));
//! # Ok::<(), anyhow::Error>(())
//! ```
//!
//! [`document`] builds reports of your own in the same look. The mathematics is in `sim-rng`,
//! `sim-theory`, `sim-tests` and `sim-apps`, which are lighter to depend on.

mod args;
mod cli;
mod commands;
mod context;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod input;
mod interrupt;
mod output;
mod progress;
mod shard;

pub use cli::{execute, main};
pub use output::{Output, Status};
#[doc(inline)]
pub use sim_document as document;
use sim_expr as expression;
