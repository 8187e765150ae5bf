//! What the DIEHARD tests share: their words and their sizes.

use super::windows::{Window, Windows};
use crate::bitwise::BitField;
use crate::cells::parameters::Name;
use crate::{Block, Outcome, Resolution, Setup, Skip, Tally, Test};
use sim_rng::simd::Simd;
use sim_rng::spec::{Spec, SpecError};

/// Narrower values are too coarse to stand for a uniform each.
const NARROWEST: u32 = 24;

pub(super) type Built = Result<Box<dyn Test>, SpecError>;

/// The part of a tally that is a test's own.
pub(super) trait Counter: Send {
    fn add(&mut self, words: &[u32]);

    /// Called only once the test has its least number of words.
    fn outcomes(&self, name: &str) -> Vec<Outcome>;
}

/// What a test takes from each word.
#[derive(Clone, Copy, Debug)]
pub(super) enum Reads {
    /// A uniform, whose bits below the source's own are dither.
    Uniform(fn() -> Box<dyn Counter>),
    /// Its rank among its neighbours. Dither would hide ties, so the lower bits are 0.
    Order(fn() -> Box<dyn Counter>),
    /// This many high bits, all of them the source's own.
    Bits(u32, fn() -> Box<dyn Counter>),
    /// Windows of this many bits, from the top of the word to the bottom, each tested apart.
    Windows(u32, fn(Window) -> Box<dyn Counter>),
}

#[derive(Debug)]
struct Diehard {
    name: String,
    least: u64,
    usual: u64,
    reads: Reads,
    /// The one window to test, by the bits above it.
    drop: Option<u32>,
}

/// A test that needs `least` words, and takes `usual` from an endless source.
pub(super) fn test(spec: &Spec, least: u64, usual: u64, reads: Reads) -> Built {
    let drop = match reads {
        Reads::Windows(bits, _) => spec.integer_in("drop", 0..=32 - bits)?,
        _ => None,
    };
    let name = Name::new(spec.name()).with_any("drop", drop).into();
    Ok(Box::new(Diehard { name, least, usual, reads, drop }))
}

impl Diehard {
    /// The source's own bits in a word, if each value gives one.
    fn width(&self, resolution: Resolution) -> Option<u32> {
        let needed = if let Reads::Bits(bits, _) = self.reads { bits } else { NARROWEST };
        (needed..64).contains(&resolution.bits()).then_some(resolution.bits().min(32))
    }

    fn values_for(&self, words: u64, resolution: Resolution) -> u64 {
        match self.width(resolution) {
            Some(_) => words,
            None => (64 * words.div_ceil(2)).div_ceil(resolution.bits().max(1).into()),
        }
    }
}

impl Test for Diehard {
    fn name(&self) -> String {
        self.name.clone()
    }

    fn usual_size(&self, resolution: Resolution) -> u64 {
        self.values_for(self.usual, resolution)
    }

    fn start(&self, setup: Setup) -> Result<Box<dyn Tally>, Skip> {
        BitField::default().width(setup.resolution)?;
        let width = self.width(setup.resolution);
        let counter = match self.reads {
            Reads::Uniform(new) | Reads::Order(new) | Reads::Bits(_, new) => new(),
            Reads::Windows(bits, new) => {
                Box::new(Windows::new(width.unwrap_or(32), bits, self.drop, new)?)
            }
        };
        Ok(Box::new(Run {
            name: self.name(),
            one_a_value: width.is_some(),
            dithered: matches!(self.reads, Reads::Uniform(_)),
            needed: self.values_for(self.least, setup.resolution),
            read: 0,
            words: Vec::new(),
            counter,
        }))
    }
}

struct Run {
    name: String,
    one_a_value: bool,
    dithered: bool,
    needed: u64,
    read: u64,
    words: Vec<u32>,
    counter: Box<dyn Counter>,
}

impl Tally for Run {
    fn update(&mut self, block: &Block) {
        self.read += block.len() as u64;
        let (bits, words) = (block.resolution().bits(), &mut self.words);
        if self.one_a_value {
            let (values, shift) = match self.dithered && bits < 32 {
                true => (block.words(), 0),
                false => (block.top_bits(), 64 - bits),
            };
            words.resize(values.len(), 0);
            let words = &mut words[..];
            Simd::best().run(
                #[inline(always)]
                move || {
                    for (word, value) in words.iter_mut().zip(values) {
                        *word = (value << shift >> 32) as u32;
                    }
                },
            );
        } else {
            let packed = block.packed().words;
            words.resize(2 * packed.len(), 0);
            for (halves, &word) in words.as_chunks_mut().0.iter_mut().zip(packed) {
                *halves = [word as u32, (word >> 32) as u32];
            }
        }
        self.counter.add(&self.words);
    }

    fn outcomes(&self) -> Vec<Outcome> {
        if self.read < self.needed {
            return vec![Outcome::skipped(&self.name, Skip::NeedsValues(self.needed))];
        }
        self.counter.outcomes(&self.name)
    }
}
