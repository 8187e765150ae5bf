//! The commands of sim-apps.

mod bootstrap;
mod clt;
mod compare;
mod estimate;
mod games;
mod markov;
mod pi;
mod plots;
mod power;
mod queue;
mod sample;
mod setup;
mod show;
mod shuffle;
mod size;

use super::Context;
use crate::Output;
use crate::shard::JobKind;
use anyhow::Result;

/// The jobs here that `sim merge` can finish.
pub(crate) const JOBS: &[JobKind] = &[JobKind::of::<estimate::Integral>(), JobKind::of::<pi::Pi>()];

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    Estimate(estimate::Args),
    Size(size::Args),
    Bootstrap(bootstrap::Args),
    Compare(compare::Args),
    Sample(Box<sample::Args>),
    Shuffle(shuffle::Args),
    Markov(markov::Args),
    Queue(queue::Args),
    Pi(pi::Args),
    MontyHall(games::MontyHallArgs),
    Prisoners(games::PrisonersArgs),
    Cards(games::CardsArgs),
    Ruin(games::RuinArgs),
    Clt(clt::Args),
    Power(power::Args),
}

impl Command {
    pub(crate) fn run(self, context: Context) -> Result<Output> {
        match self {
            Self::Estimate(args) => args.run(context),
            Self::Size(args) => args.run(),
            Self::Bootstrap(args) => args.run(context),
            Self::Compare(args) => args.run(context),
            Self::Sample(args) => args.run(context),
            Self::Shuffle(args) => args.run(context),
            Self::Markov(args) => args.run(context),
            Self::Queue(args) => args.run(context),
            Self::Pi(args) => args.run(context),
            Self::MontyHall(args) => args.run(context),
            Self::Prisoners(args) => args.run(context),
            Self::Cards(args) => args.run(),
            Self::Ruin(args) => args.run(context),
            Self::Clt(args) => args.run(),
            Self::Power(args) => args.run(context),
        }
    }
}
