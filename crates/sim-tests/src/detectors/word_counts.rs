//! How often each 16-bit word comes, over the whole sample.
//!
//! A generator that gives each word equally often in its period is too even once the sample is a
//! few percent of that period. Only a quarter of the words are counted, chosen by their value:
//! that keeps half of the signal, at a fraction of the cost.

use super::lanes::{Lanes, STRETCH, Scan, Scanner};
use super::strongest::Strongest;
use super::table::Table;
use super::{Kind, SERIOUS, SUBTLE};
use crate::battery::state::state;
use crate::laws;

pub(super) const KIND: Kind = Kind {
    name: "word-counts",
    summary: "16-bit words that come too evenly or too unevenly, as when the period is short",
    parameter: None,
    start: |detector, setup| {
        let lanes = Lanes::new(setup.resolution, 16);
        let (table, kept) = (Table::of_bits(KEPT_BITS, KEPT_BITS / 2), Vec::new());
        let scan = WordCounts { width: lanes.width, seen: 0, table, tops: Vec::new(), kept };
        Scanner::start(detector, lanes, (1 << 14, STRETCH), scan)
    },
};

/// The words that fit in this many bits are counted.
const KEPT_BITS: u32 = 14;

#[derive(Clone)]
struct WordCounts {
    width: u32,
    /// How many 16-bit words there were, counted or not.
    seen: u64,
    table: Table,
    tops: Vec<u32>,
    kept: Vec<u16>,
}

state!(WordCounts, s: s.seen, s.table);

impl Scan for WordCounts {
    const MEANING: &str =
        "The departure of the counts of 16-bit words from chance, in standard deviations.";

    #[inline(always)]
    fn add(&mut self, words: &[u32]) {
        if self.width < 32 {
            // Only the top 16 bits make a word. The other half is one that is never counted.
            self.tops.clear();
            self.tops.extend(words.iter().map(|word| word << (32 - self.width) | 0xffff));
        }
        let words = if self.width < 32 { &self.tops } else { words };
        self.seen += words.len() as u64 * u64::from(self.width / 16);
        self.kept.resize(2 * words.len(), 0);
        let (done, count) = keep_by_vectors(words, &mut self.kept);
        let count = count + keep(&words[done..], &mut self.kept[count..]);
        self.table.add(&self.kept[..count]);
    }

    fn findings(&self) -> Strongest {
        let mut strongest = Strongest::default();
        let (p_value, z) = self.table.predictability();
        strongest.offer(p_value, z, || match z < 0.0 {
            true => "16-bit words come too evenly, as when the sample is a fair part of the \
                     period: a simulation this long would vary less than it should"
                .into(),
            false => format!("some 16-bit words come more often than others: {SUBTLE}"),
        });
        let (count, chance) = (self.table.count(), f64::from(1 << KEPT_BITS) / 65_536.0);
        let expected = self.seen as f64 * chance;
        let z = (count as f64 - expected) / (expected * (1.0 - chance)).sqrt();
        strongest.offer(laws::binomial(self.seen, chance, count).two_sided(), z, || {
            let how = if z < 0.0 { "seldom" } else { "often" };
            format!("16-bit words lie in the lowest quarter of their range too {how}: {SERIOUS}")
        });
        strongest
    }
}

/// Writes the halves that are counted to `out`, the low one of each word first, and says how many.
fn keep(words: &[u32], out: &mut [u16]) -> usize {
    let mut count = 0;
    for words in words.chunks(64) {
        // An index of one byte needs no check of its bounds.
        let (mut kept, mut len) = ([0; 256], 0u8);
        for &word in words {
            for half in [word as u16, (word >> 16) as u16] {
                kept[usize::from(len)] = half;
                len = len.wrapping_add(u8::from(half >> KEPT_BITS == 0));
            }
        }
        out[count..][..len.into()].copy_from_slice(&kept[..len.into()]);
        count += usize::from(len);
    }
    count
}

/// As [`keep`], for as many words as vectors can take: how many they took, and how many halves.
fn keep_by_vectors(words: &[u32], out: &mut [u16]) -> (usize, usize) {
    #[cfg(target_arch = "x86_64")]
    {
        use sim_rng::simd::{Level, Simd};
        use std::arch::x86_64::*;

        #[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
        fn run(groups: &[[u32; 16]], out: &mut [u16]) -> usize {
            let (limit, mut count) = (_mm512_set1_epi16(1 << KEPT_BITS), 0);
            for group in groups {
                let slots = &mut out[count..count + 32];
                // SAFETY: `group` and `slots` are each 64 bytes long, and need no alignment.
                unsafe {
                    let halves = _mm512_loadu_si512(group.as_ptr().cast());
                    let passing = _mm512_cmplt_epu16_mask(halves, limit);
                    let kept = _mm512_mask_compress_epi16(halves, passing, halves);
                    _mm512_storeu_si512(slots.as_mut_ptr().cast(), kept);
                    count += passing.count_ones() as usize;
                }
            }
            count
        }

        /// For each choice among eight halves, the shuffle of bytes that moves them to the front.
        static SHUFFLES: [[u8; 16]; 256] = {
            let (mut all, mut at, mut len) = ([[0; 16]; 256], 0, 0);
            while at < 256 * 8 {
                let (choice, half) = (at / 8, at % 8);
                len = if half == 0 { 0 } else { len };
                (all[choice][len], all[choice][len + 1]) = (2 * half as u8, 2 * half as u8 + 1);
                (at, len) = (at + 1, len + 2 * (choice >> half & 1));
            }
            all
        };

        #[target_feature(enable = "avx2,popcnt")]
        fn run_avx2(groups: &[[u32; 4]], out: &mut [u16]) -> usize {
            let mut count = 0;
            for &group in groups {
                let halves: __m128i = bytemuck::cast(group);
                let high = _mm_srli_epi16(halves, KEPT_BITS as i32);
                let passing = _mm_cmpeq_epi16(high, _mm_setzero_si128());
                let choice = _mm_movemask_epi8(_mm_packs_epi16(passing, passing)) as u8;
                let kept = _mm_shuffle_epi8(halves, bytemuck::cast(SHUFFLES[usize::from(choice)]));
                out[count..count + 8].copy_from_slice(&bytemuck::cast::<_, [u16; 8]>(kept));
                count += choice.count_ones() as usize;
            }
            count
        }
        if Simd::best().level() == Level::Avx512 && is_x86_feature_detected!("avx512vbmi2") {
            let groups = words.as_chunks().0;
            // SAFETY: the level stands for all the features that `run` enables but the one
            // just detected.
            return (16 * groups.len(), unsafe { run(groups, out) });
        }
        if Simd::best().level() >= Level::Avx2 {
            let groups = words.as_chunks().0;
            // SAFETY: the level stands for the features that `run_avx2` enables.
            return (4 * groups.len(), unsafe { run_avx2(groups, out) });
        }
    }
    let _ = (words, out);
    (0, 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_path_keeps_the_small_halves_in_order() {
        let words: Vec<u32> = (0..1003u32).map(|i| i.wrapping_pow(5).rotate_left(i)).collect();
        let halves = words.iter().flat_map(|word| [word % 65_536, word / 65_536]);
        let expected: Vec<u16> = halves.filter(|&half| half < 16_384).map(|h| h as u16).collect();
        let mut out = vec![0; 2 * words.len()];
        let count = keep(&words, &mut out);
        assert_eq!(out[..count], expected);
        let (done, count) = keep_by_vectors(&words, &mut out);
        let count = count + keep(&words[done..], &mut out[count..]);
        assert_eq!(out[..count], expected);
    }
}
