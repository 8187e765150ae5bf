//! The course exercises, and the studies behind the figures in the docs.

mod calibrate;
mod compare;
mod exercises;
mod false_alarms;
mod sparse;

use anyhow::Result;
use clap::Parser;
use sim_cli::document::terminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// The course exercises, and the studies behind the figures in the docs
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    #[command(flatten)]
    Exercise(exercises::Command),
    Calibrate(calibrate::rates::Args),
    FarTails(calibrate::far_tails::Args),
    Compare(compare::Args),
    FalseAlarms(false_alarms::Args),
    Sparse(sparse::Args),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Exercise(command) => command.run(),
        Task::Calibrate(args) => args.run(),
        Task::FarTails(args) => args.run(),
        Task::Compare(args) => args.run(),
        Task::FalseAlarms(args) => args.run(),
        Task::Sparse(args) => args.run(),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::error(&format!("{error:#}"));
            ExitCode::from(2)
        }
    }
}

/// The workspace's folder.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is in the workspace")
}

/// The folder `target/NAME`, made if need be. `XTASK_OUTPUT` names another place than `target`.
fn output_folder(name: &str) -> Result<PathBuf> {
    let parent = std::env::var_os("XTASK_OUTPUT").unwrap_or_default();
    let folder = root().join(if parent.is_empty() { "target".into() } else { parent }).join(name);
    std::fs::create_dir_all(&folder)?;
    Ok(folder)
}
