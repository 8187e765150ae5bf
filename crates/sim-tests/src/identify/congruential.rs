//! LCGs and MRGs from whole states, for any modulus.
//!
//! If `x[n] = a1 x[n-1] + ... + ak x[n-k] mod m`, every k+1 successive values lie in a lattice
//! whose triangular basis ends in (0, ..., 0, m), and a few dozen of them span it.

use super::candidate::Candidate;
use super::echelon::{solve, triangular_basis};
use super::{Family, Identification, Sample, list};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::One;
use std::collections::HashSet;

const MAX_ORDER: usize = 16;
/// Each tuple beyond those needed at least halves the chance that a factor too many remains in m.
const SPARE_TUPLES: usize = 32;
/// With few values, such a factor up to this is divided out by trial.
const MAX_STRAY_FACTOR: u32 = 64;

pub(super) fn lcg(sample: &Sample<'_>) -> Option<Identification> {
    // The modulus shows only where the values wrap, so start just before they first do.
    let skipped = match unwrapped(sample.values) {
        Some((a, c, run)) if run == sample.values.len() => return without_modulus(&a, &c, run),
        Some((_, _, run)) => run - 3,
        None => 0,
    };
    let x = training(&sample.values[skipped..], 1);
    let steps: Vec<BigInt> = x.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
    // Where the values share a factor with m, several multipliers fit; prefer one with c = 0.
    fits(sample, &x, 1).chain(fits(sample, &steps, 1)).find_map(|(a, m)| {
        let (a, c) = (&a[0], (&x[1] - &a[0] * &x[0]).mod_floor(&m));
        let first = Candidate::from_first(sample, format!("lcg:a={a},c={c},m={m}"), 1);
        let candidate = Candidate { seen: skipped + x.len(), free: 4, ..first }.rewound();
        let description =
            format!("a linear congruential generator, x(n) = {} mod {}", affine(a, &c), named(&m));
        Some(
            candidate
                .confirm(sample, Family::Lcg, description)?
                .with("a", a)
                .with("c", &c)
                .with("m", &m),
        )
    })
}

/// `a` and `c`, and how many of the first values obey `x[n] = a x[n-1] + c` with no modulus.
fn unwrapped(values: &[u128]) -> Option<(BigInt, BigInt, usize)> {
    let [x, y, z] = values.first_chunk()?.map(BigInt::from);
    let a = (&z - &y).checked_div(&(&y - &x))?;
    let c = y - &a * x;
    let run = 1 + values.windows(2).take_while(|pair| &a * pair[0] + &c == pair[1].into()).count();
    // Values that stand still or swing between two are a cycle.
    (run > 3 && (a > BigInt::ZERO || a < BigInt::from(-1))).then_some((a, c, run))
}

fn without_modulus(a: &BigInt, c: &BigInt, len: usize) -> Option<Identification> {
    let description =
        format!("x(n) = {}, which never wraps here, so no modulus shows", affine(a, c));
    (len >= 8).then(|| {
        Identification::partial(Family::Lcg, description, len - 3).with("a", a).with("c", c)
    })
}

pub(super) fn mrg(sample: &Sample<'_>) -> Option<Identification> {
    (2..=MAX_ORDER).find_map(|order| {
        let x = training(sample.values, order);
        fits(sample, &x, order).find_map(|(a, m)| {
            let signed: Vec<_> =
                a.iter().map(|a| if a * 2 > m { a - &m } else { a.clone() }).collect();
            let a = list(&signed);
            let first = Candidate::from_first(sample, format!("mrg:a={a},m={m}"), order);
            let candidate = Candidate { seen: x.len(), free: 2 * order + 1, ..first }.rewound();
            let description =
                format!("a multiple recursive generator of order {order}, modulo {}", named(&m));
            Some(candidate.confirm(sample, Family::Mrg, description)?.with("a", a).with("m", &m))
        })
    })
}

/// The values to fit, which leave at least a fifth over.
fn training(values: &[u128], order: usize) -> Vec<BigInt> {
    let len = values.len();
    let count = (len - len.div_ceil(5)).min(2 * order + 2 + SPARE_TUPLES);
    values[..count].iter().map(|&value| value.into()).collect()
}

/// The coefficients, that of `x[n-1]` first, for each modulus that could be behind `x`.
fn fits(
    sample: &Sample<'_>,
    x: &[BigInt],
    order: usize,
) -> impl Iterator<Item = (Vec<BigInt>, BigInt)> + use<> {
    let largest = BigInt::from(sample.largest);
    let basis = triangular_basis(x.windows(order + 1).map(<[_]>::to_vec), order + 1)
        .filter(|_| !is_short_cycle(sample.values, order));
    (1..=MAX_STRAY_FACTOR).filter_map(move |stray| {
        let basis = basis.as_ref()?;
        let (m, rest) = basis[order][order].div_rem(&stray.into());
        if rest != BigInt::ZERO || m <= largest {
            return None;
        }
        let mut a = Vec::new();
        for (i, row) in basis[..order].iter().enumerate().rev() {
            let known: BigInt = row[..order].iter().rev().zip(&a).map(|(entry, a)| entry * a).sum();
            a.push(solve(&row[i], &(&row[order] - known), &m)?.0);
        }
        Some((a, m))
    })
}

/// Whether the values come round so soon that some modulus fits them, whatever they are.
fn is_short_cycle(values: &[u128], order: usize) -> bool {
    let mut seen = HashSet::new();
    !values.windows(order + 1).take(order + 3).all(|tuple| seen.insert(tuple))
}

pub(super) fn affine(a: &BigInt, c: &BigInt) -> String {
    let product = if a.is_one() { "x(n-1)".into() } else { format!("{a} x(n-1)") };
    match c.sign() {
        Sign::NoSign => product,
        Sign::Plus => format!("({product} + {c})"),
        Sign::Minus => format!("({product} - {})", c.magnitude()),
    }
}

/// A modulus as people know it, such as `2^31-1`.
pub(super) fn named(m: &BigInt) -> String {
    let bits = (m + (m >> 1u8)).bits().saturating_sub(1);
    match i16::try_from(m - (BigInt::from(1) << bits)) {
        Ok(0) if bits >= 8 => format!("2^{bits}"),
        Ok(gap) if bits >= 24 => format!("2^{bits}{gap:+}"),
        _ => m.to_string(),
    }
}
