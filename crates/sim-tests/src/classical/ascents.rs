//! Comparisons packed into bits, so that runs can be counted 64 at a time.

use sim_rng::simd::Simd;

/// Calls `visit` with a mask and its length for each 64 items in turn: bit `i` says whether
/// `holds` for item `i` of both slices.
#[inline(always)]
pub(super) fn for_each_mask(
    first: &[u64],
    second: &[u64],
    holds: impl Fn(u64, u64) -> bool,
    mut visit: impl FnMut(u64, u32),
) {
    Simd::best().run(
        #[inline(always)]
        || {
            for (first, second) in first.chunks(64).zip(second.chunks(64)) {
                let mut mask = 0;
                for (i, (&a, &b)) in first.iter().zip(second).enumerate() {
                    mask |= u64::from(holds(a, b)) << (i & 63);
                }
                visit(mask, first.len().min(second.len()) as u32);
            }
        },
    );
}

/// Says of each word but the first whether it is above the one before.
#[derive(Default)]
pub(super) struct Ascents {
    /// All ones to turn the order round, and so find descents.
    flip: u64,
    last: Option<u64>,
}

impl Ascents {
    pub(super) fn flipped_by(flip: u64) -> Self {
        Self { flip, last: None }
    }

    /// Passes the answers on as in [`for_each_mask`].
    #[inline(always)]
    pub(super) fn feed(&mut self, words: &[u64], mut visit: impl FnMut(u64, u32)) {
        let Some(&first) = words.first() else { return };
        let flip = self.flip;
        let rises = |before: u64, word: u64| word ^ flip > before ^ flip;
        if let Some(last) = self.last {
            visit(u64::from(rises(last, first)), 1);
        }
        for_each_mask(words, &words[1..], rises, visit);
        self.last = words.last().copied();
    }
}

/// The number of runs of equal bits in a stream, and of ones.
#[derive(Clone, Copy, Default)]
pub(super) struct BitRuns {
    pub(super) runs: u64,
    pub(super) ones: u64,
    last: Option<u64>,
}

impl BitRuns {
    /// Takes in the lowest `len` bits of `mask`, from 1 to 64, where the rest are 0.
    #[inline(always)]
    pub(super) fn push(&mut self, mask: u64, len: u32) {
        let before = mask << 1 | self.last.unwrap_or(!mask & 1);
        self.runs += u64::from(((mask ^ before) << (64 - len)).count_ones());
        self.ones += u64::from(mask.count_ones());
        self.last = Some(mask >> (len - 1));
    }
}
