//! A column of values beside a column of labels.

use super::{Draft, Entry};
use crate::account::Role;
use crate::error::{Problem, Result};
use crate::prose::{Quoted, counted, listed};
use crate::values::grid::Grid;
use crate::values::names::twins;
use std::collections::HashMap;

pub struct Long {
    pub labels: usize,
    pub values: usize,
    /// The column that says whose each value is.
    pub subjects: Option<usize>,
}

impl Long {
    pub fn drafts(&self, grid: &Grid, indexes: &[usize], is_paired: bool) -> Result<Vec<Draft>> {
        let [labels, values] = [self.labels, self.values].map(|column| grid.describe(&[column]));
        let (names, rows) = self.rows_by_label(grid)?;
        let found = || {
            format!(
                "{} in {labels}: {}",
                counted(names.len(), "group"),
                listed(names.iter().map(Quoted))
            )
        };
        if names.len() < 2 || is_paired && names.len() > 2 {
            let wanted = if is_paired { "pairs need two" } else { "two or more are needed" };
            return Err(Problem::new(format!("it has {}; {wanted}", found())));
        }
        if let Some(twins) = twins(&names) {
            grid.account.note(format!(
                "Some labels differ only in letter case or Unicode form, and were kept apart: \
                 {twins}."
            ));
        }
        let subjects = self.subjects.map(|column| grid.describe(&[column]));
        let pairing = match (&subjects, is_paired) {
            (Some(subjects), true) => format!(", paired by {subjects}"),
            (None, true) => ", paired in their order".into(),
            (Some(subjects), false) => {
                grid.account.note(format!(
                    "The entries of {subjects} recur, but all values were taken as independent. \
                     For pairs, pass --paired."
                ));
                String::new()
            }
            (None, false) => String::new(),
        };
        grid.account.conclude(format!("values in {values}, grouped by {labels}{pairing}"));
        let read = [Some(self.labels), Some(self.values), self.subjects.filter(|_| is_paired)];
        grid.enter(&Vec::from_iter(read.into_iter().flatten()), indexes);

        let entries = match self.subjects.filter(|_| is_paired) {
            Some(subjects) => self.by_subject(grid, subjects, &names, &rows)?,
            None if is_paired && rows[0].len() != rows[1].len() => {
                let [first, second] = [0, 1].map(|i| {
                    format!("{} for {}", counted(rows[i].len(), "row"), Quoted(&names[i]))
                });
                return Err(Problem::new(format!(
                    "it has {first} and {second}, and no column such as `id` says which are pairs"
                )));
            }
            None => {
                let entries =
                    |rows: &Vec<usize>| rows.iter().map(|&row| self.entry(grid, row)).collect();
                rows.iter().map(entries).collect::<Result<_>>()?
            }
        };
        Ok(names.into_iter().zip(entries).map(|(name, entries)| Draft { name, entries }).collect())
    }

    fn entry(&self, grid: &Grid, row: usize) -> Result<Entry> {
        Ok((grid.number(self.values, row)?, grid.lines[row]))
    }

    /// The name in a cell, or `None` if the row is left out for having none.
    fn name(&self, grid: &Grid, column: usize, row: usize) -> Result<Option<String>> {
        let name = grid.label(column, row);
        if name.is_none() {
            let (value, line) = self.entry(grid, row)?;
            if value.is_some() && !grid.missing.is_skipped {
                let column = grid.describe(&[column]);
                return Err(Problem::at(
                    line,
                    format!(
                        "{column} is blank, or has a mark such as `NA` for a missing label; rename it if it is a group, or pass --skip-missing to leave out such rows"
                    ),
                ));
            }
            grid.account.leave_out(Role::Missing, line, 1);
        }
        Ok(name)
    }

    /// The labels in the order that they first come, and the rows of each.
    fn rows_by_label(&self, grid: &Grid) -> Result<(Vec<String>, Vec<Vec<usize>>)> {
        let (mut numbers, mut names, mut rows) =
            (HashMap::new(), Vec::new(), Vec::<Vec<usize>>::new());
        for row in 0..grid.rows() {
            let Some(name) = self.name(grid, self.labels, row)? else { continue };
            let number = *numbers.entry(name).or_insert_with_key(|name| {
                names.push(name.clone());
                rows.push(Vec::new());
                rows.len() - 1
            });
            rows[number].push(row);
        }
        Ok((names, rows))
    }

    /// The entries of two groups, in the order of their subjects. One that a subject lacks is a gap
    /// on the line of the other.
    fn by_subject(
        &self,
        grid: &Grid,
        subjects: usize,
        names: &[String],
        rows: &[Vec<usize>],
    ) -> Result<Vec<Vec<Entry>>> {
        let (mut numbers, mut pairs) = (HashMap::new(), Vec::<[Option<Entry>; 2]>::new());
        for (side, &row) in (0..2).flat_map(|side| rows[side].iter().map(move |row| (side, row))) {
            let Some(subject) = self.name(grid, subjects, row)? else { continue };
            let number = *numbers.entry(subject.clone()).or_insert(pairs.len());
            pairs.resize(pairs.len().max(number + 1), [None; 2]);
            if let Some((_, first)) = pairs[number][side].replace(self.entry(grid, row)?) {
                let (subject, name) = (Quoted(subject), Quoted(&names[side]));
                return Err(Problem::at(
                    grid.lines[row],
                    format!("{subject} has a second value for {name}, after that on line {first}"),
                ));
            }
        }
        let entry = |pair: &[Option<Entry>; 2], side: usize| {
            pair[side].unwrap_or((None, pair[1 - side].map_or(0, |other| other.1)))
        };
        Ok((0..2).map(|side| pairs.iter().map(|pair| entry(pair, side)).collect()).collect())
    }
}
