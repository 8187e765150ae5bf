//! An exercise's page while it is written.

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use sim_cli::Output;
use sim_cli::document::{Cell, Document, Table, Tone, number};
use std::fmt::Display;
use std::ops::{Deref, DerefMut};
use std::path::PathBuf;

/// A [`Document`] that can also run `sim`, and compare its numbers with known answers.
pub struct Page {
    document: Document,
    folder: PathBuf,
    checks: Vec<Check>,
}

struct Check {
    subject: String,
    computed: String,
    known: String,
    agrees: bool,
}

impl Page {
    /// Moves the process into `folder`, so that commands find their files by the names shown.
    pub fn new(title: String, folder: PathBuf) -> Result<Self> {
        std::env::set_current_dir(&folder)?;
        Ok(Self { document: Document::new(title), folder, checks: Vec::new() })
    }

    /// Runs a command line, such as `sim pi -n 1e6`, and shows it with all its output.
    pub fn show(&mut self, line: &str) -> Result<Value> {
        let output = run(line)?;
        self.command(line)
            .embed(output.document().context("the command streams its values")?.clone());
        Ok(output.json().clone())
    }

    /// Runs a command line, shows only the line, and gives its JSON.
    pub fn ask(&mut self, line: &str) -> Result<Value> {
        self.command(line);
        Ok(run(line)?.json().clone())
    }

    /// Writes a file beside the page for commands to read, and shows it.
    pub fn file(&mut self, name: &str, contents: &str) -> Result<()> {
        sim_cli::files::write(&self.folder.join(name), contents.as_bytes())?;
        self.paragraph(format!("The file `{name}`:")).verbatim(contents);
        Ok(())
    }

    /// Compares a result with an answer known from elsewhere. The exercise fails if they differ.
    pub fn check(&mut self, subject: &str, computed: impl Display, known: impl Display) {
        let (computed, known) = (computed.to_string(), known.to_string());
        self.checks.push(Check {
            subject: subject.into(),
            agrees: computed == known,
            computed,
            known,
        });
    }

    /// Like [`check`](Self::check), for a real number that may be off by `tolerance`.
    pub fn check_near(&mut self, subject: &str, computed: f64, known: f64, tolerance: f64) {
        self.checks.push(Check {
            subject: subject.into(),
            computed: number::significant(computed, 6),
            known: format!(
                "{} ± {}",
                number::significant(known, 6),
                number::significant(tolerance, 1)
            ),
            agrees: (computed - known).abs() <= tolerance,
        });
    }

    /// Checks an estimate to within the full width of its 95% interval: four standard errors.
    pub fn check_estimate(&mut self, subject: &str, result: &Value, known: f64) -> Result<()> {
        self.check_near(subject, real(&result["estimate"])?, known, width(result)?);
        Ok(())
    }

    pub fn list_checks(&mut self) {
        if self.checks.is_empty() {
            return;
        }
        let mut table = Table::new(["quantity", "computed", "known", "agrees"]);
        for Check { subject, computed, known, agrees } in &self.checks {
            let verdict =
                if *agrees { Cell::toned(Tone::Good, "yes") } else { Cell::toned(Tone::Bad, "NO") };
            table.row([subject.into(), computed.into(), known.into(), verdict]);
        }
        self.heading("Checked against known answers").table(table);
    }

    /// Writes the page, and fails if a check did.
    pub fn finish(self) -> Result<()> {
        super::write_page(&self.folder, &self.document)?;
        for Check { subject, computed, known, agrees } in self.checks {
            ensure!(agrees, "{subject} is {computed}, but should be {known}");
        }
        Ok(())
    }
}

/// Runs a command line that starts with `sim`, without showing it.
pub fn run(line: &str) -> Result<Output> {
    let words = shlex::split(line).with_context(|| format!("a quote is not closed in `{line}`"))?;
    sim_cli::execute(words.into_iter().skip(1)).with_context(|| format!("`{line}`"))
}

/// A JSON string without its quotes.
pub fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), Into::into)
}

/// A JSON number.
pub fn real(value: &Value) -> Result<f64> {
    value.as_f64().with_context(|| format!("{value} is not a number"))
}

/// The full width of an estimate's interval.
pub fn width(result: &Value) -> Result<f64> {
    Ok(real(&result["ci_high"])? - real(&result["ci_low"])?)
}

impl Deref for Page {
    type Target = Document;

    fn deref(&self) -> &Document {
        &self.document
    }
}

impl DerefMut for Page {
    fn deref_mut(&mut self) -> &mut Document {
        &mut self.document
    }
}
