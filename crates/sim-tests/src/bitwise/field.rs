//! The choice of bits, and the stream that they make.

use super::FinalRun;
use crate::cells::parameters::{Name, within};
use crate::{Block, Outcome, Resolution, Setup, Skip, Tally};
use sim_rng::simd::Simd;
use sim_rng::spec::{Spec, SpecError};

/// A run of neighbouring bits in each value. The default is all that the source has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BitField {
    bits: Option<u32>,
    drop: u32,
}

impl BitField {
    /// The highest `bits` bits of those that are not dropped.
    pub fn highest(bits: u32) -> Self {
        Self { bits: Some(bits), drop: 0 }
    }

    /// Ignores the highest `bits` bits of each value.
    #[must_use]
    pub fn dropping(self, bits: u32) -> Self {
        Self { drop: bits, ..self }
    }

    pub(super) fn from_spec(spec: &Spec, usual_bits: Option<u32>) -> Result<Self, SpecError> {
        let bits = spec.integer_in("bits", 1..=64)?.or(usual_bits);
        Ok(Self { bits, drop: spec.integer_in("drop", 0..=63)?.unwrap_or(0) })
    }

    pub(super) fn checked(self, test: &str) -> Result<Self, SpecError> {
        let bits = within(test, "bits", self.bits.unwrap_or(1), 1..=64)?;
        within(test, "drop", self.drop, 0..=64 - bits).map(|_| self)
    }

    pub(super) fn describe(self, name: Name) -> String {
        name.with_any("bits", self.bits)
            .with_any("drop", (self.drop > 0).then_some(self.drop))
            .into()
    }

    /// How many bits each value gives.
    pub(crate) fn width(self, resolution: Resolution) -> Result<u32, Skip> {
        let needed = self.drop + self.bits.unwrap_or(1);
        // The middle one of three values gives a bit that is all dither.
        let needed = if resolution.count() == 3 { needed.max(2) } else { needed };
        if resolution.bits() < needed {
            return Err(Skip::NeedsBits(needed));
        }
        Ok(self.bits.unwrap_or(resolution.bits() - self.drop))
    }

    /// How many values give that many 64-bit words.
    pub(super) fn values_for(self, words: u64, resolution: Resolution) -> u64 {
        self.width(resolution).map_or(0, |width| (64 * words).div_ceil(width.into()))
    }

    /// A tally that feeds `counter` this field's bits.
    pub(super) fn tally<C: BitCounter + 'static>(
        self,
        name: String,
        setup: Setup,
        counter: C,
    ) -> Result<Box<dyn Tally>, Skip> {
        let width = self.width(setup.resolution)?;
        let shift = setup.resolution.bits() - self.drop - width;
        let needed = self.values_for(counter.least_words(), setup.resolution);
        let (words, final_run) = (Vec::new(), FinalRun::new(setup.resolution));
        Ok(Box::new(BitTally { name, width, shift, needed, read: 0, words, final_run, counter }))
    }
}

/// The running counts of a test on whole words of bits.
pub(super) trait BitCounter: Send {
    /// The fewest words that it can judge.
    fn least_words(&self) -> u64;

    fn add(&mut self, words: &[u64]);

    /// Called only once there are enough words.
    fn outcomes(&self, name: &str) -> Vec<Outcome>;
}

struct BitTally<C> {
    name: String,
    width: u32,
    shift: u32,
    needed: u64,
    read: u64,
    words: Vec<u64>,
    final_run: FinalRun,
    counter: C,
}

impl<C: BitCounter> Tally for BitTally<C> {
    fn update(&mut self, block: &Block) {
        self.read += block.len() as u64;
        self.final_run.add(block.values());
        if self.width == block.resolution().bits() {
            return self.counter.add(block.packed().words);
        }
        let (values, shift, words) = (block.top_bits(), self.shift, &mut self.words);
        words.resize(values.len() * self.width as usize / 64, 0);
        match self.width {
            1 => pack_evenly::<64>(values, shift, words),
            2 => pack_evenly::<32>(values, shift, words),
            4 => pack_evenly::<16>(values, shift, words),
            8 => pack_evenly::<8>(values, shift, words),
            16 => pack_evenly::<4>(values, shift, words),
            32 => pack_evenly::<2>(values, shift, words),
            width => pack_unevenly(values, shift, width, words),
        }
        self.counter.add(words);
    }

    fn outcomes(&self) -> Vec<Outcome> {
        if self.read < self.needed {
            return vec![Outcome::skipped(&self.name, Skip::NeedsValues(self.needed))];
        }
        self.final_run.check(self.counter.outcomes(&self.name))
    }
}

fn pack_evenly<const PER_WORD: usize>(values: &[u64], shift: u32, words: &mut [u64]) {
    Simd::best().run(
        #[inline(always)]
        || {
            let (width, shift) = (64 / PER_WORD, shift);
            for (slot, group) in words.iter_mut().zip(values.as_chunks::<PER_WORD>().0) {
                let mut word = 0;
                for (i, value) in group.iter().enumerate() {
                    word |= (value >> shift & ((1 << width) - 1)) << (i * width);
                }
                *slot = word;
            }
        },
    );
}

fn pack_unevenly(values: &[u64], shift: u32, width: u32, words: &mut [u64]) {
    let (mut fields, mut held, mut len) = (values.iter(), 0u128, 0);
    for word in words {
        while len < 64 {
            let field = fields.next().map_or(0, |value| value >> shift & ((1 << width) - 1));
            held |= u128::from(field) << len;
            len += width;
        }
        (*word, held, len) = (held as u64, held >> 64, len - 64);
    }
}
