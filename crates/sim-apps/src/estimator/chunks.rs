//! How a run is cut into chunks, and how their moments are added up.
//!
//! Both are fixed for ever, because they decide every bit of a seeded result.
//! Chunks start small, so that a few slow samples still spread over threads, and
//! grow until the jump to a substream costs nothing.

use super::stored::StoredNode;
use crate::stats::Moments;
use crate::{Error, Result};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The size of the first chunks, and how many chunks there are of each size.
const STEP: u64 = 16;
/// Chunks from this one on have the full size, 2^20.
const GROWN: u64 = 256;

/// The number of samples before chunk `chunk`.
pub(super) fn start(chunk: u64) -> u64 {
    let doublings = chunk.min(GROWN) / STEP;
    let size = STEP << doublings;
    STEP * (size - STEP) + (chunk - STEP * doublings) * size
}

/// The number of chunks that start before sample `sample`.
pub(super) fn before(sample: u64) -> u64 {
    let doublings = u64::from((sample / (STEP * STEP) + 1).ilog2()).min(GROWN / STEP);
    STEP * doublings + (sample - start(STEP * doublings)).div_ceil(STEP << doublings)
}

/// The number of samples that `chunks` hold in a run of `samples`.
pub(super) fn size(chunks: Range<u64>, samples: u64) -> u64 {
    start(chunks.end).min(samples) - start(chunks.start).min(samples)
}

/// The length of the stage that holds `chunk`. A run's moments are summed in a
/// binary tree within each stage, and then from stage to stage. Stages lengthen
/// with the run, so they are few, and their ends trace its convergence.
pub(super) fn stage_length(chunk: u64) -> u64 {
    match chunk {
        0..64 => 1,
        64..GROWN => 4,
        _ => 1 << (chunk.ilog2() - 3),
    }
}

/// The moments of a subtree: a power of two of chunks, starting at a multiple of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "StoredNode", try_from = "StoredNode")]
pub(super) struct Node {
    pub chunks: Range<u64>,
    pub moments: Moments,
}

impl Node {
    fn length(&self) -> u64 {
        self.chunks.end - self.chunks.start
    }

    pub fn is_subtree(&self) -> bool {
        self.length().is_power_of_two()
            && self.chunks.start.is_multiple_of(self.length())
            && self.length() <= stage_length(self.chunks.start)
    }
}

/// The moments of successive chunks, in as few subtrees as they make.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Forest(pub(super) Vec<Node>);

impl Forest {
    /// Adds the chunk that follows those so far.
    pub fn push(&mut self, chunk: u64, moments: Moments) {
        self.push_node(Node { chunks: chunk..chunk + 1, moments });
    }

    /// Also joins the subtrees that `node` completes.
    fn push_node(&mut self, mut node: Node) {
        let is_left_sibling = |left: &Node, right: &Node| {
            let chunks = left.chunks.start..right.chunks.end;
            left.length() == right.length() && Node { chunks, moments: left.moments }.is_subtree()
        };
        while let Some(mut left) = self.0.pop_if(|left| is_left_sibling(left, &node)) {
            left.chunks.end = node.chunks.end;
            left.moments.merge(&node.moments);
            node = left;
        }
        self.0.push(node);
    }

    /// Takes in another shard's part, in any order. Only [`prefixes`](Self::prefixes) may follow.
    pub fn gather(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    /// The moments of ever longer beginnings of a run of `samples`, the whole last.
    pub fn prefixes(mut self, samples: u64) -> Result<Vec<Moments>> {
        self.0.sort_by_key(|node| node.chunks.start);
        let (mut whole, mut next) = (Self::default(), 0);
        for node in self.0 {
            if node.chunks.start < next {
                return Err(Error::Merge("some samples come twice"));
            }
            if node.chunks.start > next {
                break;
            }
            next = node.chunks.end;
            whole.push_node(node);
        }
        if next != before(samples) {
            return Err(Error::Merge("some samples are missing"));
        }
        let prefixes = whole.0.iter().scan(Moments::new(), |sum, node| {
            sum.merge(&node.moments);
            Some(*sum)
        });
        Ok(prefixes.collect())
    }

    /// The moments of the whole run.
    pub fn total(self, samples: u64) -> Result<Moments> {
        Ok(self.prefixes(samples)?.pop().unwrap_or_default())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chunks_double_every_sixteen_and_tile_the_run() {
        let mut total = 0;
        for chunk in 0..400 {
            assert_eq!(start(chunk), total);
            assert_eq!((before(total), before(total + 1)), (chunk, chunk + 1));
            total += 1 << (4 + chunk / 16).min(20);
        }
    }

    #[test]
    fn a_long_run_leaves_few_nodes() {
        let mut forest = Forest::default();
        for chunk in 0..1_000_000 {
            forest.push(chunk, Moments::new());
        }
        assert!(forest.0.len() < 230 && forest.0.iter().all(Node::is_subtree));
    }
}
