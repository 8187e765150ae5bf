//! Full random words from the values of a generator of any resolution.
//!
//! A 32-bit word is made of equal pieces, each the top bits of one value. Where the
//! number of values is not a power of two, the few that would bias a piece are passed over.

use crate::simd::Simd;
use crate::{Generator, Resolution};

/// An ideal source has under one chance in two of a value being passed over, so only a stuck
/// one gets this far. It must still end.
const MOST_REJECTIONS: u32 = 128;

/// Values that are drawn at once: a multiple of the usual numbers of pieces.
const BLOCK: usize = 768;

struct Packer {
    min: u64,
    piece_bits: u32,
    pieces: usize,
    /// How many values map to each piece.
    share: u64,
    rejections: u32,
}

impl Packer {
    #[inline(always)]
    fn new(resolution: Resolution) -> Self {
        let pieces = 32u32.div_ceil(resolution.bits().max(1));
        Self::of_pieces(resolution, pieces, 32u32.div_ceil(pieces))
    }

    #[inline(always)]
    fn of_pieces(resolution: Resolution, pieces: u32, piece_bits: u32) -> Self {
        let share = ((resolution.count() >> piece_bits) as u64).max(1);
        Self { min: resolution.min(), piece_bits, pieces: pieces as usize, share, rejections: 0 }
    }

    #[inline(always)]
    fn piece(&mut self, value: u64) -> Option<u64> {
        let offset = value.wrapping_sub(self.min);
        let piece = if self.share.is_power_of_two() {
            offset >> self.share.trailing_zeros()
        } else {
            offset / self.share
        };
        if piece >> self.piece_bits != 0 && self.rejections < MOST_REJECTIONS {
            self.rejections += 1;
            return None;
        }
        self.rejections = 0;
        Some(piece & ((1 << self.piece_bits) - 1))
    }

    /// The common case in bulk: one or two pieces a word, and no value to pass over.
    fn join_all(&mut self, values: &[u64], words: &mut [[u8; 4]]) -> bool {
        let Self { min, share, pieces, piece_bits, .. } = *self;
        let is_shift = share.is_power_of_two();
        if pieces > 2 || !is_shift && share >> (47 - piece_bits) != 0 {
            return false;
        }
        let is_done = Simd::best().run(
            #[inline(always)]
            move || match is_shift {
                true => join(values, words, pieces, move |value| {
                    (value - min) >> share.trailing_zeros()
                }),
                false => join(values, words, pieces, move |value| quotient(value - min, share)),
            },
        );
        if is_done {
            self.rejections = 0;
        }
        is_done
    }

    #[inline(always)]
    fn word(&self, joined: u64) -> u32 {
        (joined >> (self.piece_bits * self.pieces as u32 - 32)) as u32
    }
}

/// Writes the words of one or two `pieces`, and says whether every piece fitted.
#[inline(always)]
fn join(values: &[u64], words: &mut [[u8; 4]], pieces: usize, piece: impl Fn(u64) -> u64) -> bool {
    let mut all = 0;
    if pieces == 1 {
        for (word, &value) in words.iter_mut().zip(values) {
            all |= piece(value);
            *word = (piece(value) as u32).to_le_bytes();
        }
    } else {
        for (word, &[high, low]) in words.iter_mut().zip(values.as_chunks().0) {
            all |= piece(high) | piece(low);
            *word = ((piece(high) << 16 | piece(low)) as u32).to_le_bytes();
        }
    }
    all >> (32 / pieces) == 0
}

/// `x / divisor` for `x` below 2^48, in a form that vectorises: aim at the middle of each
/// quotient's span, and round.
#[inline(always)]
fn quotient(x: u64, divisor: u64) -> u64 {
    const ROUND: f64 = (3u64 << 51) as f64;
    let centred = x as f64 - (divisor - 1) as f64 / 2.0;
    (centred * (1.0 / divisor as f64) + ROUND).to_bits() - ROUND.to_bits()
}

/// The top `bits`, fewer than 64, of the next value that can give them fairly.
pub(crate) fn fair_bits(rng: &mut impl Generator, bits: u32) -> u64 {
    let mut packer = Packer::of_pieces(rng.resolution(), 1, bits);
    loop {
        if let Some(piece) = packer.piece(rng.next_value()) {
            return piece;
        }
    }
}

#[inline]
pub(crate) fn next_u32(rng: &mut impl Generator) -> u32 {
    if rng.resolution() == Resolution::U32 {
        return rng.next_value() as u32;
    }
    let mut packer = Packer::new(rng.resolution());
    let (mut joined, mut held) = (0, 0);
    while held < packer.pieces {
        if let Some(piece) = packer.piece(rng.next_value()) {
            joined = joined << packer.piece_bits | piece;
            held += 1;
        }
    }
    packer.word(joined)
}

#[inline]
pub(crate) fn next_u64(rng: &mut impl Generator) -> u64 {
    if rng.resolution() == Resolution::U64 {
        return rng.next_value();
    }
    let low = next_u32(rng);
    u64::from(next_u32(rng)) << 32 | u64::from(low)
}

/// Little-endian words: of 64 bits if the values are, else of 32. A part of a word uses it up.
#[inline]
pub(crate) fn fill_bytes(rng: &mut impl Generator, out: &mut [u8]) {
    let mut values = [0; BLOCK];
    if rng.resolution() == Resolution::U64 {
        for chunk in out.chunks_mut(8 * values.len()) {
            let values = &mut values[..chunk.len().div_ceil(8)];
            rng.fill_values(values);
            let (words, tail) = chunk.as_chunks_mut();
            words.iter_mut().zip(&*values).for_each(|(word, value)| *word = value.to_le_bytes());
            fill_tail(tail, || values[values.len() - 1]);
        }
        return;
    }
    let (words, tail) = out.as_chunks_mut::<4>();
    let mut packer = Packer::new(rng.resolution());
    let (mut joined, mut held, mut done) = (0, 0, 0);
    while done < words.len() {
        // Never draw more than the words still need, so that no value is lost.
        let needed = (words.len() - done).saturating_mul(packer.pieces) - held;
        let values = &mut values[..needed.min(BLOCK - held)];
        rng.fill_values(values);
        if held == 0 && packer.join_all(values, &mut words[done..]) {
            done += values.len() / packer.pieces;
            continue;
        }
        for &value in &*values {
            let Some(piece) = packer.piece(value) else { continue };
            joined = joined << packer.piece_bits | piece;
            held += 1;
            if held == packer.pieces {
                words[done] = packer.word(joined).to_le_bytes();
                (joined, held, done) = (0, 0, done + 1);
            }
        }
    }
    fill_tail(tail, || next_u32(rng).into());
}

/// Fills what is left after the whole words, if anything, from one more word.
#[inline]
pub(crate) fn fill_tail(tail: &mut [u8], word: impl FnOnce() -> u64) {
    if !tail.is_empty() {
        tail.copy_from_slice(&word().to_le_bytes()[..tail.len()]);
    }
}

/// Implements `rand_core` for a [`Generator`], optionally with a faster way to fill bytes.
macro_rules! rng_from_values {
    ([$($generics:tt)*] $type:ty) => {
        $crate::words::rng_from_values!([$($generics)*] $type, $crate::words::fill_bytes);
    };
    ([$($generics:tt)*] $type:ty, $fill_bytes:path) => {
        impl<$($generics)*> rand_core::TryRng for $type {
            type Error = core::convert::Infallible;

            #[inline]
            fn try_next_u32(&mut self) -> Result<u32, Self::Error> {
                Ok($crate::words::next_u32(self))
            }

            #[inline]
            fn try_next_u64(&mut self) -> Result<u64, Self::Error> {
                Ok($crate::words::next_u64(self))
            }

            fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Self::Error> {
                $fill_bytes(self, out);
                Ok(())
            }
        }
    };
}
pub(crate) use rng_from_values;

/// Implements `rand_core` by the words of a field.
macro_rules! rng_from_field {
    ([$($generics:tt)*] $type:ty, $field:tt) => {
        impl<$($generics)*> rand_core::TryRng for $type {
            type Error = core::convert::Infallible;

            #[inline]
            fn try_next_u32(&mut self) -> Result<u32, Self::Error> {
                self.$field.try_next_u32()
            }

            #[inline]
            fn try_next_u64(&mut self) -> Result<u64, Self::Error> {
                self.$field.try_next_u64()
            }

            #[inline]
            fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Self::Error> {
                self.$field.try_fill_bytes(out)
            }
        }
    };
}
pub(crate) use rng_from_field;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Lcg;
    use rand_core::Rng;

    #[test]
    fn every_piece_comes_from_equally_many_values() {
        for (min, max) in [(0, 1), (1, 6), (0, 99), (1, 30_268), (5, 200_000), (0, 65_535)] {
            let mut packer = Packer::new(Resolution::range(min, max).unwrap());
            let mut counts = alloc::vec![0u64; 1 << packer.piece_bits];
            for value in min..=max {
                packer.rejections = 0;
                if let Some(piece) = packer.piece(value) {
                    counts[piece as usize] += 1;
                }
            }
            assert!(counts.iter().all(|&count| count == counts[0]), "{min}..={max}");
            assert!(2 * counts.iter().sum::<u64>() > max - min + 1, "{min}..={max}");
        }
    }

    #[test]
    fn the_rounded_quotient_is_exact_at_the_edges_of_a_span() {
        for divisor in [3, 7, 32_767, 65_535, 6476, (1 << 31) - 1] {
            for whole in [0, 1, 65_535, (1 << 47) / divisor] {
                assert_eq!(quotient(whole * divisor, divisor), whole);
                assert_eq!(quotient(whole * divisor + divisor - 1, divisor), whole);
            }
        }
    }

    #[test]
    fn a_narrow_generator_joins_its_values_first_to_last() {
        // 0, 1, 6, 15, 12, 13, 2, 11 follow the seed 3.
        let mut rng = Lcg::new(5, 1, 16).unwrap().with_seed(3).unwrap();
        assert_eq!(rng.next_u32(), 0x016f_cd2b);
    }

    #[test]
    fn a_generator_stuck_on_a_rejected_value_still_gives_words() {
        let mut stuck = Lcg::new(0, 2, 3).unwrap();
        let mut bytes = [1; 9];
        stuck.fill_bytes(&mut bytes);
        assert_eq!((stuck.next_u64(), bytes), (0, [0; 9]));
    }
}
