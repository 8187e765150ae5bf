//! Loops over a block of values.

use sim_rng::simd::Simd;

/// Replaces each of `out` by `join` of it and its partner in `other`.
#[inline(always)]
pub(crate) fn combine(simd: Simd, out: &mut [f64], other: &[f64], join: impl Fn(f64, f64) -> f64) {
    simd.run(
        #[inline(always)]
        move || {
            for (x, &y) in out.iter_mut().zip(other) {
                *x = join(*x, y);
            }
        },
    );
}

pub(crate) fn fill(simd: Simd, value: f64, out: &mut [f64]) {
    simd.run(
        #[inline(always)]
        move || out.fill(value),
    );
}

/// Copies every `stride`th value. A stride known to the compiler becomes shuffles.
pub(crate) fn gather(simd: Simd, source: &[f64], stride: usize, out: &mut [f64]) {
    #[inline(always)]
    fn every(source: &[f64], stride: usize, out: &mut [f64]) {
        let Some((last, others)) = out.split_last_mut() else { return };
        *last = source[others.len() * stride];
        for (slot, point) in others.iter_mut().zip(source.chunks_exact(stride)) {
            *slot = point[0];
        }
    }
    simd.run(
        #[inline(always)]
        || match stride {
            1 => every(source, 1, out),
            2 => every(source, 2, out),
            3 => every(source, 3, out),
            4 => every(source, 4, out),
            _ => every(source, stride, out),
        },
    );
}
