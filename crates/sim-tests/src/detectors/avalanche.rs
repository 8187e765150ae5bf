//! A counter that is hashed too lightly, by the weights of the xors of words far apart.
//!
//! Counters a power of two apart mostly differ in one bit. A good hash then changes a binomial
//! number of bits, and a weak one gives that number a slightly wrong variance. The lags take turns,
//! and the one with the most evidence sees every stretch. That choice rests only on the past, so
//! the test martingales hold.

use super::bounds::Gain;
use super::lanes::{Lanes, STRETCH, Scan, Scanner};
use super::planes::with_popcount;
use super::strongest::Strongest;
use super::{Kind, SUBTLE};
use crate::battery::state::state;

pub(super) const KIND: Kind = Kind {
    name: "avalanche",
    summary: "a faintly wrong spread of Hamming distances at lags that are powers of two",
    parameter: None,
    start: |detector, setup| {
        let lanes = Lanes::new(setup.resolution, 16);
        let (history, stretches, spreads) = Default::default();
        let scan = Avalanche { lanes, history, stretches, spreads };
        Scanner::start(detector, lanes, (1024, STRETCH), scan)
    },
};

const POWERS: usize = 21;
const LONGEST: usize = 1 << (POWERS - 1);

#[derive(Clone)]
struct Avalanche {
    lanes: Lanes,
    /// A ring of the latest words.
    history: Vec<u32>,
    stretches: usize,
    /// For the lags 1, 2, 4 and so on.
    spreads: [Spread; POWERS],
}

/// Of the Hamming distances between two pairs of words.
#[derive(Clone, Copy, Default)]
struct Spread {
    pairs: u64,
    /// The sum of the squares of twice their departures from the mean.
    squares: u64,
}

state!(Avalanche, s: s.history, s.stretches, s.spreads);
state!(Spread, s: s.pairs, s.squares);

impl Spread {
    fn add(&mut self, later: &[u32], earlier: &[u32], width: u32) {
        let pairs = later.as_chunks().0.iter().zip(earlier.as_chunks().0);
        self.pairs += pairs.len() as u64;
        self.squares += u64::from(with_popcount(
            #[inline(always)]
            || {
                let joined = |&[low, high]: &[u32; 2]| u64::from(low) | u64::from(high) << 32;
                let distances = pairs.map(|(a, b)| (joined(a) ^ joined(b)).count_ones());
                let departures = distances.map(|distance| distance.wrapping_sub(width));
                departures.fold(0u32, |sum, it| sum.wrapping_add(it.wrapping_mul(it))) << 2
            },
        ));
    }

    fn gain(self, width: u32) -> [Gain; 1] {
        [Gain::of_weight_spread(self.squares, self.pairs, 2 * width)]
    }
}

impl Scan for Avalanche {
    const MEANING: &str =
        "The excess variance of Hamming distances at the worst lag, in standard deviations.";

    fn add(&mut self, words: &[u32]) {
        let (width, place) = (self.lanes.width, self.stretches * STRETCH % LONGEST);
        let size = |power: &usize| Gain::z(&self.spreads[*power].gain(width)).abs();
        let leader = (0..POWERS).max_by(|a, b| size(a).total_cmp(&size(b)));
        let is_due = |power: usize| {
            self.stretches == 0 || power == self.stretches % POWERS || Some(power) == leader
        };
        for (power, spread) in self.spreads.iter_mut().enumerate().filter(|it| is_due(it.0)) {
            let lag = 1 << power;
            if lag < STRETCH {
                spread.add(&words[lag.min(words.len())..], words, width);
            } else if lag <= self.history.len() {
                spread.add(words, &self.history[(place + LONGEST - lag) % LONGEST..], width);
            }
        }
        match self.history.get_mut(place..place + words.len()) {
            Some(oldest) => oldest.copy_from_slice(words),
            None => self.history.extend_from_slice(words),
        }
        self.stretches += 1;
    }

    fn findings(&self) -> Strongest {
        let mut strongest = Strongest::default();
        for (power, spread) in self.spreads.iter().enumerate().filter(|it| it.1.pairs > 0) {
            let gain = spread.gain(self.lanes.width);
            let z = Gain::z(&gain);
            strongest.offer(Gain::p_value(&gain), z, || {
                format!(
                    "the number of bits in which {} {} apart differ varies too {}, as when a \
                     counter is hashed too lightly: {SUBTLE}",
                    self.lanes.noun(),
                    1 << power,
                    if z > 0.0 { "much" } else { "little" }
                )
            });
        }
        strongest
    }
}
