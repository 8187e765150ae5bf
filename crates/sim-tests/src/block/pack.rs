//! Values of a few bits each, set end to end.

use sim_rng::simd::Simd;

/// `out` has room for the whole words and one more.
pub(super) fn pack(values: &[u64], bits: usize, out: &mut [u64]) {
    match bits {
        8 => pack_whole::<8>(values, out),
        16 => pack_whole::<4>(values, out),
        32 => pack_whole::<2>(values, out),
        _ => pack_straddling(values, bits, out),
    }
}

fn pack_whole<const PER_WORD: usize>(values: &[u64], out: &mut [u64]) {
    #[inline(always)]
    fn join(parts: &[u64], bits: usize) -> u64 {
        parts.iter().enumerate().fold(0, |word, (i, part)| word | part << (i * bits))
    }
    let (groups, rest) = values.as_chunks::<PER_WORD>();
    out[groups.len()] = join(rest, 64 / PER_WORD);
    Simd::best().run(
        #[inline(always)]
        || {
            for (slot, group) in out.iter_mut().zip(groups) {
                *slot = join(group, 64 / PER_WORD);
            }
        },
    );
}

fn pack_straddling(values: &[u64], bits: usize, out: &mut [u64]) {
    let (mut word, mut used, mut written) = (0, 0, 0);
    for &value in values {
        word |= value << used;
        used += bits;
        if used >= 64 {
            out[written] = word;
            written += 1;
            used -= 64;
            word = value >> (bits - used);
        }
    }
    out[written] = word;
}
