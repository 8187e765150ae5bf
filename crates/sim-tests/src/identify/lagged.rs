//! Lagged generators: find the lags roughly, then the modulus and the carry exactly.

use super::candidate::Candidate;
use super::congruential::named;
use super::{Family, Identification, Sample, list, rests_on_order};
use crate::detectors::lag_relation::{self, LagRelation, Operation};

const MAX_LAG: usize = 1 << 17;
/// How many values settle the modulus.
const WRAPS: usize = 64;
const MAX_P_VALUE: f64 = 1e-12;

pub(super) fn find(sample: &Sample<'_>) -> Option<Identification> {
    // A sum wraps at the modulus, wherever the values start.
    let sample = &Sample { min: 0, ..*sample };
    let (fractions, bits) = (sample.fractions(MAX_LAG + 4096), sample.fraction_bits());
    let Some((relation, seen)) = relation(&fractions, bits) else { return product(sample) };
    exact(sample, relation, seen).or_else(|| {
        rests_on_order(&fractions, lags(relation).0 + 1, |x| relation.residual(x, x.len() - 1))
            .then(|| rough(relation, fractions.len()))
    })
}

/// The relation, and how many values at most went into choosing it.
fn relation(fractions: &[u64], bits: u32) -> Option<(LagRelation, usize)> {
    // Short lags first, or a multiple of them might be found instead.
    [64, 2048, MAX_LAG].into_iter().find_map(|max_lag| {
        let (relation, p_value) = lag_relation::find(fractions, bits, max_lag)?;
        let seen = (max_lag + 2 * WRAPS).min(fractions.len() - fresh_values(fractions.len()));
        (p_value.get() < MAX_P_VALUE).then_some((relation, seen))
    })
}

/// How many of `searched` values the detector keeps back to try its relation on.
fn fresh_values(searched: usize) -> usize {
    (searched / 5).min(1024)
}

/// The long and the short lag.
fn lags(relation: LagRelation) -> (usize, usize) {
    (relation.first.max(relation.second), relation.first.min(relation.second))
}

fn rough(relation: LagRelation, searched: usize) -> Identification {
    let family =
        if relation.operation == Operation::Xor { Family::Gfsr } else { Family::LaggedFibonacci };
    let description = format!(
        "a lagged generator, {relation}, up to a carry or low bits that the values do not show"
    );
    let (long, short) = lags(relation);
    Identification::partial(family, description, fresh_values(searched))
        .with("lags", list([long, short]))
}

fn exact(sample: &Sample<'_>, relation: LagRelation, seen: usize) -> Option<Identification> {
    let (LagRelation { operation, first, second }, (r, s)) = (relation, lags(relation));
    let x = sample.values;
    if sample.bits() > 64 {
        return None;
    }
    let confirm = |spec: String, carry: Option<u8>, family, how: String| {
        let mut candidate =
            Candidate { seen, free: r + 3, ..Candidate::from_first(sample, spec, r) };
        candidate.seed.extend(carry.map(Into::into));
        let found = candidate.rewound().confirm(
            sample,
            family,
            format!("a lagged generator, {relation}{how}"),
        )?;
        Some(found.with("lags", list([r, s])))
    };
    let (op, signs) = match operation {
        Operation::Xor => {
            let spec = format!("gfsr:r={r},s={s},bits={}", sample.bits());
            return Some(
                confirm(spec, None, Family::Gfsr, String::new())?.with("operation", "xor"),
            );
        }
        Operation::Sum => ("add", [1, 1]),
        Operation::Difference => (if first == r { "sub" } else { "rsub" }, [1, -1]),
        Operation::NegatedSum => ("negated sum", [-1, -1]),
    };
    // Where the sum wraps, it is off by the modulus, give or take a carry.
    let excess = |n: usize| {
        signs[0] * x[n - first] as i128 + signs[1] * x[n - second] as i128 - x[n] as i128
    };
    let wrap = (r..seen).take(WRAPS).map(|n| excess(n).abs()).filter(|&size| size > 1).min()?;
    let plain = || {
        let spec = if (wrap as u128).is_power_of_two() && operation != Operation::NegatedSum {
            format!("lagged-fibonacci:r={r},s={s},op={op},bits={}", wrap.ilog2())
        } else {
            let coefficient =
                |lag| i128::from(lag == first) * signs[0] + i128::from(lag == second) * signs[1];
            format!("mrg:a={},m={wrap}", list((1..=r).map(coefficient)))
        };
        Some((
            confirm(spec, None, Family::LaggedFibonacci, format!(" mod {}", named(&wrap.into())))?,
            wrap,
        ))
    };
    let with_carry = |(m, carry): (i128, u8)| {
        let (name, family, term) = match op {
            "add" => ("awc", Family::AddWithCarry, "+ carry"),
            "rsub" => ("swb", Family::SubtractWithBorrow, "- borrow"),
            _ => return None,
        };
        let how = format!(" {term} mod {}", named(&m.into()));
        Some((confirm(format!("{name}:r={r},s={s},m={m}"), Some(carry), family, how)?, m))
    };
    let guesses = [(wrap, 0), (wrap, 1), (wrap + 1, 0), (wrap + 1, 1)];
    let (found, m) = plain().or_else(|| guesses.into_iter().find_map(with_carry))?;
    Some(found.with("operation", op).with("m", m))
}

/// Logarithms turn a product of odd numbers modulo a power of two into a sum.
fn product(sample: &Sample<'_>) -> Option<Identification> {
    let (bits, values) = (sample.bits(), &sample.values[..sample.values.len().min(MAX_LAG / 4)]);
    if !(8..=64).contains(&bits) || values.iter().any(|value| value % 2 == 0) {
        return None;
    }
    let logarithms: Vec<u64> =
        values.iter().map(|&value| logarithm(value as u64) << (66 - bits)).collect();
    let (relation, seen) = relation(&logarithms, bits - 2)?;
    let (r, s) = lags(relation);
    let first = Candidate::from_first(
        sample,
        format!("lagged-fibonacci:r={r},s={s},op=mul,bits={bits}"),
        r,
    );
    let description = format!("a lagged generator, x(n) = x(n-{r}) * x(n-{s}) mod 2^{bits}");
    let found = Candidate { seen, free: r + 3, ..first }.confirm(
        sample,
        Family::LaggedFibonacci,
        description,
    )?;
    Some(found.with("lags", list([r, s])).with("operation", "mul").with("m", 1u128 << bits))
}

/// The `e` for which `x * 5^e` is 1 or -1 modulo 2^64. Each power `5^(2^i)` clears one more bit.
fn logarithm(x: u64) -> u64 {
    let (mut rest, mut power, mut exponent) =
        (if x % 4 == 1 { x } else { x.wrapping_neg() }, 5u64, 0);
    for i in 0..62 {
        if rest >> (i + 2) & 1 == 1 {
            (rest, exponent) = (rest.wrapping_mul(power), exponent | 1 << i);
        }
        power = power.wrapping_mul(power);
    }
    exponent
}
