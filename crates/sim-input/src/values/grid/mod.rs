//! A whole table in memory, for the uses that must see all of a column to know what it is.

mod column;
mod shape;

pub use column::{Cell, GridColumn};

use super::names::NOT_UTF8;
use crate::account::{Account, Role};
use crate::bytes::Input;
use crate::error::{Problem, Result};
use crate::numbers::missing::Missing;
use crate::options::{Column, Format};
use crate::prose::{Quoted, counted, listed};
use crate::records::cell::Kind;
use crate::records::{Record, Rows};
use crate::table::{Table, text_of};
use crate::text::{Dialect, marks, parse};
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

const MAX_CELLS: usize = 20_000_000;

pub struct Grid {
    pub columns: Vec<GridColumn>,
    /// The line of each row.
    pub lines: Vec<u64>,
    pub has_header: bool,
    /// The columns that `--column` names, unless that is all of them.
    pub wanted: Option<Vec<usize>>,
    /// The column of labels that the user has named.
    pub labels: Option<usize>,
    pub account: Account,
    pub missing: Missing,
    /// Why the rows do not line up in columns, if they do not.
    misfit: Option<Problem>,
    /// Whether each column was a line of the file. `lines` is then that of each column.
    is_turned: bool,
    texts: Vec<Vec<u8>>,
    dialect: Dialect,
}

impl Grid {
    /// Reads the table. [`aligned`](Self::aligned) says whether it is one.
    /// `wants_columns` settles a doubtful comma as a delimiter.
    pub fn read(input: &mut Input, labels: Option<&Column>, wants_columns: bool) -> Result<Self> {
        let mut text = input.text()?;
        let Input { options, account, .. } = &*input;
        if !matches!(options.format, Format::Auto | Format::Text) {
            return Err(Problem::new(
                "this command reads a table, so --input-format does not apply",
            ));
        }
        let head = shape::head(&mut text, input, wants_columns)?;
        let mut table = shape::table(&head)?;
        if !head.top.is_cells {
            account.say(head.dialect.name(table.kinds.len()));
        }
        if head.dialect.mark == b',' {
            account.say("decimal commas");
        }
        let mut grid = Self {
            columns: Vec::new(),
            lines: Vec::new(),
            has_header: table.has_header,
            wanted: None,
            labels: None,
            account: account.clone(),
            missing: Missing::of(input),
            misfit: None,
            is_turned: false,
            texts: Vec::new(),
            dialect: head.dialect,
        };
        grid.fill(head.rows_from(text.stream, table.first_line, account)?, &table)?;
        table.summaries.note(account);

        let width = grid.columns.len().max(table.kinds.len());
        table.kinds.resize(width, Kind::Number);
        table.roles.resize(width, Role::Data);
        grid.widen(width);
        for (number, column) in grid.columns.iter_mut().enumerate() {
            column.name = table.name(number).into();
            column.survey(&grid.texts);
        }
        let find = |column: &Column| table.find_all(column).map(|found| found.columns);
        grid.wanted = options.named_column().map(find).transpose()?;
        grid.labels = match labels.map(find).transpose()?.as_deref() {
            None => None,
            Some(&[column]) => Some(column),
            Some(_) => return Err(Problem::new("--group names one column")),
        };
        let named = || grid.wanted.iter().flatten().chain(&grid.labels);
        if !crate::table::are_distinct(named()) {
            return Err(Problem::new("a column is named twice"));
        }
        let last = named().max().map_or(0, |last| last + 1);
        grid.widen(last);
        Ok(grid)
    }

    fn fill(&mut self, mut rows: Rows, table: &Table) -> Result<()> {
        let (mut summaries, mut numbers) = (table.summaries.clone(), HashMap::new());
        let (mut width, mut footnote) = (None, None);
        while rows.next()? {
            // The last value of a longer column may equal a mean by chance.
            let row = rows.row();
            let is_beside_labels = table.roles[0] != Role::Data
                && row.cells().filter(|cell| !cell.is_empty()).count() > 1;
            if (row.statistic().is_some() || is_beside_labels) && summaries.excludes(&mut rows)? {
                continue;
            }
            let row = rows.row();
            if shape::is_footnote(row, rows.follows_blank, &self.dialect) {
                footnote.get_or_insert(marks::refusal(row.cell(0), &self.dialect, row.line));
                rows.leave_out(Role::Comment);
                continue;
            }
            // With data below it, it was none.
            footnote.take().map_or(Ok(()), Err)?;
            let width = *width.get_or_insert(shape::width(table, row));
            self.misfit = self.misfit.take().or_else(|| shape::misfit(row, width, &self.dialect));
            self.push(row, &mut numbers)?;
        }
        if self.lines.is_empty() { Err(Problem::no_numbers()) } else { Ok(()) }
    }

    /// `numbers` holds the number of each text so far.
    fn push(&mut self, row: &Record, numbers: &mut HashMap<Vec<u8>, u32>) -> Result<()> {
        if (self.lines.len() + 1) * self.columns.len().max(row.len()) > MAX_CELLS {
            let cause =
                format!("it has more than {}, which is the limit", counted(MAX_CELLS, "cell"));
            return Err(Problem::at(row.line, cause));
        }
        self.widen(row.len());
        self.lines.push(row.line);
        for (number, column) in self.columns.iter_mut().enumerate() {
            let text = row.cell(number);
            column.cells.push(match parse::parse(text, &self.dialect) {
                Some(number) => Cell::Number(number.real() + 0.0),
                None if marks::is_dash(text) => Cell::Blank,
                None => Cell::Text(numbers.get(text).copied().unwrap_or_else(|| {
                    numbers.insert(text.to_vec(), self.texts.len() as u32);
                    self.texts.push(text.to_vec());
                    self.texts.len() as u32 - 1
                })),
            });
        }
        Ok(())
    }

    fn widen(&mut self, width: usize) {
        let blank = || GridColumn::of(String::new(), vec![Cell::Blank; self.lines.len()], &[]);
        self.columns.resize_with(width.max(self.columns.len()), blank);
    }

    /// The table, if its rows line up in columns below names that are no numbers.
    pub fn aligned(mut self) -> Result<Self> {
        self.misfit.take().or_else(|| shape::numbers_for_names(&self)).map_or(Ok(self), Err)
    }

    /// Makes a column of each row, named by its first cell if `has_names`.
    pub fn turn(&mut self, has_names: bool) -> Result<()> {
        let column = |row: usize| {
            let name =
                if has_names { self.label(0, row).unwrap_or_default() } else { String::new() };
            if name.trim_end_matches(':').contains([':', '=']) {
                let cause = format!(
                    "{} holds a name and more; put a delimiter after the name",
                    Quoted(&name)
                );
                return Err(Problem::at(self.lines[row], cause));
            }
            let cells =
                self.columns[usize::from(has_names)..].iter().map(|column| column.cells[row]);
            Ok(GridColumn::of(name.trim_end_matches(':').into(), cells.collect(), &self.texts))
        };
        self.columns = (0..self.lines.len()).map(column).collect::<Result<_>>()?;
        (self.has_header, self.is_turned) = (has_names, true);
        Ok(())
    }

    /// Whether the header marks a column as an index. R and pandas leave the first without a name.
    pub fn is_named_index(&self, number: usize) -> bool {
        let column = &self.columns[number];
        let is_unnamed = self.has_header && number == 0 && column.name.is_empty();
        is_unnamed && column.is_whole && column.levels == self.rows() || column.is_named_index()
    }

    pub fn rows(&self) -> usize {
        self.columns[0].cells.len()
    }

    pub fn line(&self, column: usize, row: usize) -> u64 {
        self.lines[if self.is_turned { column } else { row }]
    }

    /// The number in a cell, or `None` if it is blank or marked as missing. An infinity or a
    /// spreadsheet's error is missing only where the user has said so.
    pub fn number(&self, column: usize, row: usize) -> Result<Option<f64>> {
        let text = match self.columns[column].cells[row] {
            Cell::Number(number) => return Ok(Some(number)),
            Cell::Blank => return Ok(None),
            Cell::Text(text) => &self.texts[text as usize],
        };
        let is_fault =
            text.starts_with(b"#") || !marks::is_gap(text) && !text.eq_ignore_ascii_case(b"na");
        match marks::is_missing(text) {
            true if is_fault && !self.missing.is_skipped => {
                Err(Missing::refusal(text, self.line(column, row)))
            }
            true => Ok(None),
            false => Err(marks::refusal(text, &self.dialect, self.line(column, row))),
        }
    }

    /// A cell as a name, or `None` if it is a gap.
    pub fn label(&self, column: usize, row: usize) -> Option<String> {
        match self.columns[column].cells[row] {
            Cell::Blank => None,
            Cell::Number(number) => Some(number.to_string()),
            Cell::Text(text) => {
                let text = &self.texts[text as usize];
                (!marks::is_gap(text))
                    .then(|| parse::tidied(text_of(text).as_bytes()).trim().nfc().collect())
            }
        }
    }

    /// A column's name, or else its place.
    pub fn name(&self, column: usize) -> String {
        match self.columns[column].name.as_str() {
            "" if self.is_turned => format!("line {}", self.lines[column]),
            "" => format!("column {}", column + 1),
            name => name.into(),
        }
    }

    /// "column `x`", or "columns 1 and 2".
    pub fn describe(&self, columns: &[usize]) -> String {
        let title = |&column: &usize| match self.columns[column].name.as_str() {
            "" if self.is_turned => self.lines[column].to_string(),
            "" => (column + 1).to_string(),
            name => Quoted(name).to_string(),
        };
        let noun = if self.is_turned { "row" } else { "column" };
        format!(
            "{noun}{} {}",
            if columns.len() > 1 { "s" } else { "" },
            listed(columns.iter().map(title))
        )
    }

    /// Enters the role of each column, given those that are read.
    pub fn enter(&self, read: &[usize], indexes: &[usize]) {
        if self.texts.iter().any(|text| std::str::from_utf8(text).is_err()) {
            self.account.note(NOT_UTF8);
        }
        let role = |(number, column): (usize, &GridColumn)| {
            let role = match () {
                _ if read.contains(&number) => Role::Data,
                _ if indexes.contains(&number) => Role::Index,
                _ if column.is_numeric() => Role::Other,
                _ if column.words > 0 => Role::Label,
                _ => Role::Blank,
            };
            (column.name.clone(), role)
        };
        self.account.set_columns(self.columns.iter().enumerate().map(role));
    }
}
