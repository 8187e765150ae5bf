//! The state of a Mersenne Twister, by undoing its tempering.

use super::candidate::{Candidate, View};
use super::{Family, Identification, Sample};
use sim_rng::Generator;
use sim_rng::Jump;

/// One size of twister. Tempering is `y ^= y >> u & d; y ^= y << s & b; y ^= y << t & c; y ^= y >> l`.
struct Twister {
    name: &'static str,
    bits: u32,
    words: usize,
    shifts: [u32; 4],
    masks: [u64; 3],
    seed_multiplier: u64,
}

const NARROW: Twister = Twister {
    name: "mt19937",
    bits: 32,
    words: 624,
    shifts: [11, 7, 15, 18],
    masks: [0xffff_ffff, 0x9d2c_5680, 0xefc6_0000],
    seed_multiplier: 1_812_433_253,
};
const WIDE: Twister = Twister {
    name: "mt19937-64",
    bits: 64,
    words: 312,
    shifts: [29, 17, 37, 43],
    masks: [0x5555_5555_5555_5555, 0x71d6_7fff_eda6_0000, 0xfff7_eee0_0000_0000],
    seed_multiplier: 6_364_136_223_846_793_005,
};

pub(super) fn find(sample: &Sample<'_>) -> Option<Identification> {
    let (candidate, description) = match sample.bits() {
        32 => (NARROW.candidate(sample)?, "the Mersenne Twister MT19937"),
        64 => (WIDE.candidate(sample)?, "the 64-bit Mersenne Twister"),
        53 => {
            (doubles(sample)?, "the Mersenne Twister MT19937, two words to a value, as in Python")
        }
        _ => return None,
    };
    Some(candidate.confirm(sample, Family::Mt19937, description.into())?.with("degree", 19_937))
}

/// The `x` for which `x ^ part(x)` is `y`, where `part` shifts by at least 7 bits.
fn undo(y: u64, part: impl Fn(u64) -> u64) -> u64 {
    (0..64 / 7).fold(y, |x, _| y ^ part(x))
}

impl Twister {
    fn untemper(&self, y: u64) -> u64 {
        let ([u, s, t, l], [d, b, c]) = (self.shifts, self.masks);
        let y = undo(undo(y, |x| x >> l), |x| x << t & c);
        undo(undo(y, |x| x << s & b), |x| x >> u & d)
    }

    fn candidate(&self, sample: &Sample<'_>) -> Option<Candidate> {
        let first = sample.values.get(..self.words)?;
        let seed = first.iter().map(|&value| self.untemper(value as u64).into()).collect();
        let candidate =
            Candidate { seed, ..Candidate::from_first(sample, self.name.into(), self.words) };
        Some(self.seeded_from_one_word(&candidate, first).unwrap_or(candidate))
    }

    /// If the input starts right after the usual seeding, the seed follows from the second word
    /// of the state before it.
    fn seeded_from_one_word(&self, candidate: &Candidate, first: &[u128]) -> Option<Candidate> {
        let mut rng = candidate.build()?;
        rng.jump(1 - 2 * self.words as i64).ok()?;
        let product = self.untemper(rng.next_value()).wrapping_sub(1);
        let m = self.seed_multiplier;
        // Each round of Newton's method doubles the correct bits of the inverse.
        let inverse = (0..5).fold(m, |x, _| x.wrapping_mul(2u64.wrapping_sub(m.wrapping_mul(x))));
        let folded = product.wrapping_mul(inverse) & u64::MAX >> (64 - self.bits);
        let seed = vec![(folded ^ folded >> (self.bits - 2)).into()];
        let seeded =
            Candidate { spec: self.name.into(), seed, start: 0, view: View::Whole, ..*candidate };
        let mut rng = seeded.build()?;
        first.iter().all(|&value| rng.next_wide_value() == value).then_some(seeded)
    }
}

/// A 53-bit value holds the top 27 bits of one word and 26 of the next. Word `k`'s missing bits
/// are those for which word `k + 623` comes out right, given word `k + 396`.
fn doubles(sample: &Sample<'_>) -> Option<Candidate> {
    const SEEN: usize = 625;
    let halves = |&value: &u128| [(value >> 26 << 5) as u64, (value << 6) as u32 as u64];
    let tops: Vec<u64> = sample.values.get(..SEEN)?.iter().flat_map(halves).collect();
    let missing = |k: usize| 5 + k % 2;
    let word = |k: usize| {
        // The twisted word is known up to the bits that the other two lack.
        let twisted = |low| NARROW.untemper(tops[k + 623] ^ tops[k + 396] ^ low);
        let twists: Vec<u64> = (0..64).map(twisted).collect();
        let mut guesses = (0..1 << missing(k)).map(|low| NARROW.untemper(tops[k] | low));
        guesses.find(|&x| {
            let own = (x & 0x7fff_ffff) >> 1 ^ ((x & 1) * 0x9908_b0df);
            twists.iter().any(|&twist| twist | 1 << 30 == own | 1 << 30)
        })
    };
    let seed = (2..626).map(|k| word(k).map(Into::into)).collect::<Option<_>>()?;
    Some(Candidate {
        spec: "python".into(),
        seed,
        start: 313,
        seen: SEEN,
        free: SEEN,
        view: View::Whole,
    })
}
