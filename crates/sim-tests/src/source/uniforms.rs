//! A slice of uniforms.

use super::{Extent, Grid, Source, SourceError};
use crate::Resolution;

/// A slice of numbers in `[0, 1]`, tested at the resolution that they have.
///
/// ```
/// use sim_tests::{Source, source::Uniforms};
///
/// let rounded = [0.26, 0.37, 0.57, 0.91, 0.2, 0.9, 0.94, 0.66, 0.63, 0.06];
/// assert_eq!(Uniforms::new(&rounded).resolution().count(), 100);
/// ```
#[derive(Clone, Debug)]
pub struct Uniforms<'a> {
    rest: &'a [f64],
    position: u64,
    grid: Grid,
}

impl<'a> Uniforms<'a> {
    /// Infers the resolution from the numbers. One outside `[0, 1]` is an error when it is read.
    pub fn new(uniforms: &'a [f64]) -> Self {
        Self::on(uniforms, Grid::infer(uniforms))
    }

    /// Takes the numbers to lie on a stated grid, such as [`Grid::of_bits`].
    pub fn on(uniforms: &'a [f64], grid: Grid) -> Self {
        Self { rest: uniforms, position: 0, grid }
    }

    /// The grid, which says in words how the numbers are read.
    pub fn grid(&self) -> &Grid {
        &self.grid
    }
}

impl Source for Uniforms<'_> {
    fn resolution(&self) -> Resolution {
        self.grid.resolution()
    }

    fn read(&mut self, out: &mut [u64]) -> Result<usize, SourceError> {
        let (head, rest) = self.rest.split_at(out.len().min(self.rest.len()));
        let placed = self.grid.place(head, out);
        if let Some(&value) = head.get(placed) {
            let position = self.position + placed as u64 + 1;
            return Err(SourceError::NotUniform { position, value });
        }
        self.rest = rest;
        self.position += placed as u64;
        Ok(placed)
    }

    fn extent(&self) -> Extent {
        Extent::Exactly(self.rest.len() as u64)
    }
}
