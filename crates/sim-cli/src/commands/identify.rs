//! `sim identify`.

use super::Context;
use crate::Output;
use anyhow::{Result, bail};

/// Recover a generator from its output
#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

impl Args {
    pub(crate) fn run(self, _: Context) -> Result<Output> {
        bail!("`sim identify` is not built yet")
    }
}
