//! The chance of an event too rare to wait for, by multilevel splitting.
//!
//! Of a crowd of samples, those with the lowest scores are kept and copied. Each copy then takes
//! Metropolis steps that keep it below the score of the best one dropped, which leaves it an ideal
//! sample given that score. The shares that were kept multiply to the chance of the last level.

use sim_rng::{ChaCha20, rand_core::Rng};

/// The share of the samples that passes each level.
pub const KEPT: f64 = 0.25;

/// A function of `len` ideal words, whose lowest values are sought.
pub struct Splitting<F> {
    rng: ChaCha20,
    len: usize,
    score: F,
    /// How many words a move changes. It follows the share of the moves that succeed.
    reach: f64,
}

/// A score with a uniform word that breaks ties, so that any level cuts off its exact share.
type Rank = (f64, u64);

#[derive(Clone)]
pub struct Sample {
    words: Vec<u64>,
    rank: Rank,
}

impl<F: FnMut(&[u64]) -> f64> Splitting<F> {
    pub fn new(seed: u64, len: usize, score: F) -> Self {
        Self { rng: ChaCha20::new(seed), len, score, reach: (len as f64 / 4.0).max(1.0) }
    }

    pub fn draw(&mut self) -> Sample {
        let words: Vec<u64> = (0..self.len).map(|_| self.rng.next_u64()).collect();
        Sample { rank: ((self.score)(&words), self.rng.next_u64()), words }
    }

    /// The chance of a score below `goal`, or 0 once it is known to be below `floor`.
    pub fn chance(&mut self, goal: f64, floor: f64, samples: u32, moves: u32) -> f64 {
        let mut crowd: Vec<Sample> = (0..samples).map(|_| self.draw()).collect();
        let kept = (KEPT * f64::from(samples)) as usize;
        let mut chance = 1.0;
        while chance >= floor {
            crowd.sort_by(|a, b| a.rank.0.total_cmp(&b.rank.0).then(a.rank.1.cmp(&b.rank.1)));
            let level = crowd[kept].rank;
            if level.0 < goal {
                let reached = crowd.partition_point(|sample| sample.rank.0 < goal);
                return chance * reached as f64 / f64::from(samples);
            }
            chance *= kept as f64 / f64::from(samples);
            for at in kept..crowd.len() {
                crowd[at] = crowd[at % kept].clone();
            }
            for sample in &mut crowd {
                let accepted = (0..moves).filter(|_| self.try_move(sample, level)).count();
                let surplus = accepted as f64 / f64::from(moves.max(1)) - 0.4;
                self.reach = (self.reach * (0.2 * surplus).exp()).clamp(1.0, self.len as f64);
            }
        }
        0.0
    }

    /// Draws some words afresh, or nudges them. Either move is as likely as its reverse.
    fn try_move(&mut self, sample: &mut Sample, level: Rank) -> bool {
        let choice = self.rng.next_u64();
        let shrink = if choice.is_multiple_of(3) { 1 + (choice >> 32) % 8 } else { 0 };
        let mut changed = Vec::new();
        for _ in 0..self.reach as usize {
            let at = (self.rng.next_u64() % self.len as u64) as usize;
            changed.push((at, sample.words[at]));
            let step = self.rng.next_u64().cast_signed() >> shrink;
            sample.words[at] = sample.words[at].wrapping_add_signed(step);
        }
        let score = (self.score)(&sample.words);
        let accepted = (score, sample.rank.1) < level;
        if accepted {
            sample.rank.0 = score;
        } else {
            changed.into_iter().rev().for_each(|(at, word)| sample.words[at] = word);
        }
        let tie = self.rng.next_u64();
        sample.rank.1 = if sample.rank.0 < level.0 { tie } else { tie % level.1.max(1) };
        accepted
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Score = fn(&[u64]) -> f64;

    #[test]
    fn known_chances_of_about_one_in_a_billion_are_found() {
        let sum = |words: &[u64]| words.iter().map(|&word| word as f64 / 2f64.powi(64)).sum();
        let heads = |words: &[u64]| words.iter().map(|word| (word >> 63) as f64).sum();
        // Twelve uniforms sum to less than 1 with chance 1 / 12!, and 40 coins show at most two
        // heads with chance (1 + 40 + 780) / 2^40.
        let cases: [(Score, _, _, _); 2] =
            [(sum, 12, 1.0, 1.0 / 479_001_600.0), (heads, 40, 2.5, 821.0 / 2f64.powi(40))];
        for (score, len, goal, exact) in cases {
            let ratio = Splitting::new(1, len, score).chance(goal, 1e-13, 400, 40) / exact;
            assert!((0.3..3.0).contains(&ratio), "{len} words: {ratio}");
        }
    }
}
