//! `sim list`.

use crate::Output;
use crate::document::{Cell, Document, Table, Tone};
use anyhow::Result;
use serde_json::{Map, Value, json};
use sim_rng::catalog::{self, Advice};
use sim_rng::spec::SpecError;
use sim_tests::{Battery, registry};

const GENERATORS: &str = "generators";
const TESTS: &str = "tests";
const BATTERIES: &str = "batteries";

/// Adds a list to the document, and gives it as JSON.
type List = fn(&mut Document) -> Value;

/// List the generators, tests and batteries, or describe one
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  sim list
  sim list tests
  sim list lcg
  sim list quick")]
pub(crate) struct Args {
    /// `generators`, `tests`, `batteries`, or the name of one [default: all three lists]
    what: Option<String>,
}

impl Args {
    pub(crate) fn run(self) -> Result<Output> {
        let what = self.what.map(|name| name.to_lowercase());
        let lists: [(&str, List); 3] =
            [(GENERATORS, generators), (TESTS, tests), (BATTERIES, batteries)];
        let (mut document, mut json) = (Document::new(""), Map::new());
        for (name, list) in lists {
            if what.as_ref().is_none_or(|what| what == name) {
                json.insert(name.into(), list(&mut document));
            }
        }
        if let Some(name) = what.filter(|_| json.is_empty()) {
            return describe(&name);
        }
        document.paragraph("`sim list NAME` describes one of these, with its parameters.");
        Ok(Output::new(document, json.into()))
    }
}

fn generators(document: &mut Document) -> Value {
    let mut table = Table::new(["name", "period", "resolution", "jumps", "use", "what it is"]);
    for entry in catalog::entries() {
        let [name, period, resolution, jumps] =
            [entry.name, entry.period, entry.resolution, yes_or_no(entry.jumps)].map(Cell::from);
        table.row([
            name,
            period,
            resolution,
            jumps,
            advice_cell(entry.advice),
            entry.summary.into(),
        ]);
    }
    document.heading("Generators").table(table);
    catalog::entries().map(generator_json).collect()
}

fn tests(document: &mut Document) -> Value {
    let mut table = Table::new(["name", "what it looks at"]);
    for entry in registry::entries() {
        table.row([entry.name, entry.summary]);
    }
    document.heading("Tests").table(table);
    registry::entries().map(test_json).collect()
}

fn batteries(document: &mut Document) -> Value {
    let mut table = Table::new(["name", "what it is for"]);
    for entry in Battery::catalog() {
        table.row([entry.name, entry.summary]);
    }
    document.heading("Batteries").table(table);
    Battery::catalog()
        .iter()
        .map(|entry| json!({ "name": entry.name, "summary": entry.summary }))
        .collect()
}

fn describe(name: &str) -> Result<Output> {
    let mut document = Document::new(name);
    let test = registry::entries().find(|entry| entry.name == name);
    let json = if let Ok(entry) = catalog::find(name) {
        describe_generator(entry, &mut document);
        generator_json(entry)
    } else if let Some(entry) = Battery::catalog().iter().find(|entry| entry.name == name) {
        let tests: Vec<String> = Battery::named(name)?.tests().map(|test| test.name()).collect();
        document.fact("battery", entry.summary).verbatim(tests.join("\n"));
        let mut json = json!({ "name": name, "summary": entry.summary, "tests": tests });
        // `ent` is both.
        if let Some(test) = test {
            describe_test(test, &mut document);
            json["test"] = test_json(test);
        }
        json
    } else if let Some(entry) = test {
        describe_test(entry, &mut document);
        test_json(entry)
    } else {
        let known = (catalog::entries().map(|entry| entry.name))
            .chain(registry::entries().map(|entry| entry.name))
            .chain(Battery::catalog().iter().map(|entry| entry.name))
            .chain([GENERATORS, TESTS, BATTERIES]);
        return Err(SpecError::unknown_name("name", name, known).into());
    };
    Ok(Output::new(document, json))
}

fn describe_test(entry: &registry::Entry, document: &mut Document) {
    document.fact("test", entry.summary);
    if !entry.parameters.is_empty() {
        document.fact("parameters", entry.parameters.join(", "));
    }
    if let Ok(test) = registry::parse(entry.name) {
        document.fact("by default", test.name());
    }
}

fn describe_generator(entry: &catalog::Entry, document: &mut Document) {
    document
        .fact("generator", entry.summary)
        .fact("use", advice_cell(entry.advice))
        .fact("period", entry.period)
        .fact("resolution", entry.resolution)
        .fact("jumps", yes_or_no(entry.jumps))
        .fact("seeds", entry.seeds);
    if let Some(seed) = entry.default_seed {
        document.fact("default seed", seed.to_string());
    }
    if !entry.parameters.is_empty() {
        let mut table = Table::new(["parameter", "default", "meaning"]);
        for parameter in entry.parameters {
            table.row([
                parameter.key,
                parameter.default.unwrap_or("(required)"),
                parameter.meaning,
            ]);
        }
        document.table(table);
    }
    document.command(format!("sim gen '{}' -n 5", entry.example));
}

fn generator_json(entry: &catalog::Entry) -> Value {
    let parameter = |parameter: &catalog::Parameter| json!({ "key": parameter.key, "meaning": parameter.meaning, "default": parameter.default });
    json!({
        "name": entry.name,
        "summary": entry.summary,
        "period": entry.period,
        "resolution": entry.resolution,
        "jumps": entry.jumps,
        "advice": entry.advice.to_string(),
        "seeds": entry.seeds,
        "default_seed": entry.default_seed.map(|seed| seed.to_string()),
        "parameters": entry.parameters.iter().map(parameter).collect::<Value>(),
        "example": entry.example,
    })
}

fn test_json(entry: &registry::Entry) -> Value {
    json!({ "name": entry.name, "summary": entry.summary, "parameters": entry.parameters })
}

fn advice_cell(advice: Advice) -> Cell {
    let tone = match advice {
        Advice::Recommended => Tone::Good,
        Advice::Avoid => Tone::Bad,
        _ => Tone::Plain,
    };
    Cell::toned(tone, advice.to_string())
}

fn yes_or_no(answer: bool) -> &'static str {
    if answer { "yes" } else { "no" }
}
