//! The lags that lagged generators use.
//!
//! Few pairs give the full period. So where a search of every pair cannot go far, those few are
//! tried at any length.

/// A long lag r, and short lags s up to r / 2 for which x^r + x^s + 1 is primitive over GF(2): all
/// of them where 2^r - 1 is prime, from 17 to 44,497, and others that are in common use.
const ADDITIVE: &[(usize, &[usize])] = &[
    (17, &[3, 5, 6]),
    (31, &[3, 6, 7, 13]),
    (55, &[24]),
    (63, &[1, 5, 31]),
    (89, &[38]),
    (97, &[6, 12, 33, 34]),
    (100, &[37]),
    (127, &[1, 7, 15, 30, 63]),
    (250, &[103]),
    (258, &[83]),
    (378, &[107]),
    (521, &[32, 48, 158, 168]),
    (607, &[105, 147, 273]),
    (1279, &[216, 418]),
    (2281, &[715, 915, 1029]),
    (3217, &[67, 576]),
    (4423, &[271, 369, 370, 649, 1393, 1419, 2098]),
    (9689, &[84, 471, 1836, 2444, 4187]),
    (19_937, &[881, 7083, 9842]),
    (23_209, &[1530, 6619, 9739]),
    (44_497, &[8575, 21_034]),
];
/// Lags for which b^r - b^s + 1 or b^r - b^s - 1 is prime, as subtract-with-borrow needs, in one
/// of the usual bases b.
const BORROWING: &[[usize; 2]] =
    &[[5, 12], [6, 21], [10, 24], [12, 27], [24, 37], [22, 43], [8, 48], [222, 237]];

/// The short and the long lag, where the long one is below `limit`.
pub(super) fn lag_pairs(limit: usize) -> impl Iterator<Item = [usize; 2]> {
    let of = |&(long, shorts): &(usize, &'static [usize])| {
        shorts.iter().flat_map(move |&short| [[short, long], [long - short, long]])
    };
    BORROWING
        .iter()
        .copied()
        .chain(ADDITIVE.iter().flat_map(of))
        .filter(move |lags| lags[1] < limit)
}

#[cfg(test)]
mod tests {
    use sim_rng::gf2::{Modulus, Polynomial};

    #[test]
    fn the_trinomials_divide_the_polynomial_of_their_field() {
        for &(long, shorts) in super::ADDITIVE.iter().filter(|lags| lags.0 < 5000) {
            for &short in shorts {
                let modulus = Modulus::new(Polynomial::from_exponents([0, short, long])).unwrap();
                let x = Polynomial::from_exponents([1]);
                let power = (0..long).fold(x.clone(), |power, _| modulus.square(&power));
                assert_eq!(power, x, "{short} {long}");
            }
        }
    }
}
