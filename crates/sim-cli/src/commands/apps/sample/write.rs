//! Samples as lines of text, or as raw doubles.

use super::source::Source;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    /// A sample a line, with commas between coordinates
    #[value(alias = "float")]
    Text,
    /// Little-endian doubles, with the outcomes of weights as 1, 2, ...
    Raw,
}

impl Format {
    /// The line that names the coordinates, or nothing.
    pub(super) fn header(self, source: &Source) -> String {
        let names = source.header().filter(|_| self == Self::Text);
        names.map_or(String::new(), |names| {
            Vec::from_iter(names.iter().map(|name| cell(name))).join(",") + "\n"
        })
    }

    /// Replaces `bytes` by the form of `points`.
    pub(super) fn encode(self, source: &Source, points: &[f64], bytes: &mut Vec<u8>) {
        if self == Self::Raw {
            bytes.resize(size_of_val(points), 0);
            let slots = bytes.as_chunks_mut().0.iter_mut();
            return slots.zip(points).for_each(|(slot, x)| *slot = x.to_le_bytes());
        }
        bytes.clear();
        let (mut integers, mut reals) = (itoa::Buffer::new(), ryu::Buffer::new());
        for point in points.chunks(source.dimension()) {
            for (i, &x) in point.iter().enumerate() {
                let text = match (source.name_of(x), source.integer(i, x)) {
                    (Some(name), _) => name,
                    (_, Some(integer)) => integers.format(integer),
                    _ => reals.format(x),
                };
                bytes.extend(text.as_bytes());
                bytes.push(if i + 1 < point.len() { b',' } else { b'\n' });
            }
        }
    }
}

/// A name as a cell of CSV, which neither a spreadsheet nor a terminal takes for a command.
fn cell(name: &str) -> String {
    let guard = if name.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    let name = guard.to_owned() + &name.replace(char::is_control, " ");
    if name.contains([',', ';', '"']) { format!("\"{}\"", name.replace('"', "\"\"")) } else { name }
}
