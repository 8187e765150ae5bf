//! A generator as the command line names it.

use super::count_in;
use anyhow::{Context as _, Result, bail, ensure};
use num_bigint::BigInt;
use serde_json::{Map, Value};
use sim_rng::catalog::{self, AnyGenerator, Recurrence, Seed};
use sim_rng::spec::{IntegerError, Spec, parse_integer};
use sim_rng::{Generator, Jump, Os, Save};
use std::fmt;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

const HEADING: &str = "Generator";
const MAX_STATE_BYTES: u64 = 64 << 20;

/// `--seed` alone, for a command that studies a generator without running it.
#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct SeedArgs {
    /// An integer, the words of a whole state (1,2,3,4,5,6), or `random` [default: fixed, and shown]
    #[arg(long, value_name = "S", allow_hyphen_values = true, value_parser = seed_choice, help_heading = HEADING)]
    seed: Option<SeedChoice>,
}

#[derive(Clone, Debug)]
enum SeedChoice {
    Given(Seed),
    Random,
}

fn seed_choice(text: &str) -> Result<SeedChoice, IntegerError> {
    if text.eq_ignore_ascii_case("random") {
        Ok(SeedChoice::Random)
    } else {
        text.parse().map(SeedChoice::Given)
    }
}

impl SeedArgs {
    /// The seed that was given or drawn, if any.
    fn resolve(&self, spec: &Spec) -> Result<Option<Seed>> {
        Ok(match &self.seed {
            None => None,
            Some(SeedChoice::Given(seed)) => Some(seed.clone()),
            Some(SeedChoice::Random) => catalog::random_seed(spec, Os::new()?.next_value())?,
        })
    }

    /// The recurrence of `spec` in its seeded state, and the seed used.
    pub(crate) fn recurrence(&self, spec: &Spec) -> Result<(Recurrence, Option<Seed>)> {
        let seed = self.resolve(spec)?;
        let recurrence =
            catalog::recurrence(spec, seed.as_ref()).map_err(|error| named(spec, error))?;
        Ok((recurrence, seed.or(catalog::default_seed(spec)?)))
    }
}

/// Where a generator starts, for a command that takes GEN by position.
#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct StartArgs {
    #[command(flatten)]
    seed: SeedArgs,
    /// Start at stream I, counted from 0
    #[arg(long, value_name = "I", value_parser = count_in(0..=u64::MAX), allow_negative_numbers = true, help_heading = HEADING)]
    stream: Option<u64>,
    /// Start at substream J of that stream
    #[arg(long, value_name = "J", value_parser = count_in(0..=u64::MAX), allow_negative_numbers = true, help_heading = HEADING)]
    substream: Option<u64>,
    /// Then pass over V values, or go back if V is negative
    #[arg(long, value_name = "V", allow_hyphen_values = true, value_parser = parse_integer, help_heading = HEADING)]
    skip: Option<BigInt>,
    /// Go on from a state that `sim gen --save-state` wrote
    #[arg(long, value_name = "FILE", conflicts_with = "seed", help_heading = HEADING)]
    load_state: Option<PathBuf>,
}

impl StartArgs {
    /// Whether any of these flags was given.
    pub(crate) fn is_given(&self) -> bool {
        self.is_moved() || self.seed.seed.is_some()
    }

    /// Whether the start is elsewhere than at the seed.
    pub(crate) fn is_moved(&self) -> bool {
        self.moves().next().is_some() || self.load_state.is_some()
    }

    /// The generator at its start: `spec`, else that of the saved state, else the default.
    pub(crate) fn build(&self, spec: Option<&Spec>) -> Result<Chosen> {
        let mut rng = match &self.load_state {
            Some(path) => load(path, spec)?,
            None => {
                let default = catalog::DEFAULT_GENERATOR.parse()?;
                let spec = spec.unwrap_or(&default);
                catalog::build(spec, self.seed.resolve(spec)?.as_ref())
                    .map_err(|error| named(spec, error))?
            }
        };
        let name = rng.entry().name;
        self.advance(&mut rng).with_context(|| format!("cannot start `{name}` there"))?;
        Ok(Chosen { rng, start: self.clone() })
    }

    fn advance(&self, rng: &mut AnyGenerator) -> Result<(), sim_rng::JumpError> {
        if let Some(index @ 1..) = self.stream {
            rng.jump(rng.spacing()?.to_stream(index)?)?;
        }
        if let Some(index @ 1..) = self.substream {
            rng.jump(rng.spacing()?.to_substream(index)?)?;
        }
        self.skip.as_ref().map_or(Ok(()), |values| rng.skip(&values.into()))
    }

    /// The flags that move the start, with their values.
    fn moves(&self) -> impl Iterator<Item = (&'static str, String)> {
        let moves = [
            ("stream", self.stream.map(|index| index.to_string())),
            ("substream", self.substream.map(|index| index.to_string())),
            ("skip", self.skip.as_ref().map(BigInt::to_string)),
        ];
        moves.into_iter().filter_map(|(flag, value)| Some((flag, value?)))
    }
}

/// Says whose parameter or seed it is, where the error itself does not.
fn named(spec: &Spec, error: catalog::CatalogError) -> anyhow::Error {
    match error {
        catalog::CatalogError::Parameter(error) => {
            anyhow::Error::new(error).context(format!("`{}`", spec.name()))
        }
        error => error.into(),
    }
}

fn load(path: &Path, expected: Option<&Spec>) -> Result<AnyGenerator> {
    let read = || {
        let mut bytes = Vec::new();
        File::open(path)?.take(MAX_STATE_BYTES + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() as u64 <= MAX_STATE_BYTES, "it is too long for a saved state");
        let rng =
            AnyGenerator::restore(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}'))?;
        let squeezed = |spec: &Spec| spec.to_string().replace(char::is_whitespace, "");
        match expected {
            Some(spec) if squeezed(spec) != squeezed(rng.spec()) => {
                bail!("it holds `{}`, not `{spec}`; GEN may be left out", rng.spec())
            }
            _ => Ok(rng),
        }
    };
    read().with_context(|| format!("cannot load `{}`", path.display()))
}

/// `--generator` and its start, for a command whose subject is something else.
#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct GeneratorArgs {
    /// A name from `sim list`, with any parameters [default: mrg32k3a]
    #[arg(long, value_name = "GEN", help_heading = HEADING)]
    generator: Option<Spec>,
    #[command(flatten)]
    start: StartArgs,
}

impl GeneratorArgs {
    pub(crate) fn build(&self) -> Result<Chosen> {
        self.start.build(self.generator.as_ref())
    }
}

/// A generator at its start. It displays as `mrg32k3a, seed 12345 (the default), stream 3`.
#[derive(Clone, Debug)]
pub(crate) struct Chosen {
    pub(crate) rng: AnyGenerator,
    start: StartArgs,
}

impl Chosen {
    /// Whether the seed came from `--seed random`, so that only showing it makes the run repeatable.
    pub(crate) fn seed_was_drawn(&self) -> bool {
        matches!(self.start.seed.seed, Some(SeedChoice::Random)) && self.rng.seed().is_some()
    }

    /// What to say beside streamed values: a drawn seed always, and the default one to a person,
    /// who may wonder why every run is the same.
    pub(crate) fn seed_note(&self) -> Option<String> {
        let is_due = self.seed_was_drawn() || self.seed_is_default() && io::stderr().is_terminal();
        is_due.then(|| format!("sim: {self}"))
    }

    pub(crate) fn seed_is_default(&self) -> bool {
        self.start.seed.seed.is_none()
            && self.start.load_state.is_none()
            && self.rng.seed().is_some()
    }

    /// The JSON fields `generator` and `seed`, and `stream`, `substream`, `skip` and `state` if given.
    pub(crate) fn json(&self) -> Map<String, Value> {
        let mut fields = Map::new();
        fields.insert("generator".into(), self.rng.spec().to_string().into());
        fields.insert("seed".into(), self.rng.seed().map(Seed::to_string).into());
        fields.extend(
            self.start
                .load_state
                .iter()
                .map(|path| ("state".into(), path.display().to_string().into())),
        );
        fields.extend(self.start.moves().map(|(flag, value)| (flag.into(), value.into())));
        fields
    }
}

impl fmt::Display for Chosen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.rng.spec())?;
        match (&self.start.load_state, self.rng.seed()) {
            (Some(path), _) => write!(f, ", resumed from {}", path.display())?,
            (None, Some(seed)) if seed.words().len() > 8 => {
                write!(f, ", a seed of {} words", seed.words().len())?
            }
            (None, Some(seed)) if self.seed_is_default() => {
                write!(f, ", seed {seed} (the default)")?
            }
            (None, Some(seed)) => write!(f, ", seed {seed}")?,
            (None, None) => {}
        }
        self.start.moves().try_for_each(|(flag, value)| write!(f, ", {flag} {value}"))
    }
}
