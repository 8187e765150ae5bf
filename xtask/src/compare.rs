//! Run the batteries beside their peers on flawed generators.

use anyhow::{Result, bail};

/// Run the batteries beside their peers on flawed generators
#[derive(Debug, clap::Args)]
pub struct Args {}

impl Args {
    pub fn run(self) -> Result<()> {
        bail!("not built yet")
    }
}
