//! The generator or file under test.

use super::args::{Args, Siblings};
use crate::args::generator::Chosen;
use crate::input::{Data, Options, Reading, Sample, Stop, Tally};
use crate::interrupt;
use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use sim_rng::catalog::{self, AnyGenerator, Seed};
use sim_rng::{Generator, Jump};
use sim_tests::rows::Rows;
use sim_tests::source::Native;
use sim_tests::{Battery, FirstValues, Interleaved, Source, SourceError};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// What there is to test.
pub(super) enum Opened {
    Values(Subject),
    Tally(Origin, Tally),
}

pub(super) enum Subject {
    File(PathBuf, Box<Data>),
    /// A file whose rows may be draws, or sorted. Its first ones have been read ahead.
    Rows(PathBuf, Box<Rows<Data>>),
    Generated(Origin, Box<dyn Source>),
}

/// Where the values came from, for people and for programs.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Origin {
    pub(super) title: String,
    /// How a file was read.
    pub(super) reading: Option<String>,
    pub(super) notes: Vec<String>,
    pub(super) json: Map<String, Value>,
}

impl Origin {
    pub(super) fn of_generator(chosen: &Chosen) -> Self {
        Self { title: chosen.to_string(), reading: None, notes: Vec::new(), json: chosen.json() }
    }

    pub(super) fn of_file(path: &Path, reading: Reading) -> Self {
        let name = path.display().to_string();
        let json = [("input".into(), json!(name)), ("reading".into(), json!(reading))]
            .into_iter()
            .collect();
        let title = if name == "-" { "standard input".into() } else { name };
        Self { title, reading: Some(reading.summary), notes: reading.notes, json }
    }

    /// Ends the line "read as" with `words`.
    pub(super) fn add_to_reading(&mut self, words: &str) {
        if let (Some(summary), Some(reading)) = (&mut self.reading, self.json.get_mut("reading")) {
            *summary += &format!("; {words}");
            reading["summary"] = json!(summary);
        }
    }

    /// Adds a note on how a file was read.
    pub(super) fn note(&mut self, note: &str) {
        self.notes.push(note.into());
        if let Some(reading) = self.json.get_mut("reading") {
            reading["notes"] = json!(self.notes);
        }
    }
}

impl Subject {
    pub(super) fn source(&mut self) -> &mut dyn Source {
        match self {
            Self::File(_, data) => data.as_mut(),
            Self::Rows(_, rows) => rows.as_mut(),
            Self::Generated(_, source) => source.as_mut(),
        }
    }

    fn data(&self) -> Option<&Data> {
        match self {
            Self::File(_, data) => Some(data),
            Self::Rows(_, rows) => Some(rows.get_ref()),
            Self::Generated(..) => None,
        }
    }

    /// Whether it is a pipe, which ends by itself at `--time` or Ctrl-C.
    pub(super) fn ends_by_itself(&self) -> bool {
        self.data().is_some_and(Data::is_pipe)
    }

    /// `battery`, told whether a file holds bits or numbers.
    pub(super) fn fit(&self, battery: &Battery) -> Battery {
        match self.data() {
            Some(data) => battery.clone().bits_matter(data.bits_matter()),
            None => battery.clone(),
        }
    }

    /// Asked after a run on `count` values, because reading a file adds notes.
    pub(super) fn origin(self, count: u64, has_findings: bool) -> Origin {
        let (path, data) = match &self {
            Self::File(path, data) => (path, data.as_ref()),
            Self::Rows(path, rows) => (path, rows.get_ref()),
            Self::Generated(origin, _) => return origin.clone(),
        };
        let mut origin = Origin::of_file(path, data.reading());
        if has_findings && data.rounding_may_show(count) {
            origin.note(
                "The numbers are rounded, and a generator's own steps can then make some \
                 likelier than others. If only uneven frequencies or repeats are found, \
                 print more digits and test again.",
            );
        }
        origin
    }
}

impl Args {
    /// How to read `path`. From now on, Ctrl-C ends a pipe and not the process.
    pub(super) fn options(&self, path: &Path) -> Options {
        let mut options = self.outcomes.added_to(self.reading.options());
        options.pools_rows = self.draws || self.independent;
        if self.repeat.is_none() {
            if !path.is_file() {
                interrupt::wind_up_on_request();
            }
            let stop = Stop::default().when(interrupt::requested);
            let deadline = self.time.and_then(|time| Instant::now().checked_add(time));
            options.stop = deadline.into_iter().fold(stop, Stop::at);
        }
        options
    }

    pub(super) fn open(&self) -> Result<Opened> {
        let Some(path) = &self.input else { return self.generated().map(Opened::Values) };
        Ok(match self.options(path).sample(path)? {
            Sample::Values(data) => Opened::Values(self.look_ahead(path.clone(), data)?),
            Sample::Tally(tally) => {
                Opened::Tally(Origin::of_file(path, tally.reading.clone()), tally)
            }
        })
    }

    /// For what needs the values in their order.
    pub(super) fn subject(&self) -> Result<Subject> {
        match self.open()? {
            Opened::Values(subject) => Ok(subject),
            Opened::Tally(origin, _) => {
                bail!("{} is a tally, which has no order to test", origin.title)
            }
        }
    }

    fn generated(&self) -> Result<Subject> {
        let chosen = self.start.build(self.generator.as_ref())?;
        let mut origin = Origin::of_generator(&chosen);
        let Some(siblings) = self.interleave else {
            return Ok(Subject::Generated(origin, Box::new(Native(chosen.rng))));
        };
        ensure!(
            siblings != Siblings::Seeds || !self.start.is_moved(),
            "--interleave seeds starts each seed afresh, so it takes no --stream, --substream, --skip or --load-state"
        );
        let kind = format!("{siblings:?}").to_lowercase();
        let source = self
            .interleaved(chosen.rng, siblings)
            .with_context(|| format!("cannot interleave {kind}"))?;
        origin.title += &match self.first {
            Some(each) => format!(": the first {each} from each of successive {kind}"),
            None => format!(": {} successive {kind}, interleaved", self.ways),
        };
        origin.json.insert("interleave".into(), kind.into());
        let (key, count) = self.first.map_or(("ways", self.ways), |each| ("first", each));
        origin.json.insert(key.into(), count.into());
        Ok(Subject::Generated(origin, source))
    }

    fn interleaved(&self, start: AnyGenerator, siblings: Siblings) -> Result<Box<dyn Source>> {
        let resolution = start.resolution();
        let Some(each) = self.first.and_then(|each| NonZeroUsize::new(each as usize)) else {
            let sources = (0..self.ways).map(|index| sibling(&start, siblings, index).map(Native));
            return Ok(Box::new(Interleaved::new(sources.collect::<Result<Vec<_>>>()?)?));
        };
        sibling(&start, siblings, 1)?;
        Ok(Box::new(FirstValues::new(resolution, each, move |index, values| {
            let mut rng = sibling(&start, siblings, index)
                .map_err(|error| SourceError::Other(error.into()))?;
            rng.fill_values(values);
            Ok(())
        })))
    }
}

fn sibling(start: &AnyGenerator, siblings: Siblings, index: u64) -> Result<AnyGenerator> {
    let distance = match siblings {
        Siblings::Streams => start.spacing()?.to_stream(index)?,
        Siblings::Substreams => start.spacing()?.to_substream(index)?,
        Siblings::Seeds => {
            let Some([first]) = start.seed().map(Seed::words) else {
                bail!("that needs a seed of one integer")
            };
            return Ok(catalog::build(start.spec(), Some(&(first + index).into()))?);
        }
    };
    let mut rng = start.clone();
    rng.jump_by(&distance)?;
    Ok(rng)
}
