//! What all point sets share.

/// Numbered points in the unit cube, which cover it more evenly than random ones.
pub trait PointSet: Send + Sync {
    /// The number of coordinates of a point.
    fn dimension(&self) -> usize;

    /// The number of points.
    fn size(&self) -> u64;

    /// Fills `out` with whole points, one after another, from point number `first` on. The
    /// points count from 0, and each coordinate lies in `[0, 1)`.
    ///
    /// # Panics
    ///
    /// If `out` does not hold a whole number of points, or reaches past the last one.
    fn fill(&self, first: u64, out: &mut [f64]);
}

/// Panics as [`PointSet::fill`] says.
pub(super) fn check_request(set: &dyn PointSet, first: u64, out: &[f64]) {
    let (dimension, size) = (set.dimension(), set.size());
    let length = out.len();
    assert!(length.is_multiple_of(dimension), "{length} values are no points of {dimension}");
    let end = first.saturating_add((length / dimension) as u64);
    assert!(end <= size, "there are {size} points, not {end}");
}

/// The binary digits of a coordinate.
pub(super) const DIGITS: u32 = 52;

/// The coordinate with these [`DIGITS`].
#[inline(always)]
pub(super) fn coordinate(digits: u64) -> f64 {
    f64::from_bits(digits | 1.0_f64.to_bits()) - 1.0
}

/// Random [`DIGITS`], the last of them 1, so that what they shift is never 0.
pub(super) fn random_shift(rng: &mut dyn sim_rng::Generator) -> u64 {
    rng.next_u64() >> (64 - DIGITS) | 1
}

pub(super) fn check_dimension(dimension: usize) -> crate::Result<()> {
    let (holds, most) = ((1..=super::MAX_DIMENSION).contains(&dimension), super::MAX_DIMENSION);
    let allowed = format_args!("from 1 to {most}");
    crate::error::require(holds, "the dimension of a point set", dimension, allowed)
}
