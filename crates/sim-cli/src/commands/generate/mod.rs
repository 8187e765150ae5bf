//! `sim gen`.

mod write;

use super::Context;
use crate::Output;
use crate::args::count_in;
use crate::args::generator::StartArgs;
use crate::files::WholeFile;
use anyhow::{Context as _, Result, ensure};
use num_bigint::BigUint;
use sim_rng::Save;
use sim_rng::catalog::{AnyGenerator, Recurrence};
use sim_rng::spec::Spec;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

const DEFAULT_COUNT: u64 = 10;

/// Print a generator's values
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  sim gen lcg:a=5,c=1,m=16 --seed 3 -n 16 --format int
  sim gen r --seed 42 -n 3
  sim gen mrg32k3a --stream 3 --substream 7 --skip -2^100
  sim gen mt19937 -n 1000 --format raw --output words.bin --save-state mt.state
  sim gen --load-state mt.state -n 5")]
pub(crate) struct Args {
    /// A name from `sim list`, with any parameters [default: mrg32k3a]
    #[arg(value_name = "GEN")]
    generator: Option<Spec>,
    /// How many values, or raw words [default: 10; raw is endless]
    #[arg(short = 'n', long, value_name = "N", value_parser = count_in(0..=u64::MAX), allow_negative_numbers = true)]
    count: Option<u64>,
    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Float)]
    format: Format,
    /// Write to this file, whole or not at all, in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Afterwards, write the generator's state to this file
    #[arg(long, value_name = "FILE")]
    save_state: Option<PathBuf>,
    #[command(flatten)]
    start: StartArgs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// Uniforms in [0, 1), each in its shortest exact form
    Float,
    /// The generator's own integers
    Int,
    /// Full little-endian words: of 64 bits if the generator gives that many, else of 32
    Raw,
}

impl Args {
    pub(crate) fn run(self, context: Context) -> Result<Output> {
        let mut chosen = self.start.build(self.generator.as_ref())?;
        self.check(context)?;
        let state_file = self.save_state.as_deref().map(WholeFile::create).transpose()?;
        let mut file = self.output.as_deref().map(WholeFile::create).transpose()?;

        // A drawn seed is lost unless it is shown at once. The default can wait for a clean
        // end, which keeps a script's `sim gen | head` quiet.
        let note = format!("sim: {chosen}");
        let waits = chosen.seed_is_default() && !io::stderr().is_terminal();
        if chosen.seed_was_drawn() || chosen.seed_is_default() && !waits {
            show(&note);
        }

        if is_stuck_at_zero(&chosen.rng) {
            show("sim: with c = 0, the state 0 gives only zeros");
        }

        let header = context.json.then(|| chosen.json());
        let mut write_to = |out: &mut dyn Write| match self.format {
            Format::Raw => write::raw(&mut chosen.rng, self.count, out),
            format => write::text(
                &mut chosen.rng,
                self.count.unwrap_or(DEFAULT_COUNT),
                format,
                header.as_ref(),
                out,
            ),
        };
        let written = match &mut file {
            Some(file) => write_to(file),
            None => write::stdout().and_then(|mut out| write_to(&mut out)),
        };
        if state_file.is_some()
            && written.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
        {
            anyhow::bail!("the reader stopped before the last value, so the state was not saved");
        }
        written.with_context(|| match &self.output {
            Some(path) => format!("cannot write `{}`", path.display()),
            None => "cannot write to standard output".into(),
        })?;
        file.map(WholeFile::finish).transpose()?;
        if let Some(state_file) = state_file {
            state_file.finish_with((chosen.rng.save() + "\n").as_bytes())?;
        }
        if waits && !context.json {
            show(&note);
        }
        Ok(Output::streamed())
    }

    fn check(&self, context: Context) -> Result<()> {
        if self.format != Format::Raw {
            return Ok(());
        }
        ensure!(!context.json, "raw words cannot be JSON: use --format int");
        let must_end = self.output.is_some() || self.save_state.is_some();
        ensure!(
            self.count.is_some() || !must_end,
            "raw output is endless: give -n with --output or --save-state"
        );
        let on_screen = self.output.is_none() && io::stdout().is_terminal();
        ensure!(!on_screen, "raw words would garble the terminal: send them to a pipe or a file");
        Ok(())
    }
}

fn is_stuck_at_zero(rng: &AnyGenerator) -> bool {
    let is_zero = |c: &BigUint, state: &BigUint| c.bits() == 0 && state.bits() == 0;
    rng.entry().name == "lcg"
        && matches!(Recurrence::from(rng), Recurrence::Lcg { c, state, .. } if is_zero(&c, &state))
}

fn show(note: &str) {
    // The values matter more than a note that nobody can read.
    let _ = writeln!(io::stderr(), "{note}");
}
