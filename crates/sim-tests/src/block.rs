//! A stretch of a source's values, in the forms that tests need.

use crate::{Resolution, Source, SourceError};
use sim_rng::simd::Simd;
use std::sync::{Mutex, OnceLock};

/// A stretch of a source's values. Each form is worked out once, when a test first asks for it.
///
/// A source with N values says only which of N cells of the unit interval a number lies in.
/// [`words`](Self::words) and [`uniforms`](Self::uniforms) place it within its cell by an
/// independent dither. For an ideal source of any resolution they are then exactly uniform
/// and free of ties, so the laws for continuous data hold for die rolls too.
#[derive(Debug)]
pub struct Block {
    resolution: Resolution,
    offset: u64,
    dither_key: u64,
    values: Vec<u64>,
    words: View<u64>,
    uniforms: View<f64>,
    top_bits: View<u64>,
    packed: View<u64>,
    narrow: View<u32>,
    packed_halves: View<u32>,
}

/// A place in a source, with what a block needs to know of the values before it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Position {
    pub offset: u64,
    dither_key: u64,
}

/// A block's bits end to end, lowest first, so that raw words pack to the bytes of their file.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PackedBits<'a> {
    /// The whole 64-bit words.
    pub words: &'a [u64],
    /// The bits left over, in the low end. Only a source's last block has any.
    pub tail: u64,
    /// How many bits are left over.
    pub tail_bits: u32,
}

impl Block {
    /// Every block but a source's last holds a multiple of this many values.
    pub const ALIGNMENT: usize = 64;

    /// An empty block, before the start of a source.
    pub fn new(resolution: Resolution) -> Self {
        Self {
            resolution,
            offset: 0,
            dither_key: 0,
            values: Vec::new(),
            words: View::default(),
            uniforms: View::default(),
            top_bits: View::default(),
            packed: View::default(),
            narrow: View::default(),
            packed_halves: View::default(),
        }
    }

    /// Moves on to the next `len` values of `source`, or fewer where it ends.
    ///
    /// Unless this is the last block, `len` must be a multiple of [`ALIGNMENT`](Self::ALIGNMENT).
    pub fn advance(&mut self, source: &mut dyn Source, len: usize) -> Result<(), SourceError> {
        self.read_from(self.end(), source, len)
    }

    /// Where the next block begins.
    pub(crate) fn end(&self) -> Position {
        Position { offset: self.offset + self.values.len() as u64, dither_key: self.dither_key }
    }

    /// Like [`advance`](Self::advance), to follow on from some other block.
    pub(crate) fn read_from(
        &mut self,
        start: Position,
        source: &mut dyn Source,
        len: usize,
    ) -> Result<(), SourceError> {
        Position { offset: self.offset, dither_key: self.dither_key } = start;
        self.words.clear();
        self.uniforms.clear();
        self.top_bits.clear();
        self.packed.clear();
        self.narrow.clear();
        self.packed_halves.clear();
        self.values.resize(len, 0);
        let mut filled = 0;
        while filled < len {
            match source.read(&mut self.values[filled..])? {
                0 => break,
                count => filled += count,
            }
        }
        self.values.truncate(filled);
        self.shift_to_zero()?;
        if self.offset == 0 {
            // Keyed by the data, so that no one dither sequence is shared by all runs.
            let first = self.values.iter().take(Self::ALIGNMENT);
            self.dither_key = first.fold(KEY_START, |key, &value| scramble(key ^ value));
        }
        Ok(())
    }

    fn shift_to_zero(&mut self) -> Result<(), SourceError> {
        let (min, span) = (self.resolution.min(), self.resolution.max() - self.resolution.min());
        if span == u64::MAX {
            return Ok(());
        }
        let largest = Simd::best().run(
            #[inline(always)]
            || {
                let mut largest = 0;
                for value in &mut self.values {
                    *value = value.wrapping_sub(min);
                    largest = largest.max(*value);
                }
                largest
            },
        );
        if largest <= span {
            return Ok(());
        }
        let at = self.values.iter().take_while(|&&value| value <= span).count();
        Err(SourceError::OutOfRange {
            position: self.offset + at as u64 + 1,
            value: self.values[at].wrapping_add(min),
            resolution: self.resolution,
        })
    }

    /// The range of the source's values.
    pub fn resolution(&self) -> Resolution {
        self.resolution
    }

    /// How many values came before this block.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// How many values the block holds.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether the block holds no values.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The values less the smallest possible one: integers below [`Resolution::count`].
    pub fn values(&self) -> &[u64] {
        &self.values
    }

    /// The uniforms as the source itself states them, for showing a textbook statistic.
    pub fn stated_uniforms(&self) -> impl ExactSizeIterator<Item = f64> {
        let (min, denominator) = (self.resolution.min(), self.resolution.denominator() as f64);
        self.values.iter().map(move |&value| (value + min) as f64 / denominator)
    }

    /// Each value as a dithered 64-bit fraction. Its top [`Resolution::bits`] bits are the source's.
    pub fn words(&self) -> &[u64] {
        if self.resolution.bits() == 64 {
            return &self.values;
        }
        self.words.get(self.len(), |out| self.dither(out))
    }

    /// Each value as a dithered uniform, never 0 or 1.
    pub fn uniforms(&self) -> &[f64] {
        self.uniforms.get(self.len(), |out| {
            map(self.words(), out, |_, word| {
                ((word >> 11) | 1) as i64 as f64 / (1u64 << 53) as f64
            });
        })
    }

    /// Each value as [`Resolution::bits`] fair bits: the value itself where the range is binary.
    pub fn top_bits(&self) -> &[u64] {
        if self.resolution.is_binary() {
            return &self.values;
        }
        let shift = 64 - self.resolution.bits();
        self.top_bits.get(self.len(), |out| map(self.words(), out, |_, word| word >> shift))
    }

    /// The [`top_bits`](Self::top_bits) end to end.
    pub fn packed(&self) -> PackedBits<'_> {
        let bits = self.resolution.bits() as usize;
        let total = self.len() * bits;
        let all = match bits {
            64 => &self.values,
            _ => self.packed.get(total / 64 + 1, |out| pack(self.top_bits(), bits, out)),
        };
        let (words, tail) = all.split_at(total / 64);
        PackedBits { words, tail: tail.first().copied().unwrap_or(0), tail_bits: total as u32 % 64 }
    }

    /// The highest 32 of each value's [`top_bits`](Self::top_bits), or all if they are fewer.
    pub(crate) fn narrow(&self) -> &[u32] {
        let bits = self.resolution.bits();
        let (from, shift) = match self.resolution.is_binary() {
            true => (self.values(), bits.saturating_sub(32)),
            false => (self.words(), 64 - bits.min(32)),
        };
        self.narrow.get(self.len(), |out| map(from, out, |_, value| (value >> shift) as u32))
    }

    /// The [`packed`](Self::packed) bits as whole 32-bit words.
    pub(crate) fn packed_halves(&self) -> &[u32] {
        if self.resolution.bits() == 32 {
            return self.narrow();
        }
        let packed = self.packed();
        self.packed_halves.get(2 * packed.words.len() + packed.tail_bits as usize / 32, |out| {
            let (pairs, odd) = out.as_chunks_mut::<2>();
            map(packed.words, pairs, |_, word| [word as u32, (word >> 32) as u32]);
            odd.fill(packed.tail as u32);
        })
    }

    fn dither(&self, out: &mut [u64]) {
        let start = self.dither_key.wrapping_add(self.offset.wrapping_mul(KEY_STEP));
        let noise = |i: usize| scramble(start.wrapping_add((i as u64).wrapping_mul(KEY_STEP)));
        let (count, bits) = (self.resolution.count(), self.resolution.bits());
        if self.resolution.is_binary() {
            map(&self.values, out, |i, value| value.unbounded_shl(64 - bits) | noise(i) >> bits);
        } else if bits < 32 {
            // Multiplying by 2^64 / count in 32.32 fixed point errs by far less than a cell.
            let ratio = (1u128 << 96) / count;
            let (whole, fraction) = ((ratio >> 32) as u64, ratio as u32 as u64);
            map(&self.values, out, |i, value| {
                let within = noise(i) >> 32;
                let dither = within * (whole >> 32) + ((within * (whole as u32 as u64)) >> 32);
                value * whole + ((value * fraction) >> 32) + dither
            });
        } else {
            map(&self.values, out, |i, value| {
                ((u128::from(value) << 64 | u128::from(noise(i))) / count) as u64
            });
        }
    }
}

/// The fractional bits of the square roots of 7 and 11: unrelated to any generator under test.
const KEY_START: u64 = 0xa54f_f53a_5f1d_36f1;
const KEY_STEP: u64 = 0x510e_527f_ade6_82d1;

/// Three rounds of xor-shift and multiply, with the constant of Maiga's mx3.
#[inline(always)]
fn scramble(mut x: u64) -> u64 {
    const MULTIPLIER: u64 = 0xbea2_25f9_eb34_556d;
    x = (x ^ x >> 32).wrapping_mul(MULTIPLIER);
    x = (x ^ x >> 29).wrapping_mul(MULTIPLIER);
    x = (x ^ x >> 32).wrapping_mul(MULTIPLIER);
    x ^ x >> 29
}

#[inline(always)]
fn map<T>(from: &[u64], to: &mut [T], convert: impl Fn(usize, u64) -> T) {
    Simd::best().run(
        #[inline(always)]
        || {
            for (i, (slot, &item)) in to.iter_mut().zip(from).enumerate() {
                *slot = convert(i, item);
            }
        },
    );
}

/// `out` has room for the whole words and one more.
fn pack(values: &[u64], bits: usize, out: &mut [u64]) {
    match bits {
        8 => pack_whole::<8>(values, out),
        16 => pack_whole::<4>(values, out),
        32 => pack_whole::<2>(values, out),
        _ => pack_straddling(values, bits, out),
    }
}

fn pack_whole<const PER_WORD: usize>(values: &[u64], out: &mut [u64]) {
    #[inline(always)]
    fn join(parts: &[u64], bits: usize) -> u64 {
        parts.iter().enumerate().fold(0, |word, (i, part)| word | part << (i * bits))
    }
    let (groups, rest) = values.as_chunks::<PER_WORD>();
    out[groups.len()] = join(rest, 64 / PER_WORD);
    Simd::best().run(
        #[inline(always)]
        || {
            for (slot, group) in out.iter_mut().zip(groups) {
                *slot = join(group, 64 / PER_WORD);
            }
        },
    );
}

fn pack_straddling(values: &[u64], bits: usize, out: &mut [u64]) {
    let (mut word, mut used, mut written) = (0, 0, 0);
    for &value in values {
        word |= value << used;
        used += bits;
        if used >= 64 {
            out[written] = word;
            written += 1;
            used -= 64;
            word = value >> (bits - used);
        }
    }
    out[written] = word;
}

/// A form that is computed on demand, into a buffer that outlives the block's contents.
#[derive(Debug, Default)]
struct View<T> {
    ready: OnceLock<Vec<T>>,
    spare: Mutex<Vec<T>>,
}

impl<T: Copy + Default> View<T> {
    fn get(&self, len: usize, compute: impl FnOnce(&mut [T])) -> &[T] {
        self.ready.get_or_init(|| {
            let spare = self.spare.lock().map(|mut spare| std::mem::take(&mut *spare));
            let mut buffer = spare.unwrap_or_default();
            buffer.resize(len, T::default());
            compute(&mut buffer);
            buffer
        })
    }

    fn clear(&mut self) {
        if let Some(buffer) = self.ready.take() {
            self.spare = Mutex::new(buffer);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Values;

    fn block_of(values: &[u64], resolution: Resolution) -> Block {
        let mut block = Block::new(resolution);
        block.advance(&mut Values::new(values, resolution), values.len()).unwrap();
        block
    }

    #[test]
    fn dither_spreads_each_value_evenly_over_its_own_cell() {
        for max in [1, 5, 15, 999_999, (1 << 32) - 210, (1 << 32) - 1, 3 << 40] {
            let resolution = Resolution::range(0, max).unwrap();
            let values: Vec<u64> = (0..4096).map(|i| [0, max / 2, max][i % 3]).collect();
            let block = block_of(&values, resolution);
            let mut mean_place = 0.0;
            for (&word, &value) in block.words().iter().zip(&values) {
                let scaled = u128::from(word) * resolution.count();
                assert_eq!((scaled >> 64) as u64, value);
                mean_place += scaled as u64 as f64 / 2f64.powi(64) / 4096.0;
            }
            assert!((mean_place - 0.5).abs() < 0.02, "{max}: {mean_place}");
        }
    }

    #[test]
    fn packing_keeps_every_bit_in_order() {
        for bits in [1, 7, 8, 16, 31, 32, 53, 64] {
            let values: Vec<u64> = (1..=131).map(|i| scramble(i) >> (64 - bits)).collect();
            let block = block_of(&values, Resolution::of_bits(bits as u32));
            let packed = block.packed();
            let all = [packed.words, &[packed.tail]].concat();
            assert_eq!(packed.words.len() * 64 + packed.tail_bits as usize, 131 * bits);
            for at in 0..131 * bits {
                assert_eq!(all[at / 64] >> (at % 64) & 1, values[at / bits] >> (at % bits) & 1);
            }
        }
    }

    #[test]
    fn a_value_out_of_range_is_named() {
        let die = Resolution::range(1, 6).unwrap();
        let error = Block::new(die).advance(&mut Values::new(&[3u8, 6, 0], die), 64).unwrap_err();
        assert_eq!(
            error.to_string(),
            "value number 3 is 0, but the source gives integers from 1 to 6"
        );
    }
}
