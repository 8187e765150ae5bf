//! The search of a large tree, many nodes at a time.
//!
//! A depth-first walk spends its time on branches that no processor can predict. Here a batch of
//! nodes is expanded with almost none, and each node carries the centres of all the levels below
//! it, which one vector operation moves.

use super::enumeration::Tree;
use super::lanes::{LANES, Lanes, flat, flat_mut, nearest, one_group_at_a_time};
use sim_rng::simd::Simd;

/// Batches thin out below the tree's widest level, so they must start large.
const BATCH: usize = 256;

/// The nodes of one level that are being expanded.
struct Batch {
    /// Each node has the centres of the levels below, in whole groups of lanes.
    centres: Vec<Lanes>,
    nodes: Vec<Node>,
    /// The nodes from `first` on have been moved into `centres`, `count` of them.
    first: usize,
    count: usize,
    /// How many of `nodes` there are.
    len: usize,
}

#[derive(Clone, Copy, Default)]
struct Node {
    x: f64,
    spent: f64,
    /// Its place among the expanded nodes of the level above.
    parent: usize,
}

/// Like [`Tree::walk`], where level `k` may spend only `share[k]` of the radius.
pub(super) fn sweep(
    tree: &Tree,
    share: &[f64],
    mut radius: f64,
    nodes: &mut u64,
    mut found: impl FnMut(&[f64], f64) -> f64,
) -> bool {
    let n = tree.depth;
    let groups = n.div_ceil(LANES);
    // Row `i` is how one unit of x(i) moves the centres below.
    let mut slopes = vec![Lanes::ZERO; n * groups];
    for (i, row) in slopes.chunks_exact_mut(groups).enumerate() {
        (0..i).for_each(|j| flat_mut(row)[j] = tree.slope[j * n + i]);
    }
    let batch = |k: usize| Batch {
        centres: vec![Lanes::ZERO; k.div_ceil(LANES)],
        nodes: Vec::new(),
        first: 0,
        count: 0,
        len: 0,
    };
    let mut levels: Vec<_> = (0..=n).map(batch).collect();
    let mut x = vec![0.0; n];
    Simd::best().run(
        #[inline(always)]
        || {
            // `top` is the last coefficient that is not zero. It is positive, which skips -v.
            for top in 0..n {
                levels[top + 1].centres[..(top + 1).div_ceil(LANES)].fill(Lanes::ZERO);
                let root = &mut levels[top];
                let starts = (1..).map(f64::from).map(|x| Node {
                    x,
                    spent: x * x * tree.height[top],
                    parent: 0,
                });
                (root.first, root.count, root.len) = (0, 0, 0);
                starts
                    .take_while(|node| node.spent <= radius * share[top])
                    .take(*nodes as usize)
                    .for_each(|node| root.push(node));
                let mut k = top;
                while k <= top {
                    let (below, [here, above, ..]) = levels.split_at_mut(k) else {
                        unreachable!("there is a level above the last")
                    };
                    here.first += here.count;
                    here.count = BATCH.min(here.len - here.first);
                    let Some(left) = nodes.checked_sub(here.count as u64) else { return false };
                    *nodes = left;
                    if here.count == 0 {
                        k += 1;
                    } else if let Some(next) = below.last_mut() {
                        here.place(above, k, &slopes[k * groups..]);
                        k -= 1;
                        next.branch(here, k, tree.height[k], radius * share[k]);
                    } else {
                        for leaf in 0..levels[0].count {
                            let spent = levels[0].nodes[levels[0].first + leaf].spent;
                            levels[..=top].iter().zip(&mut x).fold(leaf, |at, (level, x)| {
                                *x = level.nodes[level.first + at].x;
                                level.nodes[level.first + at].parent
                            });
                            if spent <= radius {
                                radius = found(&x, spent);
                            }
                        }
                    }
                }
            }
            true
        },
    )
}

impl Batch {
    /// Gives each node of the batch, at level `k`, the centres of the levels below.
    #[inline(always)]
    fn place(&mut self, above: &Self, k: usize, slopes: &[Lanes]) {
        self.centres.resize(self.centres.len().max(self.count * k.div_ceil(LANES)), Lanes::ZERO);
        match k.div_ceil(LANES) {
            1 => self.place_groups(above, k, &slopes[..1]),
            2 => self.place_groups(above, k, &slopes[..2]),
            3 => self.place_groups(above, k, &slopes[..3]),
            4 => self.place_groups(above, k, &slopes[..4]),
            groups => self.place_groups(above, k, &slopes[..groups]),
        }
    }

    #[inline(always)]
    fn place_groups(&mut self, above: &Self, k: usize, slopes: &[Lanes]) {
        let (groups, stride) = (slopes.len(), (k + 1).div_ceil(LANES));
        for (node, centres) in
            self.nodes[self.first..][..self.count].iter().zip(self.centres.chunks_exact_mut(groups))
        {
            let (inherited, x) = (&above.centres[node.parent * stride..][..groups], node.x);
            for ((centre, inherited), slope) in centres.iter_mut().zip(inherited).zip(slopes) {
                *centre = inherited.minus_multiple(x, slope);
                one_group_at_a_time();
            }
        }
    }

    /// Becomes the children, at level `k`, of the batch `above`.
    #[inline(always)]
    fn branch(&mut self, above: &Self, k: usize, height: f64, limit: f64) {
        let centres = flat(&above.centres).chunks_exact((k + 1).next_multiple_of(LANES));
        let (mut len, mut has_more) = (0, false);
        let parents =
            || above.nodes[above.first..][..above.count].iter().zip(centres.clone()).enumerate();
        self.nodes.resize(self.nodes.len().max(2 * above.count), Node::default());
        let nodes = &mut self.nodes[..];
        for (parent, (node, centres)) in parents() {
            let x = nearest(centres[k]);
            let (offset, step) = ((centres[k] - x).abs(), 1.0f64.copysign(centres[k] - x));
            // The two nearest are always written, and are kept by moving on.
            for (x, offset) in [(x, offset), (x + step, 1.0 - offset)] {
                let spent = node.spent + offset * offset * height;
                nodes[len] = Node { x, spent, parent };
                len += usize::from(spent <= limit);
            }
            has_more |= node.spent + height <= limit;
        }
        (self.first, self.count, self.len) = (0, 0, len);
        if !has_more {
            return;
        }
        for (parent, (node, centres)) in
            parents().filter(|(_, (node, _))| node.spent + height <= limit)
        {
            let nearest = nearest(centres[k]);
            let step = 1.0f64.copysign(centres[k] - nearest);
            for (mut x, step) in [(nearest - step, -step), (nearest + 2.0 * step, step)] {
                let spent = |x: f64| node.spent + (x - centres[k]).powi(2) * height;
                while spent(x) <= limit {
                    self.push(Node { x, spent: spent(x), parent });
                    x += step;
                }
            }
        }
    }

    #[inline(always)]
    fn push(&mut self, node: Node) {
        match self.nodes.get_mut(self.len) {
            Some(slot) => *slot = node,
            None => self.nodes.push(node),
        }
        self.len += 1;
    }
}
