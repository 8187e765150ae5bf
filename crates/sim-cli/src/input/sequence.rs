//! An observed sequence of states, from which a chain is fitted.

use super::error::{Error, Problem, Quoted, Result, listed};
use super::names::Names;
use super::open::Opening;
use super::text::{Head, HeadRow, Text, decode, number};
use super::{ChainArgs, Column, DecimalMark, Reading, TableArgs};
use crate::document::number::count;
use std::path::Path;

const MAX_VISITS: usize = 100_000_000;
/// What people call a lone column of states.
const HEADERS: [&str; 9] =
    ["state", "states", "x", "0", "v1", "value", "sequence", "status", "path"];

/// An observed sequence of states.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sequence {
    /// The names, in the order of their first visits.
    pub states: Vec<String>,
    /// The visits, as indices into the states.
    pub visits: Vec<u32>,
    /// How the file was read.
    pub reading: Reading,
}

#[derive(Clone, Copy)]
enum Form {
    Column(usize),
    Cells,
    /// A name on each line, which may have spaces in it.
    Lines,
    /// A letter for each visit, as in `ABBA`.
    Letters,
}

impl ChainArgs {
    /// The file as a sequence of state names, from `column` if it is a table.
    pub fn sequence(&self, path: &Path, column: Option<&Column>) -> Result<Sequence, Error> {
        let mut opening = Opening::of(path);
        let text = opening.text(path, &self.table);
        let read = |text| read(text, &self.table, column, opening.reading.clone());
        text.and_then(read).map_err(|problem| opening.origin.error(problem))
    }
}

fn read(
    mut text: Text,
    args: &TableArgs,
    column: Option<&Column>,
    mut reading: Reading,
) -> Result<Sequence> {
    let args = TableArgs { decimal: args.decimal.or(Some(DecimalMark::Point)), ..args.clone() };
    let head = Head::read(&mut text, &args, 1 << 18, true)?;
    let (form, start) = form(&head, column)?;
    let first = head.rows.get(start).ok_or_else(|| Problem::new("it holds no states"))?;
    let header = start.checked_sub(1).map(|above| &head.rows[above]);
    reading.say(match (form, header) {
        (Form::Column(column), Some(header)) if !header.cell(column).is_empty() => {
            format!("states in column {}", Quoted(header.cell(column)))
        }
        (Form::Column(column), _) => format!("states in column {}", column + 1),
        (Form::Letters, _) => "a state for each character".into(),
        (_, Some(header)) => {
            format!("states below the heading {}", Quoted(header.cells.join(&b' ')))
        }
        (_, None) => "a list of states".into(),
    });

    let mut rows = head.rows_from(text.stream, first.line)?;
    let (mut names, mut visits) = (Names::default(), Vec::new());
    while let Some(row) = rows.next()? {
        let mut visit = |name: &[u8]| {
            if visits.len() == MAX_VISITS {
                let limit = count(MAX_VISITS as u64);
                return Err(Problem::at(
                    row.line,
                    format!("there are more than {limit} steps, which is the limit"),
                ));
            }
            if matches!(name, b"NA" | b"NaN" | b"nan" | b"#N/A") && !matches!(form, Form::Cells) {
                return Err(Problem::at(
                    row.line,
                    format!("{} marks a missing state; remove the row", Quoted(name)),
                ));
            }
            names.index(name, row.line).map(|index| visits.push(index))
        };
        match form {
            _ if row.len() == 0 => {}
            Form::Column(column) => visit(row.cell(column))?,
            Form::Lines if row.len() > 1 => visit(row.text.trim_ascii())?,
            Form::Cells | Form::Lines => {
                row.cells().filter(|cell| !cell.is_empty()).try_for_each(visit)?
            }
            Form::Letters => {
                for cell in row.cells() {
                    decode(cell)
                        .chars()
                        .try_for_each(|letter| visit(letter.encode_utf8(&mut [0; 4]).as_bytes()))?;
                }
            }
        }
    }
    let states = names.finish(&mut reading);
    if header.is_none()
        && visits.len() > 20
        && !visits[1..].contains(&0)
        && 4 * states.len() < visits.len()
    {
        reading.note(format!(
            "The first state, {0}, never comes again. If it is a header, pass --column {0}.",
            Quoted(&states[0])
        ));
    }
    Ok(Sequence { states, visits, reading })
}

/// How the states are laid out, and the row of the head where they begin.
fn form(head: &Head, wanted: Option<&Column>) -> Result<(Form, usize)> {
    let rows = &head.rows;
    let body = &rows[rows.len() / 2..];
    let width = body.iter().map(HeadRow::len).max().unwrap_or(0);
    let recurs = |row: usize, cell: &[u8]| {
        rows[row + 1..].iter().any(|later| later.cells.iter().any(|other| other == cell))
    };
    let counts = |column: usize| {
        let step = |pair: &[HeadRow]| {
            Some(pair[1].number(column)?.real() - pair[0].number(column)?.real())
        };
        body.len() >= 2
            && body.windows(2).all(|pair| step(pair) == Some(1.0))
            && (rows.len() >= 12 || !body[0].numbers.iter().all(Option::is_some))
    };
    // R's write.table leaves the row names without a header.
    let is_shifted = |row: &HeadRow| usize::from(row.len() + 1 == width && counts(0));
    let index = (0..width).find(|&column| width > 1 && counts(column));
    let first_data = match index {
        Some(index) => rows
            .iter()
            .position(|row| row.number(index).is_some() && row.len() == width)
            .unwrap_or(0),
        None => {
            let is_heading = |row: usize| !rows[row].cells.iter().any(|cell| recurs(row, cell));
            let is_named = |row: &HeadRow| {
                row.cells.iter().any(|cell| HEADERS.contains(&decode(cell).to_lowercase().as_str()))
            };
            let last = (0..rows.len().saturating_sub(1).min(4)).take_while(|&row| is_heading(row));
            last.filter(|&row| is_named(&rows[row])).last().map_or(0, |row| row + 1)
        }
    };
    if let Some(Column(wanted)) = wanted.filter(|wanted| !wanted.0.eq_ignore_ascii_case("all")) {
        let named = rows.iter().take(8).enumerate().find_map(|(row, header)| {
            let column = header
                .cells
                .iter()
                .position(|cell| decode(cell).to_lowercase() == wanted.to_lowercase())?;
            let is_name = header.number(column).is_none() || row < first_data;
            is_name.then(|| (Form::Column(column + is_shifted(header)), row + 1))
        });
        let numbered =
            wanted.parse::<usize>().ok().filter(|number| (1..=width).contains(number)).map(
                |number| {
                    let is_header = first_data == 0
                        && rows.len() > 8
                        && !rows[0].cells.iter().any(|cell| recurs(0, cell))
                        && index.is_none();
                    (Form::Column(number - 1), first_data.max(usize::from(is_header && width > 1)))
                },
            );
        return named
            .or(numbered)
            .ok_or_else(|| Problem::new(format!("it has no column {}", Quoted(wanted))));
    }
    let is_filled = |column: &usize| body.iter().any(|row| !row.cell(*column).is_empty());
    let columns: Vec<usize> =
        (0..width).filter(|&column| Some(column) != index).filter(is_filled).collect();
    let is_table = index.is_some() || first_data > 0 && rows[first_data - 1].len() == width;
    let is_even = body.iter().rev().skip(1).all(|row| row.len() == width);
    let is_spaced = head.dialect.delimiter.is_none()
        && !head.content().any(|(_, line)| line.iter().any(|byte| b",;[\t\"".contains(byte)));
    let is_run = |row: &HeadRow| {
        row.len() == 1
            && row.cell(0).len() >= 40
            && number::tidied(row.cell(0)).chars().all(char::is_alphanumeric)
    };
    Ok((
        match columns[..] {
            _ if rows.len() == 1 && width == 1
                || rows.iter().rev().skip(1).all(is_run) && rows.len() > 1 =>
            {
                Form::Letters
            }
            [column] if width > 1 => Form::Column(column),
            [_, _, ..] if is_table && wanted.is_none() => {
                let header = first_data.checked_sub(1).map(|row| &rows[row]);
                let title = |&column: &usize| match header.filter(|header| header.len() == width) {
                    Some(header) => format!("{} ({})", column + 1, Quoted(header.cell(column))),
                    None => (column + 1).to_string(),
                };
                let titles = listed(columns.iter().map(title));
                return Err(Problem::new(format!(
                    "it has columns {titles}; choose the states with --column"
                )));
            }
            _ if width == 1 || is_spaced && width <= 4 && !is_even && has_few_lines(body) => {
                Form::Lines
            }
            _ => Form::Cells,
        },
        first_data,
    ))
}

/// Whether whole lines recur, as names with spaces do and stretches of a sequence do not.
fn has_few_lines(body: &[HeadRow]) -> bool {
    let distinct = |mut items: Vec<Vec<u8>>| {
        items.sort_unstable();
        items.dedup();
        items.len()
    };
    let lines = distinct(body.iter().map(|row| row.cells.join(&b' ')).collect());
    lines <= distinct(body.iter().flat_map(|row| row.cells.clone()).collect())
}
