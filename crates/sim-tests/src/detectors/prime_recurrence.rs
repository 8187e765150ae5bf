//! A sparse linear recurrence of high order modulo a prime, as in a multiple recursive generator.
//!
//! The modulus is guessed from the range and from the largest value. For each guess the
//! Berlekamp-Massey algorithm finds the shortest recurrence, which is then tried on held-out
//! values. An ideal value meets a prediction with no more than the chance of the likeliest residue.

use super::bounds::at_least;
use super::linear_form::LinearForm;
use super::strongest::Strongest;
use super::{Detector, Kind, Parameter, is_raw};
use crate::battery::state::{State, Walker, state};
use crate::{Block, Outcome, Skip, Tally, Test};
use sim_rng::simd::Simd;

pub(super) const KIND: Kind = Kind {
    name: "prime-recurrence",
    summary: "a sparse linear recurrence of high order modulo a prime below 2^32",
    parameter: Some(Parameter { key: "order", default: 256, allowed: 2..=1 << 17 }),
    start: |detector, setup| {
        let (resolution, raw) = (setup.resolution, is_raw(setup.resolution));
        let (least, range) = match raw {
            true => (0, 1 << 32),
            false => (resolution.min(), u128::from(resolution.max()) + 1),
        };
        if resolution.bits() < MIN_BITS {
            return Err(Skip::NeedsBits(MIN_BITS));
        } else if range > 1 << 32 {
            return Err(Skip::Unsuitable("the values are not integers below 2^32".into()));
        }
        let (detector, range, (values, largest, seen)) =
            (*detector, range as u64, Default::default());
        let per_value = if raw { f64::from(resolution.bits()) / 32.0 } else { 1.0 };
        Ok(Box::new(Sample { detector, raw, least, range, per_value, values, largest, seen }))
    },
};

const MIN_BITS: u32 = 16;
const HELD_OUT: usize = 32;
const MIN_VALUES: usize = 2 * HELD_OUT;
/// The most primes just above the largest value that are tried.
const NEAR_PRIMES: usize = 4;
/// With a wider mean gap between the values, the modulus would seldom be one of those.
const WIDEST_GAP: u64 = 512;
/// A recurrence with more taps, or with no gaps, has planes too close together to matter.
const MAX_TAPS: usize = 8;

struct Sample {
    detector: Detector,
    raw: bool,
    least: u64,
    /// One more than the largest possible value.
    range: u64,
    /// The words in each of the source's values.
    per_value: f64,
    values: Vec<u32>,
    largest: u32,
    /// The words that `largest` is the largest of.
    seen: u64,
}

state!(Sample, s: s.values, s.largest, s.seen);

/// The sum of the products modulo `p`.
#[inline(always)]
fn dot(a: &[u32], b: &[u32], p: u64) -> u64 {
    let (mut all, mut high) = (0u64, 0u64);
    for (&a, &b) in a.iter().zip(b) {
        let product = u64::from(a).wrapping_mul(b.into());
        (all, high) = (all.wrapping_add(product), high.wrapping_add(product >> 32));
    }
    let low = all.wrapping_sub(high << 32);
    (((high % p) << 32) % p + low % p) % p
}

/// Adds `factor` times `b` to `a` modulo `p`, with Shoup's precomputed quotient.
#[inline(always)]
fn add_multiple(a: &mut [u32], b: &[u32], factor: u32, p: u32) {
    let times = |a: u32, b: u32| u64::from(a).wrapping_mul(b.into());
    let quotient = ((u64::from(factor) << 32) / u64::from(p)) as u32;
    let reduce = |sum: i64| if sum >= p.into() { sum.wrapping_sub(p.into()) } else { sum };
    for (a, &b) in a.iter_mut().zip(b) {
        let product = times(factor, b).wrapping_sub(times((times(quotient, b) >> 32) as u32, p));
        *a = reduce(reduce(product.wrapping_add((*a).into()) as i64)) as u32;
    }
}

fn inverse(value: u64, p: u64) -> u64 {
    let step = |power: u64, bit: u32| {
        power * power % p * if (p - 2) >> bit & 1 == 1 { value } else { 1 } % p
    };
    (0..32).rev().fold(1, step)
}

/// The shortest c with c(0) = 1 for which the sum of c(j) x(n-j) is always 0 modulo `p`.
/// `reversed` has the newest value first.
#[inline(always)]
fn shortest_recurrence(reversed: &[u32], p: u64) -> Vec<u32> {
    let (mut now, mut before, mut spare) = (vec![1], vec![1], Vec::new());
    let (mut gap, mut scale) = (1, 1);
    for n in 0..reversed.len() {
        let miss = dot(&now, &reversed[reversed.len() - 1 - n..], p);
        if miss != 0 {
            let grows = 2 * (now.len() - 1) <= n;
            if grows {
                spare.clone_from(&now);
                now.resize(n + 3 - now.len(), 0);
            }
            add_multiple(&mut now[gap..], &before, ((p - miss) * scale % p) as u32, p as u32);
            if grows {
                std::mem::swap(&mut before, &mut spare);
                (gap, scale) = (0, inverse(miss, p));
            }
        }
        gap += 1;
    }
    now
}

fn is_prime(&number: &u64) -> bool {
    let divides = |odd: u64| number.is_multiple_of(odd);
    number % 2 == 1 && !(3..=number.isqrt()).step_by(2).any(divides)
}

impl Sample {
    fn wanted(&self) -> usize {
        2 * self.detector.reach + MIN_VALUES
    }

    /// Each likely modulus with the residues that the values would stand for, and the most values
    /// that share a residue.
    fn guesses(&self) -> Vec<(u64, Vec<u32>, u64)> {
        let guess = |p: u64, residue: &dyn Fn(u64) -> u64, sharing| {
            (
                p,
                self.values.iter().rev().map(|&x| (residue(x.into()) % p) as u32).collect(),
                sharing,
            )
        };
        let top = (0..=self.range).rev().find(is_prime);
        let largest = u64::from(self.largest);
        let tries = if largest / self.seen <= WIDEST_GAP { NEAR_PRIMES } else { 0 };
        let near = (largest + 1..=self.range).filter(is_prime).take(tries);
        let mut moduli: Vec<u64> = near.chain(top).filter(|&p| p >> (MIN_BITS - 1) > 0).collect();
        moduli.dedup();
        let plain = |p: u64| guess(p, &|x| x, self.range.div_ceil(p));
        let mut all: Vec<_> = moduli.into_iter().map(plain).collect();
        if self.range == 1 << 32 {
            // The two usual moduli, stretched to fill a word.
            all.push(guess((1 << 31) - 1, &|x| x >> 1, 4));
            all.push(guess((1 << 32) - 5, &|x| (x * ((1 << 32) - 5)).div_ceil(1 << 32), 4));
        }
        all
    }
}

impl Tally for Sample {
    fn update(&mut self, block: &Block) {
        let shifted: Vec<u32>;
        let words = if self.raw {
            block.packed_halves()
        } else {
            shifted = block.values().iter().map(|value| (value + self.least) as u32).collect();
            &shifted
        };
        self.seen += words.len() as u64;
        let room = self.wanted() - self.values.len();
        self.values.extend(words.iter().take(room));
        self.largest = Simd::best().run(
            #[inline(always)]
            || words.iter().fold(self.largest, |largest, &word| largest.max(word)),
        );
    }

    fn outcomes(&self) -> Vec<Outcome> {
        if self.values.len() < MIN_VALUES {
            let needs = Skip::NeedsValues((MIN_VALUES as f64 / self.per_value).ceil() as u64);
            return vec![Outcome::skipped(self.detector.name(), needs)];
        }
        let mut strongest = Strongest::default();
        // The later values had a part in the choice of the modulus, so every choice is a look.
        let choices = self.range as f64;
        for (p, reversed, sharing) in self.guesses() {
            let factors = Simd::best().run(
                #[inline(always)]
                || shortest_recurrence(&reversed[HELD_OUT..], p),
            );
            let (order, taps) = (factors.len() - 1, factors.iter().filter(|&&c| c > 0).count() - 1);
            if taps > MAX_TAPS || (taps > 1 && order <= MAX_TAPS) {
                continue;
            }
            let hits = (0..HELD_OUT).filter(|&n| dot(&factors, &reversed[n..], p) == 0).count();
            let chance = sharing as f64 / (self.range - self.least) as f64;
            let p_value = at_least(hits as u64, HELD_OUT as u64, chance).among(choices);
            let signed = |c: u32| i64::from(c) - if u64::from(c) > p / 2 { p as i64 } else { 0 };
            let terms = factors.iter().enumerate().map(|(lag, &c)| (order - lag, signed(c)));
            let Some(form) = LinearForm::new(terms) else { continue };
            strongest.offer(p_value, order as f64, || {
                format!(
                    "a multiple recursive generator: {form} = 0 modulo {p}, so values at these \
                     lags lie on parallel planes"
                )
            });
        }
        let meaning = "The order of a sparse linear recurrence modulo a prime.";
        vec![strongest.outcome(&self.detector, meaning)]
    }

    fn values_used(&self) -> Option<u64> {
        Some((self.values.len() as f64 / self.per_value) as u64)
    }

    fn checkpoint(&mut self, walker: &mut Walker) {
        self.walk(walker);
    }
}
