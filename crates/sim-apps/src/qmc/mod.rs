//! Quasi-Monte Carlo: points that cover the unit cube evenly.

mod halton;
mod latin;
mod lattice;
mod points;
mod sobol;

pub use halton::Halton;
pub use latin::LatinHypercube;
pub use lattice::Lattice;
pub use points::PointSet;
pub use sobol::Sobol;

/// The most coordinates that a point may have.
pub const MAX_DIMENSION: usize = 3667;
