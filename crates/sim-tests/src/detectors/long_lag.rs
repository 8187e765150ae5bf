//! A faint correlation of one bit with itself at an unknown lag.
//!
//! The power spectrum of each bit position suggests lags. The suggestions are tried on the next,
//! longer part of the sample, where the number of agreements is binomial for an ideal source.
//! So rounding in the Fourier transform has no part in a p-value.

use super::bounds::Tosses;
use super::lanes::{Lanes, Scan, Scanner};
use super::planes::with_popcount;
use super::strongest::Strongest;
use super::{Kind, Parameter, SERIOUS};
use crate::battery::state::state;
use realfft::num_complex::Complex32;
use realfft::{ComplexToReal, RealToComplex};
use std::sync::Arc;

pub(super) const KIND: Kind = Kind {
    name: "long-lag",
    summary: "a faint correlation in any bit at an unknown lag",
    parameter: Some(Parameter { key: "lags", default: 1 << 14, allowed: 32..=1 << 20 }),
    start: |detector, setup| {
        let lanes = Lanes::new(setup.resolution, 1);
        let len = 2 * detector.reach.next_power_of_two();
        let limit = setup.limit.map_or(u64::MAX, |values| lanes.words_in(values));
        // Where the sample's size is known, the last round should be most of it.
        let round_end = 1 + u64::from((limit / len as u64).max(4).ilog2() % 2);
        let scan = LongLag {
            lanes,
            len,
            limit,
            forward: sim_fft::forward(len),
            inverse: sim_fft::inverse(len),
            spectra: vec![Spectrum::default(); lanes.width as usize],
            signs: Vec::new(),
            transform: Vec::new(),
            scratch: Vec::new(),
            previous: Vec::new(),
            trials: Vec::new(),
            first_open_trial: 0,
            stretches: 0,
            round_end,
            searches: 0,
        };
        Scanner::start(detector, lanes, (round_end as usize * len + len / 4, len), scan)
    },
};

/// Each round is this many times as long as all before it, less one.
const GROWTH: u64 = 4;
/// Beyond this many words, only one stretch in `SPARSE` is searched. All are used for trials.
const DENSE_WORDS: u64 = 1 << 25;
const SPARSE: u64 = 8;
/// In a first stretch up to this long, every bit position is searched.
const MAX_FULL_SEARCH: usize = 1 << 16;

/// Adding and subtracting this rounds a number below 2^22, where `round` would be a library call.
const ROUNDER: f32 = (3 << 22) as f32;

#[derive(Clone)]
struct LongLag {
    lanes: Lanes,
    /// The words in a stretch: twice the longest lag.
    len: usize,
    limit: u64,
    forward: Arc<dyn RealToComplex<f32>>,
    inverse: Arc<dyn ComplexToReal<f32>>,
    spectra: Vec<Spectrum>,
    signs: Vec<f32>,
    transform: Vec<Complex32>,
    scratch: Vec<Complex32>,
    /// The end of the last stretch.
    previous: Vec<u32>,
    trials: Vec<Trial>,
    first_open_trial: usize,
    stretches: u64,
    round_end: u64,
    searches: u32,
}

state!(LongLag, s: s.spectra, s.previous, s.trials, s.first_open_trial, s.stretches, s.round_end, s.searches);

/// The power of one bit position at each frequency, less its mean, summed over stretches.
#[derive(Clone, Default)]
struct Spectrum {
    power: Vec<f32>,
    stretches: u32,
}

state!(Spectrum, s: s.power, s.stretches);

/// How often the bits in `mask` differ from those `lag` words before.
#[derive(Clone, Copy, Default)]
struct Trial {
    mask: u32,
    lag: usize,
    changes: Tosses,
}

state!(Trial, s: s.mask, s.lag, s.changes);

impl LongLag {
    /// The top bit in every stretch, the lowest in every second, and the others in turn.
    fn bits_to_search(&mut self) -> Vec<u32> {
        let top = self.lanes.width - 1;
        if self.stretches == 0 && self.len <= MAX_FULL_SEARCH {
            return (0..=top).collect();
        }
        self.searches += 1;
        let mut bits = vec![top];
        bits.extend((top > 0 && self.searches % 2 == 1).then_some(0));
        bits.extend(
            (top > 1 && self.len <= MAX_FULL_SEARCH).then(|| 1 + self.searches % (top - 1)),
        );
        bits
    }

    fn make_room(&mut self) {
        self.signs.resize(self.len, 0.0);
        self.transform.resize(self.len / 2 + 1, Complex32::ZERO);
        let scratch_len = self.forward.get_scratch_len().max(self.inverse.get_scratch_len());
        self.scratch.resize(scratch_len, Complex32::ZERO);
    }

    #[inline(always)]
    fn search(&mut self, words: &[u32], bit: u32) {
        self.make_room();
        for (sign, word) in self.signs.iter_mut().zip(words) {
            *sign = f32::from_bits(1f32.to_bits() | word >> bit << 31);
        }
        self.forward
            .process_with_scratch(&mut self.signs, &mut self.transform, &mut self.scratch)
            .expect("the buffers have the lengths that were planned");
        let (spectrum, mean) = (&mut self.spectra[bit as usize], self.len as f32);
        spectrum.power.resize(self.transform.len(), 0.0);
        spectrum.stretches += 1;
        for (power, term) in spectrum.power.iter_mut().zip(&self.transform) {
            *power += term.norm_sqr() - mean;
        }
    }

    /// Opens trials of the best lag for the top bit, for all bits together, and for two others.
    #[inline(always)]
    fn suggest(&mut self) {
        let lags = self.len / 2;
        self.make_room();
        let (mut pooled, mut suggestions) = (vec![0.0; lags], Vec::new());
        for (bit, spectrum) in self.spectra.iter().enumerate().filter(|(_, s)| s.stretches > 0) {
            for (term, &power) in self.transform.iter_mut().zip(&spectrum.power) {
                *term = Complex32::new(power, 0.0);
            }
            self.inverse
                .process_with_scratch(&mut self.transform, &mut self.signs, &mut self.scratch)
                .expect("the spectrum is real, and has the length that was planned");
            let sums = &mut self.signs[1..=lags];
            // Circular sums count the pairs half a stretch apart twice.
            sums[lags - 1] *= 0.75;
            for (pooled, sum) in pooled.iter_mut().zip(&mut *sums) {
                // They are multiples of 4, so rounding makes ties exact on every processor.
                *sum = (*sum / (4 * self.len) as f32 + ROUNDER) - ROUNDER;
                *pooled += *sum;
            }
            let (lag, size) = peak(sums);
            suggestions.push((size / (spectrum.stretches as f32).sqrt(), 1 << bit, lag));
        }
        let top = suggestions.pop();
        suggestions.sort_by(|a, b| b.0.total_cmp(&a.0));
        suggestions.truncate(2);
        let all = (0.0, u32::MAX >> (32 - self.lanes.width), peak(&pooled).0);
        self.first_open_trial = self.trials.len();
        let trial = |(_, mask, lag)| Trial { mask, lag, changes: Tosses::default() };
        self.trials.extend(top.into_iter().chain([all]).chain(suggestions).map(trial));
    }
}

/// The lag, counting from 1, of the sum that is largest in size, and that size.
#[inline(always)]
fn peak(sums: &[f32]) -> (usize, f32) {
    let largest = sums.iter().fold(0, |largest, sum| sum.abs().to_bits().max(largest));
    let at = sums.iter().position(|sum| sum.abs().to_bits() == largest);
    (at.unwrap_or(0) + 1, f32::from_bits(largest))
}

impl Trial {
    fn add(&mut self, previous: &[u32], words: &[u32]) {
        let (head, rest) = words.split_at(self.lag.min(words.len()));
        for (now, before) in [(head, &previous[previous.len() - self.lag..]), (rest, words)] {
            let changes = with_popcount(
                #[inline(always)]
                || {
                    let changed = now.iter().zip(before).map(|(a, b)| (a ^ b) & self.mask);
                    // Most processors have no vector instruction that counts bits.
                    match self.mask.is_power_of_two() {
                        true => changed.map(|bit| u32::from(bit != 0)).fold(0, u32::wrapping_add),
                        false => changed.map(u32::count_ones).fold(0, u32::wrapping_add),
                    }
                },
            );
            self.changes.heads += u64::from(changes);
        }
        self.changes.count += words.len() as u64 * u64::from(self.mask.count_ones());
    }
}

impl Scan for LongLag {
    const MEANING: &str =
        "The correlation at the likeliest lag, in standard deviations on held-out data.";

    #[inline(always)]
    fn add(&mut self, words: &[u32]) {
        if self.stretches == self.round_end {
            self.suggest();
            self.round_end *= GROWTH;
        }
        for trial in &mut self.trials[self.first_open_trial..] {
            trial.add(&self.previous, words);
        }
        let len = self.len as u64;
        let is_due = self.stretches * len < DENSE_WORDS || self.stretches.is_multiple_of(SPARSE);
        // No trial would follow a search in the last round.
        if is_due && words.len() == self.len && self.round_end * len < self.limit {
            for bit in self.bits_to_search() {
                self.search(words, bit);
            }
        }
        self.previous.clear();
        self.previous.extend_from_slice(&words[words.len() / 2..]);
        self.stretches += 1;
    }

    fn findings(&self) -> Strongest {
        let mut strongest = Strongest::default();
        for &Trial { mask, lag, changes } in &self.trials {
            let agreements = Tosses { heads: changes.count - changes.heads, ..changes };
            strongest.offer(changes.p_value(), agreements.z(), || {
                let which = match mask.is_power_of_two() {
                    true => format!("bit {}", self.lanes.bit_name(mask.ilog2())),
                    false => "a bit".into(),
                };
                format!(
                    "correlation at lag {lag}: {which} is the same in {} of {} that far apart, and \
                     {SERIOUS}",
                    agreements.percent(),
                    self.lanes.noun()
                )
            });
        }
        strongest
    }
}
