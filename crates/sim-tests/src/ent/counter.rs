//! The sums behind the figures.

use super::{Figures, Mode, outcomes};
use crate::cells::counts::ByteCounts;
use crate::{Ending, Groups, Report, Resolution};
use sim_rng::simd::Simd;

/// A stretch stays in the first cache, and its products fit in 32 bits.
const STRETCH: usize = 1 << 14;
/// Six bytes are a point, as two big-endian coordinates up to this.
pub(super) const RADIUS: u64 = (1 << 24) - 1;

/// Takes in bytes, in pieces of any length, and gives the figures of both modes.
#[derive(Clone, Debug)]
pub struct Counter {
    counts: ByteCounts,
    len: u64,
    first: u8,
    last: u8,
    /// The sum of the products of neighbouring bytes.
    products: u128,
    /// How many bytes end in a 1 where the next starts with one.
    joins: u64,
    points: Groups<u8>,
    hits: u64,
}

/// The sums over the samples of one mode.
pub(super) struct Sums {
    pub counts: Vec<u64>,
    pub samples: u64,
    pub total: u128,
    pub squares: u128,
    /// Of neighbours, without the pair of the last and the first.
    pub products: u128,
    pub first: u8,
    pub last: u8,
    pub points: u64,
    pub hits: u64,
}

impl Default for Counter {
    fn default() -> Self {
        let (counts, len, first, last, products, joins, hits) = Default::default();
        Self { counts, len, first, last, products, joins, points: Groups::new(6), hits }
    }
}

impl Counter {
    /// Takes in the next bytes.
    pub fn update(&mut self, bytes: &[u8]) {
        for stretch in bytes.chunks(STRETCH) {
            if self.len == 0 {
                self.first = stretch[0];
            }
            for (products, joins) in [neighbours(&[self.last, stretch[0]]), neighbours(stretch)] {
                self.products += u128::from(products);
                self.joins += u64::from(joins);
            }
            self.counts.add(stretch);
            self.points.feed_runs(stretch, |run| self.hits += hits(run));
            self.last = stretch[stretch.len() - 1];
            self.len += stretch.len() as u64;
        }
    }

    /// How often each sample came, by its value: 256 counts, or 2 for bits.
    pub fn counts(&self, mode: Mode) -> Vec<u64> {
        self.sums(mode).counts
    }

    /// The figures so far, or `None` before the first byte.
    pub fn figures(&self, mode: Mode) -> Option<Figures> {
        (self.len > 0).then(|| Figures::of(mode, &self.sums(mode)))
    }

    /// What the test `ent` reports on a source of just these bytes.
    pub fn report(&self, mode: Mode) -> Report {
        Report::new(Resolution::of_bits(8), self.len, outcomes::of(self, mode, 8))
            .ended(Ending::SourceEnded)
    }

    pub(super) fn sums(&self, mode: Mode) -> Sums {
        let counts = self.counts.totals();
        let sum = |term: fn(u32) -> u32| -> u128 {
            (0..).zip(counts).map(|(byte, count)| u128::from(term(byte)) * u128::from(count)).sum()
        };
        let bytes = Sums {
            counts: counts.to_vec(),
            samples: self.len,
            total: sum(|byte| byte),
            squares: sum(|byte| byte * byte),
            products: self.products,
            first: self.first,
            last: self.last,
            points: self.len / 6,
            hits: self.hits,
        };
        let ones = sum(u32::count_ones);
        match mode {
            Mode::Bytes => bytes,
            Mode::Bits => Sums {
                counts: vec![8 * self.len - ones as u64, ones as u64],
                samples: 8 * self.len,
                total: ones,
                squares: ones,
                products: sum(|byte| (byte & byte >> 1).count_ones()) + u128::from(self.joins),
                first: self.first >> 7,
                last: self.last & 1,
                ..bytes
            },
        }
    }
}

fn neighbours(bytes: &[u8]) -> (u32, u32) {
    Simd::best().run(
        #[inline(always)]
        || {
            let (mut products, mut joins) = (0u32, 0u16);
            for (&a, &b) in bytes.iter().zip(&bytes[1..]) {
                products = products.wrapping_add(u32::from(a) * u32::from(b));
                joins = joins.wrapping_add(u16::from(a & b >> 7));
            }
            (products, joins.into())
        },
    )
}

/// Each point is read as one word, with two bytes of the next. The last has none to read.
fn hits(points: &[u8]) -> u64 {
    let inside = |bytes: [u8; 8]| {
        let word = u64::from_be_bytes(bytes);
        let (x, y) = (word >> 40, word >> 16 & RADIUS);
        u64::from((x * x).wrapping_add(y * y) <= RADIUS * RADIUS)
    };
    let (mut rest, mut hits) = (points, 0u64);
    while let Some(&bytes) = rest.first_chunk() {
        (rest, hits) = (&rest[6..], hits.wrapping_add(inside(bytes)));
    }
    match *rest {
        [a, b, c, d, e, f] => hits + inside([a, b, c, d, e, f, 0, 0]),
        _ => hits,
    }
}
