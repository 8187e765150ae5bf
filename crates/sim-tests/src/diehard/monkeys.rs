//! The monkey tests: how many of 2^20 words are missing from 2^21 overlapping ones.
//!
//! They are the overlapping multinomial test on empty cells, which derives their means and
//! variances, for a shorter last round too.

use super::frame::{self, Built, Counter, Reads};
use super::windows::Window;
use crate::Outcome;
use crate::cells::Score;
use crate::cells::grid::Cube;
use crate::cells::rounds::Rounds;
use crate::registry::Entry;
use sim_rng::spec::Spec;

const WORD_BITS: u32 = 20;
const ROUND: u64 = 1 << 21;
const LEAST_KEYSTROKES: u64 = 1 << 16;

pub(super) const BITSTREAM: Entry = Entry {
    name: "diehard-bitstream",
    parameters: &[],
    summary: "missing words of 20 overlapping bits",
    build: |spec| {
        let reads = Reads::Bits(32, || Box::new(Bitstream(Monkey::new(1))));
        frame::test(spec, LEAST_KEYSTROKES / 32, 20 * ROUND / 32 + 1, reads)
    },
};

pub(super) const OPSO: Entry = Entry {
    name: "diehard-opso",
    parameters: &["drop"],
    summary: "missing words of 2 overlapping letters of 10 bits",
    build: |spec| lettered(spec, 10),
};

pub(super) const OQSO: Entry = Entry {
    name: "diehard-oqso",
    parameters: &["drop"],
    summary: "missing words of 4 overlapping letters of 5 bits",
    build: |spec| lettered(spec, 5),
};

pub(super) const DNA: Entry = Entry {
    name: "diehard-dna",
    parameters: &["drop"],
    summary: "missing words of 10 overlapping letters of 2 bits",
    build: |spec| lettered(spec, 2),
};

fn lettered(spec: &Spec, bits: u32) -> Built {
    let reads = Reads::Windows(bits, |window| Box::new(Letters(window, Monkey::new(window.bits))));
    frame::test(spec, LEAST_KEYSTROKES, ROUND + u64::from(WORD_BITS / bits - 1), reads)
}

struct Monkey {
    /// The latest letters, the newest highest.
    typed: u64,
    /// How many more letters make no whole word yet.
    unfinished: usize,
    cells: Vec<u64>,
    rounds: Rounds,
}

impl Monkey {
    fn new(letter_bits: u32) -> Self {
        let cube = Cube { dim: WORD_BITS / letter_bits, bins: 1 << letter_bits, drop: 0 };
        let (unfinished, rounds) = (cube.dim as usize - 1, Rounds::new(cube, true, ROUND));
        Self { typed: 0, unfinished, cells: Vec::new(), rounds }
    }

    fn count_cells(&mut self) {
        let skipped = self.unfinished.min(self.cells.len());
        self.unfinished -= skipped;
        self.rounds.add(&self.cells[skipped..]);
    }

    fn outcomes(&self, name: &str) -> Vec<Outcome> {
        let diagnosis = "Some short patterns of bits are too common or too rare. That marks weak \
                         low bits, or a short linear recurrence.";
        let outcome = self.rounds.outcome(name, Score::Exactly(0));
        outcome.map(|outcome| outcome.with_diagnosis(diagnosis)).into_iter().collect()
    }
}

/// One letter from each word.
struct Letters(Window, Monkey);

impl Counter for Letters {
    fn add(&mut self, words: &[u32]) {
        let Self(window, monkey) = self;
        for stretch in words.chunks(1024) {
            let (window, mut typed) = (*window, monkey.typed);
            monkey.cells.resize(stretch.len(), 0);
            for (cell, &word) in monkey.cells.iter_mut().zip(stretch) {
                typed =
                    typed >> window.bits | u64::from(window.of(word)) << (WORD_BITS - window.bits);
                *cell = typed;
            }
            monkey.typed = typed;
            monkey.count_cells();
        }
    }

    fn outcomes(&self, name: &str) -> Vec<Outcome> {
        self.1.outcomes(name)
    }
}

/// Every bit is a letter, the lowest of each word first.
struct Bitstream(Monkey);

impl Counter for Bitstream {
    fn add(&mut self, words: &[u32]) {
        let monkey = &mut self.0;
        for stretch in words.chunks(32) {
            monkey.cells.resize(32 * stretch.len(), 0);
            for (cells, &word) in monkey.cells.as_chunks_mut::<32>().0.iter_mut().zip(stretch) {
                let bits = monkey.typed | u64::from(word) << WORD_BITS;
                *cells = std::array::from_fn(|i| bits >> (i + 1) & ((1 << WORD_BITS) - 1));
                monkey.typed = bits >> 32;
            }
            monkey.count_cells();
        }
    }

    fn outcomes(&self, name: &str) -> Vec<Outcome> {
        self.0.outcomes(name)
    }
}
