//! `sim completions` and `sim man`.

use crate::Output;
use crate::cli::Cli;
use anyhow::{Context, Result};
use clap::CommandFactory;
use std::io::Write;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Print a completion script for a shell
    #[command(after_help = "\
Examples:
  sim completions bash > sim.bash
  sim completions fish > sim.fish")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, or that of one command
    #[command(after_help = "\
Examples:
  sim man > sim.1
  sim man test > sim-test.1")]
    Man {
        /// The command
        command: Option<String>,
    },
}

impl Command {
    pub(crate) fn run(self) -> Result<Output> {
        let mut cli = Cli::command().disable_help_subcommand(true);
        cli.build();
        let mut text = Vec::new();
        match self {
            Self::Completions { shell } => {
                clap_complete::generate(shell, &mut cli, "sim", &mut text)
            }
            Self::Man { command: None } => clap_mangen::Man::new(cli).render(&mut text)?,
            Self::Man { command: Some(name) } => {
                let names = cli.get_subcommands().map(clap::Command::get_name);
                let unknown = sim_rng::spec::SpecError::unknown_name("command", &name, names);
                let command = cli.find_subcommand(&name).ok_or(unknown)?;
                clap_mangen::Man::new(command.clone()).render(&mut text)?;
            }
        }
        std::io::stdout().write_all(&text).context("cannot write to standard output")?;
        Ok(Output::streamed())
    }
}
