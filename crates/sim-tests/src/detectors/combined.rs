//! Two weak generators joined by addition or xor.
//!
//! A filter removes one part by a relation that its whole family obeys, and the rest is searched
//! for the other. Each filtered word has a new word in it, so ideal words stay ideal. Where the
//! filter and the join do not commute, carries add noise: then each bit is replaced by its xor
//! with the next, which cancels most carries, and a relation only has to hold more often than not.

use super::bounds::{Tosses, near_zero};
use super::linear_form::{LCG_NOISE_BITS, LCG_SPAN, without_lcg};
use super::noisy_triples::{self, Triple};
use super::rounds::{EFFORT, Round, Rounds, Search};
use super::shift_registers::REGISTERS;
use super::strongest::Strongest;
use super::{Kind, full_period_lags, lag_relation, lattice};
use crate::PValue;
use std::ops::BitXorAssign;

pub(super) const KIND: Kind = Kind {
    name: "combined",
    summary: "a lagged generator joined with a congruential one or a shift register",
    parameter: EFFORT,
    start: |detector, setup| Rounds::start(detector, setup, &SEARCH),
};

const SEARCH: Search = Search {
    min_bits: 16,
    sample: 1 << 22,
    meaning: "The longest lag of the relation that is left when one part is removed.",
    run,
};

const CONSEQUENCE: &str = "the parts hide each other's flaws only in part";

fn run(round: &Round, strongest: &mut Strongest) {
    let (step, bits) = (round.lanes.per_value(), round.lanes.width);
    let lows: Vec<u32>;
    let low_words = if step == 1 {
        round.words
    } else {
        lows = round.words.iter().copied().step_by(step).collect();
        &lows
    };
    if round.index < 2 || round.index.is_power_of_two() {
        added_lcg(round, strongest);
    }
    for search in [
        low_bits_of_lcg,
        shift_register,
        top_bits_of_lcg,
        lcg_and_shift_register,
        full_period_lags::search,
    ] {
        if !strongest.is_sure() {
            search(low_words, bits, round, strongest);
        }
    }
}

/// The bits of a word, each xored with the next. The highest has no next, and is dropped.
#[inline(always)]
pub(super) fn paired(word: u32) -> u32 {
    word ^ word >> 1
}

/// The first `len` xors of the words at these distances.
pub(super) fn xors<T: Copy + Default + BitXorAssign>(
    x: &[T],
    offsets: &[usize],
    len: usize,
) -> Vec<T> {
    let mut sums = vec![T::default(); len.min(x.len().saturating_sub(offsets[offsets.len() - 1]))];
    for &offset in offsets {
        sums.iter_mut().zip(&x[offset.min(x.len())..]).for_each(|(sum, word)| *sum ^= *word);
    }
    sums
}

fn offer(strongest: &mut Strongest, found: Option<Triple>, other: &dyn Fn() -> String) {
    let Some(Triple { short, long, tosses }) = found else { return };
    offer_lags(strongest, tosses.p_value(), [short, long], other);
}

/// `other` says what the lagged generator is joined with.
pub(super) fn offer_lags(
    strongest: &mut Strongest,
    p_value: PValue,
    [short, long]: [usize; 2],
    other: &dyn Fn() -> String,
) {
    strongest.offer(p_value, long as f64, || {
        format!(
            "a lagged generator with the lags {short} and {long}, joined with {}: {CONSEQUENCE}",
            other()
        )
    });
}

/// Removes an added congruential generator exactly.
fn added_lcg(round: &Round, strongest: &mut Strongest) {
    const LAGS: usize = 1 << 14;
    let (mut x, bits) = (round.fractions(), round.lanes.width);
    x.truncate(LCG_SPAN + LAGS + 4096);
    let rest: Vec<u64> = without_lcg(&x).into_iter().map(|word| u64::from(word) << 32).collect();
    if rest.len() < 128 {
        return;
    }
    for dropped in (0..=bits - 12).step_by(4) {
        let p_value = near_zero(rest[..128].iter().map(|word| word << dropped), bits - dropped);
        strongest.offer(p_value, LCG_SPAN as f64, || {
            format!(
                "the low {} bits follow a polynomial in steps of 65,536, as in a linear or \
                 quadratic congruential generator modulo a power of two",
                bits - dropped
            )
        });
    }
    if strongest.is_sure() {
        return;
    }
    let other = "added to a congruential one modulo a power of two";
    let precision = bits - LCG_NOISE_BITS;
    if let Some((relation, p_value)) = lag_relation::search(&rest, bits, precision, LAGS) {
        strongest.offer(p_value, relation.first.max(relation.second) as f64, || {
            format!("a lagged generator, {relation}, {other}: {CONSEQUENCE}")
        });
    }
    let found = lattice::find(&rest[..128], bits);
    if let Some(found) = found.filter(|found| found.modulus_bits <= lattice::MAX_FAILING_BITS) {
        strongest.offer(found.p_value, found.coefficients.len() as f64, || {
            format!("a linear generator with lattice structure, {other}: {CONSEQUENCE}")
        });
    }
}

/// The low k bits of a congruential generator modulo a power of two have the period 2^k.
fn low_bits_of_lcg(x: &[u32], bits: u32, round: &Round, strongest: &mut Strongest) {
    let lags = round.lags(2400.0);
    let rest = xors(x, &[0, 1 << 17], lags.end + (1 << 14));
    let found = noisy_triples::by_xor(&rest, paired, (bits - 1).min(16), lags, 1 << 11);
    offer(strongest, found, &|| "the low bits of a congruential one or a counter".into());
}

/// The distances at which the outer two states of a congruential generator modulo a power of two
/// have the same sum as the inner two, in their low 41 bits.
pub(super) fn rectangle(len: usize) -> [usize; 4] {
    let lag = if len >> 21 > 0 { 1 << 19 } else { 1 << 18 };
    [0, lag, 2 * lag, 3 * lag]
}

fn top_bits_of_lcg(x: &[u32], _: u32, round: &Round, strongest: &mut Strongest) {
    let rest = xors(x, &rectangle(x.len()), usize::MAX);
    let found = noisy_triples::by_xor(&rest, paired, 8, round.lags(160.0), 2 * rest.len());
    offer(strongest, found, &|| "the top bits of a congruential one".into());
}

fn shift_register(x: &[u32], bits: u32, round: &Round, strongest: &mut Strongest) {
    for register in REGISTERS.iter().filter(|register| register.span() + (1 << 15) < x.len()) {
        let offsets = register.offsets();
        let lags = round.lags(260.0);
        let other = || register.to_string();
        // Each further term of the filter halves the correlation.
        let len = 1 << (2 * offsets.len() + 6);
        let rest = xors(x, &offsets, lags.end + len / 4);
        offer(strongest, noisy_triples::by_xor(&rest, paired, bits - 1, lags, len), &other);
        if offsets.len() == 3 {
            offer(strongest, noisy_triples::by_sum(x, &offsets, bits, round.lags(130.0)), &other);
        }
    }
}

/// No carry reaches the lowest bit, so the join does not matter there.
fn lcg_and_shift_register(x: &[u32], _: u32, round: &Round, strongest: &mut Strongest) {
    // The low 35 bits of the state are enough.
    let rest = xors(
        x,
        &[0, 1 << 16, 2 << 16, 3 << 16],
        if round.index < 5 { usize::MAX } else { 1 << 18 },
    );
    let found = noisy_triples::by_xor(
        &rest[..rest.len().min(1 << 18)],
        |word| word,
        1,
        round.lags(720.0),
        3 << 14,
    );
    offer(strongest, found, &|| "the top bits of a congruential one".into());
    let lowest: Vec<u8> = rest.iter().map(|&word| word as u8 & 1).collect();
    let mut carried = round.carried.borrow_mut();
    carried.resize(REGISTERS.len(), Tosses::default());
    for (register, tosses) in REGISTERS.iter().zip(&mut *carried) {
        // Each term of the filter leaves a third of the correlation.
        let offsets = register.offsets();
        let wanted = (9u64.pow(offsets.len() as u32) * 256).saturating_sub(tosses.count);
        let parities = xors(&lowest, &offsets, wanted as usize);
        if parities.is_empty() {
            continue;
        }
        tosses.heads +=
            u64::from(parities.iter().fold(0, |sum, &odd| u32::from(odd).wrapping_add(sum)));
        tosses.count += parities.len() as u64;
        strongest.offer(tosses.p_value(), register.span() as f64, || {
            format!(
                "the top bits of a congruential generator, joined with {register}: {CONSEQUENCE}"
            )
        });
    }
}
