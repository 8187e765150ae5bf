//! `sim identify`.

use super::Context;
use crate::args::count_in;
use crate::document::{Document, Tone};
use crate::{Output, input};
use anyhow::Result;
use serde_json::{Map, Value, json};
use sim_tests::Source;
use sim_tests::identify::{Identification, Recovered, identify};
use std::path::PathBuf;

/// Enough for the longest lags and degrees that are searched, with values to spare for the check.
const DEFAULT_COUNT: u64 = 200_000;
/// A longer GEN or seed is left to `--json`.
const MAX_SHOWN: usize = 400;

/// Recover a generator from its output
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  sim gen lcg:a=1103515245,c=12345,m=2^31 -n 30 --format int | sim identify --input -
  sim gen mt19937 --seed 2024 -n 700 --format raw | sim identify --input - --next 3 --json")]
pub(crate) struct Args {
    /// The file of successive values; `-` is standard input
    #[arg(long, short, value_name = "FILE")]
    input: PathBuf,
    /// Use only the first N values, and predict those after them
    #[arg(short = 'n', long, value_name = "N", value_parser = count_in(1..=10_000_000))]
    count: Option<u64>,
    /// How many values to predict
    #[arg(long, value_name = "K", default_value = "10", value_parser = count_in(0..=1_000_000))]
    next: u64,
    #[command(flatten)]
    reading: input::Args,
}

impl Args {
    pub(crate) fn run(self, _: Context) -> Result<Output> {
        let read =
            self.reading.integers(&self.input, self.count.unwrap_or(DEFAULT_COUNT) as usize)?;
        let (len, found) = (read.values.len() as u64, identify(&read.values, read.range.clone()));
        // A file's end can be found. A pipe may have none.
        let has_end = read.has_more && self.count.is_none() && self.input.is_file();
        let unread =
            if has_end && found.is_some() { self.values_in_file()?.saturating_sub(len) } else { 0 };
        let gap = |found: &Identification| if found.joins_halves { unread / 2 } else { unread };
        let next = found
            .as_ref()
            .map_or(Vec::new(), |found| found.predict(gap(found), self.next as usize));
        let next: Vec<String> = next.iter().map(u128::to_string).collect();

        let mut document = Document::new("Identifying a generator");
        document
            .fact("input", self.input.display().to_string())
            .fact("read as", &read.reading.summary);
        document.fact(
            "values",
            if read.has_more { format!("the first {len}") } else { len.to_string() },
        );
        for note in &read.reading.notes {
            document.paragraph(note);
        }
        match &found {
            Some(found) => describe(&mut document, found, &next, len + unread),
            None => nothing_found(&mut document, len),
        }

        let known = found.as_ref().and_then(|found| found.generator.as_ref());
        let parameters = found.iter().flat_map(|found| &found.parameters);
        let json = json!({
            "family": found.as_ref().map(|found| found.family.to_string()),
            "description": found.as_ref().map(|found| &found.description),
            "parameters": parameters.map(|(name, value)| (name.to_string(), json!(value))).collect::<Map<String, Value>>(),
            "generator": known.map(|known| known.spec.to_string()),
            "known_as": known.and_then(|known| known.known_as),
            "seed": known.map(|known| known.seed.to_string()),
            "start": known.map(|known| known.start),
            "joins_halves": found.as_ref().is_some_and(|found| found.joins_halves),
            "values_read": len,
            "held_out": found.as_ref().map(|found| found.held_out),
            "next": next,
            "next_after": len + unread,
            "reading": read.reading,
        });
        Ok(Output::new(document, json))
    }

    fn values_in_file(&self) -> Result<u64> {
        let (mut source, mut block, mut total) =
            (self.reading.source(&self.input)?, vec![0; 1 << 14], 0);
        loop {
            match source.read(&mut block)? {
                0 => return Ok(total),
                count => total += count as u64,
            }
        }
    }
}

fn describe(document: &mut Document, found: &Identification, next: &[String], after: u64) {
    document.callout(Tone::Warning, format!("Found {}.", found.description));
    if found.joins_halves {
        document.paragraph("This holds for 64-bit words, each from two values of the input, low half first. What follows counts such words.");
    }
    document.fact("family", found.family.to_string());
    for (name, value) in &found.parameters {
        document.fact(name.replace('_', " "), shown(value));
    }
    document.fact("checked on", format!("{} held-out values", found.held_out));
    if let Some(known) = &found.generator {
        document
            .fact("generator", shown(&known.spec.to_string()))
            .fact("seed", shown(&known.seed.to_string()));
        if let Some(name) = known.known_as {
            document.fact("known as", name);
        }
    }
    if !next.is_empty() {
        let after = if found.joins_halves { after / 2 } else { after };
        document.fact(format!("next, after value {after}"), next.join(" "));
    }
    if let Some(known) = &found.generator {
        commands(document, known);
    }
}

fn shown(text: &str) -> String {
    match text.get(..60) {
        Some(start) if text.len() > MAX_SHOWN => format!("{start}... (in full with --json)"),
        _ => text.into(),
    }
}

fn commands(document: &mut Document, Recovered { spec, seed, start, .. }: &Recovered) {
    let (spec, seed) = (spec.to_string(), seed.to_string());
    if spec.len() > MAX_SHOWN {
        return;
    }
    let name = if spec.contains('[') { format!("'{spec}'") } else { spec.clone() };
    if seed.len() <= MAX_SHOWN {
        document.paragraph(format!(
            "To run it from value {} of the input, and to study it:",
            start + 1
        ));
        document.command(format!("sim gen {name} --seed {seed} --format int"));
        document.command(format!("sim period {name} --seed {seed}"));
    } else {
        document.paragraph(format!(
            "The seed gives the input from value {} on. To study the generator:",
            start + 1
        ));
        document.command(format!("sim period {name}"));
    }
    if ["lcg:", "mrg:"].iter().any(|family| spec.starts_with(family)) {
        document.command(format!("sim spectral {name}"));
    }
}

fn nothing_found(document: &mut Document, len: u64) {
    document.callout(
        Tone::Good,
        "Nothing found: no recurrence that is searched for gives these values.",
    );
    document.paragraph(match len {
        ..700 => "More values may help: an LCG needs about 30 whole states or 100 truncated ones, a lagged generator somewhat more than its longer lag, and the Mersenne Twister 630.",
        _ => "That does not make them random: `sim test` looks for flaws of many more kinds.",
    });
}
