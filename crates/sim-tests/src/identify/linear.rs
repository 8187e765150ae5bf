//! Recurrences over GF(2), by the Berlekamp-Massey algorithm.

use super::candidate::Candidate;
use super::{Family, Identification, Sample, list};
use sim_rng::Generator;
use sim_rng::catalog;
use sim_rng::gf2::{Polynomial, Register, shortest_register};

/// Enough bits for a degree of 65,000.
const MAX_BITS: usize = 1 << 17;
/// A register fits twice its length in bits by construction, so it must fit this many more.
const MARGIN: usize = 64;
/// A polynomial with more terms is not written out.
const MAX_TERMS_SHOWN: usize = 200;

fn register_of(bits: impl Iterator<Item = bool>) -> (Register, usize) {
    let (mut words, mut len) = (Vec::new(), 0);
    for bit in bits.take(MAX_BITS) {
        words.resize(len / 64 + 1, 0);
        words[len / 64] |= u64::from(bit) << (len % 64);
        len += 1;
    }
    (shortest_register(&words, len), len)
}

fn plane(values: &[u128], bit: u32) -> impl Iterator<Item = bool> {
    values.iter().map(move |value| value >> bit & 1 == 1)
}

/// The lags, rising, of a register that is more than a plain repetition.
fn lags(polynomial: &Polynomial) -> Option<Vec<usize>> {
    let degree = polynomial.degree()?;
    let lags: Vec<usize> =
        polynomial.exponents().rev().skip(1).map(|power| degree - power).collect();
    (lags.len() >= 2).then_some(lags)
}

fn with_terms(found: Identification, polynomial: &Polynomial) -> Identification {
    let found =
        found.with("degree", polynomial.degree().unwrap_or(0)).with("terms", polynomial.weight());
    if polynomial.weight() > MAX_TERMS_SHOWN { found } else { found.with("polynomial", polynomial) }
}

/// Adds the polynomial of a recovered generator with `state_bits`, from a run of it.
pub(super) fn with_polynomial(found: Identification, state_bits: usize) -> Identification {
    let built = found
        .generator
        .as_ref()
        .and_then(|known| catalog::build(&known.spec, Some(&known.seed)).ok());
    let Some(mut rng) = built else { return found };
    with_terms(
        found,
        &register_of((0..2 * state_bits).map(|_| rng.next_value() & 1 == 1)).0.characteristic(),
    )
}

/// Any cycle obeys some register as long as itself, which explains nothing.
fn confirm(
    candidate: &Candidate,
    sample: &Sample<'_>,
    family: Family,
    description: String,
) -> Option<Identification> {
    let is_shorter = |cycle: Identification| candidate.seen < sample.values.len() - cycle.held_out;
    candidate
        .confirm(sample, family, description)
        .filter(|_| super::small::cycle(sample).is_none_or(is_shorter))
}

/// Values that are successive pieces of one shift register's bits.
pub(super) fn register(sample: &Sample<'_>) -> Option<Identification> {
    let l = sample.bits() as usize;
    let bits = || {
        sample.values.iter().flat_map(|value| (0..l).rev().map(move |bit| value >> bit & 1 == 1))
    };
    let (register, len) = register_of(bits());
    let (degree, lags) = (register.complexity(), lags(&register.characteristic())?);
    // Whole words with a recurrence of their own also obey a register, but a much longer one.
    let (lowest, values) = register_of(plane(sample.values, 0));
    if len < 2 * degree + MARGIN || 2 * lowest.complexity() < degree.min(values.saturating_sub(8)) {
        return None;
    }
    let spec = match lags[..] {
        [q, p] => format!("tausworthe:p={p},q={q},t={l},l={l}"),
        _ => format!("lfsr:lags={},t={l},l={l}", list(&lags)),
    };
    let (start, longest) = (degree.div_ceil(l), lags[lags.len() - 1]);
    let state = bits().skip(start * l - longest).take(longest);
    let seed = match longest {
        ..=64 => vec![state.fold(0u64, |word, bit| word << 1 | u64::from(bit)).into()],
        _ => state.map(|bit| u8::from(bit).into()).collect(),
    };
    let seen = (2 * degree).div_ceil(l);
    let candidate =
        Candidate { seed, seen, free: seen, ..Candidate::from_first(sample, spec, start) };
    let description = format!("a shift register of degree {degree}, cut into {l}-bit values");
    confirm(&candidate, sample, Family::Gf2Linear, description)
        .map(|found| with_terms(found, &register.characteristic()))
}

/// Values whose every bit obeys one recurrence.
pub(super) fn words(sample: &Sample<'_>) -> Option<Identification> {
    let bits = sample.bits();
    // If the polynomial has factors, one bit may show only some of them.
    let polynomial = (0..bits).try_fold(Polynomial::one(), |all, bit| {
        let (register, len) = register_of(plane(sample.values, bit));
        let own = register.characteristic();
        let all = &all * &own.div_rem(&own.gcd(&all))?.0;
        (len * bits as usize >= 2 * all.degree()? * bits as usize + MARGIN).then_some(all)
    })?;
    let (degree, mut lags) = (polynomial.degree()?, lags(&polynomial)?);
    let r = lags.pop()?;
    let (family, s) = if let [s] = lags[..] {
        (Family::Gfsr, s.to_string())
    } else {
        (Family::Gf2Linear, list(&lags))
    };
    let mut candidate =
        Candidate::from_first(sample, format!("gfsr:r={r},s={s},bits={bits}"), degree);
    // Values before the last r are a transient, which the recurrence does not read.
    candidate.seed.drain(..degree - r);
    let candidate = Candidate { seen: 2 * degree, free: 2 * degree, ..candidate };
    let description =
        format!("linear over GF(2): every bit obeys one recurrence of degree {degree}");
    confirm(&candidate, sample, family, description).map(|found| with_terms(found, &polynomial))
}

/// Values of which only some bits are linear.
pub(super) fn some_bits(sample: &Sample<'_>) -> Option<Identification> {
    let values = &sample.values[..sample.values.len().min(MAX_BITS)];
    let linear = (0..sample.bits()).filter_map(|bit| {
        // A bit that is seldom set fits a register by chance far too often.
        let ones = plane(values, bit).filter(|&bit| bit).count() as f64 / values.len() as f64;
        let (register, len) =
            (0.4..=0.6).contains(&ones).then(|| register_of(plane(values, bit)))?;
        (len >= 2 * register.complexity() + MARGIN).then_some((bit, register))
    });
    let (bits, registers): (Vec<u32>, Vec<Register>) = linear.unzip();
    let (bit, register) = (bits.first()?, &registers[0]);
    let degree = register.complexity();
    let description = format!(
        "partly linear over GF(2): bit {bit}, counted from the lowest, obeys a recurrence of degree {degree}"
    );
    let found = Identification::partial(Family::Gf2Linear, description, values.len() - 2 * degree);
    Some(with_terms(found.with("linear_bits", list(&bits)), &register.characteristic()))
}
