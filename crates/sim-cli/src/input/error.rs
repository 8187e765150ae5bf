//! Errors that name the file, the place and the cause.

use std::{fmt, io, path::Path};

/// Why a file cannot be read, and where.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

/// A cause and its place, before the file's name is added.
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
pub(super) struct Problem {
    place: Option<u64>,
    cause: String,
}

pub(super) type Result<T, E = Problem> = std::result::Result<T, E>;

impl Problem {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { place: None, cause: cause.into() }
    }

    /// At a line, row or value, counting from 1.
    pub fn at(place: u64, cause: impl Into<String>) -> Self {
        Self { place: Some(place), cause: cause.into() }
    }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| Self::new(format!("cannot read it: {error}")))
    }
}

/// A reader in the middle of a chain of them passes its problem on as an I/O error.
impl From<Problem> for io::Error {
    fn from(problem: Problem) -> Self {
        Self::other(problem)
    }
}

/// What errors call a file and its places.
#[derive(Clone, Debug)]
pub(super) struct Origin {
    name: String,
    /// "line", "row" or "value".
    pub unit: &'static str,
}

impl Origin {
    pub fn of(path: &Path) -> Self {
        let name = if is_stdin(path) { "standard input".into() } else { path.to_string_lossy() };
        Self { name: printable(&name), unit: "line" }
    }

    pub fn error(&self, Problem { place, cause }: Problem) -> Error {
        Error(match place {
            Some(place) => format!("{}, {} {place}: {cause}", self.name, self.unit),
            None => format!("{}: {cause}", self.name),
        })
    }
}

pub(super) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// A piece of the file as it stands in a message: in backticks, short, and free of control codes.
pub(super) struct Quoted<T>(pub T);

impl<T: AsRef<[u8]>> fmt::Display for Quoted<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = super::text::decode(self.0.as_ref());
        let start: String = text.chars().take(40).collect();
        let cut = if start.len() < text.len() { "..." } else { "" };
        write!(f, "`{}{cut}`", printable(&start))
    }
}

fn printable(text: &str) -> String {
    let shown = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.into() };
    text.chars().map(shown).collect()
}

/// "a, b and c", cut short after eight.
pub(super) fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(8).map(|item| item.to_string()).collect();
    let last = match items.count() {
        0 => shown.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}

/// "1 line" or "3 lines".
pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", crate::document::number::count(count), if count == 1 { "" } else { "s" })
}
