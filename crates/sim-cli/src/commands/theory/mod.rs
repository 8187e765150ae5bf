//! The commands of sim-theory.

use super::Context;
use crate::Output;
use crate::shard::JobKind;
use anyhow::Result;

/// The jobs here that `sim merge` can finish.
pub(crate) const JOBS: &[JobKind] = &[];

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {}

impl Command {
    pub(crate) fn run(self, _: Context) -> Result<Output> {
        match self {}
    }
}
