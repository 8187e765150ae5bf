//! A chain as rows of from, to and probability.

use super::draft::Draft;
use super::frame::is_word;
use super::rates;
use crate::account::Role;
use crate::bytes::stream::Stream;
use crate::error::{Problem, Result};
use crate::prose::{Quoted, counted};
use crate::records::{Head, HeadRow};
use crate::table::text_of;
use crate::text::number::Number;
use crate::text::parse::tidied;
use crate::text::statistic::is_total;
use crate::values::names::Names;
use std::collections::BTreeMap;

const FROM: [&str; 9] =
    ["from", "source", "src", "origin", "start", "state", "current", "row", "i"];
const TO: [&str; 10] =
    ["to", "target", "dst", "dest", "destination", "end", "next", "col", "column", "j"];
const WEIGHT: [&str; 8] =
    ["p", "prob", "probability", "weight", "count", "value", "percent", "rate"];

/// Where the three parts of an edge stand.
#[derive(Clone, Copy)]
pub struct Columns {
    from: usize,
    /// The same as `from` where one cell holds `A->B`.
    to: usize,
    weight: usize,
    /// The first row of the head that may be an edge.
    start: usize,
}

/// `is_stated` says that the user has called the file a list of edges.
pub fn detect(head: &Head, is_stated: bool, holds_rates: bool) -> Option<Columns> {
    let body = head.body();
    let width = body.iter().map(|row| row.len()).max()?;
    let named =
        head.rows.iter().take(12).enumerate().find_map(|(index, _)| named_by(head, index, &body));
    let columns = named.or_else(|| unnamed(head, &body, width, is_stated, holds_rates))?;
    let Columns { from, to, weight, start: top } = columns;
    let has_states = |row: &HeadRow| !row.cell(from).is_empty() && !row.cell(to).is_empty();
    let is_edge = |row: &HeadRow| has_states(row) && row.is_numeric(weight) && row.len() <= width;
    let mut start = top + head.rows[top..].iter().position(is_edge)?;
    // A row with a damaged probability must be refused, not passed over as a header.
    let is_damaged = |row: &HeadRow| {
        let is_below_header = named.is_some() && !row.cell(from).starts_with(b"(");
        let lacks_rate = holds_rates && row.width >= width && row.cell(weight).is_empty();
        let has_digit = row.cell(weight).iter().any(u8::is_ascii_digit);
        has_states(row) && (lacks_rate || row.len() >= width && (is_below_header || has_digit))
    };
    start -= head.rows[top..start].iter().rev().take_while(|row| is_damaged(row)).count();
    // pandas names the columns 0, 1 and 2.
    // A rate of 2 from state 0 to state 1 reads the same, and is likelier.
    let is_numbered = head.rows[start].cells().eq([b"0", b"1", b"2"])
        && body.iter().any(|row| if holds_rates { row.is_text(from) } else { row.has_reals() });
    Some(Columns { start: start + usize::from(is_numbered), ..columns })
}

/// Whether a column could hold states, as one with decimals cannot.
fn may_be_states(body: &[&HeadRow], column: usize) -> bool {
    !body.iter().any(|row| row.number(column).is_some_and(Number::is_real))
}

/// The columns that row `index` of the head names, if it is a header of edges.
fn named_by(head: &Head, index: usize, body: &[&HeadRow]) -> Option<Columns> {
    let header = &head.rows[index];
    let first_word = |cell: &[u8]| {
        let name = tidied(cell).to_lowercase();
        name.split([' ', '_', '.']).next().unwrap_or_default().to_owned()
    };
    let words: Vec<String> = header.cells().map(first_word).collect();
    let find =
        |names: &[&str]| names.iter().find_map(|name| words.iter().position(|word| word == name));
    let (from, to) = (find(&FROM)?, find(&TO)?);
    let is_other = |&column: &usize| column != from && column != to && !words[column].is_empty();
    let has_numbers = |&column: &usize| body.iter().any(|row| row.number(column).is_some());
    let others: Vec<usize> = (0..words.len()).filter(is_other).filter(has_numbers).collect();
    let weight = find(&WEIGHT).or(others.first().copied().filter(|_| others.len() == 1))?;
    // The states of a matrix may be called "start" and "end" too.
    let names_a_row = head.rows[index + 1..].iter().any(|row| row.cell(0) == header.cell(to));
    // R's write.table gives the row names no name.
    let shift = usize::from(
        head.dialect.delimiter.is_none() && body.iter().all(|row| row.len() == header.len() + 1),
    );
    let [from, to, weight] = [from, to, weight].map(|column| column + shift);
    (may_be_states(body, from) && may_be_states(body, to) && !names_a_row).then_some(Columns {
        from,
        to,
        weight,
        start: index + 1,
    })
}

/// The columns as their contents show them.
fn unnamed(
    head: &Head,
    body: &[&HeadRow],
    width: usize,
    is_stated: bool,
    holds_rates: bool,
) -> Option<Columns> {
    let mostly = |holds: &dyn Fn(&HeadRow) -> bool| {
        2 * body.iter().filter(|row| holds(row)).count() >= body.len()
    };
    let filled: Vec<usize> =
        (0..width).filter(|&column| mostly(&|row| !row.cell(column).is_empty())).collect();
    let has_words =
        |column: usize| may_be_states(body, column) && body.iter().any(|row| is_word(row, column));
    let are_numbered = |columns @ [from, to, weight]: [usize; 3]| {
        width == weight + 1
            && may_be_states(body, from)
            && may_be_states(body, to)
            && (holds_rates || !is_matrix(head, columns))
    };
    let (from, to, weight) = match filled[..] {
        [pair, weight] if mostly(&|row| arrow(row.cell(pair)).is_some()) => (pair, pair, weight),
        [weight, from, to] if !has_words(weight) && has_words(from) && has_words(to) => {
            (from, to, weight)
        }
        [from, to, weight] if is_stated || has_words(to) || are_numbered([from, to, weight]) => {
            (from, to, weight)
        }
        [_, from, to, weight] if is_stated || has_words(from) && has_words(to) => {
            (from, to, weight)
        }
        _ => return None,
    };
    let is_matrix = holds_rates && !is_stated && rates::is_matrix(head, [from, to, weight]);
    (!is_matrix).then_some(Columns { from, to, weight, start: 0 })
}

/// Whether three columns of numbers or labels are a small matrix after all.
fn is_matrix(head: &Head, [from, to, weight]: [usize; 3]) -> bool {
    let rows: Vec<_> = head
        .rows
        .iter()
        .filter(|row| row.number(weight).is_some() && row.number(to).is_some())
        .collect();
    let value = |row: &HeadRow, column: usize| row.number(column).map_or(0.0, Number::real);
    let is_one = |sum: f64| (sum - 1.0).abs() < 0.02 || (sum - 100.0).abs() < 2.0;
    let mut sums = BTreeMap::<&[u8], f64>::new();
    rows.iter().for_each(|row| *sums.entry(row.cell(from)).or_default() += value(row, weight));
    let is_valid_list = sums.values().all(|&sum| is_one(sum))
        && rows.iter().all(|row| sums.contains_key(row.cell(to)));
    let is_stochastic =
        rows.iter().all(|row| is_one(value(row, from) + value(row, to) + value(row, weight)));
    let has_header = rows.first().is_some_and(|row| {
        row.cells().eq([b"0", b"1", b"2"]) || row.cells().eq([b"1", b"2", b"3"])
    });
    match rows.len() {
        _ if !head.is_whole => false,
        ..=3 => is_stochastic || !is_valid_list,
        4 => has_header && !is_valid_list,
        _ => false,
    }
}

fn arrow(cell: &[u8]) -> Option<(&[u8], &[u8])> {
    let arrows = [&b"->"[..], "→".as_bytes()];
    let (at, arrow) =
        arrows.into_iter().find_map(|arrow| Some((memchr::memmem::find(cell, arrow)?, arrow)))?;
    Some((cell[..at].trim_ascii(), cell[at + arrow.len()..].trim_ascii()))
}

pub fn read(stream: Stream, head: &Head, columns: Columns, mut chain: Draft) -> Result<Draft> {
    let first = head.rows.get(columns.start).ok_or_else(|| Problem::new("it holds no edges"))?;
    let width = head.rows[columns.start.saturating_sub(1)..]
        .iter()
        .take(3)
        .map(|row| row.len())
        .max()
        .unwrap_or(0);
    let mut rows = head.rows_from(stream, first.line, &chain.account)?;
    let header =
        columns.start.checked_sub(1).map(|row| &head.rows[row]).filter(|row| row.len() == width);
    let role = |column| {
        if [columns.from, columns.to, columns.weight].contains(&column) {
            Role::Data
        } else {
            Role::Other
        }
    };
    let name = |column| header.map_or(String::new(), |header| text_of(header.cell(column)));
    chain.account.set_columns((0..width).map(|column| (name(column), role(column))));
    let weights = name(columns.weight).to_lowercase();
    let is_time = |word: &str| ["time", "duration", "mtbf", "mttf", "mttr"].contains(&word);
    if chain.holds_rates
        && !weights.contains("rate")
        && weights.split(|c: char| !c.is_alphabetic()).any(is_time)
    {
        chain.account.note("A column that is named as a time was read as rates. The rate of a jump is 1 over its mean time.");
    }
    let (mut names, mut has_row) = (Names::default(), Vec::new());
    while rows.next()? {
        let row = rows.row();
        let (mut from, mut to) = (row.cell(columns.from), row.cell(columns.to));
        if is_total(row.cell(0)) && (to.is_empty() || row.len() < width) {
            chain.account.leave_out_summary(row.line, row.cell(0));
            continue;
        }
        if row.len() > width || row.len() < width && head.dialect.delimiter.is_none() {
            let cells = counted(row.len(), "cell");
            return Err(Problem::at(
                row.line,
                format!("it has {cells}, but the other edges have {width}"),
            ));
        }
        if columns.from == columns.to {
            (from, to) = arrow(from)
                .ok_or_else(|| Problem::at(row.line, format!("{} has no arrow", Quoted(from))))?;
        }
        if head.dialect.delimiter.is_none() {
            to = to.strip_suffix(b":").unwrap_or(to);
        }
        let (from, to) =
            (names.index(whole_name(from), row.line)?, names.index(whole_name(to), row.line)?);
        chain.lines.resize(names.len(), row.line);
        has_row.resize(names.len(), false);
        if !std::mem::replace(&mut has_row[from as usize], true) {
            chain.lines[from as usize] = row.line;
        }
        if chain.holds_rates && from != to && row.cell(columns.weight).is_empty() {
            return Err(Problem::at(row.line, "it has no rate; write 0 if there is none"));
        }
        chain.add(from, to, row.cell(columns.weight), &head.dialect, row.line)?;
    }
    chain.states = names.finish(&chain.account);
    sort_numbered(&mut chain);
    refuse_repeats(&chain)?;
    if chain.holds_rates {
        rates::note_doubts(head, first, &chain);
    }
    chain.account.conclude(format!("a list of {}", counted(chain.entries.len(), "edge")));
    Ok(chain)
}

/// State 1 is written 1.0 in an array of floats.
fn whole_name(name: &[u8]) -> &[u8] {
    name.strip_suffix(b".0")
        .filter(|digits| !digits.is_empty() && digits.iter().all(u8::is_ascii_digit))
        .unwrap_or(name)
}

/// Puts states that are all numbers in their order.
fn sort_numbered(chain: &mut Draft) {
    let numbers: Option<Vec<i64>> = chain.states.iter().map(|name| name.parse().ok()).collect();
    let Some(numbers) = numbers else { return };
    let mut order: Vec<usize> = (0..numbers.len()).collect();
    order.sort_by_key(|&state| numbers[state]);
    let mut places = vec![0; order.len()];
    order.iter().zip(0..).for_each(|(&state, place)| places[state] = place);
    chain.states = order.iter().map(|&state| std::mem::take(&mut chain.states[state])).collect();
    chain.lines = order.iter().map(|&state| chain.lines[state]).collect();
    for entry in &mut chain.entries {
        (entry.from, entry.to) = (places[entry.from as usize], places[entry.to as usize]);
    }
}

fn refuse_repeats(chain: &Draft) -> Result<()> {
    let mut pairs: Vec<u64> = chain
        .entries
        .iter()
        .map(|entry| u64::from(entry.from) << 32 | u64::from(entry.to))
        .collect();
    pairs.sort_unstable();
    let Some(twice) = pairs.windows(2).find(|two| two[0] == two[1]) else { return Ok(()) };
    let (from, to) = ((twice[0] >> 32) as u32, twice[0] as u32);
    let repeats = chain.entries.iter().filter(|entry| (entry.from, entry.to) == (from, to));
    let lines: Vec<u64> = repeats.take(2).map(|entry| entry.line).collect();
    let (from, to) = (Quoted(&chain.states[from as usize]), Quoted(&chain.states[to as usize]));
    Err(Problem::at(
        lines[1],
        format!("the edge from {from} to {to} was already given on line {}", lines[0]),
    ))
}
