//! A lagged generator with one of the usual [pairs of lags](super::lag_pairs), joined with another.

use super::bounds::Tosses;
use super::combined::{offer_lags, paired, rectangle, xors};
use super::lag_pairs::lag_pairs;
use super::noisy_triples::SIGNS;
use super::planes::with_popcount;
use super::rounds::Round;
use super::shift_registers::REGISTERS;
use super::strongest::Strongest;
use super::{lag_relation, lattice};
use std::ops::Range;

/// A candidate must pass this many standard deviations, and is then tried on 16 times the words.
const SCREEN: f64 = 2.5;
/// The effort from which a register with more than three terms is sought under a sum.
const WIDE_SUMS_FROM: f64 = 1024.0;
/// The limit on the lags of a second lagged generator.
const SECOND_LAGS: usize = 608;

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
    let seeks_wide_sums = round.effort.contains(&WIDE_SUMS_FROM);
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
    if round.index == 0 {
        under_another(x, bits, strongest);
    }
    under_any_modulus(&round.fractions(), bits, strongest);
}

fn another([short, long]: [usize; 2]) -> String {
    format!("another with the lags {short} and {long}")
}

/// Two lagged generators, where one of them or the join is an xor.
fn under_another(x: &[u32], bits: u32, strongest: &mut Strongest) {
    let pairs = || lag_pairs(SECOND_LAGS);
    for second @ [short, long] in pairs() {
        let (offsets, other) = (&[0, long - short, long], || another(second));
        for lags in pairs().filter(|&lags| lags != second) {
            let filter = |signs| Filter { x, lags, signs, offsets, bits: bits - 1 };
            if lags < second {
                filter(None).offer(2048, strongest, &other);
            }
            SIGNS.into_iter().for_each(|signs| filter(Some(signs)).offer(512, strongest, &other));
        }
    }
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
    /// The values for the lattice, and its terms, which are enough for a modulus of about 2^80.
    const LATTICE: (usize, usize) = (64, 6);
    const LEN: usize = SECOND_LAGS + 256;
    for lags @ [short, long] in lag_pairs(x.len().saturating_sub(LEN)) {
        for signs in SIGNS {
            let signed = |word: u32, sign: u32| word.wrapping_mul(sign | 1);
            let rest = |at: usize| {
                let lagged =
                    signed(x[at - short], signs[0]).wrapping_add(signed(x[at - long], signs[1]));
                u64::from(x[at].wrapping_add(lagged)) << 32
            };
            let rest: Vec<u64> = (long..long + LEN).map(rest).collect();
            if let Some((second, p_value)) =
                lag_relation::search(&rest, bits, bits - 3, SECOND_LAGS)
            {
                let second = [second.first.min(second.second), second.first.max(second.second)];
                offer_lags(strongest, p_value, lags, &|| another(second));
            }
            if let Some(found) = lattice::find_among(&rest[..LATTICE.0], bits, LATTICE.1) {
                offer_lags(strongest, found.p_value, lags, &|| {
                    "a congruential one, by addition".into()
                });
            }
        }
    }
}
