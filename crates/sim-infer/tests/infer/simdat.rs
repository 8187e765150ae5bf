use crate::{assert_near, assert_refused, normal, stream};
use sim_infer::Simdat;
use sim_infer::sim_apps::stats::Moments;

fn drawn(simdat: &Simdat, count: usize) -> Vec<Vec<f64>> {
    let mut rng = stream(9);
    (0..count).map(|_| simdat.sample(&mut rng)).collect()
}

fn moments(rows: &[Vec<f64>], column: usize) -> Moments {
    Moments::of(&Vec::from_iter(rows.iter().map(|row| row[column])))
}

#[test]
fn one_neighbourhood_has_the_published_moments() {
    // The variance is (m - 1) / m² times the sum of squares, which is 50 here.
    let simdat = Simdat::new(&[0.0, 1.0, 2.0, 9.0], 1).unwrap().with_neighbours(4).unwrap();
    let seen = moments(&drawn(&simdat, 20_000), 0);
    assert_near(seen.mean(), 3.0, 0.09);
    assert_near(seen.variance(), 3.0 / 16.0 * 50.0, 0.3);
}

#[test]
fn rows_keep_clusters_constraints_and_constants_in_any_units() {
    let mut rng = stream(1);
    let mut row = |i: u32| {
        let (x, y) = (20.0 * f64::from(i % 2) + normal(&mut rng), normal(&mut rng));
        [x, 0.1, y, x + y]
    };
    let data = Vec::from_iter((0..200).flat_map(&mut row));
    let rows = drawn(&Simdat::new(&data, 4).unwrap(), 2000);
    for row in &rows {
        assert!(row[1] == 0.1 && (row[0] - 10.0).abs() > 5.0 && !data.contains(&row[2]));
        assert_near(row[0] + row[2], row[3], 1e-12);
    }
    let original = Vec::from_iter(data.chunks(4).map(<[f64]>::to_vec));
    assert_near(moments(&rows, 2).std_dev() / moments(&original, 2).std_dev(), 1.0, 0.08);

    let units = [2_f64.powi(900), 1.0, 2_f64.powi(-900), 1.0];
    let scaled = Vec::from_iter(data.iter().zip(units.iter().cycle()).map(|(x, unit)| x * unit));
    for (row, scaled) in rows.iter().zip(drawn(&Simdat::new(&scaled, 4).unwrap(), 200)) {
        assert!((0..4).all(|column| row[column] * units[column] == scaled[column]));
    }
}

#[test]
fn few_rows_work_and_faults_are_named() {
    assert_eq!(drawn(&Simdat::new(&[3.0; 6], 2).unwrap(), 1), [[3.0, 3.0]]);
    assert_near(moments(&drawn(&Simdat::new(&[1.0, 3.0], 1).unwrap(), 2000), 0).mean(), 2.0, 0.07);
    assert_refused(Simdat::new(&[1.0, 2.0], 2), "rows to resemble must be at least 2");
    assert_refused(Simdat::new(&[1.0, 2.0, 3.0, f64::NAN], 2), "value 2 of row 2 is NaN");
    assert_refused(Simdat::new(&[1.0, 2.0], 1).unwrap().with_neighbours(3), "from 1 to 2");
}
