//! The largest and smallest sums over windows of every length, anywhere in a stream.
//!
//! Level j holds sums of 2^j steps, and its windows span 6 to 11 of those. So any stretch is
//! matched by some window to within a tenth of its length, at a cost that does not grow.

use super::null::Null;
use crate::PValue;
use sim_rng::simd::Simd;
use std::ops::Range;

const SHORTEST: usize = 6;
const LONGEST: usize = 2 * SHORTEST - 1;
/// A level waits for this many sums, so that its loops are long.
const BATCH: usize = 1024;
/// Sums are scanned so many at a time, which stay in the nearest cache.
const TILE: usize = 1024;

/// Scans several lanes of scores that share one distribution.
#[derive(Clone, Debug)]
pub(super) struct Scan {
    null: Null,
    lanes: usize,
    levels: Vec<Level>,
}

#[derive(Clone, Debug)]
struct Level {
    /// The scores in one step.
    stride: u64,
    /// The steps that have been scanned.
    steps: u64,
    /// Rows of sums: the last few that have been scanned, and then those that wait.
    rows: Vec<u32>,
    /// For each length of window, the least sum and the greatest, each with its end and lane.
    records: [Option<[(u32, u64, usize); 2]>; LONGEST + 1],
    /// The sum of each lane, kept where no level lies above.
    totals: Vec<u64>,
}

/// The most surprising window.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    /// It allows for all the windows.
    pub p_value: PValue,
    pub lane: usize,
    /// The scores before it.
    pub start: u64,
    pub len: u64,
    pub sum: u64,
    /// The number of all the scores in its lane, and their sum.
    pub whole: (u64, u64),
}

impl Scan {
    /// Each step is the sum of `stride` scores.
    pub fn new(null: Null, lanes: usize, stride: u64) -> Self {
        Self { null, lanes, levels: vec![Level::new(stride)] }
    }

    /// `append` adds whole rows, with a sum for each lane.
    #[inline(always)]
    pub fn add(&mut self, append: impl FnOnce(&mut Vec<u32>)) {
        append(&mut self.levels[0].rows);
        self.advance(BATCH.max(4 * LONGEST * self.lanes));
    }

    #[inline(never)]
    fn advance(&mut self, batch: usize) {
        let mut index = 0;
        while self.levels.get(index).is_some_and(|level| level.rows.len() >= batch) {
            let Level { stride, steps, ref rows, .. } = self.levels[index];
            let has_pair = steps >= 2 || rows.len() >= 2 * self.lanes;
            let fits = 2 * stride * LONGEST as u64 * self.null.largest() <= u32::MAX.into();
            if index + 1 == self.levels.len() && has_pair && fits {
                self.levels.push(Level::new(2 * stride));
            }
            let (level, above) = self.levels[index..].split_first_mut().expect("it exists");
            let above = above.first_mut().map(|above| &mut above.rows);
            let lanes = self.lanes;
            let shortest = if index == 0 { 1 } else { SHORTEST };
            Simd::best().run(
                #[inline(always)]
                || level.scan(lanes, shortest, above),
            );
            index += 1;
        }
    }

    pub fn most_surprising(&self) -> Option<Window> {
        let mut scan = self.clone();
        scan.advance(0);
        let kinds = || {
            scan.levels.iter().flat_map(|level| {
                let kind =
                    move |(len, ends): (usize, &Option<_>)| Some((level, len as u64, (*ends)?));
                level.records.iter().enumerate().filter_map(kind)
            })
        };
        let places = |level: &Level, len: u64| ((level.steps + 1 - len) * self.lanes as u64) as f64;
        let all_places: f64 = kinds().map(|(level, len, _)| places(level, len)).sum();
        let kind_count = kinds().count() as f64;
        let candidates =
            kinds().flat_map(|(level, steps, ends): (_, _, [(u32, u64, usize); 2])| {
                // Half of the error rate is shared by the windows, and half by their lengths.
                let looks = 2.0 * all_places.min(places(level, steps) * kind_count);
                ends.map(|(sum, end, lane)| {
                    let (len, sum) = (steps * level.stride, u64::from(sum));
                    let z_squared = (sum as f64 - len as f64 * self.null.mean()).powi(2)
                        / (len as f64 * self.null.variance());
                    // Spares working out a tail that the correction would swallow.
                    let is_plain =
                        matches!(self.null, Null::Uniform { .. }) && z_squared < looks.ln() / 2.0;
                    let p_value =
                        if is_plain { PValue::ONE } else { self.null.sum(len, sum).among(looks) };
                    let start = end * level.stride - len;
                    (z_squared, Window { p_value, lane, start, len, sum, whole: (0, 0) })
                })
            });
        let (_, window) = candidates.min_by(|a, b| {
            a.1.p_value.ln().total_cmp(&b.1.p_value.ln()).then(b.0.total_cmp(&a.0))
        })?;
        Some(Window { whole: scan.whole(window.lane), ..window })
    }

    /// What the top level has summed, and the unpaired last step of each level below it.
    fn whole(&self, lane: usize) -> (u64, u64) {
        let (top, below) = self.levels.split_last().expect("there is a level");
        let unpaired = below.iter().filter(|level| level.steps % 2 == 1);
        let rest: u64 =
            unpaired.map(|level| u64::from(level.rows[level.rows.len() - self.lanes + lane])).sum();
        (self.levels[0].steps * self.levels[0].stride, top.totals.get(lane).unwrap_or(&0) + rest)
    }
}

impl Level {
    fn new(stride: u64) -> Self {
        Self { stride, steps: 0, rows: Vec::new(), records: Default::default(), totals: Vec::new() }
    }

    /// The rows at the start that have been scanned.
    fn kept(&self) -> usize {
        self.steps.min(LONGEST as u64 - 1) as usize
    }

    /// Updates the records with the windows that end at these places in the rows.
    #[inline(always)]
    fn scan_tile(&mut self, lanes: usize, shortest: usize, tile: Range<usize>) {
        let (kept, mut window) = (self.kept(), [0u32; TILE]);
        for len in 1..=LONGEST {
            let back = (len - 1) * lanes;
            let from = tile.start.max(back);
            if from >= tile.end {
                return;
            }
            let sums = &mut window[from - tile.start..tile.len()];
            let terms = &self.rows[from - back..tile.end - back];
            if len < shortest {
                sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum = sum.wrapping_add(*term));
                continue;
            }
            let (least, most) = add_and_bound(sums, terms);
            let place = |sum: u32| {
                let at = from + sums.iter().position(|&other| other == sum).unwrap_or(0);
                (sum, self.steps + (at / lanes + 1 - kept) as u64, at % lanes)
            };
            let [low, high] = self.records[len].get_or_insert_with(|| [place(least), place(most)]);
            if least < low.0 {
                *low = place(least);
            }
            if most > high.0 {
                *high = place(most);
            }
        }
    }

    #[inline(always)]
    fn scan(&mut self, lanes: usize, shortest: usize, above: Option<&mut Vec<u32>>) {
        let (kept, end) = (self.kept(), self.rows.len());
        for start in (kept * lanes..end).step_by(TILE) {
            self.scan_tile(lanes, shortest, start..end.min(start + TILE));
        }

        let rows = &self.rows[..];
        let unpaired = &rows[(kept - self.steps as usize % 2) * lanes..];
        match above {
            Some(above) if lanes == 1 => above
                .extend(unpaired.as_chunks().0.iter().map(|[a, b]: &[u32; 2]| a.wrapping_add(*b))),
            Some(above) => {
                for (first, second) in
                    unpaired.chunks_exact(2 * lanes).map(|pair| pair.split_at(lanes))
                {
                    above.extend(first.iter().zip(second).map(|(a, b)| a.wrapping_add(*b)));
                }
            }
            None => {
                self.totals.resize(lanes, 0);
                for row in rows[kept * lanes..].chunks_exact(lanes) {
                    self.totals
                        .iter_mut()
                        .zip(row)
                        .for_each(|(total, &sum)| *total += u64::from(sum));
                }
            }
        }
        self.steps += (end / lanes - kept) as u64;
        self.rows.drain(..end.saturating_sub((LONGEST - 1) * lanes));
    }
}

/// Adds `terms` to `sums`, and gives the least and the greatest result. They stay in registers
/// only if nothing else can refer to them.
#[inline(always)]
fn add_and_bound(sums: &mut [u32], terms: &[u32]) -> (u32, u32) {
    let (mut least, mut most) = (u32::MAX, 0);
    for (sum, &term) in sums.iter_mut().zip(terms) {
        let total = sum.wrapping_add(term);
        *sum = total;
        least = if total < least { total } else { least };
        most = if total > most { total } else { most };
    }
    (least, most)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand_core::{Rng, SeedableRng};

    #[test]
    fn the_window_found_is_the_planted_one_and_its_sums_are_right() {
        let mut rng = chacha20::ChaCha8Rng::seed_from_u64(1);
        for (lanes, steps, start, len) in
            [(1, 50, 20, 30), (3, 9001, 4321, 37), (1, 70_001, 69_000, 1001)]
        {
            let mut scores: Vec<u32> = (0..steps * lanes).map(|_| rng.next_u32() % 6).collect();
            (start..start + len).for_each(|step| scores[step * lanes + lanes - 1] = 5);
            let mut scan = Scan::new(Null::Uniform { len: 6 }, lanes, 1);
            scores.chunks(lanes * 700).for_each(|rows| scan.add(|all| all.extend(rows)));
            let window = scan.most_surprising().unwrap();
            let lane =
                || scores.iter().skip(lanes - 1).step_by(lanes).map(|&score| u64::from(score));
            assert_eq!(window.whole, (steps as u64, lane().sum()));
            assert_eq!(
                window.sum,
                lane().skip(window.start as usize).take(window.len as usize).sum()
            );
            let slack = len as u64 / 5;
            assert!(
                window.start.abs_diff(start as u64) <= slack
                    && window.len.abs_diff(len as u64) <= slack
            );
        }
    }
}
