//! A run in words and tables.

use super::subject::Origin;
use crate::document::{Cell, Document, Table, Tone, number};
use indicatif::BinaryBytes;
use sim_tests::{BlindSpot, Ending, Evidence, Outcome, Report, Verdict};

/// So many results fit a screen, and are all shown.
const FEW: usize = 12;
const MOST_FINDINGS: usize = 3;
const MOST_NAMES: usize = 8;

/// What was tested, and the verdict.
pub(super) fn heading(origin: &Origin, battery: Option<&str>, report: &Report) -> Document {
    let mut document = Document::new(format!("Test of {}", origin.title));
    match &origin.reading {
        Some(reading) => document.fact("read as", reading),
        None => document.fact("gives", report.resolution().to_string()),
    };
    let by = battery.map(|name| format!(" by the {name} battery")).unwrap_or_default();
    let ending = match report.ending() {
        Ending::OutOfTime => ", until the time was up",
        Ending::Stopped => ", until interrupted",
        Ending::Failed => ", until the first failure",
        _ => "",
    };
    // Most tests of a general battery see only a share of a long source.
    let is_shared = super::deep::coverage(report).is_some();
    document
        .fact(if is_shared { "read" } else { "tested" }, format!("{}{by}{ending}", amount(report)));
    for note in &origin.notes {
        document.fact("note", Cell::toned(Tone::Warning, note));
    }
    document.callout(report.verdict().into(), verdict_sentence(report));
    document
}

fn amount(report: &Report) -> String {
    let values = number::count(report.values_read());
    match report.bytes_read() {
        bytes if bytes >= 1 << 20 => format!("{values} values ({:.0})", BinaryBytes(bytes)),
        _ if report.values_read() == 1 => "1 value".into(),
        _ => format!("{values} values"),
    }
}

fn verdict_sentence(report: &Report) -> String {
    let results = report.outcomes().iter().filter_map(Outcome::p_value).count();
    if let Some(needed) = report.needs_values() {
        return format!(
            "INCONCLUSIVE: these are too few values to judge. A pass takes at least {needed}."
        );
    }
    let Some(p) = report.family_wise_p_value() else {
        return "INCONCLUSIVE: no test could run on these data.".into();
    };
    let looks_both_ways = report.outcomes().iter().any(|outcome| outcome.too_good().is_some());
    let odds = match results {
        1 if looks_both_ways => format!("p = {p}, allowing for too good a fit as well"),
        1 => format!("p = {p}"),
        _ => format!("p = {p}, allowing for all {results} results"),
    };
    match report.verdict() {
        Verdict::Fail => format!("FAIL: this is not chance ({odds})."),
        Verdict::Suspect => format!(
            "SUSPECT: ideal data look this odd in under 1 run in 1,000 ({odds}). Try more data or another seed."
        ),
        _ => format!("PASS: nothing was found that chance does not explain ({odds})."),
    }
}

/// What a run on counted values could have missed, unless it found something.
pub(super) fn blind_spot(report: &Report) -> Option<BlindSpot> {
    report.blind_spot().filter(|_| report.verdict() == Verdict::Pass)
}

/// The state of a run that goes on.
pub(super) fn one_line(report: &Report) -> String {
    let worst = report.findings().first().map(|outcome| format!(" ({})", outcome.test));
    let results = report.outcomes().iter().filter_map(Outcome::p_value).count();
    let size = format!("{:.0}", BinaryBytes(report.bytes_read()));
    format!("{size:>8}: {}{} in {results} results", report.verdict(), worst.unwrap_or_default())
}

/// The findings, worst first. A page has every result; a terminal, as many as fit.
pub(super) fn results(document: &mut Document, report: &Report, all: bool) {
    let all = all || report.outcomes().len() <= FEW;
    document.terminal_only(|terminal| {
        if all {
            terminal.table(table(report, false));
        }
        findings(terminal, report, MOST_FINDINGS);
        notes(terminal, report);
        skips(terminal, report);
        if !all {
            terminal.paragraph("--all lists every result, and --report FILE.html explains each.");
        }
    });
    document.page_only(|page| {
        findings(page, report, usize::MAX);
        notes(page, report);
        super::pictures::add_findings(page, report);
        page.heading("Every result").table(table(report, true));
    });
}

fn table(report: &Report, explained: bool) -> Table {
    let header = ["test", "statistic", "p-value", "verdict", "what it means"];
    let mut table = Table::new(header.into_iter().take(4 + usize::from(explained)));
    for outcome in report.outcomes() {
        let meaning = match &outcome.evidence {
            Evidence::Skipped(reason) => format!("Not tried: {reason}."),
            _ => sentence(&outcome.meaning),
        };
        let remark =
            if report.is_alarm(outcome) && fits_too_well(outcome) { ": too good" } else { "" };
        table.row([
            Cell::from(&outcome.test),
            outcome.statistic().map(number::figure).unwrap_or_default().into(),
            outcome.p_value().map(|p| p.to_string()).unwrap_or_default().into(),
            Cell::toned(report.verdict_of(outcome).into(), verdict_word(report, outcome) + remark),
            meaning.into(),
        ]);
    }
    table
}

/// The findings that say something of their own, at most `most` of them, and the others.
///
/// A battery lists first the tests that name a cause, so the first of its failures is always
/// told, even if its symptoms score worse.
pub(super) fn told_and_untold(report: &Report, most: usize) -> [Vec<&Outcome>; 2] {
    let cause = report.first_failure();
    let (mut told, mut untold) = (Vec::new(), Vec::new());
    for outcome in report.findings() {
        let is_alike = |other: &&Outcome| match (outcome.finding(), other.finding()) {
            (Some(one), Some(other)) => one.subject == other.subject,
            _ => diagnosis(report, outcome) == diagnosis(report, other),
        };
        let adds_nothing = told.len() >= most || report.follows_from_cause(outcome);
        match told.iter().any(is_alike) || adds_nothing && Some(outcome) != cause {
            true => untold.push(outcome),
            false => told.push(outcome),
        }
    }
    [told, untold]
}

fn findings(document: &mut Document, report: &Report, most: usize) {
    let [told, untold] = told_and_untold(report, most);
    for outcome in told {
        let p = outcome.smallest_tail().map(|p| p.to_string()).unwrap_or_default();
        document.item(format!(
            "`{}` (p = {p}): {}",
            outcome.test,
            clause(&diagnosis(report, outcome))
        ));
    }
    let (consequences, others): (Vec<_>, Vec<_>) =
        untold.iter().partition(|outcome| report.follows_from_cause(outcome));
    for (outcomes, how) in [(others, ""), (consequences, ", perhaps only as a consequence")] {
        if !outcomes.is_empty() {
            document.item(format!("Also flagged{how}: {}.", names(&outcomes)));
        }
    }
}

fn notes(document: &mut Document, report: &Report) {
    for outcome in report.outcomes().iter().filter(|outcome| is_note(outcome)) {
        document.item(format!(
            "Note from `{}`: {}",
            outcome.test,
            clause(&diagnosis(report, outcome))
        ));
    }
}

/// Whether something was found that does not count in the verdict.
pub(super) fn is_note(outcome: &Outcome) -> bool {
    matches!(outcome.evidence, Evidence::Noted { .. }) && !outcome.diagnosis.is_empty()
}

fn skips(document: &mut Document, report: &Report) {
    let skipped = report.outcomes().iter().filter_map(|outcome| match &outcome.evidence {
        Evidence::Skipped(reason) => Some((outcome, reason)),
        _ => None,
    });
    let (outcomes, reasons): (Vec<_>, Vec<_>) = skipped.unzip();
    if outcomes.len() <= MOST_FINDINGS {
        for (outcome, reason) in outcomes.iter().zip(reasons) {
            document.item(format!("Not tried: `{}` {reason}.", outcome.test));
        }
    } else {
        let example = format!("`{}` {}", outcomes[0].test, reasons[0]);
        document.item(format!(
            "Not tried on these data: {}. For example, {example}.",
            names(&outcomes)
        ));
    }
}

/// The tests' names without their parameters, each once.
fn names(outcomes: &[&Outcome]) -> String {
    let mut names: Vec<&str> = Vec::new();
    for name in outcomes.iter().filter_map(|outcome| outcome.test.split(':').next()) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    let more = names.len().saturating_sub(MOST_NAMES);
    names.truncate(MOST_NAMES);
    names.join(", ") + &if more > 0 { format!(" and {more} more") } else { String::new() }
}

fn fits_too_well(outcome: &Outcome) -> bool {
    outcome.too_good().is_some() && outcome.too_good() < outcome.p_value()
}

/// What is wrong, as a sentence. Tests give sentences, and detectors give clauses.
pub(super) fn diagnosis(report: &Report, outcome: &Outcome) -> String {
    let text = report.diagnosis_of(outcome);
    let text = if text.is_empty() { &outcome.meaning } else { &*text };
    format!("{}.", sentence(text.trim_end_matches('.')))
}

/// `text` as it stands alone.
pub(super) fn sentence(text: &str) -> String {
    with_initial(text, str::make_ascii_uppercase)
}

/// `text` as it stands after a colon.
fn clause(text: &str) -> String {
    with_initial(text, str::make_ascii_lowercase)
}

/// Sets the case of the first letter, unless it begins a formula or a name such as "Pearson's".
fn with_initial(text: &str, set_case: fn(&mut str)) -> String {
    let word = text.split([' ', ':', ',']).next().unwrap_or_default().as_bytes();
    let is_ordinary = match word {
        [only] => only.eq_ignore_ascii_case(&b'a'),
        [first, rest @ ..] => first.is_ascii() && rest.iter().all(u8::is_ascii_lowercase),
        [] => false,
    };
    let mut text = text.to_owned();
    if is_ordinary {
        set_case(&mut text[..1]);
    }
    text
}

pub(super) fn verdict_word(report: &Report, outcome: &Outcome) -> String {
    match outcome.evidence {
        Evidence::Skipped(_) => "skipped".into(),
        Evidence::Noted { .. } => "note".into(),
        _ => report.verdict_of(outcome).to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_ordinary_words_change_their_case() {
        assert_eq!(sentence("lattice structure: u(n)"), "Lattice structure: u(n)");
        assert_eq!(clause("A bit is stuck."), "a bit is stuck.");
        for text in ["", "u(n) is fixed", "U is fixed", "Pearson's sum", "12 values", "χ is large"]
        {
            assert_eq!([sentence(text), clause(text)], [text; 2]);
        }
    }
}
