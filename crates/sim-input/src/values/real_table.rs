//! A file as rows of real numbers.

use super::grid::Grid;
use crate::account::Reading;
use crate::bytes::Input;
use crate::error::{Error, Problem, Result};
use crate::numbers::missing::Missing;
use crate::options::Options;
use crate::prose::counted;
use std::path::Path;

/// Whole rows of finite real numbers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RealTable {
    /// The names of the columns that were read, if the file has a header.
    pub header: Option<Vec<String>>,
    /// How many columns were read.
    pub width: usize,
    /// The rows, one after another.
    pub values: Vec<f64>,
    /// How the file was read.
    pub reading: Reading,
}

impl Options {
    /// The named columns, or else all that hold numbers and are not named as an index. A row with a
    /// missing value is refused, or left out whole by [`skip_missing`](Self::skip_missing).
    ///
    /// # Errors
    ///
    /// If the file cannot be read, has no column of numbers, or has over 20 million cells.
    pub fn table(&self, path: impl AsRef<Path>) -> Result<RealTable, Error> {
        Input::new(path.as_ref(), self).read(RealTable::open)
    }
}

impl RealTable {
    pub(crate) fn open(input: &mut Input) -> Result<Self> {
        let grid = Grid::read(input, None, false)?.aligned()?;
        let numeric = (0..grid.columns.len()).filter(|&column| grid.columns[column].is_numeric());
        let is_index =
            |&column: &usize| input.options.column.is_none() && grid.is_named_index(column);
        let (indexes, data): (Vec<_>, Vec<_>) = numeric.partition(is_index);
        let columns = grid.wanted.clone().unwrap_or(data);
        if columns.is_empty() {
            return Err(Problem::new(
                "it has no column of numbers but an index; --column reads one all the same",
            ));
        }
        let (mut values, mut broken) = (Vec::new(), 0);
        for row in 0..grid.rows() {
            let cells: Vec<Option<f64>> =
                columns.iter().map(|&column| grid.number(column, row)).collect::<Result<_>>()?;
            match cells.iter().filter(|cell| cell.is_none()).count() as u64 {
                0 => values.extend(cells.into_iter().flatten()),
                gaps if grid.missing.skip(grid.lines[row], gaps) => broken += 1,
                _ => return Err(Missing::refusal(b"", grid.lines[row])),
            }
        }
        if broken > 0 {
            grid.account.note(format!(
                "Rows with a missing value were left out whole: {}.",
                counted(broken, "row")
            ));
        }
        grid.account.say(grid.describe(&columns));
        grid.enter(&columns, &indexes);
        let names = columns.iter().map(|&column| grid.columns[column].name.clone());
        Ok(Self {
            header: grid.has_header.then(|| names.collect()),
            width: columns.len(),
            values,
            reading: grid.account.reading(),
        })
    }
}
