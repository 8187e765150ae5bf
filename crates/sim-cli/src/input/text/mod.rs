//! Numbers in text: lists, tables, pasted output and runs of digits.

mod columns;
mod dialect;
mod digits;
mod head;
mod heading;
mod list;
mod mark;
pub mod number;
mod rows;
mod shape;
mod table;
mod token;

pub use dialect::Dialect;
pub use head::{Head, HeadRow};
pub use rows::{RowEnd, Rows};
pub use shape::is_total;

use super::error::{Problem, Result, counted};
use super::open::{Content, Opening};
use super::stream::Stream;
use super::{Args, Column, Format};
use list::List;
use shape::Shape;
use std::borrow::Cow;
use table::Table;

/// A stream of text in UTF-8 or a code page that extends ASCII.
pub(super) struct Text {
    pub stream: Stream,
    /// Whether it was made from a workbook or an array, with a tab between cells.
    pub is_cells: bool,
}

impl Text {
    pub fn new(stream: Stream) -> Self {
        Self { stream, is_cells: false }
    }

    pub fn of_cells(stream: Stream) -> Self {
        Self { stream, is_cells: true }
    }
}

/// Which columns a command asks for.
#[derive(Clone, Copy, Default)]
pub(super) struct Choice<'a> {
    pub first: Option<&'a Column>,
    pub second: Option<&'a Column>,
    pub is_pair: bool,
    /// Whether a hex number of up to 128 bits is one value, not a run of bytes.
    pub keeps_wide: bool,
}

impl<'a> Choice<'a> {
    pub fn of(args: &'a Args) -> Self {
        Self { first: args.column.as_ref(), ..Self::default() }
    }

    pub fn is_all(self) -> bool {
        !self.is_pair && self.first.is_some_and(|column| column.0.eq_ignore_ascii_case("all"))
    }

    pub fn is_named(self) -> bool {
        self.first.or(self.second).is_some() && !self.is_all()
    }
}

/// Text as UTF-8, or else as Windows-1252, in which every byte is some character.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}

/// The numbers of `text`, or of the columns chosen.
pub(super) fn content(
    mut text: Text,
    args: &Args,
    choice: Choice,
    opening: &mut Opening,
) -> Result<Content> {
    let mut head = Head::read(&mut text, &args.table, 2 * opening.sample, false)?;
    if head.is_json_object() {
        return list::keyed(text.stream, &head, choice, opening).map(Content::Numbers);
    }
    if args.input_format != Format::Text && !choice.is_pair {
        if let Some(run) = digits::detect(&mut head, args.input_format, choice)? {
            return run.open(text.stream, &head, args, opening).map(Content::Words);
        }
    } else if args.input_format == Format::Hex {
        head.set_radix(16);
    }
    let shape = Shape::of(&head)?;
    let columns = columns::choose(&head, &shape, choice)?;
    let mut rows = Rows::new(text.stream, head.dialect);
    rows.skip_to(shape.first_line)?;

    let reading = &mut opening.reading;
    let count = head.setting("count").filter(|_| head.setting("type").is_some());
    let promised = count.and_then(|count| count.parse().ok());
    let is_dieharder = promised.is_some();
    if !text.is_cells {
        reading.say(if is_dieharder { "dieharder's text" } else { head.dialect.name(shape.width) });
    }
    match head.dialect.radix {
        2 => reading.say("in binary"),
        8 => reading.say("in octal"),
        16 => reading.say("in hex"),
        _ if head.dialect.mark == b',' => reading.say("decimal commas"),
        _ => {}
    }
    if let Some(description) = columns.description.as_ref().filter(|_| !is_dieharder) {
        reading.say(description);
    }
    if shape.skipped > 0 && !is_dieharder {
        reading.say(format!("after {} of heading", counted(shape.skipped, opening.origin.unit)));
    }
    Ok(Content::Numbers(match columns.chosen {
        Some(chosen) => Box::new(Table::new(rows, chosen, &shape, choice.is_pair, promised)),
        None => Box::new(List::new(rows)),
    }))
}

fn no_numbers() -> Problem {
    Problem::new(
        "it holds no numbers; write outcomes such as H and T as 1 and 0, or, to test its own bytes, \
         pass --input-format u8",
    )
}
