//! Carry-less products of word strings, lowest word first.

use crate::simd::{Level, Simd};
use alloc::vec;

/// A way to multiply that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub(super) struct Multiplier(Instruction);

#[derive(Clone, Copy, Debug)]
enum Instruction {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Pclmul,
    #[cfg(target_arch = "x86_64")]
    Vpclmul,
}

impl Multiplier {
    pub fn best() -> Self {
        Self::new(Simd::best())
    }

    fn new(simd: Simd) -> Self {
        Self(match simd.level() {
            Level::Portable => Instruction::Portable,
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 if x86::has_vpclmul() => Instruction::Vpclmul,
            #[cfg(target_arch = "x86_64")]
            _ => Instruction::Pclmul,
            #[cfg(not(target_arch = "x86_64"))]
            _ => Instruction::Portable,
        })
    }

    /// The length from which Karatsuba's three half products beat four.
    fn karatsuba_from(self) -> usize {
        match self.0 {
            Instruction::Portable => 36,
            #[cfg(target_arch = "x86_64")]
            Instruction::Pclmul => 32,
            #[cfg(target_arch = "x86_64")]
            Instruction::Vpclmul => 48,
        }
    }

    /// Adds `a * b` to the first `a.len() + b.len()` words of `out`.
    pub fn add_product(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        let out = &mut out[..long.len() + short.len()];
        let half = long.len().div_ceil(2);
        if short.len() < self.karatsuba_from() {
            self.schoolbook(out, long, short);
        } else if short.len() <= half {
            self.add_product(out, &long[..half], short);
            self.add_product(&mut out[half..], &long[half..], short);
        } else {
            self.karatsuba(out, long.split_at(half), short.split_at(half));
        }
    }

    fn karatsuba(self, out: &mut [u64], (a0, a1): (&[u64], &[u64]), (b0, b1): (&[u64], &[u64])) {
        let half = a0.len();
        let mut scratch = vec![0; 2 * half];
        for (at, a, b) in [(0, a0, b0), (half, a1, b1)] {
            let product = &mut scratch[..a.len() + b.len()];
            product.fill(0);
            self.add_product(product, a, b);
            add(&mut out[at..], product);
            add(&mut out[at + half..], product);
        }
        let (a_sum, b_sum) = scratch.split_at_mut(half);
        for (sum, low, high) in [(&mut *a_sum, a0, a1), (&mut *b_sum, b0, b1)] {
            sum.copy_from_slice(low);
            add(sum, high);
        }
        self.add_product(&mut out[half..], a_sum, b_sum);
    }

    fn schoolbook(self, out: &mut [u64], long: &[u64], short: &[u64]) {
        match self.0 {
            Instruction::Portable => portable(out, long, short),
            // SAFETY: `new` picks an instruction only where the processor has it.
            #[cfg(target_arch = "x86_64")]
            Instruction::Pclmul => unsafe { x86::pclmul(out, long, short) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Instruction::Vpclmul => unsafe { x86::vpclmul(out, long, short) },
        }
    }
}

/// Adds `term` to the start of `sum`.
#[inline]
pub(super) fn add(sum: &mut [u64], term: &[u64]) {
    sum.iter_mut().zip(term).for_each(|(sum, term)| *sum ^= term);
}

fn portable(out: &mut [u64], long: &[u64], short: &[u64]) {
    for (at, factor) in (0..).step_by(7).zip(short.chunks(7)) {
        match factor.len() {
            1 => comb::<2>(&mut out[at..], long, factor),
            2 | 3 => comb::<4>(&mut out[at..], long, factor),
            _ => comb::<8>(&mut out[at..], long, factor),
        }
    }
}

/// Four bits at a time, from a table of the multiples of a factor of fewer than `W` words. Each
/// multiple follows eight bytes of zeros, so reading it early shifts it by whole bytes.
fn comb<const W: usize>(out: &mut [u64], long: &[u64], factor: &[u64]) {
    let mut power = [0; W];
    power[..factor.len()].copy_from_slice(factor);
    let mut multiples = [[[[0u8; 8]; 9]; 16]; 2];
    for table in &mut multiples {
        for bit in [1, 2, 4, 8] {
            for below in 0..bit {
                for at in 0..W {
                    let sum = u64::from_le_bytes(table[below][at + 1]) ^ power[at];
                    table[bit + below][at + 1] = sum.to_le_bytes();
                }
            }
            power = core::array::from_fn(|at| {
                power[at] << 1 | if at > 0 { power[at - 1] >> 63 } else { 0 }
            });
        }
    }
    let mut pending = [0; W];
    for (slot, &word) in out.iter_mut().zip(long) {
        for (shift, byte) in word.to_le_bytes().into_iter().enumerate() {
            for (table, nibble) in multiples.iter().zip([byte & 15, byte >> 4]) {
                let shifted = table[usize::from(nibble)].as_flattened()[8 - shift..].as_chunks().0;
                for at in 0..W {
                    pending[at] ^= u64::from_le_bytes(shifted[at]);
                }
            }
        }
        *slot ^= pending[0];
        pending = core::array::from_fn(|at| if at + 1 < W { pending[at + 1] } else { 0 });
    }
    add(&mut out[long.len()..], &pending);
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use core::arch::x86_64::*;

    cpufeatures::new!(wide_product, "vpclmulqdq");

    pub fn has_vpclmul() -> bool {
        wide_product::get()
    }

    /// Sums each word of the product in a register, so that it is stored once.
    #[target_feature(enable = "avx2,pclmulqdq")]
    pub fn pclmul(out: &mut [u64], long: &[u64], short: &[u64]) {
        let mut sum = _mm_setzero_si128();
        for (at, slot) in out.iter_mut().enumerate() {
            let (first, end) = ((at + 1).saturating_sub(long.len()), short.len().min(at + 1));
            // Two words of each factor share a load.
            let (pairs, last) = short[first..end].as_chunks::<2>();
            let (partner, partners) = long[at + 1 - end..at + 1 - first].as_rchunks::<2>();
            let both = |&[low, high]: &[u64; 2]| _mm_set_epi64x(high as i64, low as i64);
            for (a, b) in pairs.iter().map(both).zip(partners.iter().rev().map(both)) {
                let products =
                    (_mm_clmulepi64_si128::<0x10>(a, b), _mm_clmulepi64_si128::<1>(a, b));
                sum = _mm_xor_si128(sum, _mm_xor_si128(products.0, products.1));
            }
            if let (&[a], &[b]) = (last, partner) {
                sum = _mm_xor_si128(sum, _mm_clmulepi64_si128::<0>(both(&[a, 0]), both(&[b, 0])));
            }
            *slot ^= _mm_cvtsi128_si64(sum) as u64;
            sum = _mm_srli_si128::<8>(sum);
        }
    }

    /// Eight words of the product at a time. Products of odd words belong one word higher.
    #[target_feature(enable = "avx512f,bmi2,vpclmulqdq")]
    pub fn vpclmul(out: &mut [u64], long: &[u64], short: &[u64]) {
        let lanes_below = |count: usize| ((1u32 << count.min(8)) - 1) as u8;
        let mut previous_odd = _mm512_setzero_si512();
        for (chunk, at) in out.chunks_mut(8).zip((0usize..).step_by(8)) {
            let (mut even, mut odd) = (_mm512_setzero_si512(), _mm512_setzero_si512());
            let first = (at + 1).saturating_sub(long.len());
            for (j, &factor) in (first..).zip(&short[first..short.len().min(at + 8)]) {
                let inside = lanes_below(long.len() + j - at) & !lanes_below(j.saturating_sub(at));
                let start = long.as_ptr().wrapping_add(at).wrapping_sub(j);
                // SAFETY: lane i is word `at + i - j`, and the mask keeps those within `long`.
                let words = unsafe { _mm512_maskz_loadu_epi64(inside, start.cast()) };
                let factor = _mm512_set1_epi64(factor as i64);
                even = _mm512_xor_si512(even, _mm512_clmulepi64_epi128::<0>(words, factor));
                odd = _mm512_xor_si512(odd, _mm512_clmulepi64_epi128::<1>(words, factor));
            }
            let sum = _mm512_xor_si512(even, _mm512_alignr_epi64::<7>(odd, previous_odd));
            previous_odd = odd;
            let (inside, place) = (lanes_below(chunk.len()), chunk.as_mut_ptr().cast());
            // SAFETY: the mask keeps the lanes within `chunk`.
            unsafe {
                let old = _mm512_maskz_loadu_epi64(inside, place);
                _mm512_mask_storeu_epi64(place, inside, _mm512_xor_si512(old, sum));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gf2::random_words;

    #[test]
    fn every_path_agrees_with_shift_and_add() {
        let lengths = [0, 1, 2, 7, 8, 9, 33, 64, 65, 131, 200];
        for (m, n) in lengths.iter().flat_map(|&m| lengths.map(|n| (m, n))) {
            let (a, b, start) = (random_words(1, m), random_words(2, n), random_words(3, m + n));
            let mut expected = start.clone();
            for bit in (0..64 * m).filter(|bit| a[bit / 64] >> (bit % 64) & 1 == 1) {
                for (j, &word) in b.iter().enumerate() {
                    let shifted = u128::from(word) << (bit % 64);
                    expected[bit / 64 + j] ^= shifted as u64;
                    expected[bit / 64 + j + 1] ^= (shifted >> 64) as u64;
                }
            }
            for simd in Simd::available() {
                let mut out = start.clone();
                Multiplier::new(simd).add_product(&mut out, &a, &b);
                assert_eq!(out, expected, "{m} by {n} words on {simd:?}");
            }
        }
    }
}
