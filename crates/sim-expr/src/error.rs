//! What is wrong with a model, and where.

use std::fmt;
use std::sync::Arc;

/// What is wrong with a model. It displays with its line, and a mark under the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    problem: String,
    place: Option<Place>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    /// A lone formula has no lines to speak of.
    is_in_formula: bool,
    before: String,
    after: String,
}

impl Error {
    pub(crate) fn nowhere(problem: String) -> Self {
        Self { problem, place: None }
    }

    /// The fault in words, without its place.
    pub fn problem(&self) -> &str {
        &self.problem
    }

    /// The line and the column, both from 1, unless the fault is in a setting. Columns count
    /// characters.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.place.as_ref().map(|place| (place.line, place.column))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(Place { line, column, is_in_formula, before, after }) = &self.place else {
            return f.write_str(&self.problem);
        };
        // A question goes after the place.
        let (problem, question) = match self.problem.rsplit_once("; ") {
            Some((problem, question)) if question.ends_with('?') => {
                (problem, format!("; {question}"))
            }
            _ => (&self.problem[..], String::new()),
        };
        let line = if *is_in_formula { String::new() } else { format!("line {line}, ") };
        let indent = before.chars().count();
        write!(
            f,
            "{problem}, at {line}column {column}{question}\n  {before}{after}\n  {:indent$}^",
            ""
        )
    }
}

impl std::error::Error for Error {}

/// A problem at a byte of a [`Text`].
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    at: usize,
    problem: String,
}

impl Fault {
    pub(crate) fn new(at: usize, problem: impl Into<String>) -> Self {
        Self { at, problem: problem.into() }
    }
}

/// A model's text with plain line ends, and after it that of any formula in the model's names.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    all: Arc<str>,
    last_part: usize,
}

impl Text {
    pub(crate) fn new(text: &str) -> Self {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        Self { all: text.into(), last_part: 0 }
    }

    pub(crate) fn followed_by(&self, formula: &str) -> Self {
        let all = format!("{}\n{}", self.all, Self::new(formula).all);
        Self { all: all.into(), last_part: self.all.len() + 1 }
    }

    pub(crate) fn all(&self) -> &str {
        &self.all
    }

    /// The byte at which the last part starts.
    pub(crate) fn last_part(&self) -> usize {
        self.last_part
    }

    /// The part that holds the byte `at`, cut there.
    fn around(&self, at: usize) -> (&str, &str) {
        let (first, last) = self.all.split_at(self.last_part);
        if at < first.len() { first.split_at(at) } else { last.split_at(at - first.len()) }
    }

    pub(crate) fn line(&self, at: usize) -> usize {
        self.around(at).0.matches('\n').count() + 1
    }

    pub(crate) fn locate(&self, Fault { at, problem }: Fault) -> Error {
        const CONTEXT: usize = 45;
        let plain = |symbol: char| if symbol.is_control() { ' ' } else { symbol };
        let (before, after) = self.around(at);
        let is_in_formula = ![before, after].iter().any(|part| part.contains(['\n', ';', '~']));
        let before = before.rsplit('\n').next().unwrap_or_default();
        let preceding = before.chars().count();
        let place = Place {
            line: self.line(at),
            column: preceding + 1,
            is_in_formula,
            before: before.chars().skip(preceding.saturating_sub(CONTEXT)).map(plain).collect(),
            after: after.chars().take_while(|&c| c != '\n').take(CONTEXT).map(plain).collect(),
        };
        Error { problem, place: Some(place) }
    }
}
