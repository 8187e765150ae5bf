//! Generators that two values give away, and plain cycles.

use super::candidate::{Candidate, Predictor};
use super::{Family, Identification, Sample, list};

pub(super) fn one_word(sample: &Sample<'_>) -> Option<Identification> {
    xorshift(sample).or_else(|| xorshift128(sample)).or_else(|| mid_square(sample))
}

fn xorshift(sample: &Sample<'_>) -> Option<Identification> {
    let &[x, y, ..] = sample.values else { return None };
    let bits = [8, 16, 32, 64].into_iter().find(|&bits| bits >= sample.bits())?;
    let mask = (1u128 << bits) - 1;
    let mut triples =
        (1..bits).flat_map(|a| (1..bits).flat_map(move |b| (1..bits).map(move |c| [a, b, c])));
    triples.find_map(|[a, b, c]| {
        let t = x ^ x << a & mask;
        let t = t ^ t >> b;
        if x == y || t ^ t << c & mask != y {
            return None;
        }
        let first =
            Candidate::from_first(sample, format!("xorshift:bits={bits},a={a},b={b},c={c}"), 1);
        let description =
            format!("xorshift on {bits} bits: x ^= x << {a}, x ^= x >> {b}, x ^= x << {c}");
        let found = Candidate { seen: 2, free: 4, ..first }.confirm(
            sample,
            Family::Gf2Linear,
            description,
        )?;
        Some(super::linear::with_polynomial(found.with("shifts", list([a, b, c])), bits as usize))
    })
}

fn xorshift128(sample: &Sample<'_>) -> Option<Identification> {
    let description = "xorshift on four 32-bit words, with the shifts 11, 8 and 19".into();
    let found = Candidate::from_first(sample, "xorshift128".into(), 4).confirm(
        sample,
        Family::Gf2Linear,
        description,
    )?;
    Some(super::linear::with_polynomial(found, 128))
}

fn mid_square(sample: &Sample<'_>) -> Option<Identification> {
    let digits = (sample.largest.checked_ilog10()? + 1).next_multiple_of(2);
    let candidate = Candidate::from_first(sample, format!("mid-square:digits={digits}"), 1);
    let description = format!("the middle {digits} digits of the square");
    Some(candidate.confirm(sample, Family::MidSquare, description)?.with("digits", digits))
}

/// The period at which the most values at the end repeat earlier ones, if that is a quarter of all.
pub(super) fn cycle(sample: &Sample<'_>) -> Option<Identification> {
    let len = sample.values.len();
    let back = |i: usize| sample.values[len - 1 - i];
    // The Z algorithm: `matched[p]` values at the end equal those `p` before them.
    let (mut matched, mut from, mut to) = (vec![0; len], 0, 0);
    for p in 1..len {
        let known = if p < to { matched[p - from].min(to - p) } else { 0 };
        matched[p] = (known..len - p).find(|&i| back(i) != back(i + p)).unwrap_or(len - p);
        if p + matched[p] > to {
            (from, to) = (p, p + matched[p]);
        }
    }
    let period = (1..len).rev().max_by_key(|&p| matched[p])?;
    let repeated = matched[period];
    let spread = sample.largest - sample.values.iter().min()?;
    if repeated < len / 4
        || repeated as f64 * (spread as f64 + 1.0).log2().max(1.0) < 48.0
            && repeated + 1 < len.max(16)
    {
        return None;
    }
    let tail = len - repeated - period;
    let description =
        format!("the values repeat with period {period}, from number {} on", tail + 1);
    let found = Identification::partial(Family::Cycle, description, repeated)
        .with("period", period)
        .with("tail", tail);
    Some(Identification {
        predictor: Predictor::Cycle(sample.values[len - period..].into()),
        ..found
    })
}
