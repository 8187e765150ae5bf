//! Whether a column holds the labels of groups, the subjects of pairs, or values.

use crate::values::grid::{Cell, GridColumn};
use std::collections::HashSet;

/// Names for the labels that a study is about.
const TREATMENTS: [&str; 11] = [
    "group",
    "groups",
    "grp",
    "gruppe",
    "groupe",
    "grupo",
    "treatment",
    "trt",
    "condition",
    "cond",
    "arm",
];
/// Other names for a column of labels.
const GROUPINGS: [&str; 13] = [
    "class", "sex", "gender", "code", "label", "category", "type", "variant", "dose", "cohort",
    "batch", "factor", "species",
];
/// Names for the side of a comparison, whose column holds values.
const SIDES: [&str; 12] = [
    "before",
    "after",
    "pre",
    "post",
    "control",
    "ctrl",
    "placebo",
    "untreated",
    "baseline",
    "old",
    "new",
    "treated",
];
/// Names for the one column of values.
const OUTCOMES: [&str; 9] = [
    "value",
    "values",
    "score",
    "result",
    "outcome",
    "response",
    "measurement",
    "converted",
    "success",
];
const CALENDAR: [&str; 7] = ["year", "quarter", "month", "week", "day", "date", "timestamp"];
/// Numbers with more levels than this are no codes, unless they are named so.
const MOST_CODES: usize = 12;

pub fn names_side(column: &GridColumn) -> bool {
    column.name_words().iter().any(|word| SIDES.contains(&word.as_str()))
}

/// Whether it says when each row was taken.
pub fn is_calendar(column: &GridColumn) -> bool {
    CALENDAR.contains(&column.name.to_lowercase().as_str())
        && (column.steps(|step| step > 0.0) || column.steps(|step| step < 0.0))
}

fn names_outcome(column: &GridColumn) -> bool {
    OUTCOMES.contains(&column.name.to_lowercase().as_str())
}

/// Whether two columns are named as groups of one kind are: `before` and `after`, or `x1` and `x2`.
pub fn are_siblings(a: &GridColumn, b: &GridColumn) -> bool {
    let [first, second] = [a, b].map(|column| Vec::from_iter(column.name.to_lowercase().chars()));
    let is_series = match (first.split_last(), second.split_last()) {
        // `x` and `y` are as likely a factor and a response.
        (Some((&x, [])), Some((&y, []))) => x.max(y) <= 'f',
        (Some((_, stem)), Some((_, other))) => stem == other,
        _ => false,
    };
    is_series
        || names_side(a) && (names_side(b) || names_grouping(b))
        || names_side(b) && names_grouping(a) && a.name.to_lowercase().contains("treat")
}

pub fn names_treatment(column: &GridColumn) -> bool {
    names_grouping(column) && TREATMENTS.contains(&column.name_words()[0].as_str())
}

pub fn names_grouping(column: &GridColumn) -> bool {
    let is_grouping = |word: &String| GROUPINGS.iter().chain(&TREATMENTS).any(|name| name == word);
    match &column.name_words()[..] {
        [only] => is_grouping(only),
        [first, last] => {
            is_grouping(first)
                && (is_grouping(last) || ["id", "no", "name", "number"].contains(&last.as_str()))
        }
        _ => false,
    }
}

/// Whether two columns beside labels can be taken for pairs, as neither may number subjects.
pub fn may_be_sides(a: &GridColumn, b: &GridColumn) -> bool {
    let recurs = |column: &GridColumn| column.is_whole && 5 * column.levels <= 4 * column.numbers;
    are_siblings(a, b) || !recurs(a) && !recurs(b)
}

/// Whether it is mostly filled, with two or more cells that recur.
pub fn has_levels(column: &GridColumn) -> bool {
    let filled = column.cells.iter().filter(|cell| **cell != Cell::Blank).count();
    2 * filled > column.cells.len() && (2..filled).contains(&column.levels)
}

/// Whether it is a full column of a few whole numbers, which come twice each on average.
pub fn may_be_codes(column: &GridColumn) -> bool {
    let rows = column.cells.len();
    column.is_whole
        && 10 * column.numbers >= 9 * rows
        && (2..=MOST_CODES.min(rows / 2)).contains(&column.levels)
}

/// Whether equal cells stand together, or the levels come round in turn.
fn is_patterned(column: &GridColumn) -> bool {
    let (cells, levels) = (&column.cells, column.levels);
    let runs = || cells.chunk_by(|a, b| a == b);
    runs().count() == levels && runs().all(|run| run.len() > 1)
        || cells.iter().zip(&cells[levels..]).all(|(a, b)| a == b)
}

/// How a column of numbers looks beside another.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Look {
    Values,
    Either,
    Codes,
}

pub fn look(column: &GridColumn, other: &GridColumn) -> Look {
    let has_ended = other.cells.iter().rev().take(2).all(|cell| cell.number().is_none());
    if !may_be_codes(column)
        || are_siblings(column, other)
        || names_side(column)
        || names_outcome(column)
        || has_ended
    {
        return Look::Values;
    }
    let (low, high) = column.ends();
    let outside = other.values().filter(|x| x.fract() != 0.0 || !(low..=high).contains(x)).count();
    let is_unlike =
        2 * outside > other.numbers && (!other.is_whole || other.levels > column.levels);
    let is_other_patterned = may_be_codes(other) && is_patterned(other);
    let is_patterned_alone = is_patterned(column) && !is_other_patterned;
    // Counts that are few and small may be values beside larger ones, but hardly beside decimals.
    let is_plain =
        is_patterned_alone || column.levels == 2 || !other.is_whole || other.ends().0 > 2.0 * high;
    match () {
        _ if names_outcome(other) => Look::Codes,
        _ if is_other_patterned && !is_patterned(column) => Look::Values,
        _ if is_unlike && are_numbered(column) && is_plain => Look::Codes,
        _ if is_unlike && (are_numbered(column) || 4 * column.levels <= other.levels) => {
            Look::Either
        }
        _ if is_patterned_alone
            || column.levels == 2 && are_numbered(column) && other.levels >= 4 =>
        {
            Look::Either
        }
        _ => Look::Values,
    }
}

/// Whether either of two columns that look like values could be codes all the same.
pub fn may_hide_codes(a: &GridColumn, b: &GridColumn) -> bool {
    !are_siblings(a, b) && [a, b].iter().any(|column| may_be_codes(column) && are_numbered(column))
}

/// Whether the levels count up from 0 or 1.
fn are_numbered(column: &GridColumn) -> bool {
    let (low, high) = column.ends();
    (low == 0.0 || low == 1.0) && high - low + 1.0 == column.levels as f64
}

/// Whether `column` holds two numbered codes, and nearly all of `subjects` come once with each.
pub fn crosses(column: &GridColumn, subjects: &GridColumn) -> bool {
    may_be_codes(column)
        && column.levels == 2
        && are_numbered(column)
        && subjects.levels >= 3
        && 9 * subjects.levels <= 5 * subjects.cells.len()
        && names_subjects(subjects, column)
}

/// Whether each cell of `column` comes at most once for a label, and most come for several.
pub fn names_subjects(column: &GridColumn, labels: &GridColumn) -> bool {
    let mut seen = HashSet::new();
    column.is_whole
        && !names_side(column)
        && !names_grouping(column)
        && column.levels >= 2
        && 3 * column.levels <= 2 * (column.numbers + column.words)
        && column
            .cells
            .iter()
            .zip(&labels.cells)
            .all(|(cell, label)| cell.key().is_none_or(|key| seen.insert((key, label.key()))))
}
