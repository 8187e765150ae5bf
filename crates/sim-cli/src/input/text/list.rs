//! Every number of a text in order, on lines of any length.

use super::rows::{MAX_ROW, Rows};
use super::shape::is_total;
use super::token::{self, Piece, is_line_end, is_separator};
use super::{Choice, Dialect, Head, decode, no_numbers, number};
use crate::input::error::{Problem, Quoted, Result, listed};
use crate::input::numbers::{Batch, Numbers};
use crate::input::open::Opening;
use crate::input::stream::Stream;

pub struct List {
    stream: Stream,
    scanner: Scanner,
}

struct Scanner {
    dialect: Dialect,
    line: u64,
    is_at_line_start: bool,
    keys: Keys,
    total: Option<u64>,
}

/// Which numbers of a JSON object are taken.
enum Keys {
    /// It is no object.
    None,
    /// All, to learn which keys there are. Holds each run of numbers: its key and where it begins.
    Survey(Vec<(Vec<u8>, usize)>),
    Only {
        key: Vec<u8>,
        is_inside: bool,
    },
}

impl List {
    pub fn new(rows: Rows) -> Self {
        let scanner = Scanner {
            dialect: rows.dialect,
            line: rows.line,
            is_at_line_start: true,
            keys: Keys::None,
            total: None,
        };
        Self { stream: rows.stream, scanner }
    }

    /// How much of the buffer can be scanned without cutting a token, or a line that fits.
    fn settled(&mut self) -> Result<usize> {
        loop {
            let bytes = self.stream.buffered();
            if self.stream.has_ended() {
                return Ok(bytes.len());
            }
            let lines = bytes.strip_suffix(b"\r").unwrap_or(bytes);
            let has_commas = self.scanner.dialect.mark != b',';
            let is_break = |&byte: &u8| {
                byte == b' ' || byte == b'\t' || byte == b';' || byte == b',' && has_commas
            };
            let last_break = || lines.iter().rposition(is_break).filter(|_| bytes.len() >= 1 << 12);
            if let Some(end) = memchr::memrchr2(b'\n', b'\r', lines).or_else(last_break) {
                return Ok(end + 1);
            }
            if bytes.len() > MAX_ROW {
                return Err(number::refusal(bytes, &self.scanner.dialect, self.scanner.line));
            }
            self.stream.fill()?;
        }
    }
}

impl Numbers for List {
    fn read(&mut self, batch: &mut Batch, size: usize) -> Result<()> {
        while batch.len() < size {
            let end = self.settled()?;
            if end == 0 {
                break;
            }
            let used = self.scanner.scan(&self.stream.buffered()[..end], batch, size)?;
            self.stream.consume(used);
        }
        Ok(())
    }

    fn notes(&self) -> Vec<String> {
        self.scanner
            .total
            .iter()
            .map(|line| format!("Left out: the totals on line {line}."))
            .collect()
    }
}

impl Scanner {
    /// Returns how many bytes it used.
    fn scan(&mut self, text: &[u8], batch: &mut Batch, size: usize) -> Result<usize> {
        let dialect = self.dialect;
        let mut at = 0;
        while let Some(&byte) = text.get(at) {
            if byte == b' ' || byte == b',' || byte == b'\t' {
                at += 1;
            } else if is_line_end(byte) {
                self.line += u64::from(!text[at..].starts_with(b"\r\n"));
                self.is_at_line_start = true;
                at += 1;
            } else if batch.len() >= size {
                break;
            } else {
                match number::short_prefix(&text[at..], &dialect) {
                    Some((number, length)) if ends_number(&text[at + length..], &dialect) => {
                        if !matches!(self.keys, Keys::Only { is_inside: false, .. }) {
                            batch.push_short(number, self.line);
                        }
                        at += length;
                    }
                    _ => at = self.unusual(text, at, batch)?,
                }
                self.is_at_line_start = false;
            }
        }
        Ok(at)
    }

    /// Deals with anything but a plain number, and returns where it ends.
    #[inline(never)]
    fn unusual(&mut self, text: &[u8], at: usize, batch: &mut Batch) -> Result<usize> {
        let line_end =
            || at + memchr::memchr2(b'\n', b'\r', &text[at..]).unwrap_or(text.len() - at);
        if self.is_at_line_start && token::is_remark(&text[at..line_end()]) {
            return Ok(line_end());
        }
        let (piece, next) = token::piece(text, at, &self.dialect);
        match (piece, &mut self.keys) {
            (Piece::Skip, _) | (Piece::Token(_), Keys::Only { is_inside: false, .. }) => {}
            // pandas keys each value by its index.
            (Piece::Key(span), Keys::Survey(_) | Keys::Only { .. })
                if is_index_key(text, span.clone(), next) => {}
            (Piece::Key(span), Keys::Survey(runs)) => runs.push((text[span].to_vec(), batch.len())),
            (Piece::Key(span), Keys::Only { key, is_inside }) => *is_inside = text[span] == **key,
            (Piece::Token(span) | Piece::Key(span), keys) => {
                match number::parse(&text[span.clone()], &self.dialect) {
                    Some(number) => batch.push(number, self.line),
                    None if span.is_empty() || matches!(keys, Keys::Survey(_)) => {}
                    None if self.is_at_line_start && is_total(&text[span.clone()], true) => {
                        self.total = Some(self.line);
                        return Ok(line_end());
                    }
                    None => return Err(number::refusal(&text[span], &self.dialect, self.line)),
                }
            }
        }
        Ok(next)
    }
}

#[inline(always)]
fn ends_number(after: &[u8], dialect: &Dialect) -> bool {
    match *after {
        [] => true,
        [b' ', b'%', ..] => false,
        [b',', b'0'..=b'9', ..] => dialect.mark != b',',
        [next, ..] => is_separator(next),
    }
}

fn is_index_key(text: &[u8], key: std::ops::Range<usize>, next: usize) -> bool {
    text[key].iter().all(u8::is_ascii_digit)
        && !matches!(text[next..].trim_ascii_start(), [b'{' | b'[', ..])
}

/// The numbers under one key of a JSON object, or of each in a list or stream of them.
pub fn keyed(
    stream: Stream,
    head: &Head,
    choice: Choice,
    opening: &mut Opening,
) -> Result<Box<dyn Numbers>> {
    if choice.is_pair {
        return Err(Problem::new("two columns cannot be read from JSON; save them as CSV"));
    }
    let list = |stream, keys| {
        let mut list = List::new(Rows::new(stream, Dialect::PLAIN));
        list.scanner.keys = keys;
        list
    };
    let key = match choice.first.filter(|_| choice.is_named()) {
        Some(column) => column.0.clone().into_bytes(),
        None => {
            let mut survey =
                list(Stream::of_bytes(head.bytes.clone()), Keys::Survey(vec![Default::default()]));
            let mut batch = Batch::default();
            survey.read(&mut batch, usize::MAX)?;
            let Keys::Survey(runs) = survey.scanner.keys else {
                unreachable!("a survey stays one")
            };
            only_series(&runs, &batch)?
        }
    };
    opening.reading.say(if key.is_empty() {
        "JSON".into()
    } else {
        format!("JSON, key {}", Quoted(decode(&key).as_bytes()))
    });
    Ok(Box::new(list(stream, Keys::Only { is_inside: key.is_empty(), key })))
}

/// The one key whose numbers are neither a lone setting nor an index.
fn only_series(runs: &[(Vec<u8>, usize)], batch: &Batch) -> Result<Vec<u8>> {
    let mut series = std::collections::BTreeMap::<&[u8], Vec<f64>>::new();
    let ends = runs.iter().skip(1).map(|run| run.1).chain([batch.len()]);
    for ((key, start), end) in runs.iter().zip(ends) {
        series
            .entry(key)
            .or_default()
            .extend(batch.numbers[*start..end].iter().map(|number| number.real()));
    }
    let longest = series
        .values()
        .map(Vec::len)
        .max()
        .filter(|&longest| longest > 0)
        .ok_or_else(no_numbers)?;
    let counts =
        |values: &[f64]| values.len() > 2 && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
    series.retain(|_, values| 4 * values.len() > longest && !counts(values));
    match series.keys().collect::<Vec<_>>()[..] {
        [only] => Ok(only.to_vec()),
        [] => Err(Problem::new("it begins with an index; name the key of the data with --column")),
        ref keys => Err(Problem::new(format!(
            "it has numbers under the keys {}; choose one with --column",
            listed(keys.iter().map(Quoted))
        ))),
    }
}
