//! A parity of three or four bits, at unknown positions and lags, that is even too often.
//!
//! A sum differs from an xor by its carries, and a carry equals its neighbour three times in four.
//! So once each bit is replaced by its xor with the next, additions and rotations leave relations
//! over GF(2) that hold most of the time. Each bit of a window is marked with its next values.
//! The marks of a relation sometimes cancel in full, and such marks are found by sorting.

use super::bounds::Tosses;
use super::lag_pairs::lag_pairs;
use super::planes::{transpose, with_popcount};
use super::rounds::{EFFORT, Round, Rounds, Search};
use super::strongest::Strongest;
use super::{Kind, SUBTLE};
use rand_core::Rng;
use sim_rng::SplitMix64;

pub(super) const KIND: Kind = Kind {
    name: "sparse-parity",
    summary: "a biased parity of up to four bits at any positions, as lags and rotations leave",
    parameter: EFFORT,
    start: |detector, setup| Rounds::start(detector, setup, &SEARCH),
};

const SEARCH: Search = Search {
    min_bits: 1,
    sample: 1 << 17,
    meaning: "The bias of the least even parity of a few bits, in standard deviations.",
    run,
};

/// The steps of each kind of search for each unit of effort.
const STEPS_PER_MIB: f64 = 3000.0;
/// A candidate is weighed on this many words of 64 bits.
const WEIGHED: usize = 32;

/// A bit position, and a time.
type Bit = (usize, usize);

/// The sample as one sequence for each bit position of a frame of one or two words.
struct Planes {
    rows: Vec<u64>,
    /// The 64-bit words in each row.
    len: usize,
    /// Whether each bit was replaced by its xor with the next higher one.
    is_paired: bool,
}

impl Planes {
    fn new(frames: &[u64], is_paired: bool) -> Self {
        let len = frames.len() / 64;
        let mut rows = vec![0; 64 * len];
        // A few columns at a time, which stay in the cache.
        for (first, frames) in (0..).step_by(8).zip(frames[..64 * len].chunks(512)) {
            let (mut part, width) = ([0; 512], frames.len() / 64);
            for (column, frames) in frames.chunks(64).enumerate() {
                for (row, &frame) in frames.iter().enumerate() {
                    part[row * 8 + column] = if is_paired { frame ^ frame >> 1 } else { frame };
                }
            }
            transpose(&mut part, 64);
            for (row, part) in rows.chunks_exact_mut(len).zip(part.chunks(8)) {
                row[first..][..width].copy_from_slice(&part[..width]);
            }
        }
        Self { rows, len, is_paired }
    }

    /// The 64 values of a position from a time on.
    #[inline(always)]
    fn from(&self, (position, time): Bit) -> u64 {
        let at = position * self.len + time / 64;
        ((u128::from(self.rows[at + 1]) << 64 | u128::from(self.rows[at])) >> (time % 64)) as u64
    }

    /// How often the parity of `bits` is odd, in `words` times 64 steps from `later` on.
    fn parity(&self, bits: &[Bit], later: usize, words: usize) -> Tosses {
        let odd = |word: usize| {
            let of = |&(position, time): &Bit| self.from((position, time + later + 64 * word));
            u64::from(bits.iter().map(of).fold(0, |all, one| all ^ one).count_ones())
        };
        Tosses { heads: (0..words).map(odd).sum(), count: 64 * words as u64 }
    }
}

#[derive(Clone, Copy, Default)]
struct Mark {
    /// The bit's next 64 values, each against the first, so that odd parities cancel too.
    key: u64,
    /// The values after those.
    more: [u64; 3],
}

/// The bits of a window in the order of their keys' top bits, and the best parity so far.
struct Window<'a> {
    planes: &'a Planes,
    positions: &'a [usize],
    frames: usize,
    marks: Vec<Mark>,
    bits: Vec<Bit>,
    starts: Vec<u32>,
    rng: SplitMix64,
    best: (f64, Vec<Bit>),
}

impl Window<'_> {
    /// Marks the bits from a new time on, and sorts them by `sorted` bits.
    #[inline(always)]
    fn mark(&mut self, sorted: u32) {
        let room = 32 * self.planes.len - self.frames - 64 * WEIGHED.min(self.planes.len / 8);
        let (start, planes) = (self.rng.next_u64() as usize % room, self.planes);
        let key = |bit: Bit| planes.from(bit) ^ (planes.from(bit) & 1).wrapping_neg();
        let times = start..start + self.frames;
        let all =
            || self.positions.iter().flat_map(|&at| times.clone().map(move |time| (at, time)));
        let bucket = |bit: Bit| (key(bit) >> (64 - sorted)) as usize;
        self.starts.clear();
        self.starts.resize((1 << sorted) + 1, 0);
        all().for_each(|bit| self.starts[bucket(bit)] += 1);
        (1..self.starts.len()).for_each(|at| self.starts[at] += self.starts[at - 1]);
        all().for_each(|bit| {
            let at = &mut self.starts[bucket(bit)];
            *at -= 1;
            let later = |steps| planes.from((bit.0, bit.1 + steps));
            let more = [later(64), later(128), later(192)];
            (self.marks[*at as usize], self.bits[*at as usize]) =
                (Mark { key: key(bit), more }, bit);
        });
    }

    #[inline(always)]
    fn consider<const N: usize>(&mut self, members: [usize; N]) {
        let mut sum = [0u64; 3];
        for at in members {
            sum.iter_mut().zip(self.marks[at].more).for_each(|(sum, more)| *sum ^= more);
        }
        if (sum[0].count_ones() + sum[1].count_ones() + sum[2].count_ones()).abs_diff(96) >= 20 {
            self.weigh(&members);
        }
    }

    #[cold]
    fn weigh(&mut self, members: &[usize]) {
        let is_alone = |at: &&usize| members.iter().filter(|other| other == at).count() % 2 == 1;
        let mut bits: Vec<Bit> = members.iter().filter(is_alone).map(|&at| self.bits[at]).collect();
        bits.sort_unstable();
        bits.dedup();
        let size = |words| self.planes.parity(&bits, 256, words).z().abs();
        let words = WEIGHED.min(self.planes.len / 8);
        if !bits.is_empty() && size(words.min(6)) > 2.0 && size(words) > self.best.0 {
            self.best = (size(words), bits);
        }
    }

    /// Sets one bit against every other, and looks up the third.
    #[inline(always)]
    fn triples(&mut self, steps: usize) {
        let (len, mut done) = (self.marks.len(), 0);
        let sorted = len.ilog2();
        self.mark(sorted);
        while done < steps && !self.is_settled() {
            let first = self.rng.next_u64() as usize % len;
            let key = self.marks[first].key;
            for second in 0..len {
                let bucket = ((key ^ self.marks[second].key) >> (64 - sorted)) as usize;
                let (from, to) = (self.starts[bucket] as usize, self.starts[bucket + 1] as usize);
                // Each triple comes twice.
                for third in from..to.min(from + 8).min(second + 1) {
                    self.consider([first, second, third]);
                }
            }
            done += len;
        }
    }

    /// Pairs the bits within each bucket, and matches the pairs by further bits of their keys.
    #[inline(always)]
    fn quadruples(&mut self, steps: usize) {
        let len = self.marks.len();
        // About eight bits share a bucket, so there are four times as many pairs as bits.
        let (sorted, matched) = (len.ilog2() - 3, len.ilog2() + 3);
        let mut latest = vec![[0u16; 2]; 1 << matched];
        for _ in 0..steps.div_ceil(6 * len) {
            self.mark(sorted);
            latest.fill([0; 2]);
            for bucket in 0..1 << sorted {
                let from = self.starts[bucket] as usize;
                for first in from..(self.starts[bucket + 1] as usize).min(from + 24) {
                    for second in from..first {
                        let key = (self.marks[first].key ^ self.marks[second].key) << sorted;
                        let slot = &mut latest[(key >> (64 - matched)) as usize];
                        let [third, fourth] =
                            std::mem::replace(slot, [first as u16, second as u16]);
                        if third > 0 {
                            self.consider([first, second, third.into(), fourth.into()]);
                        }
                    }
                }
            }
            if self.is_settled() {
                return;
            }
        }
    }

    fn is_settled(&self) -> bool {
        self.best.0 > 7.0
    }
}

fn run(round: &Round, strongest: &mut Strongest) {
    let (width, words) = (round.lanes.width as usize, round.words);
    let per_frame = round.lanes.per_value();
    let frame =
        |words: &[u32]| words.iter().rev().fold(0, |all, &word| all << 32 | u64::from(word));
    let frames: Vec<u64> = words.chunks_exact(per_frame).map(frame).collect();
    let every: Vec<usize> = (0..width * per_frame).collect();
    let [paired, plain] = [true, false].map(|is_paired| Planes::new(&frames, is_paired));
    if round.index == 0 {
        report(&paired, at_usual_lags(&paired, every.len()), round, strongest);
    }
    let steps = round.work() * STEPS_PER_MIB;
    // The planes and positions, the number of terms, the share of the work, and the bits in the
    // window after the usual work for 1 GiB. A smaller window shows a fainter relation.
    let searches = [
        (&paired, &every[..], 3, 0.5, 4096.0),
        (&paired, &every[..], 3, 0.5, 16_384.0),
        (&paired, &every[..], 3, 5.0, 65_536.0),
        (&paired, &every[..], 4, 0.5, 1024.0),
        (&paired, &every[..], 4, 3.0, 2800.0),
        (&plain, &every[..], 3, 0.25, 8192.0),
        (&plain, &every[..], 4, 0.25, 512.0),
        (&plain, &every[..1], 4, 0.5, 2048.0),
    ];
    for (planes, positions, terms, share, at_gib) in searches {
        let boldness = [1.0, 0.5][round.index.saturating_sub(8) as usize % 2];
        let growth = (round.effort.end / 1024.0).powf(if terms == 3 { 0.55 } else { 0.33 });
        let most =
            (if terms == 3 { 1 << 19 } else { 1 << 15 } / positions.len()).min(8 * planes.len);
        let wanted = (at_gib * growth * boldness) as usize / positions.len();
        let frames = wanted.max(4).max(64 / positions.len()).min(most);
        let len = frames * positions.len();
        let mut window = Window {
            planes,
            positions,
            frames,
            marks: vec![Mark::default(); len],
            bits: vec![(0, 0); len],
            starts: Vec::new(),
            rng: SplitMix64::new(round.index),
            best: (0.0, Vec::new()),
        };
        let steps = (steps * share) as usize + 1;
        with_popcount(
            #[inline(always)]
            || if terms == 3 { window.triples(steps) } else { window.quadruples(steps) },
        );
        report(planes, window.best.1, round, strongest);
        if strongest.is_sure() {
            return;
        }
    }
}

/// The least even parity of three bits at one of the usual pairs of lags, for any two rotations.
fn at_usual_lags(planes: &Planes, positions: usize) -> Vec<Bit> {
    const WORDS: usize = 4;
    let marks = |time: usize| -> Vec<[u64; WORDS]> {
        let mark = |at| std::array::from_fn(|word| planes.from((at, time + 64 * word)));
        (0..positions).map(mark).collect()
    };
    let (oldest, mut best) = (marks(0), (0, Vec::new()));
    for [short, long] in lag_pairs((32 * planes.len).saturating_sub(64 * WORDS)) {
        let (middle, newest) = (marks(long - short), marks(long));
        with_popcount(
            #[inline(always)]
            || {
                // A few bits of the newest word are enough, since each has such a relation.
                for (a, new) in newest.iter().enumerate().skip(2).step_by(positions / 5 + 1) {
                    for (b, middle) in middle.iter().enumerate() {
                        for (c, old) in oldest.iter().enumerate() {
                            let odd =
                                |word: usize| (new[word] ^ middle[word] ^ old[word]).count_ones();
                            let size = (0..WORDS).map(odd).sum::<u32>().abs_diff(32 * WORDS as u32);
                            if size > best.0 {
                                best = (size, vec![(a, long), (b, long - short), (c, 0)]);
                            }
                        }
                    }
                }
            },
        );
    }
    best.1
}

/// Tries a parity on the end of the sample, which no window reaches.
fn report(planes: &Planes, mut bits: Vec<Bit>, round: &Round, strongest: &mut Strongest) {
    bits.sort_unstable_by_key(|&(position, time)| std::cmp::Reverse((time, position)));
    let Some(&(_, newest)) = bits.first() else { return };
    let first_word = planes.len / 2 + 5;
    let tosses = planes.parity(&bits, 64 * first_word - newest, planes.len - first_word - 1);
    strongest.offer(tosses.p_value(), tosses.z(), || {
        let name = |&(position, time): &Bit| {
            let bit = round.lanes.bit_name(position as u32);
            let which = match planes.is_paired {
                true => format!("bits {bit} and {}", bit + 1),
                false => format!("bit {bit}"),
            };
            format!("{which} at lag {}", newest - time)
        };
        format!(
            "the parity of {} is odd in {} of cases, as when words are joined by additions, xors \
             and rotations: {SUBTLE}",
            bits.iter().map(name).collect::<Vec<_>>().join(", "),
            tosses.percent()
        )
    });
}
