//! The fourth stage: where a table starts, and the role of each of its columns.

mod choose;
mod heading;
mod pool;
mod roles;
mod summaries;

pub use choose::{Purpose, Selection};
pub use heading::{are_distinct, text_of};
pub use roles::{names_count, names_rows, names_time};
pub use summaries::Summaries;

use crate::account::{Account, Role};
use crate::error::{Problem, Result};
use crate::prose::{Quoted, listed};
use crate::records::cell::Kind;
use crate::records::{Head, HeadRow, usual_kind};
use crate::text::{Dialect, marks, parse};
use std::collections::BTreeSet;

pub struct Table<'a> {
    /// The rows of data in the head.
    pub rows: Vec<&'a HeadRow>,
    pub first_line: u64,
    pub dialect: Dialect,
    pub kinds: Vec<Kind>,
    /// [`Role::Data`] for each column that holds numbers and is no index or clock.
    pub roles: Vec<Role>,
    /// Whether the rows have a header, and not just a comment that could be one.
    pub has_header: bool,
    /// Whether the rows are only the lines that a list was broken into.
    pub is_list: bool,
    pub summaries: Summaries,
    /// The rows that name the columns, the likeliest first.
    names: Vec<Vec<String>>,
}

impl<'a> Table<'a> {
    /// A table of numbers, or else of names.
    pub fn of(head: &'a Head) -> Result<Self> {
        if !head.kinds.iter().any(|kind| kind.is_numeric()) {
            return Self::of_names(head, |_| false);
        }
        Self::from_row(head, heading::start(head).ok_or_else(|| first_fault(head))?)
    }

    /// A table of names, some or all of which may be numerals. `is_header` says whether a word
    /// that never recurs surely is one.
    pub fn of_names(head: &'a Head, is_header: impl Fn(&str) -> bool) -> Result<Self> {
        let body = head.body();
        let are_numbers = |column: usize| {
            body.iter().any(|row| row.number(column).is_some())
                && body.iter().all(|row| !row.is_text(column))
        };
        let by_numbers =
            (0..head.kinds.len()).any(are_numbers).then(|| heading::start(head)).flatten();
        let by_names = heading::start_of_names(head, is_header);
        // A word among numerals is a name too, if it comes again or has a numeral above it.
        let is_name = |row: usize| {
            let cell = head.rows[row].cell(0);
            head.kinds.len() == 1 && head.rows[row + 1..].iter().any(|later| later.cell(0) == cell)
        };
        let start = by_numbers
            .map_or(by_names, |start| (0..start).find(|&row| is_name(row)).unwrap_or(start));
        Self::from_row(head, start)
    }

    pub fn from_row(head: &'a Head, start: usize) -> Result<Self> {
        let (above, rows) = head.rows.split_at(start);
        let first_line = first_line(head, above, rows.first().ok_or_else(Problem::no_numbers)?)?;
        let summaries =
            if head.has_names { Summaries::default() } else { Summaries::of(head, rows) };
        let rows: Vec<_> = rows.iter().filter(|row| !summaries.has(row.line)).collect();
        let (mut kinds, dialect) = (head.kinds.clone(), head.dialect);
        let is_delimited = dialect.delimiter.is_some();

        let opens = |(line, text): (u64, &[u8])| {
            line == first_line && text.iter().any(|byte| b"[({".contains(byte))
        };
        let is_pasted = dialect.has_r_labels || !is_delimited && head.top.content().any(opens);
        let mut names = if is_pasted {
            Vec::new()
        } else {
            heading::names(above, &rows, kinds.len(), is_delimited)
        };
        let comment = heading::commented_names(head, first_line);
        let has_header = !names.is_empty() || is_delimited && kinds.len() > 1 && comment.is_some();
        names.extend(comment);
        let keys = rows.first().filter(|_| !is_delimited).map(|row| {
            Vec::from_iter((0..kinds.len()).map(|column| {
                column
                    .checked_sub(1)
                    .and_then(|before| row.key(before))
                    .map_or(String::new(), text_of)
            }))
        });
        names.extend(keys);

        let inner = &rows[..rows.len().saturating_sub(1)];
        let is_ragged = 10
            * inner
                .iter()
                .filter(|row| row.len() != kinds.len() && row.width != kinds.len())
                .count()
            > inner.len();
        // A column may be filled only near the top, or further down than the head reaches.
        if has_header && is_delimited {
            kinds.resize(kinds.len().max(names[0].len()), Kind::Empty);
            for column in (0..kinds.len())
                .filter(|&column| head.kinds.get(column).is_none_or(|&kind| kind == Kind::Empty))
            {
                kinds[column] = usual_kind(&rows, column);
            }
        }
        let is_word = |kind: &Kind| !kind.is_numeric() && *kind != Kind::Empty;
        let is_list = head.top.is_cut
            || match kinds.iter().rposition(is_word) {
                // In a few rows, a word amid the numbers is a fault and not a column of labels.
                Some(column) => column > 0 && !has_header && rows.len() < 3,
                None => {
                    is_ragged && !(has_header && is_delimited) && !kinds.contains(&Kind::Numbers)
                }
            };
        let header = names.first().filter(|_| has_header);
        let lower = header.map(|names| names.iter().map(|name| name.to_lowercase()).collect());
        let roles = match is_list {
            true => kinds
                .iter()
                .map(|kind| if kind.is_numeric() { Role::Data } else { Role::Label })
                .collect(),
            false => roles::Columns { rows: &rows, kinds: &kinds, names: lower }.roles(),
        };
        Ok(Self { rows, first_line, dialect, kinds, roles, has_header, is_list, summaries, names })
    }

    pub fn with_role(&self, role: Role) -> Vec<usize> {
        (0..self.roles.len()).filter(|&column| self.roles[column] == role).collect()
    }

    /// The name of a column, or nothing.
    pub fn name(&self, column: usize) -> &str {
        let header = self.names.first().filter(|_| self.has_header);
        header.and_then(|names| names.get(column)).map_or("", String::as_str)
    }

    /// How many columns the header names.
    pub fn width_of_header(&self) -> usize {
        self.names.first().map_or(0, Vec::len)
    }

    /// A column's number, and its name if it has one.
    pub fn title(&self, column: usize) -> String {
        match self.name(column) {
            "" => (column + 1).to_string(),
            name => format!("{} ({})", column + 1, Quoted(name)),
        }
    }

    pub fn titles(&self, columns: &[usize]) -> String {
        listed(columns.iter().map(|&column| self.title(column)))
    }

    /// "column `x`", or "columns 1 and 2".
    pub fn describe(&self, columns: &[usize]) -> String {
        let title = |&column: &usize| match self.name(column) {
            "" => (column + 1).to_string(),
            name => Quoted(name).to_string(),
        };
        format!(
            "column{} {}",
            if columns.len() > 1 { "s" } else { "" },
            listed(columns.iter().map(title))
        )
    }

    /// Enters each column's role, given those that are read.
    pub fn enter(&self, read: &[usize], account: &Account) {
        let read = BTreeSet::from_iter(read.iter().copied());
        let role = |column: usize| match self.roles[column] {
            _ if read.contains(&column) => Role::Data,
            Role::Data => Role::Other,
            role => role,
        };
        let columns =
            (0..self.roles.len()).map(|column| (self.name(column).to_owned(), role(column)));
        let is_plain = self.is_list || !self.has_header && read.len() == self.roles.len();
        account.set_columns(columns.filter(|_| !is_plain));
    }
}

/// The line where reading begins.
fn first_line(head: &Head, above: &[HeadRow], first: &HeadRow) -> Result<u64> {
    let mut lines = head.top.content().take_while(|(line, _)| *line <= first.line);
    if let Some((line, scale)) =
        lines.find(|(_, text)| matches!(text.trim_ascii(), [b'0'..=b'9', .., b' ', b'*']))
    {
        let scale = Quoted(scale.trim_ascii());
        let cause = format!(
            "{scale} is MATLAB's factor for all the numbers below; print them with `format long g`"
        );
        return Err(Problem::at(line, cause));
    }
    // A missing value written as `""` leaves a row without cells, which must not be passed over.
    let between = above.last().map_or(0, |row| row.line)..first.line;
    let missing = head
        .top
        .content()
        .take_while(|(line, _)| *line < first.line)
        .find(|(line, text)| between.contains(line) && *text == b"\"\"");
    Ok(missing.map_or(first.line, |(line, _)| line))
}

/// Why no row of a text with numbers is a row of data.
fn first_fault(head: &Head) -> Problem {
    let fault = |row: &HeadRow| {
        let column = (0..row.len()).find(|&column| row.is_text(column))?;
        Some(marks::refusal(row.cell(column), &head.dialect, row.line))
    };
    head.body().into_iter().find_map(fault).unwrap_or_else(Problem::no_numbers)
}

/// Why a text whose cells are all words is refused, if they were meant as numbers. `is_loose` also
/// takes the likes of `12 kg` for that, which might otherwise be names.
pub fn unread_number(head: &Head, is_loose: bool) -> Option<Problem> {
    let is_number = |cell: &&[u8]| {
        parse::is_grouped(cell, b'.')
            || cell.len() > 38 && cell.iter().all(u8::is_ascii_digit)
            || is_loose && cell.iter().take(4).any(u8::is_ascii_digit) && !marks::is_date(cell)
    };
    let refusal =
        |row: &HeadRow| Some(marks::refusal(row.cells().find(is_number)?, &head.dialect, row.line));
    head.rows.iter().skip(usize::from(is_loose)).find_map(refusal)
}
