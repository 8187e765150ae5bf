//! From tuples of values to the numbers of their cells.

use super::parameters::{Name, invalid, within};
use crate::{Block, Resolution, Skip};
use sim_rng::simd::Simd;
use sim_rng::spec::{Spec, SpecError};

/// Values are turned into cells this many at a time, which stay in the first cache.
const STRETCH: usize = 1024;
/// Up to this many cells of any number get shares of the 64-bit words that no test can tell apart.
const EVEN_CELLS: u128 = 1 << 32;

/// A unit cube cut into equal cells. Successive values are the coordinates of a point in it.
///
/// What is left open, each test fits to the source and to the size of the sample.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Grid {
    dim: Option<u32>,
    bins: Option<u128>,
    drop: u32,
}

impl Grid {
    /// A cube of `dim` dimensions.
    pub fn new(dim: u32) -> Self {
        Self { dim: Some(dim), ..Self::default() }
    }

    /// Cuts each axis into `bins` parts.
    #[must_use]
    pub fn with_bins(self, bins: u64) -> Self {
        Self { bins: Some(bins.into()), ..self }
    }

    /// Cuts each axis into `2^bits` parts.
    #[must_use]
    pub fn with_bits(self, bits: u32) -> Self {
        Self { bins: Some(1 << bits.min(127)), ..self }
    }

    /// Ignores the highest `bits` bits of each value.
    #[must_use]
    pub fn dropping(self, bits: u32) -> Self {
        Self { drop: bits, ..self }
    }

    pub(super) fn with_usual_dim(self, dim: u32) -> Self {
        Self { dim: self.dim.or(Some(dim)), ..self }
    }

    pub(super) fn from_spec(spec: &Spec) -> Result<Self, SpecError> {
        let bits = spec.integer_in("bits", 1..=64u32)?.map(|bits| 1 << bits);
        let bins = spec.integer_in("bins", 2..=1u128 << 64)?;
        if bits.and(bins).is_some() {
            return Err(spec.invalid("bins", "give either `bins` or `bits`, not both"));
        }
        let drop = spec.integer_in("drop", 0..=63)?.unwrap_or(0);
        Ok(Self { dim: spec.integer_in("dim", 1..=64)?, bins: bits.or(bins), drop })
    }

    /// Passes on a grid of at most `2^most_bits` cells.
    pub(super) fn checked(self, test: &str, most_bits: u32) -> Result<Self, SpecError> {
        let dim = within(test, "dim", self.dim.unwrap_or(1), 1..=most_bits)?;
        let bins = within(test, "bins", self.bins.unwrap_or(2), 2..=1 << 64)?;
        within(test, "drop", self.drop, 0..=63)?;
        if bins.checked_pow(dim).is_some_and(|cells| cells <= 1 << most_bits) {
            return Ok(self);
        }
        let key = if bins.is_power_of_two() { "bits" } else { "bins" };
        let reason = format!("{bins} bins in {dim} dimensions make more than 2^{most_bits} cells");
        Err(invalid(test, key, reason))
    }

    pub(super) fn describe(self, name: Name) -> Name {
        let name = name.with_any("dim", self.dim);
        let name = match self.bins {
            Some(bins) if bins.is_power_of_two() => name.with("bits", bins.ilog2()),
            bins => name.with_any("bins", bins),
        };
        name.with_any("drop", (self.drop > 0).then_some(self.drop))
    }

    /// Settles what is open, to come near `2^wanted_bits(dim)` cells without passing it.
    pub(crate) fn fit(
        self,
        resolution: Resolution,
        wanted_bits: impl Fn(u32) -> u32,
    ) -> Result<Cube, Skip> {
        let finest = match self.drop {
            0 => resolution.count(),
            drop => 1 << resolution.bits().saturating_sub(drop),
        };
        let least = self.bins.unwrap_or(2);
        if least > finest {
            return Err(Skip::NeedsBits(self.drop + least.next_power_of_two().ilog2()));
        }
        let widest = self.bins.unwrap_or(finest);
        let fits = |dim| widest.checked_pow(dim).is_some_and(|k| k <= 1 << wanted_bits(dim));
        let least_dim = if self.bins.is_some() { 1 } else { 2 };
        let dim = self.dim.or((2..=64).take_while(|&dim| fits(dim)).last()).unwrap_or(least_dim);
        let bins = self.bins.unwrap_or(finest.min(1 << (wanted_bits(dim) / dim).max(1)));
        Ok(Cube { dim, bins, drop: self.drop })
    }
}

/// A [`Grid`] with nothing left open.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cube {
    pub dim: u32,
    pub bins: u128,
    pub drop: u32,
}

impl Cube {
    pub fn cells(self) -> u128 {
        self.bins.pow(self.dim)
    }

    pub fn describe(self, name: Name) -> Name {
        Grid { dim: Some(self.dim), bins: Some(self.bins), drop: self.drop }.describe(name)
    }

    /// How many values make that many points.
    pub fn values_for(self, points: u64, overlap: bool) -> u64 {
        let dim = u64::from(self.dim);
        if overlap { points + dim - 1 } else { points * dim }
    }
}

/// The stream of cells that a source's points fall in.
///
/// Of separate tuples, the first coordinate is the most significant digit. Of overlapping ones
/// it is the least, so that a cell modulo `bins^(dim - 1)` is its context.
#[derive(Clone, Debug)]
pub(crate) struct Points {
    cube: Cube,
    overlap: bool,
    digits: Vec<u64>,
    cells: Vec<u64>,
}

impl Points {
    pub fn new(cube: Cube, overlap: bool) -> Self {
        Self { cube, overlap, digits: Vec::new(), cells: Vec::new() }
    }

    pub fn feed(&mut self, block: &Block, visit: impl FnMut(&[u64])) {
        let (Cube { bins, drop, .. }, resolution) = (self.cube, block.resolution());
        if bins == resolution.count() {
            self.feed_digits(block.values(), |value| value, visit);
        } else if bins.is_power_of_two() {
            let (shift, mask) = (resolution.bits() - drop - bins.ilog2(), (bins - 1) as u64);
            self.feed_digits(block.top_bits(), move |value| value >> shift & mask, visit);
        } else if bins << drop > EVEN_CELLS {
            let digit = |fraction: u128| {
                let (high, low) = (fraction >> 64, u128::from(fraction as u64));
                ((high * bins + ((low * bins) >> 64)) >> 64) as u64
            };
            let digits: Vec<u64> = block.long_words().map(|word| digit(word << drop)).collect();
            self.feed_digits(&digits, |digit| digit, visit);
        } else {
            let bins = u128::from(bins as u64);
            let digit = move |word: u64| ((u128::from(word << drop) * bins) >> 64) as u64;
            self.feed_digits(block.words(), digit, visit);
        }
    }

    /// Like [`feed`](Self::feed), where `digit` gives each item's coordinate.
    pub fn feed_digits<T: Copy>(
        &mut self,
        items: &[T],
        digit: impl Fn(T) -> u64 + Copy,
        mut visit: impl FnMut(&[u64]),
    ) {
        for stretch in items.chunks(STRETCH) {
            Simd::best().run(
                #[inline(always)]
                || {
                    // A local copy cannot alias the digits, so the loop is vectorised.
                    let (kept, digit) = (self.digits.len(), digit);
                    self.digits.resize(kept + stretch.len(), 0);
                    for (slot, &item) in self.digits[kept..].iter_mut().zip(stretch) {
                        *slot = digit(item);
                    }
                    let (bins, bits) = (self.cube.bins as u64, self.cube.bins.ilog2() % 64);
                    if self.cube.bins.is_power_of_two() {
                        self.join(move |cell, digit| cell << bits | digit);
                    } else {
                        self.join(move |cell, digit| cell.wrapping_mul(bins).wrapping_add(digit));
                    }
                },
            );
            visit(&self.cells);
        }
    }

    #[inline(always)]
    fn join(&mut self, append: impl Fn(u64, u64) -> u64) {
        let (dim, len) = (self.cube.dim as usize, self.digits.len());
        let points = if self.overlap { (len + 1).saturating_sub(dim) } else { len / dim };
        self.cells.clear();
        self.cells.resize(points, 0);
        let (cells, digits) = (&mut self.cells[..], &self.digits[..]);
        match dim {
            _ if self.overlap => {
                for first in (0..dim.min(len)).rev() {
                    for (cell, &digit) in cells.iter_mut().zip(&digits[first..]) {
                        *cell = append(*cell, digit);
                    }
                }
            }
            // A constant length lets the common cases be vectorised.
            1 => join_tuples(cells, digits, 1, append),
            2 => join_tuples(cells, digits, 2, append),
            3 => join_tuples(cells, digits, 3, append),
            4 => join_tuples(cells, digits, 4, append),
            _ => join_tuples(cells, digits, dim, append),
        }
        self.digits.drain(..if self.overlap { points } else { points * dim });
    }
}

#[inline(always)]
fn join_tuples(cells: &mut [u64], digits: &[u64], dim: usize, append: impl Fn(u64, u64) -> u64) {
    for (cell, tuple) in cells.iter_mut().zip(digits.chunks_exact(dim)) {
        *cell = tuple.iter().fold(0, |cell, &digit| append(cell, digit));
    }
}
