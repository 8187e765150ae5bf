use super::*;
use sim_models::{Error, PoissonProcess, RateChain, Reactions};

const RATES: [[f64; 3]; 3] = [[-3.0, 1.0, 2.0], [4.0, -4.5, 0.5], [0.0, 6.0, -6.0]];
/// From SciPy's `expm` and `null_space`.
const AT_A_TENTH: [f64; 3] = [0.760_335_712_502_673, 0.108_291_097_238_361, 0.131_373_190_258_966];
const STATIONARY: [f64; 3] = [48.0 / 103.0, 36.0 / 103.0, 19.0 / 103.0];

#[test]
fn poisson_counts_have_the_integral_of_the_rate() {
    let (steady, rising) = (PoissonProcess::new(1.5), PoissonProcess::varying(|t| 1.5 * t, 3.0));
    for (process, by_one) in [(steady.unwrap(), 1.5), (rising.unwrap(), 0.75_f64)] {
        assert_mean_is_covered(3.0, 100, |r| Ok(process.times(2.0, r)?.len() as f64));
        let none = estimator(1, 10_000).try_run(|r| process.next(0.0, 1.0, r).map(|t| t.is_none()));
        assert_mean(&none.unwrap(), (-by_one).exp());
    }
    assert_eq!(PoissonProcess::new(0.0).unwrap().times(1e300, &mut rng(1)), Ok(vec![]));
}

#[test]
fn a_rate_matrix_agrees_with_scipy() {
    let chain = RateChain::from_rows(&RATES).unwrap();
    let open = RATES.map(|row| row.map(|rate| rate.max(0.0)));
    assert_eq!(RateChain::from_rows(&open).as_ref(), Ok(&chain));
    let at = |time| chain.distribution_at(&[1.0, 0.0, 0.0], time).unwrap();
    let stationary = chain.uniformised().classes().stationary(0).unwrap();
    for (found, known) in [(at(0.1), AT_A_TENTH), (at(1e15), STATIONARY), (stationary, STATIONARY)]
    {
        (0..3).for_each(|state| assert_close(found[state], known[state], 1e-13));
    }
    assert_eq!(at(0.0), [1.0, 0.0, 0.0]);
    let steps = chain.uniformised().hitting(&[2]).unwrap().mean_steps;
    assert_close(steps[1] * chain.tick(), 14.0 / 19.0, 1e-14);
}

#[test]
fn stiff_and_long_chains_keep_their_digits() {
    let stiff = RateChain::from_edges(3, [(0, 1, 1e9), (1, 0, 1e9), (1, 2, 1e-3)]).unwrap();
    // From mpmath, at 60 digits.
    let absorbed = stiff.distribution_at(&[1.0, 0.0, 0.0], 1000.0).unwrap()[2];
    assert_close(absorbed, 0.393_469_340_287_139, 1e-12);

    let counter = RateChain::from_edges(2000, (0..1999).map(|i| (i, i + 1, 2.0))).unwrap();
    let start: Vec<f64> = (0..2000).map(|state| f64::from(state == 0)).collect();
    let poisson = (1..=800).map(|k| (800.0 / f64::from(k)).ln()).sum::<f64>() - 800.0;
    assert_close(counter.distribution_at(&start, 400.0).unwrap()[800], poisson.exp(), 1e-10);
}

#[test]
fn a_diagonal_is_rounded_wrong_or_transposed() {
    let second = |row: [f64; 3]| RateChain::from_rows(&[RATES[0], row, RATES[2]]);
    assert_eq!(second([0.167, -0.333, 0.167]).unwrap().rounded(), [1]);
    for wrong in
        [[0.5, -0.9, 0.5], [1000.0, -1001.0, 0.0], [0.001, -0.004, 0.002], [0.0, -1.0, 0.0]]
    {
        assert!(matches!(
            second(wrong),
            Err(Error::Diagonal { state: 1, is_transposed: false, .. })
        ));
    }
    for turned in [[[-1.0, 2.0], [1.0, -2.0]], [[-0.501, 0.502], [0.501, -0.502]]] {
        let refusal = RateChain::from_rows(&turned);
        assert!(matches!(refusal, Err(Error::Diagonal { is_transposed: true, .. })));
    }
    for bad in
        [[-1.0, 0.0, 1.0], [0.5, 0.25, 0.25], [f64::NAN, 0.0, 1.0], [f64::INFINITY, 0.0, 1.0]]
    {
        assert!(matches!(second(bad), Err(Error::Rate { from: 1, .. })));
    }
    assert_refused(second([1e300, 0.0, 1e-300]), "too small for a double");
    assert_refused(second([1.7e308, 0.0, 1.7e308]), "too small for a double");
}

#[test]
fn both_simulations_of_a_chain_follow_its_exact_distribution() {
    let chain = RateChain::from_rows(&RATES).unwrap();
    let reactions = (0..3).fold(Reactions::new(), |all, to| {
        all.reaction(
            "jump",
            move |&from: &usize| RATES[from][to].max(0.0),
            move |state| *state = to,
        )
    });
    for (state, known) in AT_A_TENTH.into_iter().enumerate() {
        let by_reactions = estimator(2, 10_000).try_run(|r| {
            let mut now_in = 0;
            reactions.run(&mut now_in, 0.1, r, |_, _| {}).map(|_| now_in == state)
        });
        assert_mean(&by_reactions.unwrap(), known);
        let by_stays = estimator(3, 10_000).run(|r| {
            let mut left = 0.1;
            let mut stays = chain.stays(0, r).unwrap().skip_while(|(_, time)| {
                left -= time;
                left > 0.0
            });
            stays.next().unwrap().0 == state
        });
        assert_mean(&by_stays.unwrap(), known);
    }
}

#[test]
fn dimers_form_at_the_rate_of_their_pairs_on_any_threads() {
    let pairing = Reactions::new().mass_action("pairing", 0.5, &[0, 0], &[1]);
    let time = |r: &mut Draw| -> sim_models::Result<f64> {
        let mut state = [5, 0];
        let end = pairing.run(&mut state, f64::INFINITY, r, |_, _| {})?;
        assert_eq!(state, [1, 2]);
        Ok(end.unwrap())
    };
    let [one, three] = [1, 3].map(|n| estimator(4, 10_000).threads(n).try_run(time).unwrap());
    assert_mean(&one, 1.0 / 5.0 + 1.0 / 1.5);
    assert_eq!(one, three);
}

#[test]
fn faults_are_named() {
    let birth = |rate: fn(&f64) -> f64| {
        let births = Reactions::new().reaction("birth", rate, |n| *n += 1.0).max_events(100_000);
        births.run(&mut 1.0, 100.0, &mut rng(5), |_, _| {})
    };
    assert_refused(birth(|n| 2.5 - n), "the rate of `birth` is -0.5 at time");
    assert_refused(birth(|_| f64::NAN), "the rate of `birth` is NaN at time 0");
    assert_refused(birth(|n| n * n), "it has had 100000 events");
    assert_refused(birth(|n| n.exp()), "the rate of `birth` is inf");

    assert_refused(PoissonProcess::new(-1.0), "the rate must be");
    let varying =
        |rate: fn(f64) -> f64, until| PoissonProcess::varying(rate, 2.0)?.times(until, &mut rng(5));
    assert_refused(varying(|t| t, 100.0), "from 0 to its bound, 2");
    assert_refused(varying(|_| -1.0, 100.0), "the rate is -1");
    assert_refused(varying(|_| 0.0, 1e18), "at most 10^8");
    let next = |process: PoissonProcess, until| process.next(0.0, until, &mut rng(5));
    assert_refused(
        next(PoissonProcess::varying(|_| 0.0, 1.0).unwrap(), f64::INFINITY),
        "last time",
    );
    assert_refused(next(PoissonProcess::new(1e300).unwrap(), 1.0), "at most 10^9, not 1e300");
    assert!(next(PoissonProcess::new(1.0).unwrap(), f64::INFINITY).unwrap().is_some());
}
