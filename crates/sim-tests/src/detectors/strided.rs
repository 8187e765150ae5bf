//! Linearity over GF(2) under the top bits of a congruential generator.
//!
//! Every 16,384th state of a congruential generator modulo a power of two is, in its low 33 bits,
//! a Weyl sequence plus a short cycle. The Weyl step depends on where one begins, and where it is
//! near a simple fraction, bit 32 is periodic for a long while. Every 16,384th bit of a linear
//! sequence is linear too, with the same degree. So from some beginnings the xor of the two has a
//! short recurrence, and no carry reaches the lowest bit of a sum.

use super::gf2::chance_of_degree;
use super::lanes::Lanes;
use super::planes::transpose;
use super::strongest::Strongest;
use super::{Detector, Kind, Parameter};
use crate::battery::state::{State, Walker, state};
use crate::{Block, Outcome, Skip, Tally, Test};
use sim_rng::gf2::shortest_register;

pub(super) const KIND: Kind = Kind {
    name: "strided-recurrence",
    summary: "a generator that is linear over GF(2), joined with the top bits of a congruential one",
    // Higher degrees would meet generators that `gf2-recurrence` only notes.
    parameter: Some(Parameter { key: "degree", default: 128, allowed: 32..=8192 }),
    start: |detector, setup| {
        if setup.resolution.bits() < 16 {
            return Err(Skip::NeedsBits(16));
        }
        let lanes = Lanes::new(setup.resolution, 16);
        Ok(Box::new(Strided { detector: *detector, lanes, seen: 0, rows: Vec::new() }))
    },
};

const STRIDE: u64 = 1 << 14;
/// The beginnings that are tried, in groups of 64.
const GROUPS: usize = 2;
const MIN_ROWS: usize = 64;

struct Strided {
    detector: Detector,
    lanes: Lanes,
    seen: u64,
    /// The lowest bits of the first words of each stride.
    rows: Vec<[u64; GROUPS]>,
}

state!(Strided, s: s.seen, s.rows);

impl Strided {
    /// Twice what the degree alone needs, to leave room for the congruential generator's period.
    fn wanted_rows(&self) -> usize {
        4 * self.detector.reach
    }

    fn full_rows(&self) -> usize {
        (self.seen / STRIDE) as usize
    }
}

impl Tally for Strided {
    fn update(&mut self, block: &Block) {
        let mut words = self.lanes.of(block);
        while !words.is_empty() && !self.is_full() {
            let (row, column) = (self.full_rows(), (self.seen % STRIDE) as usize);
            let (now, later) = words.split_at(words.len().min(STRIDE as usize - column));
            self.rows.resize(row + 1, [0; GROUPS]);
            for (column, word) in (column..64 * GROUPS).zip(now) {
                self.rows[row][column / 64] |= u64::from(word & 1) << (column % 64);
            }
            (self.seen, words) = (self.seen + now.len() as u64, later);
        }
    }

    fn is_full(&self) -> bool {
        self.full_rows() >= self.wanted_rows()
    }

    fn outcomes(&self) -> Vec<Outcome> {
        let len = self.full_rows().min(self.rows.len());
        if len < MIN_ROWS {
            let needs = Skip::NeedsValues(self.lanes.values_for(MIN_ROWS * STRIDE as usize));
            return vec![Outcome::skipped(self.detector.name(), needs)];
        }
        let (words, mut strongest) = (len.div_ceil(64), Strongest::default());
        for group in 0..GROUPS {
            let mut columns = vec![0; 64 * words];
            for (at, row) in self.rows[..len].iter().enumerate() {
                columns[at % 64 * words + at / 64] = row[group];
            }
            transpose(&mut columns, 64);
            for column in columns.chunks(words) {
                let degree = shortest_register(column, len).complexity();
                strongest.offer(chance_of_degree(degree, len), degree as f64, || {
                    format!(
                        "the lowest bits of {} 16,384 apart are linear over GF(2), with degree \
                         {degree}, as when a shift register or a lagged generator is joined with \
                         a congruential one: unfit where bits are used as such",
                        self.lanes.noun()
                    )
                });
            }
        }
        let meaning = "The degree of the shortest linear recurrence in every 16,384th lowest bit.";
        vec![strongest.outcome(&self.detector, meaning)]
    }

    fn values_used(&self) -> Option<u64> {
        Some(self.lanes.values_for(64 * GROUPS * self.full_rows()))
    }

    fn checkpoint(&mut self, walker: &mut Walker) {
        self.walk(walker);
    }
}
