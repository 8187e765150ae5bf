//! Plot the sample size at which LCGs fail the sparse tests.

use anyhow::{Result, bail};

/// Plot the sample size at which LCGs fail the sparse tests
#[derive(Debug, clap::Args)]
pub struct Args {}

impl Args {
    pub fn run(self) -> Result<()> {
        bail!("not built yet")
    }
}
