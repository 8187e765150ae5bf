//! Telling a rounded row from a wrong one.

use super::{Chain, Error};

/// A record that rows were rescaled, because rounding kept them from summing to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Renormalised {
    /// How many rows were rescaled.
    pub rows: usize,
    /// The state whose row was furthest out.
    pub worst_state: usize,
    /// The sum of that row.
    pub worst_sum: f64,
    /// Whether every column sums to 1 exactly, so that the matrix may be transposed.
    pub columns_sum_to_one: bool,
}

/// A sum this close to 1 is off by the arithmetic of doubles alone.
const EXACT: f64 = 1e-12;

/// The entries of one row or column, summed up.
#[derive(Clone, Copy, Default)]
struct Line {
    sum: f64,
    /// The sum of one unit in the last decimal place of each entry.
    units: f64,
}

impl Line {
    fn add(&mut self, entry: f64) {
        // An entry such as 0.5 is taken to have two decimals: 0.5 + 0.4 is a mistake.
        const SCALES: [f64; 7] = [1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8];
        let is_whole = |x: f64| x >= 0.5 && (x - x.round()).abs() < 1e-6;
        self.sum += entry;
        self.units +=
            SCALES.into_iter().find(|scale| is_whole(entry * scale)).map_or(0.0, f64::recip);
    }

    fn error(self) -> f64 {
        (self.sum - 1.0).abs()
    }

    /// Rounding moves an entry by half a unit, cutting it short by a whole one,
    /// and single precision moves a sum by less than 1e-6.
    fn is_rounded(self) -> bool {
        let rounded = (self.units / 2.0).min(0.045);
        let cut_short = if self.sum < 1.0 { self.units.min(0.01) } else { 0.0 };
        self.error() <= rounded.max(cut_short).max(1e-6) + EXACT
    }
}

pub(super) fn judge(chain: &Chain) -> Result<Option<Renormalised>, Error> {
    let columns = || {
        let mut columns = vec![Line::default(); chain.states()];
        (0..chain.states())
            .flat_map(|state| chain.row(state))
            .for_each(|(to, p)| columns[to].add(p));
        columns
    };
    let (mut rows, mut worst_state, mut worst_sum) = (0, 0, 1.0_f64);
    for state in (0..chain.states()).filter(|&state| (chain.row_sum(state) - 1.0).abs() > EXACT) {
        let mut row = Line::default();
        chain.row(state).for_each(|(_, p)| row.add(p));
        let sum = row.sum;
        if !row.is_rounded() {
            return Err(if columns().into_iter().all(Line::is_rounded) {
                Error::Transposed { state, sum }
            } else {
                Error::RowSum { state, sum }
            });
        }
        rows += 1;
        if row.error() > (worst_sum - 1.0).abs() {
            (worst_state, worst_sum) = (state, sum);
        }
    }
    Ok((rows > 0).then(|| Renormalised {
        rows,
        worst_state,
        worst_sum,
        columns_sum_to_one: columns().into_iter().all(|column| column.error() <= EXACT),
    }))
}
