use crate::Draw;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use sim_theory::lattice::{Lattice, LatticeError};

fn squared(vector: &[BigInt]) -> BigInt {
    vector.iter().map(|x| x * x).sum()
}

/// The Gram determinants of the first 1, 2, ... rows, by Bareiss's exact elimination.
fn determinants(rows: &[Vec<BigInt>]) -> Vec<BigInt> {
    let product =
        |a: &Vec<BigInt>, b: &Vec<BigInt>| a.iter().zip(b).map(|(a, b)| a * b).sum::<BigInt>();
    let mut gram: Vec<Vec<_>> =
        rows.iter().map(|a| rows.iter().map(|b| product(a, b)).collect()).collect();
    let mut found = vec![BigInt::from(1)];
    for k in 0..rows.len() {
        for i in k + 1..rows.len() {
            for j in k + 1..rows.len() {
                gram[i][j] = (&gram[i][j] * &gram[k][k] - &gram[i][k] * &gram[k][j]) / &found[k];
            }
        }
        found.push(gram[k][k].clone());
    }
    found
}

#[test]
fn reduction_keeps_the_lattice_and_levels_it_whatever_the_sizes() {
    let mut draw = Draw::new(1);
    for round in 0..120 {
        let (n, most_bits) = (2 + draw.below(9) as usize, [8, 64, 200, 1500][round % 4]);
        let mut entry = |bits: u64| BigInt::from(draw.wide(bits)) - BigInt::from(draw.wide(bits));
        let mut sizes = Draw::new(round as u64);
        let mut rows: Vec<Vec<_>> =
            (0..n).map(|_| (0..=n).map(|_| entry(1 + sizes.below(most_bits))).collect()).collect();
        let volume = determinants(&rows).pop();
        if round % 3 == 0 {
            rows.insert(
                0,
                rows[0].iter().zip(&rows[1]).map(|(a, b)| a * 1_000_003 - b * 77).collect(),
            );
        }
        let mut lattice = Lattice::new(rows).unwrap();
        lattice.bkz(round % 6, 2).unwrap();
        let found = determinants(&lattice.rows().collect::<Vec<_>>());
        assert_eq!((found.len(), found.last()), (n + 1, volume.as_ref()), "round {round}");
        // Siegel's condition: no squared height is under 0.7 of the one before.
        assert!(found.windows(3).all(|d| &d[2] * &d[0] * 10 >= &d[1] * &d[1] * 7), "round {round}");
    }
}

#[test]
fn the_shortest_vectors_of_famous_lattices_have_their_lengths() {
    // Leech's lattice, times the root of 8, from the Golay code's generator polynomial.
    let golay = |shift: usize| {
        let bit =
            move |i: usize| i == 23 || [0, 2, 4, 5, 6, 10, 11].contains(&((i + 23 - shift) % 23));
        (0..24).map(|i| 2 * i32::from(bit(i))).collect::<Vec<_>>()
    };
    let fours = |j: usize| (0..24).map(|i| 4 * (i32::from(i == 0) + i32::from(i == j))).collect();
    let odd = (0..24).map(|i| if i == 0 { -3 } else { 1 }).collect();
    let mut leech =
        Lattice::new((0..12).map(golay).chain((0..24).map(fours)).chain([odd])).unwrap();
    leech.bkz(22, 2).unwrap();
    assert_eq!(determinants(&leech.rows().collect::<Vec<_>>())[24], BigInt::from(8).pow(24));
    assert_eq!(leech.clone().shortest_vector(1000), Err(LatticeError::Budget { nodes: 1000 }));
    let shortest = leech.shortest_vector(1 << 30).unwrap();
    assert_eq!(squared(&shortest), 32.into());
    assert_eq!(
        shortest.iter().filter(|x| !x.is_zero()).map(Signed::abs).collect::<Vec<_>>(),
        [4.into(), 4.into()]
    );
}

#[test]
fn bad_shapes_are_refused() {
    assert_eq!(
        Lattice::new(Vec::<[i8; 2]>::new()).unwrap_err(),
        LatticeError::Shape { rows: 0, columns: 0 }
    );
    assert!(matches!(
        Lattice::new([vec![1], vec![1, 2]]),
        Err(LatticeError::Ragged { row: 1, .. })
    ));
    assert_eq!(Lattice::new([[0, 0]]).unwrap().shortest_vector(10), Err(LatticeError::Zero));
    assert!(Lattice::new([[1]]).unwrap().lll(f64::NAN).is_err());
}
