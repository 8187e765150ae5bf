//! Where the names and the entries of a matrix stand.

use super::rates;
use crate::records::{Head, HeadRow};
use crate::text::marks::is_dash;
use crate::text::statistic::is_total;
use std::collections::BTreeSet;
use std::ops::Range;

/// A header is looked for within so many rows of the top.
const NEAR: usize = 12;

pub struct Frame<'a> {
    /// The first row of entries in the head.
    pub start: usize,
    /// The column of row names.
    pub labels: Option<usize>,
    /// The columns of entries.
    pub entries: Range<usize>,
    /// The rows above the entries that may name the columns, the nearest first.
    pub headers: Vec<&'a HeadRow>,
    /// Whether a state is called "total" or the like, so that its row is no sum.
    pub has_total_state: bool,
    /// Whether each row of rates has only spaces for its diagonal entry.
    pub skips_diagonal: bool,
    /// Whether the header of numbers could also be a row of rates.
    pub may_lack_header: bool,
}

pub fn is_word(row: &HeadRow, column: usize) -> bool {
    row.is_text(column) && !is_dash(row.cell(column)) && row.cell(column) != b"*"
}

/// The columns of the later rows: empty ones, perhaps one of words, the entries, and more words.
struct Columns {
    /// The first that is not empty.
    margin: usize,
    /// Whether that one holds words.
    has_words: bool,
    /// Where the words after the entries begin.
    end: Option<usize>,
}

impl Columns {
    fn of(head: &Head) -> Self {
        let body = head.body();
        let are_words =
            |column: usize| 2 * body.iter().filter(|row| is_word(row, column)).count() > body.len();
        let first_filled = |row: &HeadRow| row.cells().position(|cell| !cell.is_empty());
        let first_word = body
            .iter()
            .filter_map(|row| first_filled(row))
            .min()
            .filter(|&column| are_words(column));
        let first_used =
            || head.rows.iter().filter(|row| row.has_numbers()).filter_map(first_filled).min();
        let margin = first_word.or_else(first_used).unwrap_or(0);
        let width = body.iter().map(|row| row.len()).max().unwrap_or(0);
        let end = (margin + 1..width).rev().take_while(|&column| are_words(column)).last();
        Self { margin, has_words: first_word.is_some(), end }
    }

    /// The first row below the titles, settings and a header of words.
    fn start(&self, head: &Head) -> usize {
        let is_short = |row: &HeadRow| row.len() <= self.margin + 2;
        // A row with decimals is a row of entries, however damaged.
        let is_title = |row: &HeadRow| {
            let has_inner_words =
                (self.margin + 1..self.end.unwrap_or(row.len())).any(|column| is_word(row, column));
            let has_odd_label = is_word(row, self.margin) && !self.has_words;
            !row.has_numbers()
                || has_odd_label && is_short(row)
                || (has_inner_words || has_odd_label) && !row.has_reals()
        };
        let is_setting = |row: &HeadRow| is_short(row) && row.is_text(self.margin);
        let top = head.rows.iter().take(NEAR).take_while(|row| is_title(row) || is_setting(row));
        top.enumerate().filter(|(_, row)| is_title(row)).last().map_or(0, |(index, _)| index + 1)
    }

    /// Whether the first of `rows` names the columns by numbers.
    fn has_numbered_header(&self, rows: &[&HeadRow], is_whole: bool) -> bool {
        let [first, rest @ ..] = rows else { return false };
        let has_corner = first.number(self.margin).is_none();
        let names = Vec::from_iter(first.cells().skip(self.margin + usize::from(has_corner)));
        if names.len() < 2 || !are_numerals(names.iter().copied()) {
            return false;
        }
        if !is_whole {
            let is_labelled_row = self.has_words && first.is_text(self.margin);
            return !is_labelled_row && rest.iter().any(|row| row.has_reals());
        }
        let has_labels =
            self.has_words || are_numerals(rest.iter().map(|row| row.cell(self.margin)));
        names.len() == rest.len() && (has_labels || !has_corner)
    }
}

impl<'a> Frame<'a> {
    pub fn of(head: &'a Head, holds_rates: bool) -> Self {
        let columns = Columns::of(head);
        let margin = columns.margin;
        let mut start = columns.start(head);
        let is_sum = |row: &HeadRow| is_total(row.cell(margin));
        let has_total_state = head.rows[start..].iter().rev().skip(1).any(is_sum);
        let mut rows: Vec<_> =
            head.rows[start..].iter().filter(|row| has_total_state || !is_sum(row)).collect();
        let is_whole = holds_rates && rates::is_whole_matrix(&rows, margin);
        let mut may_lack_header = false;
        if (!is_whole || rates::names_the_rest(&rows, margin))
            && columns.has_numbered_header(&rows, head.is_whole)
        {
            // A diagonal that is written out would not have left the corner blank.
            may_lack_header =
                is_whole && rows[1].number(margin + 1).is_none_or(|entry| entry.real() > 0.0);
            rows.remove(0);
            start += 1;
        }
        let headers: Vec<_> = head.rows[..start].iter().rev().take(4).collect();
        let header = headers.first();
        let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
        let has_sums = header.and_then(|header| header.cells().next_back()).is_some_and(is_total);
        let sums = header
            .filter(|_| has_sums && !has_total_state)
            .map(|header| header.len().max(width) - 1);
        let end = columns.end.or(sums);

        // Rows named by numbers show themselves by one column too many.
        let is_one_wider =
            |length: usize| length.min(end.unwrap_or(length)) == margin + rows.len() + 1;
        let skips_diagonal_from = |first| holds_rates && rates::has_blank_diagonal(&rows, first);
        let is_wider = !head.is_whole
            || skips_diagonal_from(margin + 1)
            || is_one_wider(width)
            || header.is_some_and(|header| is_one_wider(header.len()));
        let is_in_header =
            |row: &&HeadRow| header.is_some_and(|h| h.cells().any(|name| name == row.cell(margin)));
        let may_be_labels =
            !holds_rates || rates::counts_up(&rows, margin) || rows.iter().all(is_in_header);
        let has_numerals = may_be_labels
            && rows.len() > 1
            && is_wider
            && are_numerals(rows.iter().map(|row| row.cell(margin)));
        let (labels, first) = if columns.has_words || has_numerals {
            (Some(margin), margin + 1)
        } else {
            // Empty columns on the left are zeros, unless the matrix is square without them.
            let excess =
                if head.is_whole { end.unwrap_or(width).saturating_sub(rows.len()) } else { 0 };
            let indent = header
                .filter(|header| header.filled() > 1)
                .map(|header| header.cells().take_while(|cell| cell.is_empty()).count());
            (columns.end, margin.min(indent.unwrap_or(excess)))
        };
        let (entries, skips_diagonal) =
            (first..end.unwrap_or(usize::MAX), skips_diagonal_from(first));
        Self { start, labels, entries, headers, has_total_state, skips_diagonal, may_lack_header }
    }
}

/// Whether these are distinct integers, as the names of states may be.
fn are_numerals<'a>(mut cells: impl Iterator<Item = &'a [u8]>) -> bool {
    let mut seen = BTreeSet::new();
    let is_numeral =
        |cell: &[u8]| std::str::from_utf8(cell).is_ok_and(|text| text.parse::<i64>().is_ok());
    cells.all(|cell| is_numeral(cell) && seen.insert(cell))
}
