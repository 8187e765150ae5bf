//! NumPy's .npy files.

use super::{Meaning, Word, Words};
use crate::input::ByteOrder;
use crate::input::error::{Problem, Quoted, Result, counted};
use crate::input::open::Opening;
use crate::input::stream::Stream;
use crate::input::text::Text;
use std::io::{self, Read, Write};

pub const MAGIC: &[u8] = b"\x93NUMPY";
const MAX_HEADER: usize = 1 << 16;
/// An array with more columns is a block of numbers, not a table.
const TABLE_COLUMNS: u64 = 256;
/// An array in Fortran order is turned in memory.
const MAX_TURNED: usize = 256 << 20;

/// The type and shape of an array.
pub struct Header {
    word: Word,
    rows: u64,
    columns: u64,
    is_by_column: bool,
}

impl Header {
    pub fn read(stream: &mut Stream, opening: &mut Opening) -> Result<Self> {
        let damaged = || Problem::new("its .npy header is damaged");
        let (start, length) = match *stream.peek(12)? {
            [.., 1, _, a, b, _, _] => (10, u16::from_le_bytes([a, b]).into()),
            [.., 2 | 3, _, a, b, c, d] => (12, u32::from_le_bytes([a, b, c, d]) as usize),
            _ => return Err(damaged()),
        };
        let end = start + length.min(MAX_HEADER);
        let text = stream.peek(end)?.get(start..start + length).ok_or_else(damaged)?;
        let text = String::from_utf8_lossy(text).replace(' ', "").replace('"', "'");
        stream.consume(end);
        let after = |key: &str| text.split_once(key).map(|(_, rest)| rest).ok_or_else(damaged);
        let kind = after("'descr':")?;
        let kind = kind.strip_prefix('\'').and_then(|kind| kind.split('\'').next()).unwrap_or(kind);
        let word = word(kind).ok_or_else(|| {
            Problem::new(format!("the array is of type {}, not integers or floats", Quoted(kind)))
        })?;
        let shape = after("'shape':(")?.split(')').next().unwrap_or_default();
        let lengths = shape.split(',').filter(|length| !length.is_empty());
        let lengths: Option<Vec<u64>> =
            lengths.map(|length| length.trim_end_matches('L').parse().ok()).collect();
        let mut lengths = lengths.ok_or_else(damaged)?;
        let bytes =
            lengths.iter().try_fold(word.width as u64, |all, &length| all.checked_mul(length));
        let bytes = bytes.ok_or_else(damaged)?;
        if bytes == 0 {
            return Err(Problem::new("the array is empty"));
        }
        match stream.size.map(|size| size.saturating_sub(end as u64)) {
            Some(size) if size < bytes => return Err(cut_short(bytes - size)),
            Some(size) if size > bytes => {
                let extra = counted(size - bytes, "trailing byte");
                opening.reading.note(format!("Left out: {extra} after the array."));
            }
            _ => {}
        }
        let sizes: Vec<String> = lengths.iter().map(u64::to_string).collect();
        opening.reading.say(format!("NumPy array of {} {word}", sizes.join(" by ")));
        lengths.retain(|&length| length > 1);
        let is_by_column = after("'fortran_order':")?.starts_with("True") && lengths.len() > 1;
        if is_by_column && lengths.len() > 2 {
            return Err(Problem::new("the array is in Fortran order; save array.ravel() instead"));
        }
        let columns = if lengths.len() > 1 { lengths[lengths.len() - 1] } else { 1 };
        Ok(Self { word, rows: bytes / word.width as u64 / columns, columns, is_by_column })
    }

    pub fn is_list(&self) -> bool {
        self.columns == 1
    }

    pub fn is_wide(&self) -> bool {
        self.columns > TABLE_COLUMNS
    }

    /// All the numbers, row by row.
    pub fn words(&self, stream: Stream, opening: &mut Opening) -> Result<Words> {
        opening.origin.unit = "value";
        Words::new(self.by_row(stream)?, self.word, opening.sample)
    }

    /// The array as text, so that its columns are chosen as those of any table are.
    pub fn table(&self, stream: Stream, opening: &mut Opening) -> Result<Text> {
        opening.origin.unit = "row";
        let (word, columns) = (self.word, self.columns);
        let printed =
            |array| Printed { array, word, columns, position: 0, ready: Default::default() };
        Ok(Text::of_cells(self.by_row(stream)?.through(printed)))
    }

    fn by_row(&self, stream: Stream) -> Result<Stream> {
        let width = self.word.width;
        let left = self.rows * self.columns * width as u64;
        let mut array = stream.through(|stream| Promised { stream, left });
        (array.size, array.is_finite) = (Some(left), true);
        if !self.is_by_column {
            return Ok(array);
        }
        let by_column = array.whole(MAX_TURNED)?.ok_or_else(|| {
            Problem::new(format!(
                "an array in Fortran order may have up to {} MiB; save array.ravel() instead",
                MAX_TURNED >> 20
            ))
        })?;
        let mut by_row = Vec::with_capacity(by_column.len());
        for row in 0..self.rows as usize {
            for column in by_column.chunks_exact(self.rows as usize * width) {
                by_row.extend_from_slice(&column[row * width..][..width]);
            }
        }
        Ok(Stream::of_bytes(by_row))
    }
}

fn word(kind: &str) -> Option<Word> {
    let (order, meaning, width) = match kind.as_bytes() {
        &[order, meaning, width @ (b'1' | b'2' | b'4' | b'8')] => (order, meaning, width - b'0'),
        _ => return None,
    };
    let meaning = match meaning {
        b'u' | b'b' => Meaning::Unsigned,
        b'i' => Meaning::Signed,
        b'f' if width > 1 => Meaning::Float,
        _ => return None,
    };
    let order = if order == b'>' { ByteOrder::Big } else { ByteOrder::Little };
    Some(Word { width: width.into(), meaning, order })
}

fn cut_short(missing: u64) -> Problem {
    Problem::new(format!("the array is cut short by {}", counted(missing, "byte")))
}

/// Exactly the bytes that the header promised.
struct Promised {
    stream: Stream,
    left: u64,
}

impl Read for Promised {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = (&mut self.stream).take(self.left).read(out)?;
        if count == 0 && self.left > 0 && !out.is_empty() {
            return Err(cut_short(self.left).into());
        }
        self.left -= count as u64;
        Ok(count)
    }
}

/// Rows of numbers with tabs between them.
struct Printed {
    array: Stream,
    word: Word,
    columns: u64,
    position: u64,
    ready: io::Cursor<Vec<u8>>,
}

impl Read for Printed {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.ready.position() == self.ready.get_ref().len() as u64 {
            self.ready.set_position(0);
            let text = self.ready.get_mut();
            text.clear();
            let bytes = self.array.peek(4096 * self.word.width)?;
            for bits in self.word.split(bytes) {
                if self.word.meaning == Meaning::Float {
                    text.extend(ryu::Buffer::new().format(self.word.float(bits)).as_bytes());
                } else {
                    write!(text, "{}", self.word.number(bits, 0)?)?;
                }
                self.position += 1;
                text.push(if self.position.is_multiple_of(self.columns) { b'\n' } else { b'\t' });
            }
            let used = bytes.len();
            self.array.consume(used);
        }
        self.ready.read(out)
    }
}
