use crate::{assert_free_of_threads, assert_near, assert_refused, estimator, normal, stream};
use sim_infer::block;
use sim_infer::compare::{Basis, Groups, Outcome, Pairs};
use sim_infer::sim_apps::stats::Confidence;
use sim_infer::sim_apps::{Draw, Estimator};
use sim_infer::sim_rng::Lcg;

const A: [f64; 5] = [0.1, 0.2, 0.3, 0.7, 2.5];
const B: [f64; 8] = [0.3, 0.4, 0.6, 0.9, 1.0, 1.2, 3.4, 7.1];
const THREE: [&[f64]; 3] = [&[4.2, 4.8, 5.1], &[5.1, 5.9, 6.3, 4.8], &[6.0, 7.2]];

fn permuted(groups: &[&[f64]]) -> Outcome {
    Groups::new(groups).unwrap().permutation_test(&estimator(999)).unwrap()
}

fn tails(outcome: &Outcome) -> [f64; 3] {
    let sides = outcome.one_sided.unwrap();
    [sides.less, sides.greater, sides.absolute].map(|p| p.get())
}

#[track_caller]
fn assert_exact(outcome: &Outcome, p_value: f64) {
    assert!(outcome.is_exact());
    assert_near(outcome.p_value.get(), p_value, 1e-12 * p_value);
}

#[test]
fn exact_tests_equal_scipys() {
    let outcome = permuted(&[&A, &B]);
    assert_exact(&outcome, 504.0 / 1287.0);
    assert_near(tails(&outcome)[1], 1045.0 / 1287.0, 1e-14);
    assert_near(tails(&permuted(&[&B, &A]))[1], 252.0 / 1287.0, 1e-14);
    let groups = Groups::new(&[&A, &B]).unwrap();
    assert_near(groups.interval(Confidence::default()).unwrap().low, -3.1872354272357573, 1e-9);
    assert_near(groups.bootstrap_test(&estimator(9)).unwrap().statistic, -1.175551062536753, 1e-12);

    let median = |group: &[f64]| {
        let mut group = group.to_vec();
        group.sort_by(f64::total_cmp);
        group[group.len() / 2].midpoint(group[(group.len() - 1) / 2])
    };
    let medians = groups.permutation_test_by(&estimator(1287), &|g| median(g[0]) - median(g[1]));
    assert_exact(&medians.unwrap(), 254.0 / 1287.0);

    let outcome = permuted(&THREE);
    assert_exact(&outcome, 65.0 / 1260.0);
    assert_near(outcome.statistic, 5.033494363929146, 1e-12);

    // On zeros and ones this is Fisher's exact test, here with 10^81 splits.
    let ones = |ones: usize, all: usize| Vec::from_iter((0..all).map(|i| f64::from(i < ones)));
    assert_exact(&permuted(&[&ones(30, 100), &ones(90, 200)]), 2.0 * 0.008340387337769355);
}

/// The shares of the subsets that `is_case` allows whose statistic is at most, at least, and at
/// least as far from 0 as that of `observed`.
fn brute_force(count: usize, observed: u32, statistic: &dyn Fn(u32) -> Option<i64>) -> [f64; 3] {
    let (all, seen) = (Vec::from_iter((0..1 << count).filter_map(statistic)), statistic(observed));
    let (seen, cases) = (seen.unwrap(), all.len() as f64);
    let share =
        |holds: &dyn Fn(i64) -> bool| all.iter().filter(|&&s| holds(s)).count() as f64 / cases;
    [share(&|s| s <= seen), share(&|s| s >= seen), share(&|s| s.abs() >= seen.abs())]
}

#[test]
fn sums_that_are_equal_on_paper_count_as_equal() {
    let forms: [fn(f64) -> f64; 6] = [
        |k| k / 10.0,
        |k| (17e11 + k) / 1000.0,
        |k| k / 3.0,
        |k| (20.1 + 0.1 * k) - 19.8,
        |k| k * 1e300,
        |k| k * 1.1e-300,
    ];
    let mut draw = Draw::new(stream(1));
    for trial in 0..120 {
        let (count, levels) = (2 + draw.below(9), [2, 7, 1000][trial / 6 % 3]);
        let size = 1 + draw.below(count - 1);
        let [first, second] =
            [0; 2].map(|_| Vec::from_iter((0..count).map(|_| draw.below(levels) as i64)));
        let [x, y] = [&first, &second]
            .map(|side| Vec::from_iter(side.iter().map(|&k| forms[trial % 6](k as f64))));

        let weight = |mask: u32, i: usize| (count * (mask >> i & 1) as usize) as i64 - size as i64;
        let split = brute_force(count, (1 << size) - 1, &|mask| {
            (mask.count_ones() as usize == size)
                .then(|| (0..count).map(|i| weight(mask, i) * first[i]).sum())
        });
        let signed = brute_force(count, 0, &|mask| {
            Some(
                (0..count)
                    .map(|i| (1 - 2 * i64::from(mask >> i & 1)) * (first[i] - second[i]))
                    .sum(),
            )
        });
        let paired = Pairs::new(&x, &y).unwrap().permutation_test(&estimator(9)).unwrap();
        for (outcome, expected) in [(permuted(&[&x[..size], &x[size..]]), split), (paired, signed)]
        {
            (0..3).for_each(|i| assert_near(tails(&outcome)[i], expected[i], 1e-13));
            assert_exact(&outcome, (2.0 * expected[0].min(expected[1])).min(1.0));
        }
        if count > 3 {
            let of = |x: &[f64]| permuted(&[&x[..1], &x[1..3], &x[3..]]);
            assert_exact(
                &of(&x),
                of(&Vec::from_iter(first.iter().map(|&k| k as f64))).p_value.get(),
            );
        }
    }
    // One huge value does not blur the small ones: 10 of the 20 splits hold it, and 1 is as large.
    assert_exact(&permuted(&[&[1e15, 2.5, 2.6], &[1.1, 1.2, 2.4]]), 0.1);
}

#[test]
fn random_cases_agree_with_exact_counts() {
    let mut rng = stream(2);
    let values = Vec::from_iter((0..1100).map(|i| (normal(&mut rng) + f64::from(i < 9)).round()));
    let many = estimator(4000).confidence(0.9999);
    let check = |exact: Outcome, drawn: Outcome| {
        let Basis::MonteCarlo { p_interval, .. } = drawn.basis else { panic!("it is drawn") };
        assert!(
            exact.is_exact() && p_interval.contains(exact.p_value.get()),
            "{exact:?} {p_interval:?}"
        );
        assert_eq!(exact.statistic, drawn.statistic);
    };
    let (rest, few) = (&values[9..], &values[..9]);
    let designs: [&[&[f64]]; 5] = [
        &[&A, &B],
        &[&rest[..40], &rest[40..80]],
        &[&rest[..70], &rest[70..100]],
        &[rest, few],
        &THREE,
    ];
    for groups in designs.map(|groups| Groups::new(groups).unwrap()) {
        check(
            groups.permutation_test(&many).unwrap(),
            groups.random_permutation_test(&many).unwrap(),
        );
    }
    let pairs = Pairs::new(&values[..70], &values[70..140]).unwrap();
    check(pairs.permutation_test(&many).unwrap(), pairs.random_permutation_test(&many).unwrap());
}

#[test]
fn bootstrap_tests_count_every_resample_of_few_values() {
    // From all ordered resamples, in Python's exact fractions.
    let groups = Groups::new(&[&[1.1, 2.3, 2.9], &[2.5, 4.0, 5.2, 6.1]]).unwrap();
    assert_exact(&groups.bootstrap_test(&estimator(9)).unwrap(), 458.0 / 6912.0);
    let pairs = Pairs::new(&[-0.3, 0.1, 0.4, 0.4, 1.4], &[0.0; 5]).unwrap();
    assert_exact(&pairs.bootstrap_test(&estimator(9)).unwrap(), 1023.0 / 3125.0);
}

#[test]
fn a_drawn_p_value_is_never_0_and_is_free_of_threads() {
    let mut rng = stream(3);
    let [x, y, z] =
        [0.0, 9.0, 18.0].map(|mean| Vec::from_iter((0..60).map(|_| mean + normal(&mut rng))));
    let (two, three) = (Groups::new(&[&x, &y]).unwrap(), Groups::new(&[&x, &y, &z]).unwrap());
    let (pairs, few) = (Pairs::new(&x, &y).unwrap(), estimator(199));
    let all = || {
        let groups = [&two, &three].map(|it| [it.permutation_test(&few), it.bootstrap_test(&few)]);
        [&groups.concat()[..], &[pairs.permutation_test(&few), pairs.bootstrap_test(&few)]].concat()
    };
    all().into_iter().for_each(|outcome| assert_near(outcome.unwrap().p_value.get(), 0.005, 1e-15));
    assert_free_of_threads(all);
    assert_free_of_threads(|| block::resample(&few, &x, 7, |x| x.iter().sum()));
    let signs = Pairs::new(&[1.0; 5000], &[0.0; 5000]).unwrap().sign_test();
    assert_near(signs.p_value.ln(), -4999.0 * 2_f64.ln(), 1e-6);
}

#[test]
fn equal_values_give_no_evidence() {
    let pairs = Pairs::new(&[0.1, 2.0], &[0.1, 2.0]).unwrap();
    assert_exact(&pairs.sign_test(), 1.0);
    assert_exact(&pairs.permutation_test(&estimator(9)).unwrap(), 1.0);
    assert_eq!(pairs.random_permutation_test(&estimator(9)).unwrap().p_value.get(), 1.0);
    assert_exact(&permuted(&[&[1.0 / 3.0; 3], &[1.0 / 3.0; 4]]), 1.0);
    assert_exact(&permuted(&[&[7.0; 2], &[7.0; 2], &[7.0]]), 1.0);
    assert_refused(pairs.bootstrap_test(&estimator(9)), "spread");
}

#[test]
fn bad_input_is_named() {
    assert_refused(Groups::new(&[&A, &[1.0, f64::NAN]]), "value 2 of group 2 is NaN");
    assert_refused(Groups::new(&[&A, &[]]), "size of every group");
    assert_refused(Pairs::new(&A, &B), "must be 5, as the first has, not 8");
    let groups = Groups::new(&[&A, &B]).unwrap();
    let root = groups.permutation_test_by(&estimator(99), &|g| (g[1][0] - g[0][0]).sqrt());
    assert_refused(root, "the statistic of a permutation is NaN");
    let stuck = Estimator::sequential(Lcg::new(1, 0, 1 << 32).unwrap()).samples(9);
    assert_refused(groups.random_permutation_test(&stuck), "the generator");
    assert_refused(block::resample(&estimator(99), &B, 3, |x| x[0]), "from 1 to 2");
    let root = block::resample(&estimator(99), &B, 2, |x| (1.0 - x[0]).sqrt());
    assert_refused(root, "the statistic of a resample is NaN");
}
