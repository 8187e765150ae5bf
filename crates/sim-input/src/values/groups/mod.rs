//! A file as groups of values to compare.

mod codes;
mod design;
mod long;

use super::grid::{Grid, GridColumn};
use crate::account::{Reading, Role};
use crate::bytes::Input;
use crate::error::{Error, Problem, Result};
use crate::options::{Column, Options};
use crate::prose::{Quoted, counted, listed};
use design::{Design, Layout};
use std::path::Path;

/// Named groups of finite real numbers, in the order of the file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Groups {
    /// Each group's label, or the name of its column.
    pub names: Vec<String>,
    /// Each group's values. No group is empty.
    pub values: Vec<Vec<f64>>,
    /// How the file was read.
    pub reading: Reading,
}

impl Options {
    /// Two or more groups: a column or a row for each, or a column of values beside one of labels.
    ///
    /// `labels` is `--group`, the column of labels, and [`column`](Self::column) names the values.
    /// Blank cells and `NA` are left out and counted.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, it holds one group, or its layout is in doubt.
    pub fn groups(&self, path: impl AsRef<Path>, labels: Option<&Column>) -> Result<Groups, Error> {
        Input::new(path.as_ref(), self).read(|input| Groups::open(input, labels, false))
    }

    /// Two groups whose values pair up in order, or one if the file holds only their differences.
    /// Beside a column of labels, values are paired by a column of subjects or else by their order.
    ///
    /// # Errors
    ///
    /// As for [`groups`](Self::groups), or if there are more than two. Half a pair is refused, or
    /// left out by [`skip_missing`](Self::skip_missing).
    pub fn paired_groups(
        &self,
        path: impl AsRef<Path>,
        labels: Option<&Column>,
    ) -> Result<Groups, Error> {
        Input::new(path.as_ref(), self).read(|input| Groups::open(input, labels, true))
    }
}

/// A value or a gap, and its line.
type Entry = (Option<f64>, u64);

/// A group before its gaps are dealt with.
struct Draft {
    name: String,
    entries: Vec<Entry>,
}

impl Groups {
    pub(crate) fn open(
        input: &mut Input,
        labels: Option<&Column>,
        is_paired: bool,
    ) -> Result<Self> {
        let mut grid = Grid::read(input, labels, true)?;
        let takes_all = input.options.column.as_ref().is_some_and(Column::is_all);
        let Design { layout, indexes } = match design::rows_have_names(&grid).filter(|_| !takes_all)
        {
            Some(has_names) => {
                grid.turn(has_names)?;
                Design {
                    layout: Layout::Wide((0..grid.columns.len()).collect()),
                    indexes: Vec::new(),
                }
            }
            None => {
                grid = grid.aligned()?;
                Design::of(&grid, is_paired, takes_all)?
            }
        };
        let drafts = match layout {
            Layout::Wide(columns) => {
                grid.enter(&columns, &indexes);
                wide(&grid, &columns, is_paired)?
            }
            Layout::Long(long) => long.drafts(&grid, &indexes, is_paired)?,
        };
        let values =
            if is_paired { whole_pairs(&grid, &drafts)? } else { without_gaps(&grid, &drafts) };
        if let Some(empty) = values.iter().position(Vec::is_empty) {
            let cause = format!(
                "{} has no values{}",
                Quoted(&drafts[empty].name),
                if is_paired { " in whole pairs" } else { "" }
            );
            return Err(Problem::new(cause));
        }
        Ok(Self {
            names: drafts.into_iter().map(|draft| draft.name).collect(),
            values,
            reading: grid.account.reading(),
        })
    }
}

fn wide(grid: &Grid, columns: &[usize], is_paired: bool) -> Result<Vec<Draft>> {
    let (described, account) = (grid.describe(columns), &grid.account);
    let is_blank =
        |column: &GridColumn| !column.name.is_empty() && column.numbers + column.words == 0;
    let lacks_partner = || {
        grid.wanted.is_none()
            && (codes::names_side(&grid.columns[columns[0]]) || grid.columns.iter().any(is_blank))
    };
    match (columns.len(), is_paired) {
        (1, true) if lacks_partner() => {
            return Err(Problem::new(format!(
                "it has values only in {described}, and pairs need two columns; if these are the \
                 differences, pass --column {}",
                columns[0] + 1
            )));
        }
        (1, true) => account.conclude(format!("the differences within pairs in {described}")),
        (2, true) => account.conclude(format!("pairs in {described}")),
        (_, true) => {
            return Err(Problem::new(format!(
                "it has numbers in {described}; name the two that are paired, as with --column \
                 {},{}",
                columns[columns.len() - 2] + 1,
                columns[columns.len() - 1] + 1
            )));
        }
        _ => account.conclude(format!("a group in each of {described}")),
    }
    let draft = |&column: &usize| {
        let entry = |row: usize| Ok((grid.number(column, row)?, grid.line(column, row)));
        let mut entries: Vec<Entry> = (0..grid.rows()).map(entry).collect::<Result<_>>()?;
        // Below its last value a column has ended, and lacks nothing.
        let end = entries.iter().rposition(|entry| entry.0.is_some()).map_or(0, |last| last + 1);
        entries.truncate(if is_paired { grid.rows() } else { end });
        Ok(Draft { name: grid.name(column), entries })
    };
    columns.iter().map(draft).collect()
}

fn without_gaps(grid: &Grid, drafts: &[Draft]) -> Vec<Vec<f64>> {
    let gaps = drafts.iter().flat_map(|draft| &draft.entries).filter(|entry| entry.0.is_none());
    gaps.for_each(|&(_, line)| grid.account.leave_out(Role::Missing, line, 1));
    drafts.iter().map(|draft| draft.entries.iter().filter_map(|entry| entry.0).collect()).collect()
}

/// The drafts have one length, and their entries pair up in order.
fn whole_pairs(grid: &Grid, drafts: &[Draft]) -> Result<Vec<Vec<f64>>> {
    let (mut values, mut halves) = (vec![Vec::new(); drafts.len()], Vec::new());
    for pair in 0..drafts[0].entries.len() {
        let entries = || drafts.iter().map(|draft| draft.entries[pair]);
        let Some(lacking) = entries().position(|entry| entry.0.is_none()) else {
            values.iter_mut().zip(entries()).for_each(|(values, entry)| values.extend(entry.0));
            continue;
        };
        let (line, gaps) =
            (drafts[lacking].entries[pair].1, entries().filter(|entry| entry.0.is_none()).count());
        if gaps < drafts.len() {
            if !grid.missing.is_skipped {
                let name = Quoted(&drafts[lacking].name);
                return Err(Problem::at(
                    line,
                    format!(
                        "this pair has no value for {name}; --skip-missing leaves out such pairs"
                    ),
                ));
            }
            halves.push(line);
        }
        grid.account.leave_out(Role::Missing, line, gaps as u64);
    }
    if !halves.is_empty() {
        let (pairs, plural) =
            (counted(halves.len(), "pair"), if halves.len() > 1 { "s" } else { "" });
        grid.account.note(format!(
            "Left out whole: {pairs} with one value, on line{plural} {}.",
            listed(halves)
        ));
    }
    Ok(values)
}
