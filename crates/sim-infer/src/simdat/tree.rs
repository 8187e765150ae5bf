//! A k-d tree, to find the rows nearest to a row.

/// The rows in an order in which the middle one of every stretch splits it along one column.
#[derive(Clone, Debug)]
pub(super) struct Tree {
    points: Vec<f64>,
    dimension: usize,
    order: Vec<usize>,
}

impl Tree {
    pub fn new(columns: &[Vec<f64>], rows: usize) -> Self {
        let mut order: Vec<usize> = (0..rows).collect();
        if !columns.is_empty() {
            arrange(&mut order, columns, 0);
        }
        let points = (0..rows).flat_map(|row| columns.iter().map(move |column| column[row]));
        Self { points: points.collect(), dimension: columns.len(), order }
    }

    /// `row` and the others nearest to it, `count` in all, the nearest first.
    pub fn nearest(&self, row: usize, count: usize) -> Box<[usize]> {
        if self.dimension == 0 {
            return vec![row; count].into();
        }
        let mut found = vec![(f64::INFINITY, row); count];
        found[0].0 = 0.0;
        self.search(&self.order, 0, row, &mut found);
        found.into_iter().map(|(_, row)| row).collect()
    }

    fn point(&self, row: usize) -> &[f64] {
        &self.points[row * self.dimension..][..self.dimension]
    }

    /// Enters the rows of `stretch` in `found`, which holds squared distances in increasing order.
    fn search(&self, stretch: &[usize], axis: usize, row: usize, found: &mut [(f64, usize)]) {
        let (below, [middle, above @ ..]) = stretch.split_at(stretch.len() / 2) else { return };
        let (from, to, last) = (self.point(row), self.point(*middle), found.len() - 1);
        let (gap, next_axis) = (from[axis] - to[axis], (axis + 1) % self.dimension);
        let (near, far) = if gap < 0.0 { (below, above) } else { (above, below) };
        self.search(near, next_axis, row, found);
        if gap * gap >= found[last].0 {
            return;
        }
        let distance: f64 = from.iter().zip(to).map(|(a, b)| (a - b) * (a - b)).sum();
        if *middle != row && distance < found[last].0 {
            let place = found.partition_point(|other| other.0 <= distance);
            found.copy_within(place..last, place + 1);
            found[place] = (distance, *middle);
        }
        self.search(far, next_axis, row, found);
    }
}

/// Ties go by the row's number, so the tree does not depend on how the selection works.
fn arrange(stretch: &mut [usize], columns: &[Vec<f64>], axis: usize) {
    if stretch.len() > 1 {
        let (column, next_axis) = (&columns[axis], (axis + 1) % columns.len());
        let (below, _, above) = stretch.select_nth_unstable_by(stretch.len() / 2, |&a, &b| {
            column[a].total_cmp(&column[b]).then(a.cmp(&b))
        });
        arrange(below, columns, next_axis);
        arrange(above, columns, next_axis);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use sim_apps::sim_rng::{Generator, Pcg64};

    #[test]
    fn the_tree_finds_what_a_full_search_finds() {
        let mut rng = Pcg64::new(1);
        for (rows, dimension, levels) in [(2, 1, 1e9), (200, 1, 9.0), (200, 3, 1e9), (150, 6, 3.0)]
        {
            let mut column = |_| (0..rows).map(|_| (levels * rng.uniform()).floor()).collect();
            let columns: Vec<Vec<f64>> = (0..dimension).map(&mut column).collect();
            let (tree, count) = (Tree::new(&columns, rows), rows.min(7));
            for row in 0..rows {
                let distance = |other: usize| -> f64 {
                    columns.iter().map(|column| (column[row] - column[other]).powi(2)).sum()
                };
                let found = Vec::from_iter(tree.nearest(row, count).into_iter().map(distance));
                assert_eq!(found, crate::sorted((0..rows).map(distance).collect())[..count]);
            }
        }
    }
}
