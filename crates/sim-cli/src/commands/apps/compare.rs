//! `sim compare`.

/// Not written yet
#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

impl Args {
    pub(crate) fn run(self, _: super::Context) -> anyhow::Result<crate::Output> {
        anyhow::bail!("not written yet")
    }
}
