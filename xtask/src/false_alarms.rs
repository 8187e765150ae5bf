//! Count the batteries' alarms on good generators.

use anyhow::{Result, bail};

/// Count the batteries' alarms on good generators
#[derive(Debug, clap::Args)]
pub struct Args {}

impl Args {
    pub fn run(self) -> Result<()> {
        bail!("not built yet")
    }
}
