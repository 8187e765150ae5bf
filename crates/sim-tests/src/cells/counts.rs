//! How many points each cell holds.

use std::collections::BTreeMap;

/// How many cells hold each number of points above one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Crowds(BTreeMap<u64, u64>);

impl Crowds {
    /// The crowds among these counts.
    pub fn of(counts: impl IntoIterator<Item = u64>) -> Self {
        let mut crowds = Self::default();
        crowds.add_each(counts);
        crowds
    }

    pub fn add(&mut self, points: u64, cells: u64) {
        if points > 1 && cells > 0 {
            *self.0.entry(points).or_default() += cells;
        }
    }

    pub fn add_each(&mut self, counts: impl IntoIterator<Item = u64>) {
        let mut small = [0; 256];
        for count in counts {
            match small.get_mut(count as usize) {
                Some(cells) if count < 256 => *cells += 1,
                _ => self.add(count, 1),
            }
        }
        (0..).zip(small).for_each(|(points, cells)| self.add(points, cells));
    }

    /// Pairs of a number of points and how many cells hold it, in rising order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (u64, u64)> {
        self.0.iter().map(|(&points, &cells)| (points, cells))
    }

    /// The points that fell in a cell that held one already.
    pub fn collisions(&self) -> u64 {
        self.iter().map(|(points, cells)| (points - 1) * cells).sum()
    }
}

/// A counter for each cell. Only its low byte is in the table, so that a million fit in cache.
#[derive(Clone, Debug)]
pub(crate) struct Counts {
    low: Vec<u8>,
    carried: BTreeMap<usize, u64>,
}

impl Counts {
    pub fn new(cells: usize) -> Self {
        Self { low: vec![0; cells], carried: BTreeMap::new() }
    }

    pub fn add(&mut self, cells: &[u64]) {
        #[cold]
        fn carry(carried: &mut BTreeMap<usize, u64>, cell: usize) {
            *carried.entry(cell).or_default() += 256;
        }
        let low = &mut self.low[..];
        for &cell in cells {
            let count = &mut low[cell as usize];
            *count = count.wrapping_add(1);
            if *count == 0 {
                carry(&mut self.carried, cell as usize);
            }
        }
    }

    pub fn clear(&mut self) {
        self.low.fill(0);
        self.carried.clear();
    }

    pub fn to_vec(&self) -> Vec<u64> {
        let mut counts: Vec<u64> = self.low.iter().map(|&count| count.into()).collect();
        self.carried.iter().for_each(|(&cell, carried)| counts[cell] += carried);
        counts
    }

    pub fn add_crowds(&self, crowds: &mut Crowds) {
        let mut cells = ByteCounts::default();
        cells.add(&self.low);
        let mut cells = cells.totals();
        for (&cell, carried) in &self.carried {
            cells[usize::from(self.low[cell])] -= 1;
            crowds.add(u64::from(self.low[cell]) + carried, 1);
        }
        (0..).zip(cells).for_each(|(points, cells)| crowds.add(points, cells));
    }

    /// Like [`add_crowds`](Self::add_crowds), with the cells taken modulo `contexts`.
    /// The points must number less than 2^32.
    pub fn add_folded_crowds(&self, contexts: usize, crowds: &mut Crowds) {
        let mut sums = vec![0u32; contexts];
        for slab in self.low.chunks(contexts) {
            sums.iter_mut().zip(slab).for_each(|(sum, &count)| *sum += u32::from(count));
        }
        self.carried.iter().for_each(|(&cell, &carried)| sums[cell % contexts] += carried as u32);
        crowds.add_each(sums.into_iter().map(u64::from));
    }
}

/// How often each byte occurs. Neighbours go to separate tables, so equal ones do not queue.
#[derive(Clone, Debug)]
pub(crate) struct ByteCounts(Box<[[u64; 256]; 4]>);

impl Default for ByteCounts {
    fn default() -> Self {
        Self(Box::new([[0; 256]; 4]))
    }
}

impl ByteCounts {
    pub fn add(&mut self, bytes: &[u8]) {
        let (tables, (eights, rest)) = (&mut *self.0, bytes.as_chunks::<8>());
        for &eight in eights {
            let word = u64::from_le_bytes(eight);
            for i in 0..8 {
                let count = &mut tables[i % 4][usize::from((word >> (8 * i)) as u8)];
                *count = count.wrapping_add(1);
            }
        }
        rest.iter().for_each(|&byte| tables[0][usize::from(byte)] += 1);
    }

    pub fn totals(&self) -> [u64; 256] {
        std::array::from_fn(|byte| self.0.iter().map(|table| table[byte]).sum())
    }
}
