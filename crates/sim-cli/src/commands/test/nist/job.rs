//! The sequences of a run, which shards share out.

use super::super::subject::{Origin, Subject};
use super::super::{Args, json, judged, summary};
use super::{layout, standard, suite_of};
use crate::Output;
use crate::commands::Context;
use crate::document::Document;
use crate::progress::Progress;
use crate::shard::{Job, Shard};
use anyhow::{Context as _, Result, anyhow, ensure};
use serde::{Deserialize, Serialize};
use sim_tests::nist::{Analysis, Run, Series, Suite, Worst};
use sim_tests::source::Extent;
use sim_tests::{Block, Ending, Report, Resolution, Tally};
use std::cell::Cell;
use std::time::{Duration, Instant};

/// A pipe may never end. The standard's own studies take this many sequences.
const SEQUENCES_OF_PIPE: u64 = 1000;
const BLOCK_LEN: u64 = 1 << 15;

#[derive(Serialize, Deserialize)]
pub(in super::super) struct Sequences {
    battery: Option<String>,
    tests: Vec<String>,
    length: Option<u64>,
    /// The most sequences, and the most values.
    pub(super) sequences: u64,
    values: u64,
    /// Whether those limits are the user's, or else the data's own.
    pub(super) is_sized: bool,
    final_analysis_report: bool,
    #[serde(skip)]
    shows_all: bool,
    #[serde(skip)]
    time: Option<Duration>,
    #[serde(skip)]
    subject: Cell<Option<Subject>>,
}

/// What one shard found. Each reads from the start, and passes over the sequences of those before.
#[derive(Serialize, Deserialize)]
pub(in super::super) struct Part {
    origin: Origin,
    /// The smallest and largest value, and the first 64 bits, which tell two sources apart.
    range: [String; 2],
    first_bits: String,
    values_read: u64,
    ending: Cut,
    length: usize,
    rows: Vec<Stored>,
    stuck: Option<(f64, String)>,
}

/// Why a shard read no further.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Cut {
    Complete,
    SourceEnded,
    OutOfTime,
    Interrupted,
}

#[derive(Serialize, Deserialize)]
struct Stored(#[serde(with = "StoredSeries")] Series);

#[derive(Serialize, Deserialize)]
#[serde(remote = "Series")]
struct StoredSeries {
    textbook: Vec<Option<u32>>,
    measured: u64,
    surprise: u64,
    too_good: Option<(u64, f64)>,
    cells: Vec<u64>,
    #[serde(with = "StoredWorst")]
    worst: Worst,
    skipped: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Worst")]
struct StoredWorst {
    sequence: u64,
    statistic: f64,
    textbook: f64,
    ln_p_value: f64,
}

impl Sequences {
    pub(super) fn new(args: &Args, tests: Vec<String>) -> Result<Self> {
        let mut subject = args.independent_subject("SP 800-22")?;
        let (resolution, extent) = (subject.source().resolution(), subject.source().extent());
        let mut job = Self {
            battery: args.battery.clone(),
            tests,
            length: args.nist.length,
            sequences: 0,
            values: 0,
            is_sized: true,
            final_analysis_report: args.nist.final_analysis_report,
            shows_all: args.all,
            time: args.time,
            subject: Cell::new(Some(subject)),
        };
        let (length, bits) = (job.full_length()?, u64::from(resolution.bits().max(1)));
        let value_bytes = Report::new(resolution, 1, Vec::new()).bytes_read();
        let most_values =
            args.size.into_iter().chain(args.max_bytes.map(|it| it / value_bytes)).min();
        let held =
            |values: u64| (values.saturating_mul(bits) / length).clamp(1, Suite::MOST_SEQUENCES);
        let stated = args.nist.sequences.into_iter().chain(most_values.map(held)).min();
        job.is_sized = stated.is_some() || args.input.is_none();
        job.sequences = stated.unwrap_or(match extent {
            Extent::Exactly(values) => held(values),
            Extent::Open if args.time.is_none() && args.input.is_none() => Suite::USUAL_SEQUENCES,
            Extent::Open if args.time.is_none() => SEQUENCES_OF_PIPE,
            _ => Suite::MOST_SEQUENCES,
        });
        // What is short of one more sequence is read too, to say that it was left out.
        let spare = if job.is_sized { 0 } else { length - 1 };
        job.values =
            (job.sequences * length + spare).div_ceil(bits).min(most_values.unwrap_or(u64::MAX));
        if args.shard.is_partial() {
            ensure!(
                args.time.is_none(),
                "shards must share their sequences, so --time cannot end them"
            );
            ensure!(
                job.is_sized || matches!(extent, Extent::Exactly(_)),
                "with --input, --shard needs --sequences, the number to share out"
            );
        }
        Ok(job)
    }

    fn suite(&self) -> Result<Suite> {
        let suite = suite_of(&self.tests).context("the tests are not those of SP 800-22")?;
        Ok(match self.length {
            Some(length) => suite.length(length.try_into()?)?,
            None => suite,
        })
    }

    pub(super) fn full_length(&self) -> Result<u64> {
        Ok(self.suite()?.stated_length().unwrap_or(Suite::USUAL_LENGTH) as u64)
    }
}

impl Job for Sequences {
    const KIND: &'static str = "nist";
    type Part = Part;

    fn run(&self, shard: Shard) -> Result<Part> {
        let mut subject = self.subject.take().context("a stored job cannot be run")?;
        let (source, share) = (subject.source(), shard.share_of(self.sequences));
        let (resolution, length) = (source.resolution(), self.full_length()?);
        let mut run = Run::new(&self.suite()?, resolution, share.clone())
            .map_err(|skip| anyhow!("the suite {skip}"))?;
        let bits = u64::from(resolution.bits());
        let end = if share.end == self.sequences {
            self.values
        } else {
            (share.end * length).div_ceil(bits)
        };
        let total =
            (self.is_sized || source.extent() != Extent::Finite).then_some(share.end - share.start);
        let (progress, start) = (Progress::new(total, "sequences"), Instant::now());
        let (mut block, mut first_bits) = (Block::new(resolution), 0);
        let (mut values_read, mut ending) = (0, Cut::Complete);
        while ending == Cut::Complete && values_read < end.max(64).min(self.values) {
            let wanted = BLOCK_LEN.min(end.max(64).min(self.values) - values_read);
            block.advance(source, wanted as usize)?;
            if values_read == 0 {
                first_bits = block.packed().words.first().copied().unwrap_or(0);
            }
            run.update(&block);
            values_read += block.len() as u64;
            progress.set((values_read * bits / length).saturating_sub(share.start));
            if self.time.is_some_and(|time| start.elapsed() >= time) {
                ending = Cut::OutOfTime;
            } else if (block.len() as u64) < wanted {
                ending = match source.cut_short() {
                    Some(Ending::OutOfTime) => Cut::OutOfTime,
                    Some(_) => Cut::Interrupted,
                    None => Cut::SourceEnded,
                };
            }
        }
        let Analysis { length, rows, stuck } = run.analysis();
        Ok(Part {
            origin: subject.origin(values_read, false),
            range: [resolution.min(), resolution.max()].map(|end| end.to_string()),
            first_bits: format!("{first_bits:016x}"),
            values_read,
            ending,
            length,
            rows: rows.into_iter().map(|row| Stored(row.series)).collect(),
            stuck,
        })
    }

    fn finish(&self, parts: Vec<Part>, context: Context) -> Result<Output> {
        let (suite, last) = (self.suite()?, parts.last().context("no shard was given")?);
        ensure!(
            parts
                .iter()
                .all(|part| (&part.range, &part.first_bits) == (&last.range, &last.first_bits)),
            "the shards tested different data: they must share one file, or one generator and seed"
        );
        ensure!(
            last.length as u64 <= self.full_length()?,
            "a shard is damaged: its sequences are too long"
        );
        let resolution = Resolution::range(last.range[0].parse()?, last.range[1].parse()?);
        let resolution = resolution.context("the range is empty")?;
        let (mut origin, values_read, ending) =
            (last.origin.clone(), last.values_read, last.ending);
        // A short source is one sequence, in whichever shard has the first.
        let length = parts.iter().map(|part| part.length).fold(last.length, usize::min);
        let mut analysis = Analysis::new(&suite, length);
        analysis.stuck = last.stuck.clone();
        for part in parts {
            let series = part.rows.into_iter().map(|stored| stored.0).collect();
            ensure!(
                analysis.extend(series),
                "a shard is damaged: its results do not fit its tests"
            );
        }

        let report =
            Report::new(resolution, values_read, analysis.outcomes()).ended(match ending {
                Cut::Complete => Ending::Complete,
                Cut::SourceEnded => Ending::SourceEnded,
                Cut::OutOfTime => Ending::OutOfTime,
                Cut::Interrupted => Ending::Stopped,
            });
        self.notes(&analysis, &report)?.iter().for_each(|note| origin.note(note));
        let mut json = json::run(&origin, self.battery.as_deref(), &report);

        standard::add_json(&mut json, &analysis);
        if self.final_analysis_report {
            let mut document = Document::new("");
            document.verbatim(layout::final_analysis_report(&analysis, &origin.title));
            return Ok(judged(document, json, &report));
        }
        let mut document = summary::heading(&origin, self.battery.as_deref(), &report);
        standard::describe(&mut document, &analysis, &report, self.shows_all);
        if context.plots {
            standard::draw(&mut document, &analysis);
        }
        summary::results(&mut document, &report, self.shows_all);
        Ok(judged(document, json, &report))
    }
}
