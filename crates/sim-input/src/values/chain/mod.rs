//! A Markov chain, from a matrix or a list of edges.

mod blocks;
mod draft;
mod edges;
mod frame;
mod labels;
mod matrix;
mod rates;

pub use draft::Entry;

use crate::account::Reading;
use crate::bytes::Input;
use crate::error::{Error, Problem, Result};
use crate::options::{Layout, Options};
use crate::records::top::Top;
use crate::records::{Head, HeadRow, RowEnd};
use draft::Draft;
use std::path::Path;

/// A Markov chain as its file states it. Nothing is known yet of its row sums.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ChainFile {
    /// The names of the states: "1", "2", ... where the file has none.
    pub states: Vec<String>,
    /// For each state, the line of its row, or the first that names it.
    pub lines: Vec<u64>,
    /// The entries that are not zero, in the file's order. No pair of states comes twice.
    pub entries: Vec<Entry>,
    /// How the file was read.
    pub reading: Reading,
}

impl Options {
    /// The file as a matrix or a list of edges.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, an entry is no probability, or the rows and columns do not match.
    pub fn chain(&self, path: impl AsRef<Path>) -> Result<ChainFile, Error> {
        Input::new(path.as_ref(), self).read(ChainFile::open)
    }

    /// The file as a matrix of rates, or a list of from, to and rate. The entries on the diagonal
    /// are negative, where the file gives them.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, an entry has the wrong sign, or the rows and columns do not match.
    pub fn rates(&self, path: impl AsRef<Path>) -> Result<ChainFile, Error> {
        Input::new(path.as_ref(), self).read(|input| ChainFile::read(input, true))
    }
}

impl ChainFile {
    pub(crate) fn open(input: &mut Input) -> Result<Self> {
        Self::read(input, false)
    }

    fn read(input: &mut Input, holds_rates: bool) -> Result<Self> {
        let draft = Draft { account: input.account.clone(), holds_rates, ..Draft::default() };
        let noun = draft.noun();
        let mut text = input.text()?;
        let Input { options, account, .. } = &*input;
        let mut top = Top::read(&mut text, 1 << 18, true, account)?;
        if top.is_json_object() {
            return Err(Problem::new(format!(
                "it is a JSON object; give a matrix, or a list of from, to, {noun}"
            )));
        }
        if let Some(blocks) = blocks::find(&top) {
            text.stream = blocks.joined(text.stream, account)?;
            top = Top::read(&mut text, 1 << 18, true, account)?;
        }
        let mut head = Head::of(top, options.decimal, true)?;
        if let Some((row_end, line)) = pasted(&head).filter(|_| !text.is_cells) {
            (head.row_end, head.first_line, head.dialect.delimiter) = (row_end, line, None);
            head.split();
            account.say("pasted text");
        } else if !text.is_cells {
            account.say(head.dialect.name(2));
        }
        if head.dialect.mark == b',' {
            account.say("decimal commas");
        }
        if !head.body().into_iter().any(HeadRow::has_numbers) {
            return Err(Problem::new(
                "it holds no numbers; for an observed sequence of states, pass --fit",
            ));
        }
        let edges = edges::detect(&head, options.layout.is_some(), holds_rates);
        let draft = match (options.layout, edges) {
            (Some(Layout::Rows | Layout::Joined), _) => {
                Err(Problem::new("--layout rows and joined go with --fit"))
            }
            (None | Some(Layout::Edges), Some(columns)) => {
                edges::read(text.stream, &head, columns, draft)
            }
            (Some(Layout::Edges), None) => {
                Err(Problem::new(format!("a list of edges has three columns: from, to, {noun}")))
            }
            _ => matrix::read(text.stream, &head, draft),
        };
        let Draft { states, lines, entries, .. } =
            if holds_rates { draft?.with_checked_rates()? } else { draft?.without_percentages() };
        Ok(Self { states, lines, entries, reading: account.reading() })
    }
}

/// What ends the rows of a matrix in brackets, and the line where it opens.
fn pasted(head: &Head) -> Option<(RowEnd, u64)> {
    let is_remark =
        |line: &[u8]| matches!(line.trim_ascii(), [b'#' | b'%' | b'>' | b'/' | b'`', ..]);
    let lines = || head.top.lines().filter(|(_, line)| !is_remark(line));
    let opens = |text: &[u8]| {
        let before = &text[..text.iter().position(|byte| b"[{".contains(byte))?];
        matches!(before.trim_ascii(), [] | [.., b'=' | b'(' | b':']).then_some(before.len())
    };
    let (line, start) = lines().take(20).find_map(|(line, text)| Some((line, opens(text)?)))?;
    let rest = lines().skip_while(|(number, _)| *number < line).flat_map(|(_, text)| text);
    match rest.skip(start + 1).find(|byte| !byte.is_ascii_whitespace()) {
        _ if head.dialect.has_r_labels => None,
        Some(b'[' | b'(' | b'{') => Some((RowEnd::Bracket, line)),
        Some(b'0'..=b'9' | b'.' | b'-') => Some((RowEnd::LineOrSemicolon, line)),
        _ => None,
    }
}
