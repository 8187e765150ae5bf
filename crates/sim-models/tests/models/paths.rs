use super::*;
use sim_models::sim_dist::{Distribution, Sampler};
use sim_models::{Brownian, GeometricBrownian, Grid, WalkOnSpheres, sde};

fn grid(duration: f64, steps: usize) -> Grid {
    Grid::new(duration, steps).unwrap()
}

fn call(path: Vec<f64>) -> f64 {
    (-0.05_f64).exp() * (path[path.len() - 1] - 100.0).max(0.0)
}

#[test]
fn a_path_sums_the_normal_quantiles_of_its_uniforms_whatever_its_length() {
    let normal = Distribution::normal(0.0, 1.0).unwrap();
    for steps in [1, 16, 17, 63, 64, 252, 2100] {
        let path =
            Brownian::new(2.0, 3.0).unwrap().path(5.0, grid(steps as f64, steps), &mut rng(1));
        let (path, mut uniforms) = (path.unwrap(), Draw::new(rng(1)));
        assert_eq!((path.len(), path[0]), (steps + 1, 5.0));
        for two in path.windows(2) {
            assert!(
                (two[1] - two[0] - 2.0 - 3.0 * normal.quantile(uniforms.uniform())).abs() < 1e-7
            );
        }
    }
}

#[test]
fn a_bridge_has_its_mean_its_covariance_and_kolmogorovs_crossing() {
    let (motion, grid, runs) =
        (Brownian::new(9.0, 2.0).unwrap(), grid(4.0, 4), estimator(2, 20_000));
    let bridge = |r: &mut Draw| motion.bridge(1.0, 5.0, grid, r).unwrap();
    assert_mean(&runs.run(|r| bridge(r)[1]).unwrap(), 2.0);
    let product = |b: Vec<f64>| (b[1] - 2.0) * (b[3] - 4.0);
    assert_mean(&runs.run(|r| product(bridge(r))).unwrap(), 4.0 * 1.0 * (4.0 - 3.0) / 4.0);
    let misses = |two: &[f64]| 1.0 - motion.crossing(two[0], two[1], 1.0, 6.0);
    let touches = runs.run(|r| 1.0 - bridge(r).windows(2).map(misses).product::<f64>());
    assert_mean(&touches.unwrap(), (-2.0 * 5.0 * 1.0 / 16.0_f64).exp());
}

#[test]
fn option_prices_cover_black_and_scholes_and_merton() {
    let smooth = GeometricBrownian::new(0.05, 0.2).unwrap();
    assert_mean_is_covered(10.450_583_572, 400, |r| smooth.path(100.0, grid(1.0, 3), r).map(call));
    let factor = Sampler::fast(&Distribution::lognormal(-0.1, 0.15).unwrap());
    // Two kinds of jump at half the rate are one kind.
    let jumpy = GeometricBrownian::new(0.05 + 0.084_925_686_44, 0.2).unwrap();
    let jumpy = jumpy.with_jumps(0.5, factor.clone()).unwrap().with_jumps(0.5, factor).unwrap();
    assert_mean_is_covered(12.761_288_594, 400, |r| jumpy.path(100.0, grid(1.0, 3), r).map(call));
}

#[test]
fn a_jump_to_zero_is_for_good() {
    let default = Sampler::empirical(&[0.0]).unwrap();
    let bond = GeometricBrownian::new(0.0, 0.0).unwrap().with_jumps(0.5, default).unwrap();
    let halfway = estimator(3, 5000).try_run(|r| bond.path(1.0, grid(4.0, 4), r).map(|p| p[2]));
    assert_mean(&halfway.unwrap(), (-1.0_f64).exp());
}

#[test]
fn the_schemes_converge_at_their_orders() {
    let exact = GeometricBrownian::new(0.1, 0.5).unwrap();
    let error = |is_milstein: bool, steps: usize| {
        let (a, b, grid) = (|_, x| 0.1 * x, |_, x| 0.5 * x, grid(1.0, steps));
        let scheme = |r: &mut Draw| match is_milstein {
            true => sde::milstein(a, b, |_, _| 0.5, 1.0, grid, r),
            false => sde::euler(a, b, 1.0, grid, r),
        };
        let mean = estimator(4, 1000).run(|r| {
            let (near, truth) = r.common(scheme, |r| exact.path(1.0, grid, r));
            (near.unwrap()[steps] - truth.unwrap()[steps]).abs()
        });
        mean.unwrap().value
    };
    assert_close(error(false, 8) / error(false, 128), 4.0, 0.2);
    assert_close(error(true, 8) / error(true, 128), 16.0, 0.2);
}

#[test]
fn a_system_has_the_covariance_of_its_weights_and_sees_the_time() {
    let (drift, diffusion) =
        (|t, _: &_| [2.0 * t, 0.0], |_, _: &_| [[1.0, 0.0, 2.0], [3.0, 1.0, 0.0]]);
    let end =
        |r: &mut Draw| sde::euler_system(drift, diffusion, [0.0; 2], grid(2.0, 4), r).unwrap()[4];
    // The drift is taken at the start of each step.
    assert_mean(&estimator(5, 10_000).run(|r| end(r)[0]).unwrap(), 3.0);
    assert_mean(&estimator(5, 10_000).run(|r| end(r).iter().product::<f64>()).unwrap(), 6.0);
}

#[test]
fn walks_on_spheres_cover_harmonic_functions() {
    let square = WalkOnSpheres::new(|&[x, y]| x.min(y).min(1.0 - x).min(1.0 - y), 1e-3).unwrap();
    let harmonic = |[x, y]: [f64; 2]| x.exp() * y.cos();
    let start = [0.3, 0.6];
    assert_mean_is_covered(harmonic(start), 100, |r| Ok(harmonic(square.exit(start, r)?.point)));

    let norm = |p: &[f64; 3]| p.iter().map(|x| x * x).sum::<f64>().sqrt();
    let ball = WalkOnSpheres::new(|p| 1.0 - norm(p), 1e-3).unwrap();
    let (start, runs) = ([0.5, 0.0, 0.0], estimator(6, 4000));
    let potential = |[x, y, z]: [f64; 3]| 1.0 / norm(&[x - 2.0, y, z]);
    assert_mean(
        &runs.try_run(|r| ball.exit(start, r).map(|e| potential(e.point))).unwrap(),
        1.0 / 1.5,
    );
    assert_mean(&runs.try_run(|r| ball.exit(start, r).map(|e| e.mean_time)).unwrap(), 0.25);
}

#[test]
fn faults_are_named() {
    let (r, grid) = (&mut rng(7), grid(10.0, 100));
    assert_refused(Grid::new(f64::NAN, 3), "the duration must be");
    assert_refused(GeometricBrownian::new(0.0, -0.2), "the volatility must be");
    let rocket = GeometricBrownian::new(100.0, 0.0).unwrap();
    assert_refused(rocket.path(1.0, grid, r), "explodes at time 7.1");
    assert_refused(rocket.with_jumps(1.0, Sampler::empirical(&[-0.1]).unwrap()), "least factor");
    assert_refused(sde::euler(|_, x| x * x, |_, _| 0.0, 1.0, grid, r), "explodes");
    assert_refused(
        sde::euler(|_, _| -1.0, |_, x| x.sqrt(), 0.01, grid, r),
        "the diffusion at x = -",
    );
    let system = sde::euler_system(|_, _| [f64::NAN], |_, _| [[1.0]], [2.0], grid, r);
    assert_refused(system, "the drift at x = [2.0] is NaN at time 0");

    let line = |distance: fn(&[f64; 1]) -> f64| WalkOnSpheres::new(distance, 1e-6).unwrap();
    assert_refused(line(|[x]| 1.0 - x.abs()).exit([2.0], r), "the start lies outside");
    assert_refused(line(|[x]| 3.0 * (1.0 - x.abs())).exit([0.0], r), "was too long");
    assert_refused(line(|_| f64::NAN).exit([0.0], r), "is NaN");
    assert_refused(line(|_| 1.0).exit([0.0], r), "is still 1.0 away");
    assert_refused(line(|_| f64::INFINITY).exit([0.0], r), "escapes");
}
