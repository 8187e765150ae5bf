//! A chain while it is being read.

use super::rates;
use crate::account::Account;
use crate::error::{Problem, Result};
use crate::prose::{Quoted, counted};
use crate::text::marks::{self, is_dash};
use crate::text::{Dialect, parse};

const MAX_ENTRIES: usize = 16_000_000;

/// One transition of a [`ChainFile`](crate::ChainFile).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// The row, as an index into the states.
    pub from: u32,
    /// The column, as an index into the states.
    pub to: u32,
    /// Finite, and above zero except on the diagonal of rates. `50%` is 0.5, and so is `50` where
    /// rows of probabilities sum to 100.
    pub weight: f64,
    /// Where it stands, counting from 1.
    pub line: u64,
}

#[derive(Default)]
pub struct Draft {
    pub states: Vec<String>,
    pub lines: Vec<u64>,
    pub entries: Vec<Entry>,
    pub account: Account,
    pub holds_rates: bool,
}

impl Draft {
    /// What an entry is.
    pub fn noun(&self) -> &'static str {
        if self.holds_rates { "rate" } else { "probability" }
    }

    /// Divides by 100 where most rows, or else most columns, sum to that.
    pub fn without_percentages(mut self) -> Self {
        let sum_to_100 = |state: fn(&Entry) -> u32| {
            let mut sums = vec![0.0; self.states.len()];
            self.entries.iter().for_each(|entry| sums[state(entry) as usize] += entry.weight);
            2 * sums.iter().filter(|&&sum| (98.0..=102.0).contains(&sum)).count() > sums.len()
        };
        if sum_to_100(|entry| entry.from) || sum_to_100(|entry| entry.to) {
            self.entries.iter_mut().for_each(|entry| entry.weight /= 100.0);
            self.account.say("in percent");
        }
        self
    }

    /// Adds the entry in `cell`, unless it is zero.
    pub fn add(
        &mut self,
        from: u32,
        to: u32,
        cell: &[u8],
        dialect: &Dialect,
        line: u64,
    ) -> Result<()> {
        if is_dash(cell) || cell == b"0" {
            return Ok(());
        }
        let weight = match parse::parse(cell, dialect) {
            Some(number) => number.real(),
            // It is judged when the diagonal is known.
            None if self.holds_rates && rates::is_placeholder(cell) => f64::NAN,
            None => return Err(marks::refusal(cell, dialect, line)),
        };
        if weight < 0.0 && !self.holds_rates {
            return Err(Problem::at(
                line,
                format!(
                    "{} is negative, which a probability cannot be; for a matrix of rates, pass --rates",
                    Quoted(cell)
                ),
            ));
        }
        if self.entries.len() == MAX_ENTRIES {
            let limit = counted(MAX_ENTRIES, "transition");
            return Err(Problem::at(
                line,
                format!("there are more than {limit}, which is the limit"),
            ));
        }
        if weight != 0.0 {
            self.entries.push(Entry { from, to, weight, line });
        }
        Ok(())
    }
}
