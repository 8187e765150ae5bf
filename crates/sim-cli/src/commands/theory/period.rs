//! `sim period`.

use super::factoring::{ADVICE, FactoringArgs};
use super::{strings, with_size};
use crate::args::generator::SeedArgs;
use crate::document::{Axis, Cell, Document, Plot, Series, Table, Tone, number};
use crate::{Output, Status};
use anyhow::{Context as _, Result};
use serde_json::{Value, json};
use sim_rng::catalog;
use sim_rng::spec::Spec;
use sim_theory::Short;
use sim_theory::period::{Cycles, Fates, Period, period_with};

/// The terminal and the page show this many rows of a long table; JSON has them all.
const ROWS: usize = 16;
const BARS: u64 = 60;
/// Well under a second's worth, as most walks find nothing.
const STEPS_PER_EFFORT: f64 = 4e6;

/// Prove a generator's tail and period, and show the reasoning
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  sim period lcg:a=57,c=1,m=1e8 --seed 3
  sim period mrg32k3a
  sim period lcg:a=5,c=0,m=2^607-1
  sim period mid-square:digits=4 --all-seeds

Exit status 3 means that the period is not settled; what is known is still shown.")]
pub(crate) struct Args {
    /// A name from `sim list`, with any parameters; a modulus may have 4096 bits
    #[arg(value_name = "GEN")]
    generator: Spec,
    /// Also follow every seed of a small mid-square generator or LCG to its cycle
    #[arg(long)]
    all_seeds: bool,
    #[command(flatten)]
    seed: SeedArgs,
    #[command(flatten)]
    factoring: FactoringArgs,
}

impl Args {
    pub(super) fn run(self) -> Result<Output> {
        let (recurrence, seed) = self.seed.recurrence(&self.generator)?;
        let too_large = || {
            format!(
                "--all-seeds takes a mid-square generator or an LCG of up to {} states",
                number::count(Fates::MOST_STATES.into())
            )
        };
        let fates =
            self.all_seeds.then(|| Fates::of(&recurrence).with_context(too_large)).transpose()?;
        let mut period = period_with(&recurrence, &mut self.factoring.factorer()?)?;
        // No theorem applied, rather than one that ran out of factors or effort.
        let needs_walk =
            !period.is_settled() && period.unfactored.is_empty() && !period.out_of_effort;
        let most_steps = (self.factoring.effort.max(0.01) * STEPS_PER_EFFORT) as u64;
        let walker = seed
            .as_ref()
            .filter(|_| needs_walk)
            .and_then(|seed| catalog::build(&self.generator, Some(seed)).ok());
        if let Some(walked) = walker.as_ref().and_then(|rng| Period::by_walking(rng, most_steps)) {
            period = walked;
        }

        let mut document = Document::new(format!("Period of {}", self.generator));
        match &seed {
            Some(seed) if seed.words().len() > 8 => {
                document.fact("seed", format!("{} words", seed.words().len()))
            }
            Some(seed) => document.fact("seed", seed.to_string()),
            None => &mut document,
        };
        answer(&mut document, &period);
        if walker.is_some() && !period.is_settled() {
            document.callout(Tone::Warning, format!("It was run for up to {} steps, and no state was seen to recur. `--effort` allows more.", number::count(most_steps)));
        }
        reasoning(&mut document, &period);
        if let Some(cycles) = period.cycles.as_ref().filter(|_| fates.is_none()) {
            census(&mut document, cycles);
        }
        let mut json = to_json(&period);
        json["generator"] = self.generator.to_string().into();
        json["seed"] = seed.map(|seed| seed.to_string()).into();
        if let Some(fates) = &fates {
            json["all_seeds"] = all_seeds(&mut document, fates);
        }
        let status = if period.is_settled() { Status::Done } else { Status::Inconclusive };
        Ok(Output::new(document, json).with_status(status))
    }
}

fn proof(period: &Period) -> &'static str {
    match (period.is_settled(), period.probable_primes.is_empty()) {
        (true, true) => "proved",
        (true, false) => "probable",
        (false, _) => "incomplete",
    }
}

fn answer(document: &mut Document, period: &Period) {
    document.fact("tail", period.tail.map_or("unknown".into(), |tail| tail.to_string()));
    document
        .fact("period", period.length.exact().map_or_else(|| period.length.to_string(), with_size));
    document.fact(
        "proof",
        match proof(period) {
            "proved" => Cell::toned(Tone::Good, "complete"),
            "probable" => Cell::toned(Tone::Warning, "complete but for a probable prime"),
            incomplete => Cell::toned(Tone::Warning, incomplete),
        },
    );
    if period.out_of_effort && !period.is_settled() {
        document.callout(
            Tone::Warning,
            "A step was left out for its cost. A higher `--effort` may settle the period.",
        );
    }
    if !period.probable_primes.is_empty() {
        let primes: Vec<_> =
            period.probable_primes.iter().map(|prime| Short(prime).to_string()).collect();
        document.callout(Tone::Warning, format!("Taken to be prime without a proof: {}. Each passes the Baillie-PSW test, as no known composite does.", primes.join(", ")));
    }
    if !period.unfactored.is_empty() {
        document.callout(
            Tone::Warning,
            format!("An exact answer needs the factors of the following. {ADVICE}"),
        );
        for number in &period.unfactored {
            document.verbatim(if number.bits() > 2048 {
                format!("{} (in full with --json)", Short(number))
            } else {
                number.to_string()
            });
        }
    }
}

fn reasoning(document: &mut Document, period: &Period) {
    let mut table = Table::new(["step", "holds", "why"]);
    for step in &period.steps {
        let holds = match step.holds {
            Some(true) => Cell::toned(Tone::Good, "yes"),
            Some(false) => Cell::toned(Tone::Bad, "NO"),
            None => Cell::default(),
        };
        table.row([step.subject.as_str().into(), holds, step.reason.as_str().into()]);
    }
    document.heading("Reasoning").table(table);
}

fn census(document: &mut Document, cycles: &[Cycles]) {
    let mut table = Table::new(["length", "cycles"]);
    for Cycles { length, count, .. } in cycles.iter().take(ROWS) {
        table.row([Short(length).to_string(), Short(count).to_string()]);
    }
    document.heading("All cycles").table(table);
    mention_rest(document, cycles.len(), "shorter lengths");
}

fn mention_rest(document: &mut Document, rows: usize, kind: &str) {
    if rows > ROWS {
        document.paragraph(format!("{} {kind} follow, which `--json` lists.", rows - ROWS));
    }
}

fn all_seeds(document: &mut Document, fates: &Fates) -> Value {
    const MOST_IN_JSON: usize = 100_000;
    let mut basins = fates.basins().to_vec();
    basins.sort_by_key(|basin| (std::cmp::Reverse(basin.states), basin.least));
    let mut table =
        Table::new(["least state on the cycle", "period", "seeds that end there", "longest tail"]);
    for basin in basins.iter().take(ROWS) {
        table.row(
            [basin.least, basin.period, basin.states, basin.longest_tail].map(|n| n.to_string()),
        );
    }
    let runs = || fates.walks().map(|walk| walk.tail + walk.period);
    let (longest, first) = runs()
        .zip(0u32..)
        .max_by_key(|&(run, seed)| (run, std::cmp::Reverse(seed)))
        .unwrap_or_default();
    let seeds = runs().count();
    let mean = runs().sum::<u64>() as f64 / seeds as f64;
    document.heading(format!("The fate of all {} seeds", number::count(seeds as u64)));
    document.fact("cycles", number::count(basins.len() as u64));
    document.fact(
        "states before a repeat",
        format!(
            "{} on average, and {longest} at most (seed {first})",
            number::significant(mean, 4)
        ),
    );
    document.table(table);
    mention_rest(document, basins.len().min(MOST_IN_JSON), "cycles with fewer seeds");

    let width = longest.div_ceil(BARS);
    let mut counts = vec![0u32; longest.div_ceil(width) as usize];
    runs().for_each(|run| counts[((run - 1) / width) as usize] += 1);
    let edge = |bar: u64| (bar * width) as f64 + 0.5;
    let bars = (0..).zip(counts).map(|(bar, count)| (edge(bar), edge(bar + 1), count.into()));
    let plot = Plot::new(
        "How long the seeds last",
        Axis::new("states before a repeat").integers(),
        Axis::new("seeds").integers(),
    );
    document.plot(plot.with(Series::bars(bars)));

    let listed = basins.iter().take(MOST_IN_JSON).map(|basin| {
        json!({"least": basin.least, "period": basin.period, "seeds": basin.states, "longest_tail": basin.longest_tail})
    });
    json!({
        "seeds": seeds,
        "cycle_count": basins.len(),
        "mean_run": mean,
        "longest_run": longest,
        "longest_run_seed": first,
        "cycles": listed.collect::<Value>(),
    })
}

fn to_json(period: &Period) -> Value {
    let steps = period
        .steps
        .iter()
        .map(|step| json!({"subject": step.subject, "holds": step.holds, "reason": step.reason}));
    let cycles = |cycles: &Vec<Cycles>| {
        cycles.iter().map(|cycles| json!({"length": cycles.length.to_string(), "count": cycles.count.to_string()})).collect::<Value>()
    };
    json!({
        "generator": null,
        "seed": null,
        "tail": period.tail.map(|tail| tail.to_string()),
        "period": period.length.exact().map(ToString::to_string),
        "proof": proof(period),
        "period_multiple_of": period.length.multiple_of.to_string(),
        "period_divides": period.length.divides.as_ref().map(ToString::to_string),
        "probable_primes": strings(&period.probable_primes),
        "unfactored": strings(&period.unfactored),
        "steps": steps.collect::<Value>(),
        "cycles": period.cycles.as_ref().map(cycles),
    })
}
