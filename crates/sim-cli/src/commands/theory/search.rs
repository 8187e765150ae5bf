//! `sim search`.

use super::factoring::{FactoringArgs, advised};
use super::{natural, strings, with_size};
use crate::Output;
use crate::args::count_in;
use crate::commands::Context;
use crate::document::{Axis, Document, Plot, Series, Table, number};
use crate::progress::Progress;
use crate::shard::{Job, Shard, ShardArgs};
use anyhow::{Context as _, Result, anyhow, ensure};
use num_bigint::BigUint;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use sim_rng::{Generator, Os};
use sim_theory::Short;
use sim_theory::search::{self, MAX_KEPT, Multiplier, Search};
use sim_theory::spectral::MAX_DIMENSION;

/// JSON numbers are exact up to here.
const MOST_TRIES: u64 = 1 << 53;
const PLOTTED_LINES: usize = 3;
/// A multiplier commonly ties with three others: its inverse, and their negatives.
const PLOTTED_RANKS: usize = 4 * PLOTTED_LINES;

/// Find the full-period multipliers with the best lattice for a modulus
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  sim search 251
  sim search 2^64 -n 1e4 --keep 3
  sim search 2^31-1 -n 1e4 --below 2^20 --max-dim 6
  sim search 2^32 -n 1e4 --shard 1/2 --output best1.json
  sim search 2^32 -n 1e4 --shard 2/2 --output best2.json
  sim merge best1.json best2.json")]
pub(crate) struct Args {
    /// The modulus, of up to 4096 bits
    #[arg(value_name = "M", value_parser = natural, allow_negative_numbers = true)]
    modulus: BigUint,
    /// The kind of LCG [default: multiplicative for a prime M, else mixed]
    #[arg(long, value_enum)]
    family: Option<Family>,
    /// Try N candidates at random, or all of them if there are no more
    #[arg(short = 'n', value_name = "N", default_value = "1e5", value_parser = count_in(1..=MOST_TRIES))]
    tries: u64,
    /// Score a multiplier by its least merit in dimensions 2 to T
    #[arg(long, value_name = "T", default_value = "8", value_parser = count_in(2..=MAX_DIMENSION as u64))]
    max_dim: u64,
    /// Show the best K
    #[arg(long, value_name = "K", default_value = "10", value_parser = count_in(1..=MAX_KEPT as u64))]
    keep: u64,
    /// Try only multipliers below A
    #[arg(long, value_name = "A", value_parser = natural)]
    below: Option<BigUint>,
    /// Seeds the choice of candidates: an integer, or `random`
    #[arg(long, value_name = "S", default_value = "1")]
    seed: String,
    #[command(flatten)]
    factoring: FactoringArgs,
    #[command(flatten)]
    shards: ShardArgs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
enum Family {
    /// Any c prime to M, and the period M
    Mixed,
    /// c = 0, for a prime M or a power of two
    Multiplicative,
}

impl Args {
    pub(super) fn run(self, context: Context) -> Result<Output> {
        let seed = if self.seed.eq_ignore_ascii_case("random") {
            ensure!(
                !self.shards.is_partial(),
                "the shards of a job need one seed, so `--seed random` cannot go with --shard"
            );
            Os::new()?.next_value()
        } else {
            count_in(0..=u64::MAX)(&self.seed).map_err(|reason| anyhow!("--seed: {reason}"))?
        };
        let mut factorer = self.factoring.factorer()?;
        let mut is_prime = || {
            self.modulus.bits() <= sim_theory::MAX_MODULUS_BITS
                && factorer.factor(&self.modulus).is_prime()
        };
        let job = SearchJob {
            modulus: self.modulus.to_string(),
            family: self
                .family
                .unwrap_or_else(|| if is_prime() { Family::Multiplicative } else { Family::Mixed }),
            tries: self.tries,
            max_dim: self.max_dim as usize,
            keep: self.keep as usize,
            below: self.below.as_ref().map(BigUint::to_string),
            seed: seed.to_string(),
            factors: strings(&self.factoring.factors),
            effort: self.factoring.effort,
        };
        self.shards.run(&job, context)
    }
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SearchJob {
    modulus: String,
    family: Family,
    tries: u64,
    max_dim: usize,
    keep: usize,
    below: Option<String>,
    seed: String,
    factors: Vec<String>,
    effort: f64,
}

/// The best multipliers of one shard. Merging scores them again, so no merit is stored.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Winners {
    tried: u64,
    multipliers: Vec<String>,
}

impl Job for SearchJob {
    const KIND: &'static str = "search";
    type Part = Winners;

    fn run(&self, shard: Shard) -> Result<Winners> {
        let search = self.search()?;
        let share = shard.share_of(search.candidates());
        let tried = share.end - share.start;
        let progress = Progress::new(Some(tried), "multipliers");
        let best = search.run_part(share, |done| progress.set(done))?;
        Ok(Winners { tried, multipliers: strings(best.iter().map(|found| &found.a)) })
    }

    fn finish(&self, parts: Vec<Winners>, _: Context) -> Result<Output> {
        let search = self.search()?;
        let tried = parts.iter().map(|part| u128::from(part.tried)).sum::<u128>();
        ensure!(
            tried == search.candidates().into(),
            "the shards tried {tried} multipliers, but the job has {}",
            search.candidates()
        );
        let winners = parts.iter().flat_map(|part| &part.multipliers).map(|a| integer(a));
        let best = search.merge(winners.collect::<Result<Vec<_>>>()?)?;
        Ok(Output::new(self.document(&search, &best)?, self.json(&search, &best)))
    }
}

impl SearchJob {
    fn search(&self) -> Result<Search> {
        let factors = self.factors.iter().map(|factor| integer(factor)).collect::<Result<_>>()?;
        let mut factorer = FactoringArgs { factors, effort: self.effort }.factorer()?;
        let family = match self.family {
            Family::Mixed => search::Family::Mixed,
            Family::Multiplicative => search::Family::Multiplicative,
        };
        let search =
            Search::new(&integer(&self.modulus)?, family, &mut factorer).map_err(advised)?;
        let search = search.max_dimension(self.max_dim)?.keep(self.keep)?.tries(self.tries);
        let search = search.seed(self.seed.parse().context("the job's seed is damaged")?);
        Ok(match &self.below {
            Some(limit) => search.below(&integer(limit)?)?,
            None => search,
        })
    }

    fn spec(&self, found: &Multiplier) -> String {
        format!("lcg:a={},c={},m={}", found.a, u8::from(self.family == Family::Mixed), self.modulus)
    }

    fn document(&self, search: &Search, best: &[Multiplier]) -> Result<Document> {
        let modulus = integer(&self.modulus)?;
        let mut document = Document::new(format!("Best multipliers modulo {}", Short(&modulus)));
        let (family, period) = match self.family {
            Family::Mixed => ("mixed, with any c prime to m", modulus),
            Family::Multiplicative if modulus.count_ones() == 1 && modulus.bits() > 2 => {
                ("multiplicative, with a = 5 modulo 8 and an odd seed", modulus >> 2)
            }
            Family::Multiplicative => ("multiplicative, with a primitive root", modulus - 1u8),
        };
        document.fact("family", family).fact("period", with_size(&period));
        let (count, below) = (
            number::count(search.candidates()),
            self.below.as_ref().map(|limit| format!(" below {limit}")).unwrap_or_default(),
        );
        document.fact(
            "candidates",
            match search.is_exhaustive() {
                true => format!("all {count}{below}"),
                false => format!("{count}{below} at random, with seed {}", self.seed),
            },
        );
        document.fact("score", format!("the least merit in dimensions 2 to {}", self.max_dim));
        let Some(winner) = best.first() else {
            document.paragraph(
                "No candidate has the full period. Try more with `-n`, or raise `--below`.",
            );
            return Ok(document);
        };
        let mut table = Table::new(["rank", "a", "score", "in dimension"]);
        for (rank, found) in (1..).zip(best) {
            table.row([
                format!("{rank}"),
                found.a.to_string(),
                format!("{:.5}", found.merit),
                weakest(found).to_string(),
            ]);
        }
        document.table(table).plot(merit_plot(best)).paragraph("To see the best in full:");
        document.command(format!("sim spectral {} --max-dim {}", self.spec(winner), self.max_dim));
        Ok(document)
    }

    fn json(&self, search: &Search, best: &[Multiplier]) -> Value {
        let entry = |found: &Multiplier| {
            let dimensions = found.dimensions.iter().map(|dimension| {
                json!({"t": dimension.t, "nu_squared": dimension.nu_squared.to_string(), "merit": dimension.merit().to_f64()})
            });
            json!({"a": found.a.to_string(), "generator": self.spec(found), "merit": found.merit, "dimensions": dimensions.collect::<Value>()})
        };
        json!({
            "modulus": self.modulus,
            "family": self.family,
            "seed": self.seed,
            "max_dim": self.max_dim,
            "candidates": search.candidates(),
            "exhaustive": search.is_exhaustive(),
            "multipliers": best.iter().map(entry).collect::<Value>(),
        })
    }
}

/// Multipliers with the same merits share a line, since one would hide the other.
fn merit_plot(best: &[Multiplier]) -> Plot {
    let mut lines: Vec<(Vec<_>, Vec<String>)> = Vec::new();
    for (rank, found) in (1..=PLOTTED_RANKS).zip(best) {
        let merits: Vec<_> =
            found.dimensions.iter().map(|d| (d.t as f64, d.merit().to_f64())).collect();
        match lines.iter_mut().find(|(drawn, _)| *drawn == merits) {
            Some((_, ranks)) => ranks.push(rank.to_string()),
            None => lines.push((merits, vec![rank.to_string()])),
        }
    }
    let axes = Plot::new(
        "Merit of the best multipliers",
        Axis::new("dimension t").integers(),
        Axis::new("merit").range(0.0..=1.0),
    );
    lines.into_iter().take(PLOTTED_LINES).fold(axes, |plot, (merits, ranks)| {
        let word = if ranks.len() == 1 { "rank" } else { "ranks" };
        plot.with(Series::line(merits).named(format!("{word} {}", ranks.join(", "))))
    })
}

fn weakest(found: &Multiplier) -> usize {
    found
        .dimensions
        .iter()
        .find(|dimension| dimension.merit().to_f64() == found.merit)
        .map_or(2, |dimension| dimension.t)
}

fn integer(text: &str) -> Result<BigUint> {
    natural(text).map_err(|reason| anyhow!("a number of the job is damaged: {reason}"))
}
