//! A lagged generator with lags from the tables, joined with another generator.
//!
//! Few pairs of lags give a lagged generator its full period. So where [`combined`](super::combined)
//! must try every pair and cannot go far, those few are tried at any length, and on more words.

use super::bounds::Tosses;
use super::combined::{offer_lags, paired, rectangle, xors};
use super::lattice;
use super::planes::with_popcount;
use super::rounds::Round;
use super::shift_registers::REGISTERS;
use super::strongest::Strongest;
use std::ops::Range;

/// A long lag r, and short lags s up to r / 2 for which x^r + x^s + 1 is primitive over GF(2): all
/// of them where 2^r - 1 is prime, from 17 to 44,497, and others that are in common use.
const ADDITIVE: &[(usize, &[usize])] = &[
    (17, &[3, 5, 6]),
    (31, &[3, 6, 7, 13]),
    (55, &[24]),
    (63, &[1, 5, 31]),
    (89, &[38]),
    (97, &[6, 12, 33, 34]),
    (100, &[37]),
    (127, &[1, 7, 15, 30, 63]),
    (250, &[103]),
    (258, &[83]),
    (378, &[107]),
    (521, &[32, 48, 158, 168]),
    (607, &[105, 147, 273]),
    (1279, &[216, 418]),
    (2281, &[715, 915, 1029]),
    (3217, &[67, 576]),
    (4423, &[271, 369, 370, 649, 1393, 1419, 2098]),
    (9689, &[84, 471, 1836, 2444, 4187]),
    (19_937, &[881, 7083, 9842]),
    (23_209, &[1530, 6619, 9739]),
    (44_497, &[8575, 21_034]),
];
/// Lags for which b^r - b^s + 1 or b^r - b^s - 1 is prime, as subtract-with-borrow needs, in one
/// of the usual bases b.
const BORROWING: &[[usize; 2]] =
    &[[5, 12], [6, 21], [10, 24], [12, 27], [24, 37], [22, 43], [8, 48], [222, 237]];

/// The terms of a sum that are subtracted, as masks: a complement is a negation up to rounding.
const SIGNS: [[u32; 2]; 3] = [[!0, !0], [!0, 0], [0, !0]];
/// A candidate must pass this many standard deviations, and is then tried on 16 times the words.
const SCREEN: f64 = 2.5;
/// The effort from which a register with more than three terms is sought under a sum.
const WIDE_SUMS_FROM: f64 = 1024.0;

/// The short and the long lag, where the long one is below `limit`.
fn lag_pairs(limit: usize) -> impl Iterator<Item = [usize; 2]> {
    let of = |&(long, shorts): &(usize, &'static [usize])| {
        shorts.iter().flat_map(move |&short| [[short, long], [long - short, long]])
    };
    BORROWING
        .iter()
        .copied()
        .chain(ADDITIVE.iter().flat_map(of))
        .filter(move |lags| lags[1] < limit)
}

/// A way to cancel the lagged part and then the other, after which each bit should be fair.
struct Filter<'a> {
    x: &'a [u32],
    lags: [usize; 2],
    /// `None` where the parts were joined by xor.
    signs: Option<[u32; 2]>,
    /// The distances at which the other part cancels.
    offsets: &'a [usize],
    bits: u32,
}

impl Filter<'_> {
    fn parities(&self, places: Range<usize>) -> Tosses {
        let ([short, long], mask) = (self.lags, u32::MAX >> (32 - self.bits));
        let count = places.len() as u64 * u64::from(self.bits);
        let heads_from = {
            #[inline(always)]
            |first: usize| {
                let mut all = [0; 256];
                for offset in self.offsets {
                    let row = |lag: usize| &self.x[first + offset + long - lag..][..256];
                    let terms = all.iter_mut().zip(row(0)).zip(row(short)).zip(row(long));
                    match self.signs {
                        None => terms.for_each(|(((all, a), b), c)| *all ^= a ^ b ^ c),
                        Some([near, far]) => terms.for_each(|(((all, a), b), c)| {
                            *all ^= a.wrapping_add(b ^ near).wrapping_add(c ^ far);
                        }),
                    }
                }
                all.iter()
                    .map(|&word| (paired(word) & mask).count_ones())
                    .fold(0, u32::wrapping_add)
            }
        };
        let mut heads = 0;
        with_popcount(
            #[inline(always)]
            || {
                for first in places.step_by(256) {
                    heads += u64::from(heads_from(first));
                }
            },
        );
        Tosses { heads, count }
    }

    /// Screens on `len` words, a multiple of 256, and tries on what follows.
    fn offer(&self, len: usize, strongest: &mut Strongest, other: &dyn Fn() -> String) {
        let span = self.lags[1] + self.offsets[self.offsets.len() - 1];
        let end = (self.x.len().saturating_sub(span) / 256 * 256).min(17 * len);
        if end >= 2 * len && !strongest.is_sure() && self.parities(0..len).z().abs() > SCREEN {
            offer_lags(strongest, self.parities(len..end).p_value(), self.lags, other);
        }
    }
}

/// `x` holds the low words of the round's values.
pub(super) fn search(x: &[u32], bits: u32, round: &Round, strongest: &mut Strongest) {
    let seeks_wide_sums = (round.effort.start..round.effort.end).contains(&WIDE_SUMS_FROM);
    if round.index > 0 && !seeks_wide_sums {
        return;
    }
    for register in REGISTERS {
        let (offsets, other) = (&register.offsets(), || register.to_string());
        for lags in lag_pairs(x.len()) {
            let filter = |signs| Filter { x, lags, signs, offsets, bits: bits - 1 };
            // Each further term of the register halves the correlation, or under a sum takes two thirds.
            filter(None).offer(1 << (2 * offsets.len() + 2), strongest, &other);
            for signs in SIGNS.into_iter().filter(|_| offsets.len() == 3 || seeks_wide_sums) {
                filter(Some(signs)).offer(1 << (4 * offsets.len() - 3), strongest, &other);
            }
        }
    }
    for lags in lag_pairs(x.len()) {
        let filter =
            Filter { x, lags, signs: None, offsets: &[0, 1 << 17], bits: (bits - 1).min(16) };
        filter.offer(256, strongest, &|| "the low bits of a congruential one or a counter".into());
    }
    under_top_bits(x, strongest);
    under_any_modulus(&round.fractions(), bits, strongest);
}

/// The relation is so faint here that it takes the whole sample.
fn under_top_bits(x: &[u32], strongest: &mut Strongest) {
    let rest = xors(x, &rectangle(x.len()), usize::MAX);
    let bytes: Vec<u8> = rest.into_iter().map(|word| paired(word) as u8).collect();
    for lags @ [short, long] in lag_pairs(bytes.len()) {
        let row = |lag: usize| {
            bytes[long - lag..].as_chunks::<8>().0.iter().map(|&b| u64::from_le_bytes(b))
        };
        let odd = |((a, b), c): ((u64, u64), u64)| u64::from((a ^ b ^ c).count_ones());
        let heads = with_popcount(
            #[inline(always)]
            || row(0).zip(row(short)).zip(row(long)).map(odd).fold(0, u64::wrapping_add),
        );
        let tosses = Tosses { heads, count: 64 * row(0).len() as u64 };
        offer_lags(strongest, tosses.p_value(), lags, &|| {
            "the top bits of a congruential one".into()
        });
    }
}

/// What the lagged relation leaves of an added linear generator obeys that generator's recurrence.
fn under_any_modulus(x: &[u32], bits: u32, strongest: &mut Strongest) {
    const LEN: usize = 64;
    /// Enough for a modulus of about 2^80.
    const TERMS: usize = 6;
    for lags @ [short, long] in lag_pairs(x.len().saturating_sub(LEN)) {
        for signs in SIGNS {
            let signed = |word: u32, sign: u32| word.wrapping_mul(sign | 1);
            let rest = |at: usize| {
                let lagged =
                    signed(x[at - short], signs[0]).wrapping_add(signed(x[at - long], signs[1]));
                u64::from(x[at].wrapping_add(lagged)) << 32
            };
            let rest: Vec<u64> = (long..long + LEN).map(rest).collect();
            if let Some(found) = lattice::find_among(&rest, bits, TERMS) {
                offer_lags(strongest, found.p_value, lags, &|| {
                    "a congruential one, by addition".into()
                });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use sim_rng::gf2::{Modulus, Polynomial};

    #[test]
    fn the_trinomials_divide_the_polynomial_of_their_field() {
        for &(long, shorts) in super::ADDITIVE.iter().filter(|lags| lags.0 < 5000) {
            for &short in shorts {
                let modulus = Modulus::new(Polynomial::from_exponents([0, short, long])).unwrap();
                let x = Polynomial::from_exponents([1]);
                let power = (0..long).fold(x.clone(), |power, _| modulus.square(&power));
                assert_eq!(power, x, "{short} {long}");
            }
        }
    }
}
