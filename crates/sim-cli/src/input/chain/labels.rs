//! Matching the names of a matrix's columns with those of its rows.

use super::ChainFile;
use crate::input::error::{Problem, Quoted, Result};
use crate::input::text::number::tidied;
use std::collections::HashMap;

/// A row above the entries, which may be a title or the names of the columns.
pub(super) struct Header {
    pub line: u64,
    /// Its cells that are not empty. One more than there are states begins with a corner.
    pub names: Vec<String>,
    /// Whether it stands where names would.
    pub is_adjacent: bool,
}

/// Names the states and puts the columns in the rows' order. Returns what the summary should add.
pub(super) fn apply(
    headers: &[Header],
    size: usize,
    chain: &mut ChainFile,
) -> Result<&'static str> {
    let fitting = headers.iter().find(|header| header.is_adjacent && header.names.len() == size);
    if chain.states.is_empty() {
        let names = fitting.filter(|_| size > 1).map(|header| header.names.clone());
        let mut sorted = names.clone().unwrap_or_default();
        sorted.sort_unstable();
        if let (Some(twice), Some(header)) =
            (sorted.windows(2).find(|two| two[0] == two[1]), fitting)
        {
            return Err(Problem::at(
                header.line,
                format!("two columns are named {}", Quoted(&twice[0])),
            ));
        }
        let form = if names.is_some() { " with named columns" } else { "" };
        chain.states = names.unwrap_or_else(|| (1..=size).map(|state| state.to_string()).collect());
        return Ok(form);
    }

    let exact: HashMap<&str, u32> = chain.states.iter().map(String::as_str).zip(0..).collect();
    let mut loose = HashMap::<String, Option<u32>>::new();
    for (name, state) in chain.states.iter().zip(0..) {
        loose.entry(folded(name)).and_modify(|state| *state = None).or_insert(Some(state));
    }
    let state_of = |name: &String| {
        let as_r_has_it = || *loose.get(&folded(name.strip_prefix('X')?))?;
        exact
            .get(name.as_str())
            .copied()
            .or_else(|| *loose.get(&folded(name))?)
            .or_else(as_r_has_it)
    };
    let matches = |header: &&Header| header.names.iter().filter_map(state_of).count();
    let best = headers.iter().rev().max_by_key(matches).filter(|header| {
        matches(header)
            > usize::from(
                !header.is_adjacent
                    || header.names.len() + 1 < size
                    || header.names.len() > size + 1,
            )
    });
    let Some(header) = best else {
        if headers
            .iter()
            .any(|header| header.is_adjacent && (size..=size + 1).contains(&header.names.len()))
        {
            chain.reading.note(
                "The columns are named unlike the rows, so they were taken in the rows' order.",
            );
        }
        return Ok(" with named rows");
    };
    let has_corner = header.names.len() > size
        && (header.names.len() == size + 1 || state_of(&header.names[0]).is_none());
    let is_corner = has_corner
        && (state_of(&header.names[0]).is_none()
            || header.names[1..].iter().all(|name| state_of(name).is_some()))
        || state_of(&header.names[0]).is_none()
            && header.names.len() == matches(&header) + 1
            && header.names.len() != size;
    let mut order = Vec::new();
    let mut has_column = vec![false; size];
    for name in &header.names[usize::from(is_corner)..] {
        let refuse =
            |cause: &str| Problem::at(header.line, format!("column {} {cause}", Quoted(name)));
        let state = state_of(name).ok_or_else(|| {
            let lone = chain.states.iter().find(|state| !header.names.contains(state));
            refuse(&lone.map_or("has no row".into(), |lone| {
                format!("has no row, and row {} no column", Quoted(lone))
            }))
        })?;
        if std::mem::replace(&mut has_column[state as usize], true) {
            return Err(refuse("comes twice"));
        }
        order.push(state);
    }
    if let Some(state) = has_column.iter().position(|&has| !has) {
        return Err(Problem::at(
            chain.lines[state],
            format!("row {} has no column", Quoted(&chain.states[state])),
        ));
    }
    // An entry beyond the last column is refused by the check that the matrix is square.
    for entry in &mut chain.entries {
        entry.to = order.get(entry.to as usize).copied().unwrap_or(entry.to);
    }
    Ok(if order.is_sorted() {
        " with named states"
    } else {
        " with named states, its columns in another order than its rows"
    })
}

/// A name without what programs and people change: case, spaces and the marks between words.
fn folded(name: &str) -> String {
    tidied(name.as_bytes()).to_lowercase().replace([' ', '.', '_'], "")
}
