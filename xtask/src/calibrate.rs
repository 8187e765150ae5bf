//! Check each test's rejection rates on ideal data.

use anyhow::{Result, bail};

/// Check each test's rejection rates on ideal data
#[derive(Debug, clap::Args)]
pub struct Args {}

impl Args {
    pub fn run(self) -> Result<()> {
        bail!("not built yet")
    }
}
