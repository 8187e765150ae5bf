//! The step of all eight lanes, written out for each instruction set: compilers do not
//! vectorise it by themselves.

use super::{LANES, Lanes};
use crate::generators::xoshiro::{Polynomial, advance};
#[cfg(target_arch = "x86_64")]
use crate::simd::Level;
use crate::simd::Simd;

/// Steps every lane once for each of `rounds`.
#[inline]
pub(super) fn fill<T>(lanes: &mut Lanes, rounds: &mut [[T; LANES]], map: impl Fn(u64) -> T + Copy) {
    let mut rest = rounds.iter_mut();
    let count = rest.len();
    walk(
        lanes,
        count,
        #[inline(always)]
        move |_, values| {
            if let Some(slots) = rest.next() {
                for l in 0..LANES {
                    slots[l] = map(values[l]);
                }
            }
        },
    );
}

/// The sum of the states that the terms of `polynomial` stand for.
pub(super) fn jump(mut lanes: Lanes, polynomial: Polynomial) -> Lanes {
    let (mut sum, mut power) = ([[0; LANES]; 4], 0);
    walk(
        &mut lanes,
        256,
        #[inline(always)]
        |state, _| {
            let term = (polynomial[power / 64] >> (power % 64) & 1).wrapping_neg();
            for (sum, word) in sum.as_flattened_mut().iter_mut().zip(state.as_flattened()) {
                *sum ^= word & term;
            }
            power += 1;
        },
    );
    sum
}

/// Takes `steps`, and shows `visit` the state before each and the values that it gives.
#[inline(always)]
fn walk(lanes: &mut Lanes, steps: usize, mut visit: impl FnMut(Lanes, [u64; LANES])) {
    match Simd::best().level() {
        // SAFETY: the level is one that this processor has.
        #[cfg(target_arch = "x86_64")]
        Level::Avx512 => unsafe { x86::walk_avx512(lanes, steps, visit) },
        // SAFETY: as above.
        #[cfg(target_arch = "x86_64")]
        Level::Avx2 => unsafe { x86::walk_avx2(lanes, steps, visit) },
        _ => {
            for _ in 0..steps {
                let (before, mut values) = (*lanes, [0; LANES]);
                let [s0, s1, s2, s3] = lanes;
                for l in 0..LANES {
                    (values[l], [s0[l], s1[l], s2[l], s3[l]]) =
                        advance([s0[l], s1[l], s2[l], s3[l]]);
                }
                visit(before, values);
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{LANES, Lanes};
    use core::arch::x86_64::*;
    use core::mem::transmute;

    #[target_feature(enable = "avx512f,avx512dq,avx512bw,avx512vl")]
    pub fn walk_avx512(
        lanes: &mut Lanes,
        steps: usize,
        mut visit: impl FnMut(Lanes, [u64; LANES]),
    ) {
        let (add, xor) = (|a, b| _mm512_add_epi64(a, b), |a, b| _mm512_xor_si512(a, b));
        let xor3 = |a, b, c| _mm512_ternarylogic_epi64::<0x96>(a, b, c);
        // SAFETY: the block only transmutes between plain integers and vectors of the same size.
        unsafe {
            let mut s: [__m512i; 4] = transmute(*lanes);
            for _ in 0..steps {
                let values = add(_mm512_rol_epi64::<23>(add(s[0], s[3])), s[0]);
                visit(
                    transmute::<[__m512i; 4], Lanes>(s),
                    transmute::<__m512i, [u64; LANES]>(values),
                );
                let (shifted, rotated) =
                    (_mm512_slli_epi64::<17>(s[1]), _mm512_rol_epi64::<45>(xor(s[3], s[1])));
                s = [
                    xor3(s[0], s[1], s[3]),
                    xor3(s[0], s[1], s[2]),
                    xor3(s[0], s[2], shifted),
                    rotated,
                ];
            }
            *lanes = transmute::<[__m512i; 4], Lanes>(s);
        }
    }

    #[target_feature(enable = "avx2")]
    pub fn walk_avx2(lanes: &mut Lanes, steps: usize, mut visit: impl FnMut(Lanes, [u64; LANES])) {
        type Halves = [__m256i; 2];
        let (add, xor) = (|a, b| _mm256_add_epi64(a, b), |a, b| _mm256_xor_si256(a, b));
        let left_23 = |x| xor(_mm256_slli_epi64::<23>(x), _mm256_srli_epi64::<41>(x));
        let left_45 = |x| xor(_mm256_slli_epi64::<45>(x), _mm256_srli_epi64::<19>(x));
        // SAFETY: the block only transmutes between plain integers and vectors of the same size.
        unsafe {
            let mut s: [Halves; 4] = transmute(*lanes);
            for _ in 0..steps {
                let value = |h: usize| add(left_23(add(s[0][h], s[3][h])), s[0][h]);
                let values = transmute::<Halves, [u64; LANES]>([value(0), value(1)]);
                visit(transmute::<[Halves; 4], Lanes>(s), values);
                let [s0, s1, s2, s3] = &mut s;
                for h in 0..2 {
                    let (t2, t3) = (xor(s2[h], s0[h]), xor(s3[h], s1[h]));
                    let shifted = _mm256_slli_epi64::<17>(s1[h]);
                    (s0[h], s1[h], s2[h], s3[h]) =
                        (xor(s0[h], t3), xor(s1[h], t2), xor(t2, shifted), left_45(t3));
                }
            }
            *lanes = transmute::<[Halves; 4], Lanes>(s);
        }
    }
}
