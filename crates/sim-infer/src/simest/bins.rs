//! Bins that hold about equally many of the data.

/// The first coordinate is cut at its quantiles, each part at those of the second, and so on.
pub(super) enum Bins {
    /// One bin, with its number.
    One(usize),
    /// A value belongs to the part after the last cut that is at most the value.
    Cut { axis: usize, cuts: Vec<f64>, parts: Vec<Bins> },
}

impl Bins {
    /// About `wanted` bins for `rows`, and how many rows each holds.
    pub fn of(rows: &mut [&[f64]], wanted: usize) -> (Self, Vec<f64>) {
        let mut counts = Vec::new();
        (Self::cut(rows, 0, rows.len() as f64 / wanted as f64, &mut counts), counts)
    }

    fn cut(rows: &mut [&[f64]], axis: usize, rows_a_bin: f64, counts: &mut Vec<f64>) -> Self {
        let (count, axes_left) = (rows.len(), rows[0].len() - axis);
        if axes_left == 0 {
            counts.push(count as f64);
            return Self::One(counts.len() - 1);
        }
        rows.sort_unstable_by(|a, b| a[axis].total_cmp(&b[axis]));
        let parts = sim_dist::elementary::pow(count as f64 / rows_a_bin, 1.0 / axes_left as f64);
        let size = count as f64 / parts.round().max(1.0);
        // Equal values stay together, and a value that fills a part gets one to itself.
        let (mut starts, mut place) = (vec![0], 0);
        for ties in rows.chunk_by(|a, b| a[axis] == b[axis]) {
            let held = (place - starts[starts.len() - 1]) as f64;
            let is_due = held + ties.len() as f64 / 2.0 >= size;
            if is_due && held >= size / 3.0 && (count - place) as f64 >= size / 3.0 {
                starts.push(place);
            }
            place += ties.len();
        }
        // Halfway, a cut also suits data that were rounded.
        let between = |&start: &usize| {
            let (below, above) = (rows[start - 1][axis], rows[start][axis]);
            below.midpoint(above).max(below.next_up())
        };
        let cuts = starts[1..].iter().map(between).collect();
        starts.push(count);
        let part =
            |ends: &[usize]| Self::cut(&mut rows[ends[0]..ends[1]], axis + 1, rows_a_bin, counts);
        Self::Cut { axis, cuts, parts: starts.windows(2).map(part).collect() }
    }

    /// The number of the bin that `row` falls in.
    pub fn find(&self, row: &[f64]) -> usize {
        match self {
            Self::One(number) => *number,
            Self::Cut { axis, cuts, parts } => {
                parts[cuts.partition_point(|&cut| cut <= row[*axis])].find(row)
            }
        }
    }
}
