//! The pieces of partial results, as they are stored.

use super::Estimator;
use super::chunks::{self, Node};
use crate::stats::{Moments, tails::Tails};
use crate::{Error, Result};
use serde::{Deserialize, Serialize};

/// Counts and the bits of doubles, as hexadecimal digits, which no reader of decimals can round.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(crate) struct Words(pub Vec<u64>);

impl Words {
    pub fn of_reals(values: impl IntoIterator<Item = f64>) -> Self {
        Self(values.into_iter().map(f64::to_bits).collect())
    }

    pub fn reals(&self) -> Vec<f64> {
        self.0.iter().copied().map(f64::from_bits).collect()
    }
}

impl From<Words> for String {
    fn from(words: Words) -> Self {
        words.0.iter().map(|word| format!("{word:016x}")).collect()
    }
}

impl TryFrom<String> for Words {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        let word = |start| u64::from_str_radix(text.get(start..start + 16)?, 16).ok();
        (0..text.len()).step_by(16).map(word).collect::<Option<_>>().map(Self).ok_or(Error::DAMAGED)
    }
}

/// The first chunk, the chunk after the last, and the moments.
pub(super) type StoredNode = (u64, u64, Words);

impl From<Node> for StoredNode {
    fn from(Node { chunks, moments }: Node) -> Self {
        (chunks.start, chunks.end, Words(moments.to_bits().into()))
    }
}

impl TryFrom<StoredNode> for Node {
    type Error = Error;

    fn try_from((start, end, words): StoredNode) -> Result<Self> {
        let moments = Moments::from_bits(words.0.try_into().or(Err(Error::DAMAGED))?);
        let node = Self { chunks: start..end, moments };
        let is_sound = start < end
            && end <= chunks::before(2 * Estimator::MAX_SAMPLES)
            && node.is_subtree()
            && moments.count() <= chunks::size(start..end, u64::MAX);
        is_sound.then_some(node).ok_or(Error::DAMAGED)
    }
}

impl From<Tails> for [Words; 2] {
    fn from(tails: Tails) -> Self {
        tails.to_lists().map(Words::of_reals)
    }
}

impl From<[Words; 2]> for Tails {
    fn from(lists: [Words; 2]) -> Self {
        Self::from_lists(&lists.map(|words| words.reals()))
    }
}
