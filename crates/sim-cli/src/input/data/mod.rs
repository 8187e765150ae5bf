//! A file as a source of values for tests of uniformity.

mod infer;

use super::binary::{Meaning, Word, Words};
use super::error::{Error, Origin, Problem, Result, counted};
use super::numbers::{BATCH, Number, Numbers, Queue, Whole};
use super::open::{Content, Opening};
use super::range::{Basis, IntegerRange};
use super::text::Choice;
use super::{Args, Reading};
use sim_rng::simd::Simd;
use sim_tests::source::{Extent, Grid};
use sim_tests::{Resolution, Source, SourceError};
use std::path::Path;

/// A file as a [`Source`] for tests of uniformity.
pub struct Data {
    feed: Feed,
    scale: Scale,
    origin: Origin,
    reading: Reading,
    is_finite: bool,
    /// How many values lay just outside an inferred range.
    left_out: u64,
    reals: Vec<f64>,
}

enum Feed {
    Words(Words),
    Numbers(Queue),
}

/// How a number becomes a value.
enum Scale {
    Integers(IntegerRange),
    Reals { grid: Box<Grid>, ends: (f64, f64) },
}

impl Args {
    /// The file as values for tests of uniformity, with the range and resolution inferred.
    pub fn source(&self, path: &Path) -> Result<Data, Error> {
        let mut opening = Opening::of(path);
        match self.feed(path, &mut opening) {
            Ok((feed, scale)) => Ok(Data::new(feed, scale, opening)),
            Err(problem) => Err(opening.origin.error(problem)),
        }
    }

    fn feed(&self, path: &Path, opening: &mut Opening) -> Result<(Feed, Scale)> {
        let (feed, scale) = match opening.content(path, self, Choice::of(self))? {
            Content::Words(words) if words.word.meaning != Meaning::Signed => {
                let scale = infer::of_words(&words, self, path, opening)?;
                (Feed::Words(words), scale)
            }
            content => {
                let queue = Queue::new(content.into_numbers(), opening.sample)?;
                let scale =
                    infer::of_numbers(queue.head(), queue.left().is_some(), self, path, opening)?;
                (Feed::Numbers(queue), scale)
            }
        };
        match &scale {
            Scale::Integers(range) if range.basis == Basis::Format => {}
            Scale::Integers(range) => opening.reading.conclude(range.to_string()),
            Scale::Reals { grid, ends: (0.0, 1.0) } => {
                opening.reading.conclude(format!("uniforms, {grid}"))
            }
            Scale::Reals { grid, ends: (low, high) } => {
                opening.reading.conclude(format!("uniforms from {low} to {high}, {grid}"));
            }
        }
        Ok((feed, scale))
    }
}

impl Data {
    fn new(feed: Feed, scale: Scale, opening: Opening) -> Self {
        let Opening { origin, reading, is_finite, .. } = opening;
        Self { feed, scale, origin, reading, is_finite, left_out: 0, reals: Vec::new() }
    }

    /// How the file was read. Ask after the run, because some notes come from reading it.
    pub fn reading(&self) -> Reading {
        let mut reading = self.reading.clone();
        reading.notes.extend(match &self.feed {
            Feed::Words(words) => words.notes(),
            Feed::Numbers(queue) => queue.notes(),
        });
        match &self.scale {
            Scale::Integers(range) if self.left_out > 0 => reading.note(format!(
                "Left out: {} just outside {}, the range inferred from the start. --range states it.",
                counted(self.left_out, "value"),
                range.flag()
            )),
            Scale::Reals { grid, .. } if grid.strays() > 0 => reading.note(format!(
                "The first values showed {grid}. Rounded to fit that: {} later on.",
                counted(grid.strays(), "value")
            )),
            _ => {}
        }
        reading
    }

    /// Whether the values are words that may be used bit by bit: raw, hex, or full 32-bit or
    /// 64-bit integers. Uniforms, dice and the like are used as numbers.
    pub fn bits_matter(&self) -> bool {
        let Scale::Integers(range) = &self.scale else { return false };
        let is_raw = matches!(self.feed, Feed::Words(_)) && range.basis == Basis::Format;
        range.binary_bits().is_some_and(|bits| matches!(bits, 32 | 64 | 128) || is_raw && bits >= 8)
    }

    /// Whether the rounding of real numbers might alone fail `count` good ones.
    pub(crate) fn rounding_may_show(&self, count: u64) -> bool {
        matches!(&self.scale, Scale::Reals { grid, .. } if grid.rounding_may_show(count))
    }

    /// How many values it wrote, or `None` at the end.
    fn step(&mut self, out: &mut [u64]) -> Result<Option<usize>> {
        let Self { feed, scale, left_out, reals, .. } = self;
        reals.clear();
        match feed {
            Feed::Words(words) => {
                let (first, word) = (words.position + 1, words.word);
                let is_plain =
                    matches!(scale, Scale::Integers(_)) && word.meaning == Meaning::Unsigned;
                let room = if is_plain { out.len() } else { out.len().min(BATCH) };
                let count = words.fill(&mut out[..room])?;
                let out = &mut out[..count];
                let written = match scale {
                    Scale::Integers(range) if is_plain && holds_all(range, word, out) => count,
                    Scale::Integers(range) => {
                        let numbers = (first..)
                            .zip(out.iter())
                            .map(|(place, &bits)| word.number(bits, place));
                        let numbers = numbers.collect::<Result<Vec<_>>>()?;
                        place_integers(
                            range,
                            &numbers,
                            |index| first + index as u64,
                            out,
                            left_out,
                        )?
                    }
                    Scale::Reals { grid, ends } => {
                        match word.meaning {
                            Meaning::Float => {
                                reals.extend(out.iter().map(|&bits| word.float(bits)))
                            }
                            _ => reals.extend(out.iter().map(|&bits| bits as f64)),
                        }
                        place_reals(grid, *ends, reals, |index| first + index as u64, out)?
                    }
                };
                Ok((count > 0).then_some(written))
            }
            Feed::Numbers(queue) => {
                let (numbers, places) = queue.take(out.len().min(BATCH))?;
                let written = match scale {
                    Scale::Integers(range) => {
                        place_integers(range, numbers, |index| places[index], out, left_out)?
                    }
                    Scale::Reals { grid, ends } => {
                        reals.extend(numbers.iter().map(|number| number.real()));
                        place_reals(grid, *ends, reals, |index| places[index], out)?
                    }
                };
                Ok((!numbers.is_empty()).then_some(written))
            }
        }
    }
}

/// Whether `words` are values as they stand.
fn holds_all(range: &IntegerRange, word: Word, words: &[u64]) -> bool {
    let resolution = range.resolution();
    let (min, span) = (resolution.min(), resolution.max() - resolution.min());
    let is_unshifted =
        |bits: u64| range.place(Whole { is_natural: true, bits: bits.into() }) == Some(bits);
    if !is_unshifted(min) || !is_unshifted(min + span) {
        return false;
    }
    min == 0 && resolution.bits() >= word.bits()
        || Simd::best().run(
            #[inline(always)]
            || words.iter().fold(0, |largest, word| word.wrapping_sub(min).max(largest)) <= span,
        )
}

fn place_integers(
    range: &IntegerRange,
    numbers: &[Number],
    place: impl Fn(usize) -> u64,
    out: &mut [u64],
    left_out: &mut u64,
) -> Result<usize> {
    let mut written = 0;
    for (index, number) in numbers.iter().enumerate() {
        let whole = number.whole().ok_or_else(|| not_whole(*number, place(index)))?;
        if let Some(value) = range.place(whole) {
            out[written] = value;
            written += 1;
        } else {
            // What is left of ideal data is ideal on the narrower range.
            range.excuse(whole, place(index))?;
            *left_out += 1;
        }
    }
    Ok(written)
}

pub(super) fn not_whole(number: Number, place: u64) -> Problem {
    Problem::at(
        place,
        match number.real().fract() {
            0.0 => format!("{number} has lost its last digits, as a float of that size does"),
            _ => format!("{number} is not an integer, as the other values are"),
        },
    )
}

fn place_reals(
    grid: &mut Grid,
    ends: (f64, f64),
    reals: &[f64],
    place: impl Fn(usize) -> u64,
    out: &mut [u64],
) -> Result<usize> {
    let placed = grid.place(reals, out);
    reals
        .get(placed)
        .map_or(Ok(placed), |&value| Err(Problem::at(place(placed), outside(value, ends))))
}

fn outside(value: f64, (low, high): (f64, f64)) -> String {
    if value.is_finite() {
        format!("{value:?} is out of range: it is not between {low} and {high}")
    } else {
        format!("`{value}` is not a finite number")
    }
}

impl Source for Data {
    fn resolution(&self) -> Resolution {
        match &self.scale {
            Scale::Integers(range) => range.resolution(),
            Scale::Reals { grid, .. } => grid.resolution(),
        }
    }

    fn read(&mut self, out: &mut [u64]) -> Result<usize, SourceError> {
        while !out.is_empty() {
            match self.step(out) {
                Ok(Some(0)) => {}
                Ok(written) => return Ok(written.unwrap_or(0)),
                Err(problem) => return Err(SourceError::Other(self.origin.error(problem).into())),
            }
        }
        Ok(0)
    }

    fn read_bytes(&mut self, out: &mut [u8]) -> Result<Option<usize>, SourceError> {
        let (Feed::Words(words), Scale::Integers(range)) = (&mut self.feed, &self.scale) else {
            return Ok(None);
        };
        let is_full = range.resolution() == Resolution::of_bits(words.word.bits());
        if words.word.meaning != Meaning::Unsigned || !is_full || !holds_all(range, words.word, &[])
        {
            return Ok(None);
        }
        words
            .fill_bytes(out)
            .map_err(|problem| SourceError::Other(self.origin.error(problem).into()))
    }

    fn extent(&self) -> Extent {
        match &self.feed {
            Feed::Words(words) => words.extent(),
            Feed::Numbers(queue) => match queue.left() {
                Some(left) => Extent::Exactly(left as u64),
                None if self.is_finite => Extent::Finite,
                None => Extent::Open,
            },
        }
    }
}
