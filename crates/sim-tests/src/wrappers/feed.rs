//! Blocks of a wrapper's own making, for the tally within it.

use crate::source::Values;
use crate::{Block, Resolution, Tally};

/// Hands values to a tally as the blocks of a source of their own.
pub(super) struct Feed {
    block: Block,
    tally: Box<dyn Tally>,
}

impl Feed {
    pub(super) fn new(resolution: Resolution, tally: Box<dyn Tally>) -> Self {
        Self { block: Block::new(resolution), tally }
    }

    /// The values lie in the range of the resolution. All lots but the last hold a multiple of
    /// [`Block::ALIGNMENT`].
    pub(super) fn push(&mut self, values: &[u64]) {
        if values.is_empty() || self.tally.is_full() {
            return;
        }
        let mut source = Values::new(values, self.block.resolution());
        self.block.advance(&mut source, values.len()).expect("a wrapper's values are in range");
        self.tally.update(&self.block);
    }

    pub(super) fn tally(&self) -> &dyn Tally {
        &*self.tally
    }
}
