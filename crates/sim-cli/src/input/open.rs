//! What kind of file this is, from its first bytes.

use super::binary::{self, Words, npy};
use super::error::{Origin, Problem, Result};
use super::numbers::Numbers;
use super::stream::Stream;
use super::text::{self, Choice, Text};
use super::{Args, Format, Reading, TableArgs, workbook};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::io::Read;
use std::path::Path;

/// Enough to tell text from raw words.
const SNIFF: usize = 4096;
/// The values that a range and a resolution are inferred from.
const SAMPLE: usize = 1 << 17;

/// Formats that would otherwise be tested as raw words, and fail for it.
const UNREAD: [(usize, &[u8], &str); 14] = [
    (0, b"\xFD7zXZ\0", "packed with xz; pipe it through `xz -dc`"),
    (0, b"\x28\xB5\x2F\xFD", "packed with zstd; pipe it through `zstd -dc`"),
    (4, b"1AY&SY", "packed with bzip2; pipe it through `bzip2 -dc`"),
    (0, b"\x1F\x8B\x08\0", "packed with gzip twice; pipe it through `gzip -dc`"),
    (0, b"7z\xBC\xAF\x27\x1C", "a 7z archive; unpack it"),
    (257, b"ustar", "a tar archive; unpack it"),
    (0, b"\xD0\xCF\x11\xE0\xA1\xB1", "an old or encrypted Office file; save it as xlsx or CSV"),
    (0, b"PAR1\x15", "a Parquet file; save it as CSV"),
    (0, b"\x89HDF\r\n", "an HDF5 file; save it as CSV or .npy"),
    (0, b"MATLAB ", "a MAT-file; save it as CSV"),
    (0, b"X\n\0\0\0", "an R data file; save it with write.csv"),
    (0, b"RDX3\nX\n", "an R data file; save it with write.csv"),
    (0, b"%PDF-", "a PDF; copy its numbers to a text file"),
    (0, b"\xFF\xFE\0\0", "UTF-32 text; save it as UTF-8"),
];

/// A file being opened, and what has been found so far.
pub(super) struct Opening {
    pub origin: Origin,
    pub reading: Reading,
    /// How many values to look at before deciding anything.
    pub sample: usize,
    pub is_finite: bool,
    /// Whether the form allows only 0 and 1, whichever of them occur.
    pub is_bits: bool,
}

#[allow(clippy::large_enum_variant, reason = "there is one for each file")]
pub(super) enum Content {
    Words(Words),
    Numbers(Box<dyn Numbers>),
}

enum Kind {
    Text(Text),
    Array(Stream),
    Raw(Stream),
}

impl Content {
    pub fn into_numbers(self) -> Box<dyn Numbers> {
        match self {
            Self::Words(words) => Box::new(words),
            Self::Numbers(numbers) => numbers,
        }
    }
}

impl Opening {
    pub fn of(path: &Path) -> Self {
        Self {
            origin: Origin::of(path),
            reading: Reading::default(),
            sample: SAMPLE,
            is_finite: true,
            is_bits: false,
        }
    }

    pub fn stream(&mut self, path: &Path, wanted: Option<u64>) -> Result<Stream> {
        let mut stream = Stream::open(path)?;
        self.is_finite = stream.is_finite;
        if let Some(wanted) = wanted.filter(|_| !stream.is_finite) {
            self.sample = wanted.clamp(256, SAMPLE as u64) as usize;
        }
        if stream.peek(1)?.is_empty() {
            return Err(Problem::new("it is empty"));
        }
        Ok(stream)
    }

    /// The numbers of the file, or of the columns chosen.
    pub fn content(&mut self, path: &Path, args: &Args, choice: Choice) -> Result<Content> {
        let stream = self.stream(path, args.wanted)?;
        let text = match self.kind(stream, args.input_format, &args.table)? {
            Kind::Text(text) => text,
            Kind::Array(mut stream) => {
                let array = npy::Header::read(&mut stream, self)?;
                if array.is_list() && !choice.is_pair || array.is_wide() && !choice.is_named() {
                    return Ok(Content::Words(array.words(stream, self)?));
                }
                array.table(stream, self)?
            }
            Kind::Raw(_) if choice.is_named() || choice.is_pair => {
                return Err(Problem::new("it holds raw words, which have no columns"));
            }
            Kind::Raw(stream) => return binary::words(stream, args, self).map(Content::Words),
        };
        text::content(text, args, choice, self)
    }

    /// The file as text, into which workbooks and arrays are turned.
    pub fn text(&mut self, path: &Path, args: &TableArgs) -> Result<Text> {
        let stream = self.stream(path, None)?;
        match self.kind(stream, Format::Auto, args)? {
            Kind::Text(text) => Ok(text),
            Kind::Array(mut stream) => npy::Header::read(&mut stream, self)?.table(stream, self),
            Kind::Raw(_) => Err(Problem::new(
                "it is not text, a workbook or a NumPy array; if it is text, name its --encoding",
            )),
        }
    }

    fn kind(&mut self, mut stream: Stream, format: Format, args: &TableArgs) -> Result<Kind> {
        let is_raw = binary::is_raw(format);
        let sniff = SNIFF.min(self.sample);
        if is_gzip(stream.peek(sniff)?, is_raw) {
            self.reading.say("gzip");
            stream = stream.unpacked();
        }
        let head = stream.peek(sniff)?;
        if head.is_empty() {
            return Err(Problem::new("it is empty"));
        }
        if head.starts_with(npy::MAGIC) {
            return Ok(Kind::Array(stream));
        }
        if is_raw {
            if head.len() >= 64 && is_text(head) {
                self.reading.note("The file looks like text, but was read as raw words, as asked.");
            }
            return Ok(Kind::Raw(stream));
        }
        if head.starts_with(b"PK\x03\x04") {
            return workbook::sheet(stream, args.sheet.as_deref(), self).map(Kind::Text);
        }
        if args.sheet.is_some() {
            return Err(Problem::new("it is not a workbook, so --sheet does not apply"));
        }
        let encoding = args.encoding.or_else(|| utf16(head)).filter(|&found| found != UTF_8);
        let is_plain = is_text(head);
        let matches = |at: usize, magic| head.get(at..).is_some_and(|rest| rest.starts_with(magic));
        let unread = UNREAD.iter().find(|(at, magic, _)| matches(*at, magic));
        if let Some((.., advice)) = unread.filter(|(_, magic, _)| !is_plain || magic[0] == b'%') {
            return Err(Problem::new(format!(
                "it is {advice}, or pass --input-format u8 to test its own bytes"
            )));
        }
        if let Some(encoding) = encoding {
            self.reading.say(encoding.name());
            return Ok(Kind::Text(Text::new(stream.decoded(encoding))));
        }
        if !is_plain && format == Format::Auto && args.encoding.is_none() {
            return Ok(Kind::Raw(stream));
        }
        if head.starts_with(b"\xEF\xBB\xBF") {
            stream.consume(3);
        }
        Ok(Kind::Text(Text::new(stream)))
    }
}

/// Raw words begin like gzip once in 2^27 files, so they must also unpack.
fn is_gzip(head: &[u8], is_raw: bool) -> bool {
    let unpacks = || flate2::read::GzDecoder::new(head).read(&mut [0; 64]).is_ok();
    matches!(head, [0x1F, 0x8B, 8, ..0x20, ..]) && (!is_raw || unpacks())
}

/// Of random bytes, a tenth are control codes and under two fifths are printable.
fn is_text(head: &[u8]) -> bool {
    let is_control = |byte: &&u8| matches!(byte, 0..=8 | 14..=25 | 28..=31 | 127);
    let controls = head.iter().filter(is_control).count();
    let printable = head.iter().filter(|byte| matches!(byte, 9..=13 | 32..=126)).count();
    let is_utf8 = std::str::from_utf8(head).err().is_none_or(|error| error.error_len().is_none());
    match controls {
        0 => 2 * printable >= head.len() || is_utf8,
        _ => controls <= 2 + head.len() / 50 && 4 * printable >= 3 * head.len(),
    }
}

/// UTF-16, with its mark or without, where the head then reads as text.
fn utf16(head: &[u8]) -> Option<&'static Encoding> {
    [UTF_16LE, UTF_16BE].into_iter().find(|&encoding| {
        let is_marked = Encoding::for_bom(head).is_some_and(|(marked, _)| marked == encoding);
        let (text, _) = encoding.decode_with_bom_removal(head);
        let (count, ascii) = (text.chars().count(), text.chars().filter(char::is_ascii).count());
        let share = if is_marked { 0.3 } else { 0.9 };
        ascii as f64 >= share * count as f64
            && is_text(text.as_bytes())
            && (is_marked || count >= 8 && text.contains('\n'))
    })
}
