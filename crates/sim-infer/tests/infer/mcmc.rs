use crate::{assert_free_of_threads, assert_near, assert_refused, normal, stream};
use sim_infer::mcmc::{Chains, Summary, Warning};
use sim_infer::sim_apps::Draw;

/// Autoregressive chains from minstd, each `shift` above the last, and rounded down to `1 / grid`.
fn made_up(count: u32, length: usize, [memory, shift, grid]: [f64; 3]) -> Vec<Vec<f64>> {
    let mut state = 1_u64;
    let mut chain = |number: u32| {
        let mut x = 0.0;
        Vec::from_iter((0..length).map(|_| {
            state = state * 48271 % 2147483647;
            x = memory * x + (state as f64 / 2147483647.0 - 0.5);
            let value = x + shift * f64::from(number);
            if grid > 0.0 { (value * grid).floor() } else { value }
        }))
    };
    (0..count).map(&mut chain).collect()
}

#[test]
#[rustfmt::skip]
fn diagnostics_equal_those_of_arviz() {
    // From ArviZ 0.23.4: rhat, ess, ess(method="tail") and mcse.
    for (count, length, shape, expected) in [
        (4, 500, [0.8, 0.0, 0.0], [1.0132952871790217, 222.98945160858472, 500.57820035128617, 0.031926708815610556]),
        (3, 101, [-0.6, 0.0, 0.0], [1.0229801120519815, 743.1363764158988, 299.5115802741455, 0.013298629680572263]),
        (4, 200, [0.5, 1.0, 0.0], [2.711903281348941, 4.867768459999594, 41.51152742985582, 0.5513187569199064]),
        (2, 300, [0.9, 0.0, 2.0], [1.0481472151899303, 34.14665775123225, 108.36055779739894, 0.24686030167174258]),
        (2, 4, [0.0, 0.0, 0.0], [1.3323192533041692, 7.224719895935548, 7.224719895935548, 0.1331256724260303]),
        (3, 11, [0.3, 0.0, 0.0], [1.2298878676003997, 22.206452923805845, 14.778325123152708, 0.06921779922249605]),
        (2, 13, [0.99, 0.0, 0.0], [2.160156677978271, 6.957139158088603, 11.739130434782608, 0.466474384064432]),
    ] {
        let Summary { r_hat, ess_bulk, ess_tail, std_error, .. } = Summary::of(&made_up(count, length, shape)).unwrap();
        for (value, expected) in [r_hat, ess_bulk, ess_tail, std_error].into_iter().zip(expected) {
            assert_near(value, expected, 1e-10 * expected);
        }
    }
}

fn scattered(dimension: usize) -> impl Fn(&mut Draw) -> Vec<f64> {
    move |draw| (0..dimension).map(|_| 3.0 * normal(draw)).collect()
}

#[test]
fn metropolis_finds_scales_and_correlations_by_itself() {
    let (scales, correlation) = ([1e-6, 1e6], 0.99);
    let log_density = |x: &[f64]| {
        let (a, b) = (x[0] / scales[0] - 5.0, x[1] / scales[1] - 5.0);
        -(a * a - 2.0 * correlation * a * b + b * b) / (2.0 - 2.0 * correlation * correlation)
    };
    let posterior = Chains::new(stream(1)).metropolis(scattered(2), log_density).unwrap();
    assert_eq!(posterior.warnings(), [], "{posterior}");
    assert_near(posterior.acceptance(), 0.34, 0.06);
    for (summary, scale) in posterior.summaries().iter().zip(scales) {
        assert!(summary.ess_bulk > 1500.0, "{posterior}");
        assert_near(summary.mean, 5.0 * scale, 4.0 * summary.std_error);
        assert_near(summary.sd / scale, 1.0, 0.06);
    }
}

#[test]
fn chains_that_disagree_or_stand_still_are_named() {
    let chains = Chains::new(stream(2)).count(8).warm_up(200).draws(300);
    let two_wells = |x: &[f64]| -1e4 * (x[0].abs() - 5.0).powi(2);
    let start = |draw: &mut Draw| vec![5_f64.copysign(draw.uniform() - 0.5)];
    let posterior = chains.metropolis(start, two_wells).unwrap();
    assert!(matches!(posterior.warnings()[..], [Warning::ChainsDisagree { parameter: 0, .. }]));
    assert!(posterior.to_string().contains("Warning: the chains disagree on parameter 0"));

    let sweep = |x: &mut [f64], draw: &mut Draw| x[0] = normal(draw);
    let posterior = chains.gibbs(|draw| vec![0.0, 1.0, draw.uniform()], sweep).unwrap();
    let warnings = posterior.warnings();
    assert_eq!(warnings[0], Warning::NeverMoved { parameter: 1 });
    assert!(matches!(warnings[1..], [Warning::ChainsDisagree { parameter: 2, .. }]));
}

#[test]
fn chains_are_free_of_threads_and_name_their_faults() {
    let chains = Chains::new(stream(3)).warm_up(100).draws(100);
    assert_free_of_threads(|| chains.metropolis(scattered(2), |x| -x[0].abs() - x[1].abs()));
    assert_free_of_threads(|| {
        chains.metropolis(scattered(1), |x| x[0].ln()).unwrap_err().to_string()
    });
    assert_refused(chains.metropolis(scattered(1), |x| x[0].ln()), "the log density is NaN at [-");
    assert_refused(
        chains.metropolis(scattered(1), |_| f64::NEG_INFINITY),
        "the density is 0 at all",
    );
    assert_refused(Chains::new(stream(3)).metropolis(scattered(1), |_| 0.0), "no finite integral");
    assert!(!chains.metropolis(scattered(1), |x| x[0]).unwrap().warnings().is_empty());
    assert_refused(chains.gibbs(scattered(2), |x, _| x[1] = x[1].exp()), "parameter 1 is inf at");
    assert_refused(chains.draws(3).gibbs(scattered(1), |_, _| {}), "at least 4");
}
