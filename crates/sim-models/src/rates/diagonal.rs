//! Telling a rounded diagonal from a wrong one.

use crate::error::{Error, Result};

/// One row or column of a rate matrix.
#[derive(Clone, Copy, Default)]
struct Line {
    diagonal: f64,
    others: f64,
    /// The sum of one unit in the last decimal place of each entry that is not whole.
    units: f64,
}

impl Line {
    fn add(&mut self, entry: f64) {
        *if entry < 0.0 { &mut self.diagonal } else { &mut self.others } += entry;
        let is_whole = |x: f64| (x - x.round()).abs() < 1e-9 * x;
        // An entry such as 0.5 is taken to have two decimals: -0.9 beside 0.5 and 0.5 is a mistake.
        let mut scales = (2..20).map(|decimals| 10_f64.powi(decimals));
        if entry.fract() != 0.0 {
            self.units +=
                scales.find(|scale| is_whole(entry.abs() * scale)).map_or(0.0, f64::recip);
        }
    }

    fn misses_by_over(self, slack: f64) -> bool {
        self.diagonal != 0.0 && (self.diagonal + self.others).abs() > slack
    }

    /// Rounding moves an entry by half a unit, and printing to six digits a sum by 1e-5 of itself.
    fn is_wrong(self) -> bool {
        let rounding = (0.501 * self.units).min(0.04 * self.others);
        self.misses_by_over(rounding.max(1e-5 * self.others))
    }

    fn is_inexact(self) -> bool {
        self.misses_by_over(1e-12 * self.others)
    }
}

/// The states whose diagonal entry is off by rounding.
pub(super) fn check(states: usize, edges: &[(usize, usize, f64)]) -> Result<Vec<usize>> {
    if edges.iter().all(|(from, to, _)| from != to) {
        return Ok(Vec::new());
    }
    let [mut rows, mut columns] = [(); 2].map(|()| vec![Line::default(); states]);
    for &(from, to, rate) in edges {
        rows[from].add(rate);
        columns[to].add(rate);
    }
    let rounded: Vec<usize> = (0..states).filter(|&state| rows[state].is_inexact()).collect();
    // Columns that balance exactly, where the rows only nearly do, are no accident.
    let fit_better = columns.iter().all(|column| !column.is_inexact());
    let wrong = rounded.iter().find(|&&state| fit_better || rows[state].is_wrong());
    let Some(&state) = wrong else { return Ok(rounded) };
    Err(Error::Diagonal {
        state,
        given: rows[state].diagonal,
        leaving: rows[state].others,
        is_transposed: columns.iter().all(|column| !column.is_wrong()),
    })
}
