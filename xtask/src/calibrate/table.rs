//! The table of rates, in Markdown.

use anyhow::{Context, Result};
use sim_tests::laws::calibration::Rates;
use sim_tests::registry;

pub const HEADER: &str = "\
| test | values | runs | 0.05 | 0.01 | 0.001 | 0.0001 | too good, 0.01 | bounds | other resolutions |
|---|--:|--:|--:|--:|--:|--:|--:|---|---|";

/// `other` holds the runs at other resolutions, and whether they kept within their bounds.
pub fn row(
    name: &str,
    size: u64,
    rates: &Rates,
    sound: bool,
    other: Option<(u64, bool)>,
) -> String {
    let word = |sound| if sound { "held" } else { "**exceeded**" };
    let [a, b, c, d, ..] = rates.shares(false).unwrap_or([f64::NAN; 6]);
    let too_good =
        rates.shares(true).map_or_else(String::new, |shares| format!("{:.4}", shares[1]));
    let other =
        other.map_or_else(String::new, |(runs, sound)| format!("{}, {runs} runs", word(sound)));
    let (runs, bounds) = (rates.runs, word(sound));
    format!(
        "| `{name}` | {size} | {runs} | {a:.4} | {b:.4} | {c:.5} | {d:.5} | {too_good} | {bounds} | {other} |"
    )
}

/// The page with these rows in place of any older ones for the same tests.
pub fn merged(page: &str, mut rows: Vec<String>) -> Result<String> {
    let (before, rest) = page.split_once(HEADER).context("the page has no table of rates")?;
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
    Ok(format!("{before}{HEADER}\n{}\n{after}", rows.join("\n")))
}

fn test_of(row: &str) -> &str {
    row.split('`').nth(1).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn new_rows_replace_those_of_the_same_test_and_leave_the_rest() {
        let page =
            format!("Before.\n\n{HEADER}\n| `ks` | 1 |\n| `ks` | 2 |\n| `gap` | 3 |\n\nAfter.\n");
        let expected = format!("Before.\n\n{HEADER}\n| `ks` | 4 |\n| `gap` | 3 |\n\nAfter.\n");
        assert_eq!(merged(&page, vec!["| `ks` | 4 |".into()]).unwrap(), expected);
    }
}
