//! `sim merge`.

use super::Context;
use crate::{Output, shard};
use anyhow::Result;
use std::path::PathBuf;

/// Join the shards of a job into exactly the result that one machine would give
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  sim estimate 'exp(u1)' -n 1e6 --shard 1/2 --output part1.json
  sim estimate 'exp(u1)' -n 1e6 --shard 2/2 --output part2.json
  sim merge part1.json part2.json")]
pub(crate) struct Args {
    /// Every shard of one job, in any order
    #[arg(required = true, value_name = "SHARD")]
    files: Vec<PathBuf>,
}

impl Args {
    pub(crate) fn run(self, context: Context) -> Result<Output> {
        let kinds = [super::apps::JOBS, super::test::JOBS, super::theory::JOBS].concat();
        shard::merge(&self.files, &kinds, context)
    }
}
