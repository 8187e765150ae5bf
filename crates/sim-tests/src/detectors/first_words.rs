//! The start of a source, for the searches that need no more.

use super::is_raw;
use crate::{Block, Resolution};

/// The first values as fractions of 2^64, of which the top `bits` bits are random.
pub(super) struct FirstWords {
    pub bits: u32,
    pub values: Vec<u64>,
    /// Raw output in words of the other usual size.
    pub other: Option<Vec<u64>>,
    pub other_bits: u32,
    wanted: usize,
}

impl FirstWords {
    pub fn new(resolution: Resolution, wanted: usize) -> Self {
        let (bits, other) = (resolution.bits(), is_raw(resolution).then(Vec::new));
        let other_bits = if bits == 32 { 64 } else { 32 };
        Self { bits, values: Vec::new(), other, other_bits, wanted }
    }

    pub fn add(&mut self, block: &Block) {
        self.values.extend(block.words().iter().take(self.wanted - self.values.len()));
        let Some(other) = &mut self.other else { return };
        let room = self.wanted - other.len();
        match self.other_bits {
            64 => other.extend(block.packed().words.iter().take(room)),
            _ => other.extend(block.packed_halves().iter().take(room).map(|&w| u64::from(w) << 32)),
        }
    }

    pub fn is_full(&self) -> bool {
        [&self.values].into_iter().chain(&self.other).all(|x| x.len() == self.wanted)
    }
}
