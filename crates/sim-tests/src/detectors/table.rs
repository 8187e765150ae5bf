//! Counts of a symbol against what came before it, judged by how well they predict themselves.
//!
//! Windows that overlap make the most of the data, but then no chi-square distribution holds far out.
//! So the sample is cut into rounds of doubling length, and each round stakes on the cells that
//! were over-full in all earlier rounds. That has nearly the power of the chi-square test.

use super::bounds::{Gain, Tosses};
use super::strongest::Strongest;
use crate::PValue;
use crate::battery::state::state;
use sim_rng::simd::Simd;

/// Cell `symbol * contexts + context` counts how often `symbol` followed `context`.
#[derive(Clone, Debug)]
pub(super) struct Table {
    /// Each symbol's chance, whatever came before.
    chances: Vec<f64>,
    contexts: usize,
    /// The counts of the finished rounds. Under the null hypothesis none comes near overflow.
    learned: Vec<u32>,
    /// The counts of this round are `fresh + units`. Bytes keep the busy part in the nearest cache.
    fresh: Vec<u32>,
    units: Vec<u8>,
    count: u64,
    round_end: u64,
    gains: Vec<Gain>,
}

state!(Table, s: s.learned, s.fresh, s.units, s.count, s.round_end, s.gains);

impl Table {
    pub fn new(chances: Vec<f64>, contexts: usize) -> Self {
        let round_end = (chances.len() * contexts / 4) as u64;
        let (learned, fresh, units, gains) = Default::default();
        Self { chances, contexts, learned, fresh, units, count: 0, round_end, gains }
    }

    /// For cells of `bits` fair bits, of which the highest `symbol_bits` are the symbol.
    pub fn of_bits(bits: u32, symbol_bits: u32) -> Self {
        let symbols = 1 << symbol_bits;
        Self::new(vec![1.0 / symbols as f64; symbols], 1 << (bits - symbol_bits))
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    #[inline(never)]
    pub fn add(&mut self, mut cells: &[u16]) {
        if self.fresh.is_empty() {
            self.fresh = vec![0; self.chances.len() * self.contexts];
            self.learned = self.fresh.clone();
            self.units = vec![0; self.fresh.len()];
        }
        while !cells.is_empty() {
            if self.count == self.round_end {
                self.end_round();
            }
            let (now, later) =
                cells.split_at((self.round_end - self.count).min(cells.len() as u64) as usize);
            let (units, fresh) = (&mut self.units[..], &mut self.fresh[..]);
            let mut count = |cell: u16| {
                let unit = &mut units[cell as usize];
                *unit = unit.wrapping_add(1);
                if *unit == 0 {
                    carry(fresh, cell);
                }
            };
            let (eights, rest) = now.as_chunks::<8>();
            eights.iter().for_each(|eight| eight.iter().copied().for_each(&mut count));
            rest.iter().copied().for_each(count);
            self.count += now.len() as u64;
            cells = later;
        }
    }

    fn end_round(&mut self) {
        self.gains.push(self.gain());
        self.learned = self.totals().collect();
        self.fresh.fill(0);
        self.units.fill(0);
        self.round_end *= 2;
    }

    /// Each new window wins its cell's earlier excess, scaled to have mean 0 in its context.
    fn gain(&self) -> Gain {
        let len = self.contexts;
        let mut columns = vec![0.0; 5 * len];
        let (old, rest) = columns.split_at_mut(len);
        let (new, rest) = rest.split_at_mut(len);
        let (won, rest) = rest.split_at_mut(len);
        let (square, largest) = rest.split_at_mut(len);
        let round = || self.fresh.chunks_exact(len).zip(self.units.chunks_exact(len));
        let rows = || self.learned.chunks_exact(len).zip(round());
        let even = 1.0 / self.chances.len() as f64;
        Simd::best().run(
            #[inline(always)]
            || {
                for (learned, (fresh, units)) in rows() {
                    for at in 0..len {
                        old[at] += f64::from(learned[at]);
                        new[at] += f64::from(fresh[at] | u32::from(units[at]));
                    }
                }
                for ((learned, (fresh, units)), &chance) in rows().zip(&self.chances) {
                    let scale = even / chance;
                    for at in 0..len {
                        let prize = f64::from(learned[at]) * scale - old[at] * even;
                        won[at] += prize * f64::from(fresh[at] | u32::from(units[at]));
                        square[at] += prize * prize * chance;
                        largest[at] =
                            if prize.abs() > largest[at] { prize.abs() } else { largest[at] };
                    }
                }
            },
        );
        Gain {
            total: won.iter().sum(),
            variance: square.iter().zip(&*new).map(|(square, new)| square * new).sum(),
            bound: largest.iter().copied().fold(0.0, f64::max),
        }
    }

    /// The p-value of the test martingale, and its gain in standard deviations. A loss means that the
    /// cells fill too evenly.
    pub fn predictability(&self) -> (PValue, f64) {
        if self.count == 0 {
            return (PValue::ONE, 0.0);
        }
        let gains = [&self.gains[..], &[self.gain()]].concat();
        (Gain::p_value(&gains), Gain::z(&gains))
    }

    /// Offers both judgements of a table [of bits](Self::of_bits). `diagnosis` is given the flaw.
    pub fn judge(&self, strongest: &mut Strongest, diagnosis: impl Fn(&str) -> String) {
        let (p_value, z) = self.predictability();
        let flaw = if z > 0.0 { "uneven frequencies" } else { "frequencies that are too even" };
        strongest.offer(p_value, z, || diagnosis(flaw));
        if let Some((mask, tosses, p_value)) = self.worst_parity() {
            strongest.offer(p_value, tosses.z(), || match mask.count_ones() {
                1 => diagnosis("a biased bit"),
                bits => diagnosis(&format!("a biased parity of {bits} bits")),
            });
        }
    }

    pub fn totals(&self) -> impl Iterator<Item = u32> {
        let round =
            self.fresh.iter().zip(&self.units).map(|(fresh, unit)| fresh | u32::from(*unit));
        self.learned.iter().zip(round).map(|(learned, round)| learned.wrapping_add(round))
    }

    /// For a table [of bits](Self::of_bits): the mask whose parity is most often 0 or 1, with
    /// how often it is 1, and the p-value. Even in windows that overlap those parities are fair
    /// and independent, for each has a newest bit that no earlier one has.
    pub fn worst_parity(&self) -> Option<(usize, Tosses, PValue)> {
        let mut sums: Vec<i32> = self.totals().map(|count| count as i32).collect();
        let largest = Simd::best().run(
            #[inline(always)]
            || {
                walsh(&mut sums);
                sums.iter().skip(1).map(|sum| sum.unsigned_abs()).max()
            },
        )?;
        let mask = (1..sums.len()).find(|&mask| sums[mask].unsigned_abs() == largest)?;
        let heads = self.count.saturating_add_signed(-i64::from(sums[mask])) / 2;
        let tosses = Tosses { heads, count: self.count };
        Some((mask, tosses, tosses.p_value().among(sums.len() as f64)))
    }
}

#[cold]
fn carry(fresh: &mut [u32], cell: u16) {
    fresh[cell as usize] = fresh[cell as usize].wrapping_add(256);
}

/// The Walsh-Hadamard transform, modulo 2^32. Every pass pairs neighbours, so all vectorise.
#[inline(always)]
fn walsh(sums: &mut Vec<i32>) {
    let mut next = vec![0; sums.len()];
    for _ in 0..sums.len().trailing_zeros().min(16) {
        let (low, high) = next.split_at_mut(sums.len() / 2);
        for ((low, high), [a, b]) in low.iter_mut().zip(high).zip(sums.as_chunks().0) {
            (*low, *high) = (a.wrapping_add(*b), a.wrapping_sub(*b));
        }
        std::mem::swap(sums, &mut next);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand_core::{Rng, SeedableRng};

    #[test]
    fn the_gain_on_overlapping_windows_has_the_variance_it_claims() {
        let mut rng = chacha20::ChaCha8Rng::seed_from_u64(1);
        let mut gain = || {
            let mut table = Table::new(vec![0.25, 0.25, 0.5], 81);
            let trits: Vec<u16> = (0..3000).map(|_| (rng.next_u32() % 4).min(2) as u16).collect();
            let cell = |window: &[u16]| window.iter().rev().fold(0, |cell, trit| 3 * cell + trit);
            table.add(&trits.windows(5).map(cell).collect::<Vec<_>>());
            table.predictability().1
        };
        let gains: Vec<f64> = (0..2000).map(|_| gain()).collect();
        let mean = gains.iter().sum::<f64>() / 2000.0;
        let square = gains.iter().map(|z| z * z).sum::<f64>() / 2000.0;
        assert!(mean.abs() < 0.15 && (square - 1.0).abs() < 0.12, "{mean} {square}");
    }

    #[test]
    fn the_worst_parity_is_the_planted_one() {
        let mut table = Table::of_bits(8, 4);
        let odd = |cell: &u16| (cell & 0b1010_0110).count_ones() % 2 == 1;
        table.add(&(0..256).chain((0..256).filter(odd)).collect::<Vec<_>>());
        let (mask, tosses, _) = table.worst_parity().unwrap();
        assert_eq!((mask, tosses), (0b1010_0110, Tosses { heads: 256, count: 384 }));
    }
}
