//! The course exercises, and the studies behind the figures in the docs.

mod calibrate;
mod compare;
mod exercises;
mod false_alarms;
mod sparse;
mod variates;

use clap::Parser;
use std::process::ExitCode;
use xtask_light::output_folder;

/// The course exercises, and the studies behind the figures in the docs
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    #[command(flatten)]
    Exercise(exercises::Command),
    Calibrate(calibrate::rates::Args),
    FarTails(calibrate::far_tails::Args),
    Compare(compare::Args),
    Race(compare::race::Args),
    FalseAlarms(false_alarms::Args),
    Sparse(sparse::Args),
    Variates(variates::Args),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Exercise(command) => command.run(),
        Task::Calibrate(args) => args.run(),
        Task::FarTails(args) => args.run(),
        Task::Compare(args) => args.run(),
        Task::Race(args) => args.run(),
        Task::FalseAlarms(args) => args.run(),
        Task::Sparse(args) => args.run(),
        Task::Variates(args) => args.run(),
    };
    xtask_light::exit_code(result)
}
