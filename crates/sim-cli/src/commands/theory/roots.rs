//! `sim roots`.

use super::factoring::{ADVICE, FactoringArgs, advised};
use super::{natural, strings, with_size};
use crate::args::count_in;
use crate::document::{Cell, Document, Table, Tone};
use crate::progress::Progress;
use crate::{Output, Status};
use anyhow::{Result, ensure};
use num_bigint::BigUint;
use serde_json::{Value, json};
use sim_theory::Short;
use sim_theory::factor::{Factorization, Primality};
use sim_theory::roots::Units;

/// Test, list and count the primitive roots of a modulus, and find orders
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  sim roots 31
  sim roots 2^31-1 --test 16807,48271,65539
  sim roots 1e8+1 --test 23

Where there is no primitive root, the residues of the greatest order are listed instead.")]
pub(crate) struct Args {
    /// The modulus, of up to 4096 bits
    #[arg(value_name = "M", value_parser = natural, allow_negative_numbers = true)]
    modulus: BigUint,
    /// Find the order of these multipliers, and whether each is a primitive root
    #[arg(long, value_name = "A,...", value_delimiter = ',', value_parser = natural)]
    test: Vec<BigUint>,
    /// List the least N [default: 20, or 3 for a modulus beyond 2^512]
    #[arg(short = 'n', value_name = "N", value_parser = count_in(0..=1_000_000))]
    listed: Option<u64>,
    #[command(flatten)]
    factoring: FactoringArgs,
}

impl Args {
    pub(super) fn run(self) -> Result<Output> {
        let bits = self.modulus.bits();
        let listed = self.listed.unwrap_or(if bits > 512 { 3 } else { 20 });
        let units = Units::new(&self.modulus, &mut self.factoring.factorer()?).map_err(advised)?;
        // A power takes time as the cube of the size. This keeps a list to about a minute.
        let most = (1u64 << 41) / (bits + 64).pow(3);
        ensure!(listed <= most, "-n may be {most} at most for a modulus of {bits} bits");
        let progress = Progress::new(Some(listed), "roots");
        let least = units.of_greatest_order().take(listed as usize).zip(1..);
        let least: Vec<_> =
            least.inspect(|&(_, done)| progress.set(done)).map(|(root, _)| root).collect();

        let mut document =
            Document::new(format!("Primitive roots modulo {}", Short(&self.modulus)));
        describe(&mut document, &units, &least);
        let tests = self.tests(&mut document, &units);
        let text = |number: Option<BigUint>| number.map(|number| number.to_string());
        let json = json!({
            "modulus": self.modulus.to_string(),
            "factors": factors_json(units.factors()),
            "totient": units.count().to_string(),
            "carmichael": units.carmichael().to_string(),
            "cyclic": units.is_cyclic(),
            "count": text(units.count_primitive_roots()),
            "roots": strings(least.iter().filter(|_| units.is_cyclic())),
            "count_of_greatest_order": text(units.count_of_greatest_order()),
            "of_greatest_order": strings(&least),
            "tests": tests,
            "proof": match units.primality() {
                Primality::Proved => "proved",
                Primality::Probable => "probable",
                Primality::Unfactored => "incomplete",
            },
        });
        let status = if units.primality() == Primality::Unfactored {
            Status::Inconclusive
        } else {
            Status::Done
        };
        Ok(Output::new(document, json).with_status(status))
    }

    fn tests(&self, document: &mut Document, units: &Units) -> Value {
        let mut table = Table::new(["a", "order", "primitive root", "why"]);
        let mut results = Vec::new();
        for a in &self.test {
            let order = units.order(a);
            let share = order.as_ref().and_then(|order| Some(units.carmichael() / order.exact()?));
            let why = match (&order, share) {
                (None, _) => "It shares a factor with m, so no power of it is 1.".into(),
                (_, None) => "A factor of Carmichael's function is missing.".into(),
                (_, Some(share)) if share.bits() > 1 => {
                    format!("Its order is 1/{} of the greatest.", Short(&share))
                }
                _ if units.is_cyclic() => "Its powers are all the units.".into(),
                _ => "Its order is the greatest, but m has no primitive root.".into(),
            };
            let is_root = units.is_primitive_root(a);
            let verdict = match is_root {
                Some(true) => Cell::toned(Tone::Good, "yes"),
                Some(false) => Cell::toned(Tone::Bad, "no"),
                None => Cell::toned(Tone::Warning, "unproved"),
            };
            let shown = order.as_ref().map_or("none".into(), ToString::to_string);
            table.row([Short(a).to_string().into(), shown.into(), verdict, why.into()]);
            let exact = order.as_ref().and_then(|order| order.exact()).map(ToString::to_string);
            results.push(json!({"a": a.to_string(), "order": exact, "primitive_root": is_root}));
        }
        if !results.is_empty() {
            document.heading("Orders").table(table);
        }
        results.into()
    }
}

fn describe(document: &mut Document, units: &Units, least: &[BigUint]) {
    let factors = units.factors();
    document.fact(
        "factors",
        match factors.primality() {
            Primality::Proved if factors.is_prime() => "it is prime".into(),
            _ if factors.is_prime() => "it is probably prime".into(),
            _ => factors.to_string(),
        },
    );
    document.fact("units (Euler's φ)", with_size(&units.count()));
    document.fact("greatest order (Carmichael's λ)", with_size(&units.carmichael()));
    document.fact("factors of λ", units.carmichael_factors().to_string());
    let count = units.count_of_greatest_order();
    let counted = count.as_ref().map_or("unknown".into(), with_size);
    if units.is_cyclic() {
        document.fact("primitive roots", counted);
    } else {
        document.fact(
            "primitive roots",
            "none: only 2, 4, odd prime powers and their doubles have any",
        );
        document.fact("units of greatest order", counted);
    }
    if !least.is_empty() {
        let name = if count == Some(least.len().into()) { "all of them" } else { "the least" };
        document.fact(name, strings(least).join(", "));
    }
    match units.primality() {
        Primality::Proved => return,
        Primality::Probable => document.callout(Tone::Warning, "A large factor passes the Baillie-PSW test, as no known composite does, but is not proved prime."),
        Primality::Unfactored => document.callout(Tone::Warning, format!("No root can be proved without the factors of the following. {ADVICE}")),
    };
    let missing = units
        .carmichael_factors()
        .factors()
        .iter()
        .filter(|f| f.primality == Primality::Unfactored);
    for factor in missing {
        document.verbatim(factor.base.to_string());
    }
}

fn factors_json(factors: &Factorization) -> Value {
    let entries = factors.factors().iter().map(|factor| {
        json!({"prime": factor.base.to_string(), "exponent": factor.exponent, "proved": factor.primality == Primality::Proved})
    });
    entries.collect()
}
