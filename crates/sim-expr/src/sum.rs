//! Sums whose terms make their own draws.

use crate::block::{combine, fill};
use crate::error::Fault;
use crate::program::{BLOCK, Leaf, Loader, Program};
use sim_rng::simd::Simd;
use std::ops::Range;

/// SplitMix64's increment.
const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

/// Its operands are the number of terms, two uniforms for a key, and the term's outer values.
#[derive(Debug)]
pub(crate) struct Sum {
    pub term: Program,
    /// The uniforms that one term takes.
    pub uniforms: usize,
    pub source: Source,
}

/// Where the terms' uniforms come from.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Source {
    /// The sum has a fixed number of terms, and its own uniforms from this one on.
    Own(usize),
    /// SplitMix64, seeded by the key. A sample then takes two uniforms however long it is.
    Keyed,
}

/// Some terms of one sample.
struct Stretch {
    sample: usize,
    terms: Range<usize>,
}

impl Sum {
    pub(crate) fn run(&self, simd: Simd, load: Loader, operands: &[&[f64]], out: &mut [f64]) {
        let (counts, mut terms) = (operands[0], [0.0; BLOCK]);
        // An invalid count is NaN, which then stays.
        combine(simd, out, counts, |_, count| count * 0.0);
        if let Source::Own(first) = self.source {
            let terms = &mut terms[..out.len()];
            for number in 0..counts[0] as usize {
                self.term.run(simd, &self.own(simd, load, first, number, operands), terms);
                combine(simd, out, terms, |sum, term| sum + term);
            }
            return;
        }
        // Terms of many samples fill a block together, and are added in their order.
        let mut add = |stretches: &mut Vec<Stretch>, count: usize| {
            self.term.run(simd, &self.keyed(simd, stretches, operands), &mut terms[..count]);
            let mut terms = terms.iter();
            for Stretch { sample, terms: numbers } in stretches.drain(..) {
                out[sample] = terms.by_ref().take(numbers.len()).fold(out[sample], |a, b| a + b);
            }
        };
        let (mut stretches, mut filled) = (Vec::with_capacity(BLOCK), 0);
        for (sample, &count) in counts.iter().enumerate() {
            let mut left = 0..count as usize;
            while !left.is_empty() {
                let end = left.end.min(left.start + BLOCK - filled);
                stretches.push(Stretch { sample, terms: left.start..end });
                (filled, left.start) = (filled + end - left.start, end);
                if filled == BLOCK {
                    add(&mut stretches, std::mem::take(&mut filled));
                }
            }
        }
        if filled > 0 {
            add(&mut stretches, filled);
        }
    }

    /// The fault in the first term of one sample that is not finite.
    pub(crate) fn blame(&self, load: Loader, operands: &[f64]) -> Option<Fault> {
        let simd = Simd::best();
        let columns: Vec<_> = operands.iter().map(std::slice::from_ref).collect();
        let blame = |load: Loader| {
            let mut term = [0.0];
            self.term.run(simd, load, &mut term);
            if term[0].is_finite() { None } else { self.term.blame(load) }
        };
        (0..operands[0] as usize).find_map(|number| match self.source {
            Source::Own(first) => blame(&self.own(simd, load, first, number, &columns)),
            Source::Keyed => {
                let stretch = [Stretch { sample: 0, terms: number..number + 1 }];
                blame(&self.keyed(simd, &stretch, &columns))
            }
        })
    }

    /// Loads term `number` of every sample.
    fn own(
        &self,
        simd: Simd,
        load: Loader,
        first: usize,
        number: usize,
        operands: &[&[f64]],
    ) -> impl Fn(Leaf, &mut [f64]) {
        move |leaf, out| match leaf {
            Leaf::Uniform(index) => {
                load(Leaf::Uniform(first + number * self.uniforms + index), out)
            }
            Leaf::Outer(index) => out.copy_from_slice(operands[3 + index]),
            Leaf::Term => fill(simd, number as f64, out),
            Leaf::Variable(_) => unreachable!("a variable is an outer value"),
        }
    }

    /// Loads the terms of `stretches`, one after another.
    fn keyed(
        &self,
        simd: Simd,
        stretches: &[Stretch],
        operands: &[&[f64]],
    ) -> impl Fn(Leaf, &mut [f64]) {
        move |leaf, out| {
            let mut rest = &mut *out;
            for &Stretch { sample, ref terms } in stretches {
                let (slots, later) = rest.split_at_mut(terms.len());
                rest = later;
                let numbered = slots.iter_mut().zip(terms.clone());
                match leaf {
                    Leaf::Uniform(index) => {
                        let key = key(operands[1][sample], operands[2][sample]);
                        for (slot, number) in numbered {
                            let steps = (number * self.uniforms + index) as u64;
                            *slot =
                                f64::from_bits(key.wrapping_add(steps.wrapping_mul(GOLDEN << 1)));
                        }
                    }
                    Leaf::Outer(index) => slots.fill(operands[3 + index][sample]),
                    Leaf::Term => numbered.for_each(|(slot, number)| *slot = number as f64),
                    Leaf::Variable(_) => unreachable!("a variable is an outer value"),
                }
            }
            if let Leaf::Uniform(_) = leaf {
                simd.run(
                    #[inline(always)]
                    || out.iter_mut().for_each(|slot| *slot = uniform(slot.to_bits())),
                );
            }
        }
    }
}

/// A state of 63 bits, above a bit that says whether to mirror. `1 - u` and `1 - v` give the same
/// state and the other bit, so antithetic variates reach the terms.
fn key(u: f64, v: f64) -> u64 {
    let folded = |u: f64| u.max(1.0 - u).to_bits();
    mix(mix(folded(u)) ^ folded(v)) << 1 | u64::from(u > 0.5)
}

#[inline(always)]
fn uniform(key: u64) -> f64 {
    let digits = (mix(key >> 1) ^ (key & 1).wrapping_neg()) >> 12 | 1;
    f64::from_bits(digits | 1.0_f64.to_bits()) - 1.0
}

/// SplitMix64's output function.
#[inline(always)]
fn mix(state: u64) -> u64 {
    let z = (state ^ state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ z >> 31
}
