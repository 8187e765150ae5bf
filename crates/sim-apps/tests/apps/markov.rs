//! Chains that other programs have got wrong, and random ones against brute force.

use super::assert_close;
use sim_apps::markov::{Chain, Error, Fit, Stepping};
use sim_apps::stats::Confidence;
use sim_rng::{Generator, Pcg64};
use sim_tests::laws::Pearson;

/// A chain with `degree` random edges from each state, and with `ring` one to the next.
fn random_chain(rng: &mut Pcg64, states: usize, degree: usize, ring: bool) -> Chain {
    let mut edges = std::collections::BTreeMap::new();
    for from in 0..states {
        let targets: Vec<_> =
            (0..degree).map(|_| (rng.uniform() * states as f64) as usize).collect();
        for to in targets.into_iter().chain(ring.then_some((from + 1) % states)) {
            edges.insert((from, to), 0.1 + rng.uniform());
        }
    }
    Chain::from_weights(states, edges.into_iter().map(|((from, to), w)| (from, to, w))).unwrap()
}

fn point_mass(states: usize, state: usize) -> Vec<f64> {
    (0..states).map(|s| f64::from(s == state)).collect()
}

fn walk_on_a_line(states: usize, up: f64) -> Chain {
    let steps =
        (0..states).flat_map(|k| [(k, (k + 1).min(states - 1), up), (k, k.max(1) - 1, 1.0 - up)]);
    Chain::from_edges(states, steps).unwrap()
}

#[test]
fn a_reducible_periodic_chain_has_a_law_for_each_closed_class() {
    let chain = Chain::from_rows(&[
        [0.25, 0.25, 0.0, 0.0, 0.5],
        [0.0, 0.0, 0.25, 0.75, 0.0],
        [0.0, 1.0, 0.0, 0.0, 0.0],
        [0.0, 1.0, 0.0, 0.0, 0.0],
        [0.0, 0.0, 0.0, 0.0, 1.0],
    ])
    .unwrap();
    let classes = chain.classes();
    let found: Vec<_> = classes.iter().map(|c| (c.states, c.is_closed, c.period)).collect();
    assert_eq!(
        found,
        [(&[1, 2, 3][..], true, Some(2)), (&[4], true, Some(1)), (&[0], false, Some(1))]
    );
    assert_eq!(classes.stationary(0).unwrap(), [0.5, 0.125, 0.375]);
    assert_eq!(classes.stationary(1).unwrap(), [1.0]);
    assert_eq!(classes.stationary(2), Err(Error::NotClosed(2)));
    let ends = classes.absorption().unwrap();
    assert_eq!(
        (ends.probabilities, ends.mean_steps),
        (vec![vec![1.0 / 3.0], vec![2.0 / 3.0]], vec![4.0 / 3.0])
    );
    let hitting = chain.hitting(&[2]).unwrap();
    assert_eq!(hitting.probabilities, [1.0 / 3.0, 1.0, 1.0, 1.0, 0.0]);
    assert_eq!(hitting.mean_steps, [f64::INFINITY, 7.0, 0.0, 8.0, f64::INFINITY]);
    assert_eq!(chain.law_after(&point_mass(5, 2), 10_u64.pow(18) + 1).unwrap(), point_mass(5, 1));
}

#[test]
fn nearly_decoupled_chains_keep_every_digit() {
    for rate in [1e-15, 1e-300] {
        let chain =
            Chain::from_rows(&[[1.0 - rate, rate], [3.0 * rate, 1.0 - 3.0 * rate]]).unwrap();
        assert_close(chain.classes().stationary(0).unwrap()[0], 0.75, 1e-15);
        assert_close(chain.hitting(&[1]).unwrap().mean_steps[0], 1.0 / rate, 1e-15);
    }
    // Two full blocks of 100 states, and one faint edge each way.
    let blocks = (0..200).flat_map(|i| (0..100).map(move |j| (i, i / 100 * 100 + j, 0.01)));
    let chain = Chain::from_edges(200, blocks.chain([(7, 150, 1e-15), (199, 3, 4e-15)])).unwrap();
    assert!(chain.renormalised().is_none());
    for (state, p) in chain.classes().stationary(0).unwrap().into_iter().enumerate() {
        assert_close(p, if state < 100 { 0.008 } else { 0.002 }, 1e-13);
    }
}

#[test]
fn a_long_queue_neither_overflows_nor_loses_its_small_probabilities() {
    for up in [0.25, 0.75] {
        let mut law = walk_on_a_line(30_000, up).classes().stationary(0).unwrap();
        if up > 0.5 {
            law.reverse();
        }
        for k in [0, 1, 500] {
            assert_close(law[k], 2.0 / 3.0 * 3.0_f64.powi(-(k as i32)), 1e-12);
        }
    }
    let steps = walk_on_a_line(30_000, 0.5).hitting(&[29_999]).unwrap().mean_steps;
    assert_close(steps[0], 29_999.0 * 30_000.0, 1e-10);
}

#[test]
fn classes_and_periods_agree_with_brute_force() {
    let mut rng = Pcg64::new(1);
    for trial in 0..400 {
        let n = 1 + trial % 9;
        let chain = random_chain(&mut rng, n, 1 + trial % 2, false);
        let after = |from, steps| chain.law_after(&point_mass(n, from), steps as u64).unwrap();
        let laws: Vec<Vec<_>> =
            (0..n).map(|i| (0..=3 * n).map(|k| after(i, k)).collect()).collect();
        let leads = |i: usize, j: usize| laws[i].iter().any(|law| law[j] > 0.0);
        let classes = chain.classes();
        for (i, laws) in laws.iter().enumerate() {
            let class = classes.iter().nth(classes.class_of(i)).unwrap();
            assert!((0..n).all(|j| class.states.contains(&j) == (leads(i, j) && leads(j, i))));
            assert_eq!(class.is_closed, (0..n).all(|j| !leads(i, j) || leads(j, i)));
            let returns: Vec<_> = (1..=3 * n).filter(|&k| laws[k][i] > 0.0).collect();
            let divides = |d: &usize| !returns.is_empty() && returns.iter().all(|k| k % d == 0);
            assert_eq!(class.period, (1..=n).rev().find(divides));
        }
    }
}

#[test]
fn every_solver_satisfies_the_equations() {
    // Sparse throughout, sparse with a dense core, dense, and too tangled for either.
    let mut rng = Pcg64::new(2);
    for (states, degree) in [(40, 2), (900, 2), (150, 60), (30_000, 6)] {
        let chain = random_chain(&mut rng, states, degree, true);
        let law = chain.classes().stationary(0).unwrap();
        assert_close(law.iter().sum(), 1.0, 1e-12);
        for (after, before) in chain.law_after(&law, 1).unwrap().into_iter().zip(&law) {
            assert_close(after, *before, 1e-9);
        }
        if states < 1000 {
            // Kac: the mean return time is the reciprocal of the stationary probability.
            let steps = chain.hitting(&[5]).unwrap().mean_steps;
            assert_close(
                1.0 + chain.row(5).map(|(to, p)| p * steps[to]).sum::<f64>(),
                1.0 / law[5],
                1e-12,
            );
        }
    }
}

#[test]
fn absorption_agrees_with_a_high_power() {
    let mut rng = Pcg64::new(3);
    for (states, degree) in [(12, 2), (100, 2), (100, 30)] {
        let inner = random_chain(&mut rng, states, degree, true);
        let edges = (3..states).flat_map(|from| inner.row(from).map(move |(to, p)| (from, to, p)));
        let chain = Chain::from_edges(states, edges.chain((0..3).map(|k| (k, k, 1.0)))).unwrap();
        let ends = chain.classes().absorption().unwrap();
        let limit = chain.law_after(&point_mass(states, 7), 1 << 30).unwrap();
        for (class, &chance) in limit[..3].iter().enumerate() {
            assert_close(ends.probabilities[class][7 - 3], chance, 1e-11);
            assert_close(chain.hitting(&[class]).unwrap().probabilities[7], chance, 1e-11);
        }
    }
}

#[test]
fn n_step_laws_follow_the_closed_form() {
    let chain = Chain::from_rows(&[[0.999, 0.001], [0.003, 0.997]]).unwrap();
    for steps in [0, 1, 2, 77, 1000] {
        let law = chain.law_after(&[1.0, 0.0], steps).unwrap();
        assert_close(law[0], 0.75 + 0.25 * 0.996_f64.powi(steps as i32), 1e-12);
    }
    assert!(matches!(chain.law_after(&[0.5, 0.4], 1), Err(Error::InitialLaw(_))));
    assert_eq!(chain.law_after(&[1.5, -0.5], 1), Err(Error::InitialEntry(-0.5)));
}

#[test]
fn rounded_rows_are_rescaled_and_wrong_ones_named() {
    let with_row = |row: &[f64]| {
        let others = (1..row.len()).map(|state| (state, 0, 1.0));
        Chain::from_edges(
            row.len(),
            others.chain(row.iter().enumerate().map(|(to, &p)| (0, to, p))),
        )
    };
    let rounded: [&[f64]; 5] =
        [&[0.33; 3], &[0.166; 6], &[0.17; 6], &[0.6667, 0.3334], &[0.1_f32 as f64, 0.9_f32 as f64]];
    for row in rounded {
        let chain = with_row(row).unwrap();
        assert_eq!(chain.renormalised().map(|r| (r.rows, r.worst_state)), Some((1, 0)), "{row:?}");
        assert_close(chain.row(0).map(|(_, p)| p).sum(), 1.0, 1e-15);
    }
    assert!(with_row(&[1.0 / 3.0; 3]).unwrap().renormalised().is_none());
    let wrong: [&[f64]; 6] =
        [&[0.5, 0.4], &[0.3; 3], &[0.51, 0.51], &[0.1234, 0.8712], &[0.0, 0.0], &[50.0, 50.0]];
    for row in wrong {
        assert!(matches!(with_row(row), Err(Error::RowSum { state: 0, .. })), "{row:?}");
    }
    assert!(matches!(with_row(&[1.1, -0.1]), Err(Error::Entry { from: 0, to: 1, .. })));
    let transposed = Chain::from_rows(&[[0.9, 0.5], [0.1, 0.5]]);
    assert!(matches!(transposed, Err(Error::Transposed { state: 0, .. })));
    assert_eq!(Chain::from_edges(1, [(0, 0, 0.5); 2]), Err(Error::Repeated { from: 0, to: 0 }));
}

#[test]
fn inversion_takes_the_first_state_whose_sum_passes_the_uniform() {
    let chain = Chain::from_rows(&[[0.25, 0.0, 0.75]; 3]).unwrap();
    let walker = chain.walker(Stepping::Inversion);
    assert_eq!([0.0, 0.249, 0.25, 0.999, 1.0].map(|u| walker.step(1, u)), [0, 0, 2, 2, 2]);
    let mut uniforms = Pcg64::new(4);
    let mut by_hand = vec![usize::from(uniforms.uniform() >= 0.5)];
    by_hand.extend((0..50).map(|_| if uniforms.uniform() < 0.25 { 0 } else { 2 }));
    assert_eq!(walker.path(&mut Pcg64::new(4), &[0.5, 0.5, 0.0], 50).unwrap(), by_hand);
}

#[test]
fn a_fit_recovers_the_chain_that_either_walker_follows() {
    let mut rng = Pcg64::new(5);
    let chain = random_chain(&mut rng, 12, 5, true);
    for stepping in [Stepping::Alias, Stepping::Inversion] {
        let path = chain.walker(stepping).path(&mut rng, &point_mass(12, 0), 300_000).unwrap();
        let fit = Fit::new(12, path).unwrap();
        assert_eq!(fit.chain.edges(), chain.edges());
        for state in 0..12 {
            let counts: Vec<_> =
                fit.transitions.iter().filter(|t| t.from == state).map(|t| t.count).collect();
            let chances: Vec<_> = chain.row(state).map(|(_, p)| p).collect();
            assert!(Pearson::new(&counts, &chances).unwrap().p_value.get() > 1e-5);
        }
    }
    let short = Fit::new(3, [0, 1, 0, 0, 2]).unwrap();
    assert_eq!(short.never_left, [2]);
    assert_eq!(short.chain.row(0).collect::<Vec<_>>(), [0, 1, 2].map(|to| (to, 1.0 / 3.0)));
}

#[test]
fn a_large_alias_table_gives_each_step_its_share_of_the_uniforms() {
    let chain = random_chain(&mut Pcg64::new(7), 300, 100, true);
    let walker = chain.walker(Stepping::Alias);
    let mut shares = vec![0.0; 300];
    (0..1_000_000).for_each(|i| shares[walker.step(299, f64::from(i) * 1e-6)] += 1e-6);
    chain.row(299).for_each(|(to, p)| assert_close(shares[to], p, 2e-3));
}

#[test]
fn seeded_alias_paths_never_change() {
    let chain = Chain::from_rows(&[[0.1, 0.2, 0.7], [0.5, 0.3, 0.2], [0.25, 0.4, 0.35]]).unwrap();
    let path =
        chain.walker(Stepping::Alias).path(&mut Pcg64::new(1), &[1.0, 0.0, 0.0], 30).unwrap();
    assert_eq!(
        path.iter().map(usize::to_string).collect::<String>(),
        "0202212110210221010222102210211"
    );
}

#[test]
fn time_averages_know_the_autocorrelation_and_when_they_cannot() {
    let occupancy = |rate: f64| {
        let chain = Chain::from_rows(&[[1.0 - rate, rate], [rate, 1.0 - rate]]).unwrap();
        let walker = chain.walker(Stepping::Alias);
        walker.occupancy(&mut Pcg64::new(6), 0, 200_000, Confidence::default()).unwrap()[1]
    };
    // The autocorrelation time is (1 - rate) / rate.
    let mixed = occupancy(0.05);
    assert!(mixed.is_reliable && (8.0..38.0).contains(&mixed.autocorrelation_time));
    assert!(!occupancy(1e-4).is_reliable);
    let stuck = occupancy(1e-15);
    assert!(!stuck.is_reliable && stuck.interval.high > 0.0);
}
