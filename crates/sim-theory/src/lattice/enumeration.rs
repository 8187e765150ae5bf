//! The search for all lattice vectors within a radius (Schnorr and Euchner).

use super::lanes::nearest;
use super::shadow::Shadow;

/// From this depth a tree has enough nodes to be swept in batches.
const SWEPT_DEPTH: usize = 22;
/// Linear pruning, and this much more of the radius at each level.
const PRUNING_SLACK: f64 = 0.15;

/// A block of the shadow, projected away from the rows before it, and a walk through it.
#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    pub depth: usize,
    /// Squared heights, in the units of the block's first row.
    pub height: Vec<f64>,
    /// Entry `j * depth + i` is the component of row `i` along axis `j`, over height `j`.
    pub slope: Vec<f64>,
    levels: Vec<Level>,
    x: Vec<f64>,
    /// Entry `j * (depth + 1) + i` is the centre of level `j` given the levels from `i` up.
    centres: Vec<f64>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Level {
    centre: f64,
    step: f64,
    /// The squared length that the levels above have spent.
    spent: f64,
    /// The highest level that has moved since this level's centre was summed.
    stale: usize,
}

impl Tree {
    /// Takes rows `first..end` of the shadow.
    #[inline(always)]
    pub fn load(&mut self, shadow: &Shadow, first: usize, end: usize) {
        let component = |i: usize, j: usize| shadow.component(first + i, first + j, first);
        self.load_with(
            end - first,
            |i| component(i, i).powi(2),
            |i, j| component(i, j) / component(j, j),
        );
    }

    /// Takes `rank` rows, less the last ones that are too high for a vector as short as the first.
    #[inline(always)]
    pub fn load_with(
        &mut self,
        rank: usize,
        height: impl Fn(usize) -> f64,
        slope: impl Fn(usize, usize) -> f64,
    ) {
        let reach = 1.001 * height(0);
        self.depth = (0..rank).rfind(|&i| height(i) <= reach).map_or(1, |last| last + 1);
        self.height.clear();
        self.height.extend((0..self.depth).map(height));
        self.slope.resize(self.depth * self.depth, 0.0);
        for j in 0..self.depth {
            for i in j + 1..self.depth {
                self.slope[j * self.depth + i] = slope(i, j);
            }
        }
    }

    /// Like [`walk`](Self::walk), by the method that suits the tree's size.
    ///
    /// If `pruned`, it skips branches that spend their length early: it is far faster, but may miss a vector.
    #[inline(always)]
    pub fn search(
        &mut self,
        pruned: bool,
        radius: f64,
        nodes: &mut u64,
        found: impl FnMut(&[f64], f64) -> f64,
    ) -> bool {
        if self.depth < SWEPT_DEPTH {
            return self.walk(radius, nodes, found);
        }
        let linear =
            |k: usize| (PRUNING_SLACK + (self.depth - k) as f64 / self.depth as f64).min(1.0);
        let share: Vec<_> = (0..self.depth).map(|k| if pruned { linear(k) } else { 1.0 }).collect();
        super::sweep::sweep(self, &share, radius, nodes, found)
    }

    /// Calls `found` with the coefficients and squared length of each vector within `radius`
    /// (squared), one of each pair ±v. It returns the radius to go on with.
    ///
    /// Returns whether the walk ended within `nodes`, which it counts down.
    #[inline(always)]
    pub fn walk(
        &mut self,
        mut radius: f64,
        nodes: &mut u64,
        mut found: impl FnMut(&[f64], f64) -> f64,
    ) -> bool {
        let n = self.depth;
        self.levels.clear();
        self.levels.extend((0..n).map(|stale| Level { stale, ..Level::default() }));
        self.x.clear();
        self.x.resize(n, 0.0);
        self.centres.clear();
        self.centres.resize(n * (n + 1), 0.0);
        let (levels, x) = (&mut self.levels[..n], &mut self.x[..n]);
        x[0] = 1.0;
        let mut k = 0;
        loop {
            let offset = x[k] - levels[k].centre;
            let spent = levels[k].spent + offset * offset * self.height[k];
            if spent > radius {
                k += 1;
                if k == n {
                    return true;
                }
            } else if k == 0 {
                radius = found(x, spent);
            } else {
                let Some(left) = nodes.checked_sub(1) else { return false };
                *nodes = left;
                let stale = levels[k].stale;
                levels[k].stale = k;
                k -= 1;
                let sums = &mut self.centres[k * (n + 1)..][..=n];
                let slope = &self.slope[k * n..][..n];
                let mut centre = sums[stale + 1];
                for i in (k + 1..=stale).rev() {
                    centre -= x[i] * slope[i];
                    sums[i] = centre;
                }
                x[k] = nearest(centre);
                let step = 1.0f64.copysign(centre - x[k]);
                levels[k] = Level { centre, step, spent, stale: levels[k].stale.max(stale) };
                continue;
            }
            // Zigzag about the centre; but only upwards while all the levels above are zero.
            let level = &mut levels[k];
            if level.spent == 0.0 {
                x[k] += 1.0;
            } else {
                x[k] += level.step;
                level.step = -level.step - 1.0f64.copysign(level.step);
            }
        }
    }
}
