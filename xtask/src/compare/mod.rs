//! Run the batteries beside their peers on flawed generators.

mod flawed;
pub mod race;
mod suites;

use anyhow::{Context, Result, bail};
use flawed::{GROUPS, Subject};
use std::collections::HashMap;
use std::io::Write;
use std::path::PathBuf;
use suites::{SUITES, Suite, Trial};

/// Run the batteries beside their peers on flawed generators
///
/// Each generator is piped as raw words into `sim test` and into each peer on PATH: `smokerand`,
/// PractRand's `RNG_test`, and `smallcrush`, which runs TestU01's SmallCrush on 32-bit words from
/// its standard input. The result is a Markdown table.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// Generators or groups (well-known, algebraic, mixers, planted, good) [default: all]
    generators: Vec<String>,
    /// The seed of every generator
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Keep the peers' results in this file, and run them only where it has none
    #[arg(long, value_name = "FILE")]
    cache: Option<PathBuf>,
    /// Tell sim the wrong word size
    #[arg(long)]
    wrong_word_size: bool,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let known =
            GROUPS.iter().flat_map(|(group, all)| all.iter().map(|s| s.name).chain([*group]));
        if let Some(name) = self.generators.iter().find(|name| !known.clone().any(|k| k == *name)) {
            bail!("there is no generator or group `{name}`");
        }
        let sim = suites::build_sim()?;
        let mut cache = Cache::open(self.cache.clone())?;
        let is_named = |name: &str| self.generators.iter().any(|wanted| wanted == name);
        for (group, all) in GROUPS {
            let whole = self.generators.is_empty() || is_named(group);
            let subjects: Vec<_> =
                all.iter().filter(|subject| whole || is_named(subject.name)).collect();
            if subjects.is_empty() {
                continue;
            }
            let titles: Vec<_> = SUITES.iter().map(|suite| suite.title).collect();
            println!("\n| {group} | {} | first found by |", titles.join(" | "));
            println!("|{}", "---|".repeat(SUITES.len() + 2));
            let mut rows = Vec::new();
            for subject in subjects {
                let trial = |suite| self.trial(suite, subject, &sim, &mut cache);
                let row = SUITES.iter().map(trial).collect::<Result<Vec<_>>>()?;
                print_row(subject.name, &row);
                rows.push(row);
            }
            print_totals(&rows, *group == "good");
        }
        Ok(())
    }

    fn trial(
        &self,
        suite: &Suite,
        subject: &Subject,
        sim: &std::path::Path,
        cache: &mut Cache,
    ) -> Result<Option<Trial>> {
        let fill = (subject.start)(flawed::Seeder(self.seed));
        if suite.is_ours() {
            let bits = if self.wrong_word_size { 96 - subject.bits } else { subject.bits };
            return suite.run(sim, bits, fill);
        }
        let key = format!("{} {} {}", suite.program, subject.name, self.seed);
        if let Some(trial) = cache.trials.get(&key) {
            return Ok(Some(trial.clone()));
        }
        let trial = suite.run(suite.program.as_ref(), subject.bits, fill)?;
        trial.iter().try_for_each(|trial| cache.add(&key, trial))?;
        Ok(trial)
    }
}

fn print_row(name: &str, row: &[Option<Trial>]) {
    let cell = |trial: &Option<Trial>| match trial {
        None => "not run",
        Some(Trial { caught: true, .. }) => "caught",
        Some(_) => "-",
    };
    let cells: Vec<_> = row.iter().map(cell).collect();
    let test = row.iter().flatten().find_map(|trial| trial.test.as_deref());
    println!("| {name} | {} | {} |", cells.join(" | "), test.unwrap_or_default());
}

/// Costs are shown for good generators, since a peer may stop early on others.
fn print_totals(rows: &[Vec<Option<Trial>>], with_costs: bool) {
    let line = |label: &str, cell: &dyn Fn(&[&Trial]) -> String| {
        let of_suite = |at: usize| match &rows.iter().flat_map(|row| &row[at]).collect::<Vec<_>>()[..]
        {
            [] => String::new(),
            trials => cell(trials),
        };
        println!(
            "| {label} | {} | |",
            (0..SUITES.len()).map(of_suite).collect::<Vec<_>>().join(" | ")
        );
    };
    let mean = |trials: &[&Trial], figure: fn(&Trial) -> f64| {
        trials.iter().map(|trial| figure(trial)).sum::<f64>() / trials.len() as f64
    };
    let caught = |trials: &[&Trial]| trials.iter().filter(|trial| trial.caught).count();
    line(&format!("**of {}**", rows.len()), &|trials| format!("**{}**", caught(trials)));
    if with_costs {
        line("MiB read", &|trials| {
            format!("{:.0}", mean(trials, |trial| trial.bytes as f64) / 1_048_576.0)
        });
        line("seconds of CPU", &|trials| format!("{:.2}", mean(trials, |trial| trial.seconds)));
    }
}

/// One result a line: the program, generator and seed, a tab, and the verdict, bytes and seconds.
struct Cache {
    path: Option<PathBuf>,
    trials: HashMap<String, Trial>,
}

impl Cache {
    fn open(path: Option<PathBuf>) -> Result<Self> {
        let existing = path.as_ref().filter(|path| path.exists());
        let text = existing.map(std::fs::read_to_string).transpose()?.unwrap_or_default();
        let parse = |line: &str| {
            let [key, caught, bytes, seconds] =
                line.split('\t').collect::<Vec<_>>().try_into().ok()?;
            let (caught, bytes, seconds) =
                (caught.parse().ok()?, bytes.parse().ok()?, seconds.parse().ok()?);
            Some((key.to_string(), Trial { caught, bytes, seconds, test: None }))
        };
        let entry = |line| parse(line).with_context(|| format!("the cache has a bad line: {line}"));
        Ok(Self { trials: text.lines().map(entry).collect::<Result<_>>()?, path })
    }

    fn add(&mut self, key: &str, Trial { caught, bytes, seconds, .. }: &Trial) -> Result<()> {
        if let Some(path) = &self.path {
            let mut file = std::fs::OpenOptions::new().create(true).append(true).open(path)?;
            file.write_all(format!("{key}\t{caught}\t{bytes}\t{seconds}\n").as_bytes())?;
        }
        Ok(())
    }
}
