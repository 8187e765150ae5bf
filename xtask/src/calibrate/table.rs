//! The studies' tables, in Markdown.

use anyhow::{Context, Result};
use sim_tests::registry;

pub fn bounds(held: bool) -> &'static str {
    if held { "held" } else { "**exceeded**" }
}

/// A positive number to two digits, or to all those before its point.
pub fn significant(number: f64) -> String {
    format!("{number:.*}", (1.0 - number.log10().floor()).clamp(0.0, 4.0) as usize)
}

/// The page with these rows in the table under `header`, in place of older ones for the same tests.
pub fn merged(page: &str, header: &str, mut rows: Vec<String>) -> Result<String> {
    let (before, rest) = page.split_once(header).context("the page has no such table")?;
    let lines = || rest.lines().skip(1);
    let is_row = |line: &&str| line.starts_with('|');
    let stale = |old: &&str| rows.iter().any(|new| test_of(new) == test_of(old));
    let kept: Vec<_> =
        lines().take_while(is_row).filter(|old| !stale(old)).map(String::from).collect();
    rows.extend(kept);
    rows.sort_by_key(|row| {
        let name = test_of(row).split(':').next();
        let place = registry::entries().position(|entry| Some(entry.name) == name);
        (place.unwrap_or(usize::MAX), test_of(row).to_owned())
    });
    let after: String = lines().skip_while(is_row).map(|line| format!("{line}\n")).collect();
    Ok(format!("{before}{header}\n{}\n{after}", rows.join("\n")))
}

fn test_of(row: &str) -> &str {
    row.split('`').nth(1).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn new_rows_replace_those_of_the_same_test_and_leave_the_rest() {
        let page = "Before.\n\n| head |\n| `ks` | 1 |\n| `ks` | 2 |\n| `gap` | 3 |\n\nAfter.\n";
        let expected = "Before.\n\n| head |\n| `ks` | 4 |\n| `gap` | 3 |\n\nAfter.\n";
        assert_eq!(merged(page, "| head |", vec!["| `ks` | 4 |".into()]).unwrap(), expected);
    }
}
