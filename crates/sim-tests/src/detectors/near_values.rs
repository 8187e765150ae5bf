//! Finding the values that lie close to a given one.

/// The positions of values, by their top bits.
pub(super) struct Index {
    shift: u32,
    /// One more than the last position in each bucket.
    last: Vec<u32>,
    /// One more than the position before it in its bucket.
    before: Vec<u32>,
    /// A bit for each of many finer buckets: whether some value is near it. This fits the cache.
    marks: Vec<u64>,
    mark_shift: u32,
}

impl Index {
    /// Bounds the work on data that crowd into few buckets.
    const MAX_CHAIN: usize = 128;

    pub fn new(x: &[u64], max_bits: u32) -> Self {
        let shift = 64 - x.len().ilog2().min(max_bits);
        let mut last = vec![0; 1 << (64 - shift)];
        let link =
            |(value, at): (&u64, u32)| std::mem::replace(&mut last[(value >> shift) as usize], at);
        let before = x.iter().zip(1..).map(link).collect();
        let mark_shift = 64 - (x.len().ilog2() + 5).min(max_bits);
        let mut marks = vec![0; (1usize << (64 - mark_shift)).div_ceil(64)];
        let tolerance = 1 << (63 - max_bits);
        for end in x.iter().flat_map(|x| [x.wrapping_sub(tolerance), x.wrapping_add(tolerance - 1)])
        {
            marks[(end >> mark_shift) as usize / 64] |= 1 << ((end >> mark_shift) % 64);
        }
        Self { shift, last, before, marks, mark_shift }
    }

    #[inline(always)]
    pub fn may_have(&self, value: u64) -> bool {
        let mark = (value >> self.mark_shift) as usize;
        self.marks[mark / 64] >> (mark % 64) & 1 == 1
    }

    /// Visits at least the positions of values within `tolerance` of `value`.
    #[inline(always)]
    pub fn near(&self, value: u64, tolerance: u64, mut visit: impl FnMut(usize)) {
        let low = value.wrapping_sub(tolerance) >> self.shift;
        let high = value.wrapping_add(tolerance - 1) >> self.shift;
        for &bucket in &[low, high][..1 + usize::from(low != high)] {
            let mut next = self.last[bucket as usize] as usize;
            for _ in 0..Self::MAX_CHAIN {
                let Some(at) = next.checked_sub(1) else { break };
                visit(at);
                next = self.before[at] as usize;
            }
        }
    }
}
