//! The lags of a relation among three words that holds in each bit only more often than not.
//!
//! Every pair of lags is weighed on the start of the words, and the best is tried on the rest.

use super::bounds::Tosses;
use super::combined::paired;
use super::planes::{distances, with_popcount};
use std::ops::Range;

/// The terms of a sum that are subtracted, as masks: a complement is a negation up to rounding.
pub(super) const SIGNS: [[u32; 2]; 3] = [[!0, !0], [!0, 0], [0, !0]];

pub(super) struct Triple {
    pub short: usize,
    pub long: usize,
    /// The parities of the held-out words.
    pub tosses: Tosses,
}

/// By the parities of the low `bits` bits of a `linear` map of the words, of which about `weighed` are searched.
/// `lags` is the range of the longer lag.
pub(super) fn by_xor(
    x: &[u32],
    linear: impl Fn(u32) -> u32,
    bits: u32,
    lags: Range<usize>,
    weighed: usize,
) -> Option<Triple> {
    let (most, runs) = (lags.end.next_multiple_of(4), 64 / bits as usize);
    let len = (weighed / 64).next_multiple_of(8);
    let searched = most + runs * len;
    if lags.is_empty() || len == 0 || 2 * searched > x.len() + most {
        return None;
    }
    // Word j holds a field from each of several runs, so a lag is a mere offset.
    let (mask, mut fields) = (u32::MAX >> (32 - bits), vec![0u64; most + len]);
    for run in 0..runs {
        for (field, &word) in fields.iter_mut().zip(&x[run * len..]) {
            *field |= u64::from(linear(word) & mask) << (run * bits as usize);
        }
    }
    // The fields are taken in pieces that stay in the nearest cache.
    let (mut ends, mut sums) = ([0; 512], vec![0u64; most]);
    let mut best = (0, 0, 0);
    with_popcount(
        #[inline(always)]
        || {
            for long in lags.start.max(2)..lags.end {
                sums[..(long + 3).min(most)].fill(0);
                for first in (0..len).step_by(ends.len()) {
                    let ends = &mut ends[..(len - first).min(512)];
                    let size = ends.len();
                    let lagged = |lag: usize| &fields[most - lag + first..][..size];
                    for ((end, now), before) in ends.iter_mut().zip(lagged(0)).zip(lagged(long)) {
                        *end = now ^ before;
                    }
                    for (short, sums) in (1..long).step_by(4).zip(sums.as_chunks_mut::<4>().0) {
                        let found = distances(
                            ends,
                            [
                                lagged(short),
                                lagged(short + 1),
                                lagged(short + 2),
                                lagged(short + 3),
                            ],
                        );
                        sums.iter_mut().zip(found).for_each(|(sum, n)| *sum = sum.wrapping_add(n));
                    }
                }
                let count = (len * runs) as u64 * u64::from(bits);
                for (short, odd) in (1..long).zip(&sums) {
                    let size = count.abs_diff(odd << 1);
                    if size > best.0 {
                        best = (size, short, long);
                    }
                }
            }
        },
    );
    let (_, short, long) = best;
    let held_out = x[searched..].iter().zip(&x[searched - short..]).zip(&x[searched - long..]);
    let heads = with_popcount(
        #[inline(always)]
        || held_out.map(|((a, b), c)| u64::from((linear(a ^ b ^ c) & mask).count_ones())).sum(),
    );
    let count = (x.len() - searched) as u64 * u64::from(bits);
    (long > 0).then_some(Triple { short, long, tosses: Tosses { heads, count } })
}

/// For a lagged generator that was added to a shift register. The words are first summed with the
/// lags and signs in question, and then xored at the three `offsets` that remove the register.
pub(super) fn by_sum(
    x: &[u32],
    offsets: &[usize],
    bits: u32,
    lags: Range<usize>,
) -> Option<Triple> {
    /// The words on which a candidate must pass two standard deviations, is weighed, and is tried.
    const STAGES: [Range<usize>; 3] = [0..256, 256..2304, 2304..16_384];
    let mask = u32::MAX >> (33 - bits);
    let parities = {
        #[inline(always)]
        |(short, long, negated): (usize, usize, [u32; 2]), stage: Range<usize>| {
            let len = stage.len();
            let rows = |offset: usize| {
                let row = |lag: usize| &x[offset + lags.end + stage.start - lag..][..len];
                [row(0), row(short), row(long)]
            };
            let (a, b, c) = (rows(offsets[0]), rows(offsets[1]), rows(offsets[2]));
            let mut heads = 0u32;
            for at in 0..len {
                let sum = |[now, near, far]: [&[u32]; 3]| {
                    now[at].wrapping_add(near[at] ^ negated[0]).wrapping_add(far[at] ^ negated[1])
                };
                heads = heads.wrapping_add((paired(sum(a) ^ sum(b) ^ sum(c)) & mask).count_ones());
            }
            Tosses { heads: heads.into(), count: len as u64 * u64::from(bits - 1) }
        }
    };
    if offsets[2] + lags.end + STAGES[2].end > x.len() {
        return None;
    }
    with_popcount(
        #[inline(always)]
        || {
            let (mut best, [screen, weigh, trial]) = ((0.0, None), STAGES);
            for long in lags.clone() {
                for short in 1..long {
                    for negated in SIGNS {
                        let candidate = (short, long, negated);
                        if parities(candidate, screen.clone()).z().abs() > 2.0 {
                            let size = parities(candidate, weigh.clone()).z().abs();
                            if size > best.0 {
                                best = (size, Some(candidate));
                            }
                        }
                    }
                }
            }
            let candidate @ (short, long, _) = best.1?;
            Some(Triple { short, long, tosses: parities(candidate, trial) })
        },
    )
}
