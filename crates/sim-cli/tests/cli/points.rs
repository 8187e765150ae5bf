//! `sim sample` with point sets, and with rows like a table's.

use crate::sim::{Sim, sim};

fn rows(text: &str) -> Vec<Vec<f64>> {
    text.lines().map(|line| line.split(',').map(|x| x.parse().unwrap()).collect()).collect()
}

#[test]
fn unscrambled_points_equal_scipys() {
    let sobol = [[0, 0], [4, 4], [6, 2], [2, 6], [3, 3], [7, 7], [5, 1], [1, 5]];
    let eighths = sobol.map(|point| point.map(|x| f64::from(x) / 8.0));
    assert_eq!(rows(&sim("sample sobol:dim=2 -n 8").ok()), eighths);
    // Past the first block of output.
    let last = rows(&sim("sample sobol:dim=3 -n 1000").ok()).pop().unwrap();
    assert_eq!(last, [0.1572265625, 0.9091796875, 0.0810546875]);
    let halton = rows(&sim("sample halton:dim=2 -n 4").ok());
    assert!(halton[3][0] == 0.75 && (halton[3][1] - 1.0 / 9.0).abs() < 1e-15);
}

#[test]
fn random_point_sets_follow_the_seed_and_fill_every_stratum() {
    for name in ["sobol:dim=2,scramble=yes", "halton:scramble=yes", "latin-hypercube:dim=3"] {
        let [first, second] =
            [1, 2].map(|seed| rows(&sim(&format!("sample {name} -n 512 --seed {seed}")).ok()));
        let mut strata = Vec::from_iter(first.iter().map(|point| (point[0] * 512.0) as usize));
        strata.sort_unstable();
        assert!(first != second && strata.into_iter().eq(0..512), "{name}");
    }
    assert!(sim("sample sobol -n 8 --seed 1").stderr.contains("do not depend on the seed"));
    sim("sample sobol:dim=0").refused("dim");
    sim("sample sobol -n 1e10").refused("has 4294967296 points");
    sim("sample sobel").refused("sobol");
}

#[test]
fn rows_like_a_table_keep_its_header_and_leave_out_what_is_no_measurement() {
    let sim = Sim::new();
    sim.write("t.csv", "id;\"mass, kg\";=k;kind;x\n7;1,5e9;4;a;1\n8;2,5e9;4;b;2\n9;4,5e9;4;a;3\n");
    let run = sim.run("sample --like t.csv -n 50");
    assert!(
        run.stderr.contains("3 rows") && run.stderr.contains("`id` (index) and `kind` (label)")
    );
    let (header, body) = run.stdout.split_once('\n').unwrap();
    assert_eq!(header, "\"mass, kg\",'=k,x");
    let rows = rows(body);
    assert!(
        rows.len() == 50 && rows.iter().all(|row| row[0] > 1e9 && row[1] == 4.0 && row[2] < 4.0)
    );

    sim.write("gap.csv", "1.5,2\n2.5,\n4,7\n");
    sim.run("sample --like gap.csv").refused("line 2: a value is missing");
    let copies = sim.run("sample --like gap.csv --skip-missing --neighbours 1").ok();
    assert!(copies.lines().all(|line| line == "1.5,2" || line == "4,7"), "{copies}");
    sim.run("sample --like gap.csv --skip-missing --neighbours 3").refused("from 1 to 2");
}
