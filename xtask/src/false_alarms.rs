//! Count the batteries' alarms on good generators.

use anyhow::{Result, ensure};
use rayon::prelude::*;
use sim_rng::catalog::{self, Seed};
use sim_rng::spec::Spec;
use sim_tests::source::Native;
use sim_tests::{Battery, Report, Verdict, laws};

const GOOD: &str = "chacha20 os xoshiro256pp pcg64 splitmix64 mrg32k3a";
/// The share of the seeds after which the counts so far are shown.
const STEPS: u64 = 50;

/// Count the batteries' alarms on good generators
///
/// Seeds count up from 1. The counts so far go to stderr, with every alarm. The task fails if a
/// run fails, or if `suspect` comes significantly more often than once in 1,000 runs.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// The generators [default: chacha20 os xoshiro256pp pcg64 splitmix64 mrg32k3a]
    generators: Vec<String>,
    /// The runs of `quick` on each generator
    #[arg(long, default_value_t = 1000)]
    quick: u64,
    /// The runs of `standard` on each generator
    #[arg(long, default_value_t = 50)]
    standard: u64,
    /// Test only this many values in each run
    #[arg(short = 'n', long)]
    size: Option<u64>,
}

#[derive(Clone, Copy, Default)]
struct Counts {
    runs: u64,
    suspect: u64,
    fail: u64,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let mut names: Vec<&str> = self.generators.iter().map(String::as_str).collect();
        if names.is_empty() {
            names.extend(GOOD.split(' '));
        }
        let plan = [("quick", self.quick), ("standard", self.standard)];
        let mut counts = vec![[Counts::default(); 2]; names.len()];
        for step in 0..STEPS {
            for (name, counts) in names.iter().zip(&mut counts) {
                for ((battery, runs), counts) in plan.into_iter().zip(counts) {
                    let seeds = runs * step / STEPS + 1..runs * (step + 1) / STEPS + 1;
                    let reports =
                        seeds.into_par_iter().map(|seed| self.report(battery, name, seed));
                    reports
                        .collect::<Result<Vec<_>>>()?
                        .iter()
                        .for_each(|report| counts.add(report));
                }
            }
            let totals =
                [0, 1].map(|at| format!("{} {}", plan[at].0, total(counts.iter().map(|c| c[at]))));
            eprintln!("runs / suspect / fail so far: {}", totals.join(", "));
        }
        println!(
            "| generator | `quick`: runs / suspect / fail | `standard`: runs / suspect / fail |"
        );
        println!("|---|---|---|");
        for (name, [quick, standard]) in names.iter().zip(&counts) {
            println!("| `{name}` | {quick} | {standard} |");
        }
        let all = total(counts.into_iter().flatten());
        ensure!(all.fail == 0, "a generator failed");
        let surprise = laws::binomial(all.runs, Verdict::SUSPECT_BELOW, all.suspect).upper;
        ensure!(surprise.get() > 0.001, "{} of {} runs are suspect", all.suspect, all.runs);
        Ok(())
    }

    fn report(&self, battery: &str, name: &str, seed: u64) -> Result<Report> {
        let spec: Spec = name.parse()?;
        let seeded = catalog::default_seed(&spec)?.map(|_| Seed::from(seed));
        let tests = Battery::named(battery)?;
        let tests = self.size.into_iter().fold(tests, Battery::size);
        let report = tests.run_source(Native(catalog::build(&spec, seeded.as_ref())?))?;
        if let Some(worst) = report.findings().first() {
            let p_value = report.family_wise_p_value().map(|p| p.to_string()).unwrap_or_default();
            eprintln!(
                "{}: {name}, seed {seed}, {battery}, {}, p = {p_value}",
                report.verdict(),
                worst.test
            );
        }
        Ok(report)
    }
}

impl Counts {
    fn add(&mut self, report: &Report) {
        self.runs += 1;
        self.suspect += u64::from(report.verdict() == Verdict::Suspect);
        self.fail += u64::from(report.verdict() == Verdict::Fail);
    }
}

fn total(all: impl Iterator<Item = Counts>) -> Counts {
    all.fold(Counts::default(), |a, b| Counts {
        runs: a.runs + b.runs,
        suspect: a.suspect + b.suspect,
        fail: a.fail + b.fail,
    })
}

impl std::fmt::Display for Counts {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} / {} / {}", self.runs, self.suspect, self.fail)
    }
}
