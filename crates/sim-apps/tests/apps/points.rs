//! Point sets, against SciPy and their defining properties.

use sim_apps::qmc::{Halton, LatinHypercube, Lattice, MAX_DIMENSION, PointSet, Sobol};
use sim_rng::{Lcg, Pcg64};
use std::collections::HashSet;

fn points(set: &dyn PointSet, first: u64, count: usize) -> Vec<f64> {
    let mut points = vec![0.0; count * set.dimension()];
    set.fill(first, &mut points);
    points
}

/// Whether each box, of so many slices along the first axes, holds one of the first points.
fn fills_boxes(set: &dyn PointSet, slices: &[usize]) -> bool {
    let count = slices.iter().product();
    let cell = |point: &[f64]| -> Vec<usize> {
        point.iter().zip(slices).map(|(x, &slices)| (x * slices as f64) as usize).collect()
    };
    points(set, 0, count).chunks(set.dimension()).map(cell).collect::<HashSet<_>>().len() == count
}

#[test]
fn plain_points_are_scipys() {
    let sobol = Sobol::new(MAX_DIMENSION).unwrap();
    let point = points(&sobol, 1000, 1);
    let chosen = [0, 1, 2, 9, 99, 999, 3666].map(|axis| point[axis] * 1024.0);
    assert_eq!(chosen, [225.0, 99.0, 531.0, 71.0, 191.0, 205.0, 915.0]);
    // This point's Gray code is twenty ones, so it takes in every number of the table.
    let digits = points(&sobol, 699_050, 1).into_iter().map(|x| (x * 1_048_576.0) as u64);
    assert_eq!(digits.zip(1..).map(|(x, weight)| x * weight).sum::<u64>(), 3_554_930_372_480);

    let point = points(&Halton::new(100).unwrap(), 1000, 1);
    let expected = [0.0927734375, 0.3475080018289895, 0.00512, 0.8484322521789934];
    for (axis, expected) in [0, 1, 2, 99].into_iter().zip(expected) {
        super::assert_close(point[axis], expected, 1e-15);
    }
}

#[test]
fn points_do_not_depend_on_how_they_are_asked_for() {
    let rng = &mut Pcg64::new(1);
    for dimension in [1, 3, 20, 130] {
        let sets: [&dyn PointSet; 4] = [
            &Sobol::new(dimension).unwrap().scrambled(rng),
            &Halton::new(dimension).unwrap().scrambled(rng),
            &Lattice::new(dimension, 512).unwrap().shifted(rng),
            &LatinHypercube::new(dimension, 512, rng).unwrap(),
        ];
        for set in sets {
            let all = points(set, 0, 512);
            assert!(all.iter().all(|&x| 0.0 < x && x < 1.0));
            for (first, count) in [(0, 0), (1, 1), (5, 300), (127, 2), (256, 256), (512, 0)] {
                let part = points(set, first as u64, count);
                assert_eq!(part, all[first * dimension..][..count * dimension]);
            }
            assert!((0..512).flat_map(|i| points(set, i, 1)).eq(all));
            let last = points(set, set.size() - 200, 200);
            assert_eq!(last[199 * dimension..], points(set, set.size() - 1, 1));
        }
    }
}

#[test]
fn randomised_points_stay_balanced() {
    let rng = &mut Pcg64::new(2);
    let sobol = Sobol::new(2).unwrap().scrambled(rng);
    assert!((0..=10).all(|bits| fills_boxes(&sobol, &[1 << bits, 1 << (10 - bits)])));
    assert!(fills_boxes(&Halton::new(3).unwrap().scrambled(rng), &[8, 9, 25]));
    let latin = LatinHypercube::new(3, 100, rng).unwrap();
    assert!(fills_boxes(&latin, &[100]) && fills_boxes(&latin, &[1, 1, 100]));
    assert!(!fills_boxes(&latin, &[10, 10]));
    assert!(fills_boxes(&Lattice::new(5, 256).unwrap().shifted(rng), &[1, 1, 1, 1, 256]));
}

#[test]
fn a_lattice_has_the_best_multiplier_in_the_plane_and_a_good_one_beyond() {
    // The squared length of the shortest (h, k) with h + a k = 0 modulo 1,024.
    let shortest = |a: i64| {
        (1..40).map(|k| k * k + ((a * k + 512) % 1024 - 512).pow(2)).min().unwrap_or_default()
    };
    let chosen = Lattice::new(2, 1024).unwrap().multiplier() as i64;
    assert_eq!(Some(shortest(chosen)), (1..1024).step_by(2).map(shortest).max());

    let a = Lattice::new(20, 1 << 16).unwrap().multiplier();
    let test = sim_theory::spectral(&Lcg::new(a.into(), 1, 1 << 16).unwrap(), 2..=8).unwrap();
    assert!(test.worst().unwrap().merit().to_f64() > 0.55);
    assert!((0..=32).all(|bits| Lattice::new(1, 1 << bits).is_ok()));
}

#[test]
fn sizes_out_of_range_are_refused() {
    assert!(Sobol::new(0).is_err() && Halton::new(MAX_DIMENSION + 1).is_err());
    assert!(Lattice::new(2, 1000).is_err() && Lattice::new(2, 0).is_err());
    assert!(LatinHypercube::new(2, 1 << 40, &mut Pcg64::new(1)).is_err());
}
