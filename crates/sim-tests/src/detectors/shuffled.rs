//! A congruential generator behind Bays and Durham's shuffle.
//!
//! Each output names the place in a table from which the next is taken, and that place is filled
//! anew. So an output was generated when its place was last named, and the order can be restored.
//! The bits that name places are then dropped: the order rests on them alone, so what is left of
//! ideal values is ideal.

use super::first_words::FirstWords;
use super::strongest::Strongest;
use super::{Kind, lattice};
use crate::Outcome;

pub(super) const KIND: Kind = Kind {
    name: "shuffled-lattice",
    summary: "a congruential generator whose output is shuffled through a table",
    parameter: None,
    start: |detector, setup| FirstWords::start(detector, setup.resolution, 24, 1024..=8192, judge),
};

/// The tables have 2^k places, for these k.
const INDEX_BITS: std::ops::RangeInclusive<u32> = 4..=8;
const RESTORED: usize = 128;

/// The first values to enter a table, in that order, as far as all have left it.
fn unshuffled(x: &[u64], index_bits: u32, index_shift: u32) -> Vec<u64> {
    let (mut filled_at, mut restored) = (vec![None; 1 << index_bits], [None; RESTORED]);
    for (now, pair) in x.windows(2).enumerate() {
        let place = (pair[0] >> index_shift) as usize % filled_at.len();
        if let Some(slot) = filled_at[place].replace(now).and_then(|at| restored.get_mut(at)) {
            *slot = Some(pair[1]);
        }
    }
    restored.into_iter().map_while(|value| value).collect()
}

fn judge(sample: &FirstWords) -> Outcome {
    let mut strongest = Strongest::default();
    let other = sample.other.as_ref().map(|words| (words, sample.other_bits));
    // Raw words of 64 bits may be pairs of 32-bit ones, but are seldom shuffled themselves.
    for (x, bits) in [(&sample.values, sample.bits)].into_iter().chain(other.filter(|o| o.1 == 32))
    {
        // A generator may need some steps to forget its seed.
        let x = &x[x.len() / 8..];
        for index_bits in INDEX_BITS {
            for (end, shift) in [("highest", 64 - index_bits), ("lowest", 64 - bits)] {
                let rest = |word: u64| match end {
                    "highest" => word << index_bits,
                    _ => word >> (shift + index_bits) << (shift + index_bits),
                };
                let restored: Vec<u64> =
                    unshuffled(x, index_bits, shift).into_iter().map(rest).collect();
                let found = (restored.len() >= RESTORED / 2)
                    .then(|| lattice::find(&restored, bits - index_bits))
                    .flatten()
                    .filter(|found| found.modulus_bits <= lattice::MAX_FAILING_BITS);
                let (p_value, modulus_bits) =
                    found.map_or((crate::PValue::ONE, 0.0), |it| (it.p_value, it.modulus_bits));
                strongest.offer(p_value, modulus_bits, || {
                    format!(
                        "lattice structure once a shuffle is undone, through a table of {} places \
                         that the {end} bits of each value choose: the output is predictable",
                        1 << index_bits
                    )
                });
            }
        }
    }
    let meaning = "The bits in the modulus that the best relation among unshuffled values implies.";
    strongest.outcome(&sample.detector, meaning)
}
