//! Exact linear algebra over the integers.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// An upper triangular basis, with a positive diagonal, of the lattice that `vectors` of `width`
/// span, or `None` if they do not fill that many dimensions.
pub(super) fn triangular_basis(
    vectors: impl Iterator<Item = Vec<BigInt>>,
    width: usize,
) -> Option<Vec<Vec<BigInt>>> {
    let mut basis = vec![vec![BigInt::ZERO; width]; width];
    for mut vector in vectors {
        for (i, row) in basis.iter_mut().enumerate() {
            // Euclid's algorithm on column i, carried out on whole rows.
            while !vector[i].is_zero() {
                reduce(row, &vector, i);
                std::mem::swap(row, &mut vector);
            }
            if row[i].is_negative() {
                row.iter_mut().for_each(|entry| *entry = -&*entry);
            }
        }
        // Without this, the entries above the diagonal grow with every vector.
        for i in 1..width {
            let (above, rest) = basis.split_at_mut(i);
            if !rest[0][i].is_zero() {
                above.iter_mut().for_each(|row| reduce(row, &rest[0], i));
            }
        }
    }
    (0..width).all(|i| !basis[i][i].is_zero()).then_some(basis)
}

/// Takes as many times `by` off `row` as its entry in `column` allows.
fn reduce(row: &mut [BigInt], by: &[BigInt], column: usize) {
    let times = row[column].div_floor(&by[column]);
    row.iter_mut().zip(by).for_each(|(entry, by)| *entry -= &times * by);
}

/// The solutions of `factor * x = product` modulo `m`: the least, and the step to the next.
pub(super) fn solve(factor: &BigInt, product: &BigInt, m: &BigInt) -> Option<(BigInt, BigInt)> {
    let euclid = factor.mod_floor(m).extended_gcd(m);
    let (times, rest) = product.div_mod_floor(&euclid.gcd);
    let step = m / &euclid.gcd;
    rest.is_zero().then(|| ((times * euclid.x).mod_floor(&step), step))
}
