//! How a run is cut into chunks, and how their moments are added up.
//!
//! Both are fixed for ever, because they decide every bit of a seeded result.
//! Chunks start small, so that a few slow samples still spread over threads, and
//! grow until the jump to a substream costs nothing.

use crate::stats::Moments;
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
#[derive(Clone, Debug, PartialEq)]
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

/// Appends the node that follows those in `forest`, and joins the subtrees that it completes.
pub(super) fn push(forest: &mut Vec<Node>, mut node: Node) {
    let is_left_sibling = |left: &Node, right: &Node| {
        let parent = Node { chunks: left.chunks.start..right.chunks.end, moments: left.moments };
        left.length() == right.length() && parent.is_subtree()
    };
    while let Some(mut left) = forest.pop_if(|left| is_left_sibling(left, &node)) {
        left.chunks.end = node.chunks.end;
        left.moments.merge(&node.moments);
        node = left;
    }
    forest.push(node);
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
        let mut forest = Vec::new();
        for chunk in 0..1_000_000 {
            push(&mut forest, Node { chunks: chunk..chunk + 1, moments: Moments::new() });
        }
        assert!(forest.len() < 230 && forest.iter().all(Node::is_subtree));
    }
}
