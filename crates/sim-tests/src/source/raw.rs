//! Raw words from a file or a pipe.

use super::{Extent, Source, SourceError};
use crate::Resolution;
use sim_rng::simd::Simd;
use std::io::{ErrorKind, Read};

/// Small enough to stay in the cache between the read and the widening.
const BUFFER_BYTES: usize = 1 << 17;

/// The words of any reader, little-endian unless told otherwise.
///
/// ```
/// use sim_tests::{Source, source::RawWords};
///
/// let mut source = RawWords::new(&[1u8, 0, 0, 1, 7][..], 2);
/// let mut words = [0; 4];
/// assert_eq!(source.read(&mut words)?, 2);
/// assert_eq!(words[..2], [1, 256]);
/// assert_eq!((source.read(&mut words)?, source.trailing_bytes()), (0, 1));
/// # Ok::<(), sim_tests::SourceError>(())
/// ```
#[derive(Debug)]
pub struct RawWords<R> {
    reader: R,
    width: usize,
    is_big_endian: bool,
    resolution: Resolution,
    extent: Extent,
    buffer: Vec<u8>,
    /// The bytes of an unfinished word.
    held: Vec<u8>,
    has_ended: bool,
}

impl<R: Read> RawWords<R> {
    /// Words of `width` bytes, with all their bits random, from a reader that may never end.
    ///
    /// # Panics
    ///
    /// If `width` is not in `1..=8`.
    pub fn new(reader: R, width: usize) -> Self {
        assert!((1..=8).contains(&width), "a word has 1 to 8 bytes");
        Self {
            reader,
            width,
            is_big_endian: false,
            resolution: Resolution::of_bits(8 * width as u32),
            extent: Extent::Open,
            buffer: Vec::new(),
            held: Vec::new(),
            has_ended: false,
        }
    }

    /// Reads each word's highest byte first.
    pub fn big_endian(self) -> Self {
        Self { is_big_endian: true, ..self }
    }

    /// States that the words lie in a narrower range, as those of a 31-bit generator do.
    pub fn with_resolution(self, resolution: Resolution) -> Self {
        Self { resolution, ..self }
    }

    /// States how many words there are, so that a battery tests all of a file.
    pub fn with_extent(self, extent: Extent) -> Self {
        Self { extent, ..self }
    }

    /// The bytes after the last whole word, once the reader has ended.
    pub fn trailing_bytes(&self) -> usize {
        if self.has_ended { self.held.len() } else { 0 }
    }

    /// Writes whole words to the start of `out`, and counts their bytes: 0 only at the end.
    fn read_words(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
        if out.len() < self.width {
            return Ok(0);
        }
        let mut filled = self.held.len();
        out[..filled].copy_from_slice(&self.held);
        while filled < self.width && !self.has_ended {
            match self.reader.read(&mut out[filled..]) {
                Ok(0) => self.has_ended = true,
                Ok(count) => filled += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        let used = filled - filled % self.width;
        out[used..filled].clone_into(&mut self.held);
        if let Extent::Exactly(left) = &mut self.extent {
            *left = left.saturating_sub((used / self.width) as u64);
        }
        Ok(used)
    }
}

impl<R: Read> Source for RawWords<R> {
    fn resolution(&self) -> Resolution {
        self.resolution
    }

    fn read(&mut self, out: &mut [u64]) -> Result<usize, SourceError> {
        let mut buffer = std::mem::take(&mut self.buffer);
        buffer.resize(BUFFER_BYTES, 0);
        let room = out.len().min(BUFFER_BYTES / self.width) * self.width;
        let used = self.read_words(&mut buffer[..room])?;
        widen(&buffer[..used], self.width, self.is_big_endian, out);
        self.buffer = buffer;
        Ok(used / self.width)
    }

    fn read_bytes(&mut self, out: &mut [u8]) -> Result<Option<usize>, SourceError> {
        let is_full = self.resolution == Resolution::of_bits(8 * self.width as u32);
        Ok((is_full && !self.is_big_endian).then(|| self.read_words(out)).transpose()?)
    }

    fn extent(&self) -> Extent {
        self.extent
    }
}

pub(crate) fn widen(bytes: &[u8], width: usize, is_big_endian: bool, out: &mut [u64]) {
    match width {
        1 => widen_by(bytes, out, |word| u8::from_le_bytes(word).into()),
        2 => widen_by(bytes, out, |word| u16::from_le_bytes(word).into()),
        4 => widen_by(bytes, out, |word| u32::from_le_bytes(word).into()),
        8 => widen_by(bytes, out, u64::from_le_bytes),
        _ => {
            for (slot, word) in out.iter_mut().zip(bytes.chunks_exact(width)) {
                *slot = word.iter().rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
            }
        }
    }
    if is_big_endian {
        let words = &mut out[..bytes.len() / width];
        Simd::best().run(
            #[inline(always)]
            || words.iter_mut().for_each(|word| *word = word.swap_bytes() >> (64 - 8 * width)),
        );
    }
}

fn widen_by<const WIDTH: usize>(bytes: &[u8], out: &mut [u64], join: impl Fn([u8; WIDTH]) -> u64) {
    Simd::best().run(
        #[inline(always)]
        || {
            for (slot, &word) in out.iter_mut().zip(bytes.as_chunks().0) {
                *slot = join(word);
            }
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives five bytes at a time, as a slow pipe might.
    struct Trickle<'a>(&'a [u8]);

    impl Read for Trickle<'_> {
        fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
            let count = out.len().min(5);
            self.0.read(&mut out[..count])
        }
    }

    #[test]
    fn the_shortcut_gives_a_block_the_same_values() {
        use crate::{Block, source::Values};
        let bytes: Vec<u8> = (0..1003u32).map(|i| i.pow(3) as u8 ^ i as u8 >> 3).collect();
        for width in [1, 2, 4, 8] {
            let join = |word: &[u8]| word.iter().rfold(0, |sum, &byte| sum << 8 | u64::from(byte));
            let words: Vec<u64> = bytes.chunks_exact(width).map(join).collect();
            let mut raw = RawWords::new(Trickle(&bytes), width);
            let mut plain = Values::new(&words, raw.resolution());
            let [mut short, mut long] = [0; 2].map(|_| Block::new(raw.resolution()));
            for _ in 0..=words.len() / 64 {
                short.advance(&mut raw, 64).unwrap();
                long.advance(&mut plain, 64).unwrap();
                assert_eq!((short.values(), short.words()), (long.values(), long.words()));
                assert_eq!((short.packed(), short.narrow()), (long.packed(), long.narrow()));
                assert_eq!(short.packed_halves(), long.packed_halves());
            }
            assert_eq!(raw.trailing_bytes(), 1003 % width);
        }
    }

    #[test]
    fn words_survive_any_cut_of_the_stream() {
        let bytes: Vec<u8> = (1..=101).collect();
        for width in 1..=8 {
            let mut source = RawWords::new(Trickle(&bytes), width).big_endian();
            let (mut words, mut out) = (Vec::new(), [0; 3]);
            while let count @ 1.. = source.read(&mut out).unwrap() {
                words.extend_from_slice(&out[..count]);
            }
            let join = |word: &[u8]| word.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
            assert_eq!(words, bytes.chunks_exact(width).map(join).collect::<Vec<_>>());
            assert_eq!(source.trailing_bytes(), 101 % width);
        }
    }
}
