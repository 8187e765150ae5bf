//! Repeatability, shards, gains, cautions and errors.

use super::{Curve, assert_close, seeded};
use sim_apps::quadrature::{Function, Method, Proposal};
use sim_apps::{Caution, Draw, Error, Estimator, Partial, bootstrap};
use sim_rng::{Generator, Lcg, Mrg32k3a};
use std::f64::consts::E;
use std::ops::ControlFlow;

fn exp(draw: &mut Draw) -> f64 {
    draw.uniform().exp()
}

/// Takes a varying number of uniforms, and has a tail heavy enough to be noted.
fn ragged(draw: &mut Draw) -> f64 {
    (0..=draw.below(3)).map(|_| 1.0 / (1.0 - draw.uniform())).sum()
}

#[test]
fn chunks_draw_from_successive_substreams() {
    let stream = Mrg32k3a::default().stream(3);
    let mut expected = Vec::new();
    for chunk in 0..40 {
        let mut substream = stream.substream(chunk);
        expected.extend((0..16 << (chunk / 16)).map(|_| substream.uniform()));
    }
    expected.truncate(1234);
    assert_eq!(Estimator::new(stream).samples(1234).collect(Draw::uniform).unwrap(), expected);
}

#[test]
fn a_short_period_is_read_in_plain_order() {
    let mut randu = Lcg::randu(1).unwrap();
    let estimator = Estimator::new(randu.clone()).samples(5000);
    let expected: Vec<f64> = (0..5000).map(|_| randu.uniform()).collect();
    assert_eq!(estimator.collect(Draw::uniform).unwrap(), expected);
    assert_eq!(estimator.shard(0, 2).unwrap_err(), Error::NoSubstreams);
    let sequential = Estimator::sequential(Mrg32k3a::default()).samples(20);
    let mut plain = Mrg32k3a::default();
    assert!(sequential.collect(Draw::uniform).unwrap().into_iter().all(|u| u == plain.uniform()));
}

/// These guard the chunks, the tree and the pilot against change. The test above
/// and the coverage tests are what show them to be right.
#[test]
fn seeded_results_never_change() {
    let estimator = Estimator::new(Mrg32k3a::default());
    let model = |r: &mut Draw| r.uniform().sqrt() * r.uniform();
    let fixed = estimator.clone().samples(5_000_000).run(model).unwrap();
    let sized = estimator.clone().width(0.002).run(model).unwrap();
    let event = estimator.clone().width(0.01).run(|r| r.uniform() < 0.2).unwrap();
    let (f, g) = (Function::new(2, |u| u[0].sqrt() * u[1]), Function::new(2, |u| u[1]));
    let proposal = Proposal::shaped_like(|x| x).unwrap();
    let methods = [
        Method::HitOrMiss { low: 0.0, high: 1.0 },
        Method::Antithetic,
        Method::Control { control: &g, mean: 0.5 },
        Method::Importance { proposal: &|u| proposal.draw(u) },
        Method::Stratified { strata: &[3, 5] },
    ];
    let reduced =
        methods.map(|m| estimator.clone().samples(30_000).integrate(&f, m).unwrap().value);
    let found = format!(
        "{} {} {} {} {} {reduced:?}",
        fixed.value, fixed.std_error, sized.samples, sized.value, event.samples
    );
    assert_eq!(
        found,
        "0.3332897282274916 0.00010538574176002968 218049 0.33298389104931647 26895 \
         [0.3335, 0.33282826831155876, 0.3337277063968056, 0.3316278111653824, 0.3341771899805778]"
    );
}

#[test]
fn threads_and_shards_change_no_bit() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(5).build().unwrap();
    for samples in [2, 17, 5000, 300_001] {
        let estimator = Estimator::new(Mrg32k3a::default()).samples(samples);
        let one = estimator.clone().threads(1).run(ragged).unwrap();
        assert_eq!(pool.install(|| estimator.run(ragged)).unwrap(), one);
        for count in [2, 7, 40] {
            let parts = (0..count).rev().map(|index| {
                let part = estimator.shard(index, count).unwrap().run(ragged).unwrap();
                serde_json::from_str(&serde_json::to_string(&part).unwrap()).unwrap()
            });
            assert_eq!(Partial::merge(parts).unwrap(), one);
        }
    }
}

#[test]
fn shards_agree_where_chunks_are_summed_in_deep_trees() {
    let estimator = seeded(1).samples(60_000_000);
    let parts =
        (0..7).map(|i| sim_apps::examples::pi_shard(estimator.shard(i, 7).unwrap()).unwrap());
    let parts: Vec<_> = parts.collect();
    assert!(parts.iter().all(|part| serde_json::to_string(part).unwrap().len() < 20_000));
    assert_eq!(
        Partial::merge(parts).unwrap(),
        sim_apps::examples::pi(&estimator).unwrap().estimate
    );
}

#[test]
fn incomplete_or_foreign_shards_are_refused() {
    let part =
        |samples, index| seeded(1).samples(samples).shard(index, 3).unwrap().run(exp).unwrap();
    let refusal = |parts: &[(u64, u64)]| {
        Partial::merge(parts.iter().map(|&(n, i)| part(n, i))).unwrap_err().to_string()
    };
    assert!(refusal(&[(9000, 0), (9000, 2)]).contains("missing"));
    assert!(refusal(&[(9000, 0), (9000, 1)]).contains("missing"));
    assert!(refusal(&[(9000, 0), (9000, 1), (9000, 2), (9000, 2)]).contains("twice"));
    assert!(refusal(&[(9000, 0), (9001, 1), (9000, 2)]).contains("different"));
    let text = serde_json::to_string(&part(9000, 0)).unwrap();
    for (sound, damaged) in
        [("\"version\":1", "\"version\":2"), ("[0,1,", "[0,2,"), ("\"cost\":1", "\"cost\":0")]
    {
        assert!(
            serde_json::from_str::<Partial>(&text.replace(sound, damaged)).is_err(),
            "{damaged}"
        );
    }
}

#[test]
fn a_width_gives_what_its_size_gives() {
    let sized = seeded(2).width(0.01).run(exp).unwrap();
    let fixed = seeded(2).samples(sized.samples).run(exp).unwrap();
    assert_eq!((sized.value, sized.interval), (fixed.value, fixed.interval));
    // (2 z sigma / width)² is 37,191.
    assert!((37_191..45_000).contains(&sized.samples), "{}", sized.samples);
    assert_eq!(sized.convergence().last().unwrap().interval, sized.interval);
}

#[test]
fn an_integrand_sees_the_draws_that_a_closure_does() {
    let estimator = seeded(3).samples(70_000);
    let closure = estimator.run(|r| r.uniform() - r.uniform() * r.uniform()).unwrap();
    let integrand = Function::new(3, |u| u[0] - u[1] * u[2]);
    assert_eq!(estimator.integrate(&integrand, Method::SampleMean).unwrap(), closure);
}

#[test]
fn measured_gains_match_theory() {
    let (f, line) = (Function::new(1, |u| u[0].exp()), Function::new(1, |u| u[0]));
    let variance = (E * E - 1.0) / 2.0 - (E - 1.0).powi(2);
    let (with_mirror, with_line) = (E - (E - 1.0).powi(2), 1.0 - (E - 1.0) / 2.0);
    let linear = |u: f64| ((1.0 + 3.0 * u).sqrt() - 1.0, (1.0 + 3.0 * u).sqrt() / 1.5);
    let cases = [
        (Method::HitOrMiss { low: 0.0, high: E }, variance / (E - 1.0)),
        (Method::Antithetic, variance / (variance + with_mirror)),
        (
            Method::Control { control: &line, mean: 0.5 },
            variance / (variance - 12.0 * with_line.powi(2)),
        ),
        // By SciPy's quad.
        (Method::Importance { proposal: &linear }, 8.9948),
        (Method::Stratified { strata: &[10] }, 91.010),
        (
            Method::Common { other: &line },
            (variance + 1.0 / 12.0) / (variance + 1.0 / 12.0 - 2.0 * with_line),
        ),
    ];
    for (method, gain) in cases {
        assert_close(
            seeded(4).samples(400_000).integrate(&f, method).unwrap().gain.unwrap(),
            gain,
            0.03,
        );
    }
}

#[test]
fn strata_cover_every_cell_once_a_sweep() {
    let cell = Function::new(3, |u| (u[0] * 7.0).floor() + 7.0 * (u[1] * 300.0).floor());
    let method = Method::Stratified { strata: &[7, 300] };
    let estimate = seeded(5).samples(80_000).integrate(&cell, method).unwrap();
    assert_eq!((estimate.value, estimate.std_error, estimate.samples), (1049.5, 0.0, 81_900));
}

#[test]
fn importance_tames_a_singularity_and_a_rare_event() {
    let cases: [(Curve, f64); 2] = [(|x| x.powf(-0.6), 2.5), (|x| (-1e6 * (1.0 - x)).exp(), 1e-6)];
    for (f, integral) in cases {
        let proposal = Proposal::shaped_like(f).unwrap();
        let method = Method::Importance { proposal: &|u| proposal.draw(u) };
        let estimate = seeded(6).samples(50_000).integrate(&Function::new(1, |u| f(u[0])), method);
        assert_close(estimate.unwrap().value, integral, 2e-3);
    }
}

#[test]
fn a_pilot_without_variance_is_not_believed() {
    let payout = |r: &mut Draw| if r.uniform() < 1e-4 { 100.0 } else { 0.0 };
    let estimate = seeded(7).width(0.004).run(payout).unwrap();
    assert!(estimate.pilot_samples > 500_000 && estimate.interval.width() <= 0.004);
    assert_close(estimate.value, 0.01, 0.4);

    let never = seeded(7).width(0.01).max_pilot(10_000).run(|_| 0.0);
    assert!(matches!(never, Err(Error::PilotSawNoVariance { samples: 7936, .. })), "{never:?}");
    let event = seeded(7).width(1e-4).run(|_| false).unwrap();
    assert!(event.interval.high > 1e-6 && event.interval.high <= 1e-4);
}

#[test]
fn infinite_variances_are_noted_and_tame_ones_are_not() {
    let cautioned = |samples, f: Curve| {
        let run = |seed| seeded(seed).samples(samples).run(|r| f(1.0 - r.uniform())).unwrap();
        (0..20).filter(|&seed| !run(seed).cautions.is_empty()).count()
    };
    let wild: [Curve; 4] =
        [|u| 1.0 / u, |u| 1e3 - 1.0 / u.sqrt(), |u| (3.0 * u).tan(), |u| 1.0 / (u * u)];
    for (i, f) in wild.into_iter().enumerate() {
        assert!(cautioned(50_000, f) >= 19, "wild {i}");
    }
    assert!(cautioned(500, |u| 1.0 / u) >= 19);
    let tame: [Curve; 5] =
        [|u| u, |u| -u.ln(), |u| (6.0 * u).floor(), |u| (u - 0.9).max(0.0), |u| u.powi(10)];
    for (i, f) in tame.into_iter().enumerate() {
        assert_eq!(cautioned(5000, f) + cautioned(30_000, f), 0, "tame {i}");
    }
}

#[test]
fn other_reasons_for_doubt_are_noted() {
    assert_eq!(seeded(8).samples(100).run(|_| 2.5).unwrap().cautions, [Caution::NoVariation]);
    assert_eq!(seeded(8).samples(10).run(exp).unwrap().cautions, [Caution::FarFromNormal]);
    let (f, line) = (Function::new(1, |u| u[0].exp()), Function::new(1, |u| u[0]));
    let wrong = Method::Control { control: &line, mean: 0.6 };
    let cautions = seeded(8).samples(10_000).integrate(&f, wrong).unwrap().cautions;
    assert!(matches!(cautions[..], [Caution::ControlMean { .. }]));
}

#[test]
fn the_berry_esseen_bound_ignores_a_shift() {
    let bound =
        |shift| seeded(9).samples(10_000).run(|r| r.uniform() + shift).unwrap().berry_esseen;
    assert_close(bound(1000.0), bound(0.0), 1e-9);
    // For a uniform, E|X - mu|³ / sigma³ is 1.299.
    assert!((1.299..1.4).contains(&(bound(0.0) * 100.0 / (2.0 * 0.4748))));
}

#[test]
fn bad_values_and_settings_are_errors() {
    let estimator = Estimator::new(Mrg32k3a::default()).samples(100_000);
    let root = Function::new(2, |u| (u[1] - 1e-4).sqrt());
    let error = estimator.integrate(&root, Method::SampleMean).unwrap_err();
    assert!(matches!(&error, Error::NotFinite { inputs, .. } if inputs[1] < 1e-4));
    let on_one_thread = estimator.clone().threads(1).integrate(&root, Method::SampleMean);
    assert_eq!(on_one_thread.unwrap_err().to_string(), error.to_string());

    let (line, low_box) = (Function::new(1, |u| u[0]), Method::HitOrMiss { low: 0.0, high: 0.9 });
    assert!(matches!(estimator.integrate(&line, low_box), Err(Error::OutOfBounds { .. })));
    assert!(matches!(estimator.run(|_| f64::INFINITY), Err(Error::NotFinite { .. })));
    for scale in [1e200, 1e-200] {
        assert!(matches!(estimator.run(|r| r.uniform() * scale), Err(Error::Scale { .. })));
    }
    assert!(estimator.run(|r| r.uniform() * 1e-100).unwrap().cautions.is_empty());
    assert!(matches!(seeded(1).width(1e-9).run(exp), Err(Error::TooManySamples { .. })));
    let wild = seeded(1).width(0.1).max_pilot(100_000).run(|r| 1.0 / (1.0 - r.uniform()));
    assert!(matches!(wild, Err(Error::InfiniteVariance { .. })), "{wild:?}");
    assert_eq!(seeded(1).run(exp), Err(Error::NoTarget));
    for bad in [seeded(1).samples(1), seeded(1).width(-1.0), seeded(1).samples(9).confidence(95.0)]
    {
        assert!(matches!(bad.run(exp), Err(Error::Parameter { .. })));
    }
}

#[test]
fn a_watcher_sees_the_size_first_and_may_stop_the_run() {
    let estimator = seeded(1).samples(Estimator::MAX_SAMPLES).watch(|progress| {
        assert_eq!((progress.done, progress.total), (0, Estimator::MAX_SAMPLES));
        ControlFlow::Break(())
    });
    assert_eq!(estimator.run(exp), Err(Error::Stopped));
}

#[test]
fn the_bootstrap_agrees_with_scipy() {
    // Proschan's intervals between failures of an aircraft's air conditioning.
    let hours = [3.0, 5.0, 7.0, 18.0, 43.0, 85.0, 91.0, 98.0, 100.0, 130.0, 230.0, 487.0];
    let mean = |data: &mut [f64]| data.iter().sum::<f64>() / data.len() as f64;
    let result = bootstrap::resample(&seeded(1).samples(200_000), &hours, mean).unwrap();
    let ends = [result.bca.low, result.bca.high, result.percentile.low, result.percentile.high];
    for (found, expected) in ends.into_iter().zip([57.0, 226.2, 46.8, 191.1]) {
        assert_close(found, expected, 0.015);
    }
    for scale in [1e200, 1e-200] {
        let scaled = bootstrap::resample(&seeded(1).samples(99), &hours.map(|x| x * scale), mean);
        assert!(matches!(scaled, Err(Error::Scale { .. })), "{scaled:?}");
    }
}

#[test]
fn a_model_that_can_fail_gives_the_same_numbers_or_its_reason() {
    let estimator = seeded(1).samples(5000);
    let below = |limit: f64| {
        estimator.try_run(|r| Some(r.uniform()).filter(|&u| u < limit).ok_or("too large"))
    };
    assert_eq!(below(1.0), estimator.run(|r| r.uniform()));
    assert_eq!(below(0.99).unwrap_err().to_string(), "too large");
}
