//! How much of a source each test of a battery is shown.

use super::pipeline::BLOCK_LEN;
use crate::report::value_bytes;
use crate::{Block, Resolution};

/// A thinned source keeps or drops this many values together.
const RUN_LEN: u64 = 8 * BLOCK_LEN;

/// The part of a source that a test is shown. It is made of whole blocks.
#[derive(Clone, Copy, Debug)]
pub(super) enum Share {
    All,
    /// This many values from the start.
    Values(u64),
    /// This many MiB from the start.
    Mib(u64),
    /// This many MiB from the start, and then one run of values in so many. What is left of an
    /// ideal source is ideal, so no law changes.
    Thinned(u64, u64),
}

impl Share {
    /// How far into the source it reaches.
    pub fn limit(self, resolution: Resolution) -> Option<u64> {
        let values = match self {
            Self::All | Self::Thinned(..) => return None,
            Self::Values(values) => values,
            Self::Mib(mib) => (mib << 20) / value_bytes(resolution),
        };
        Some(values.next_multiple_of(BLOCK_LEN))
    }

    /// Whether a block within the [`limit`](Self::limit) is part of it.
    pub fn includes(self, block: &Block) -> bool {
        let Self::Thinned(mib, one_in) = self else { return true };
        block.offset() < (mib << 20) / value_bytes(block.resolution())
            || (block.offset() / RUN_LEN + 1).is_multiple_of(one_in)
    }
}
