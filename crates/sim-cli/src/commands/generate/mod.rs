//! `sim gen`.

use super::Context;
use crate::Output;
use anyhow::{Result, bail};

/// Print a generator's values
#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

impl Args {
    pub(crate) fn run(self, _: Context) -> Result<Output> {
        bail!("`sim gen` is not built yet")
    }
}
