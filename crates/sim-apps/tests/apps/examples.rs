//! The games against their known answers.

use super::{assert_close, seeded};
use rand_distr::{Distribution, StandardNormal};
use sim_apps::examples::{self, Answer, Host, MontyHall, NullLaw, Ruin};
use sim_apps::{Draw, Error};

#[track_caller]
fn assert_answers(answer: &Answer, known: f64) {
    assert_close(answer.exact, known, 1e-12);
    let Answer { estimate, .. } = answer;
    assert!((estimate.value - known).abs() <= 4.5 * estimate.std_error, "{estimate} for {known}");
}

#[test]
fn pi_counts_what_a_closure_would() {
    let estimator = seeded(1).samples(123_457);
    let pi = examples::pi(&estimator).unwrap();
    assert_answers(&pi, std::f64::consts::PI);
    let hits = estimator.run(|r| r.uniform().powi(2) + r.uniform().powi(2) < 1.0).unwrap().hits;
    assert_eq!(pi.estimate.hits, hits);
}

#[test]
fn monty_hall_with_every_host() {
    let cases = [
        (3, 1, Host::Informed, [1.0 / 3.0, 2.0 / 3.0, 2.0 / 3.0]),
        (3, 1, Host::Ignorant, [0.5, 0.5, 0.5]),
        (3, 1, Host::Biased(1.0), [1.0 / 3.0, 2.0 / 3.0, 0.5]),
        (3, 1, Host::Biased(0.25), [1.0 / 3.0, 2.0 / 3.0, 0.8]),
        (4, 1, Host::Informed, [0.25, 0.375, 0.375]),
        (10, 8, Host::Informed, [0.1, 0.9, 0.9]),
        (7, 3, Host::Ignorant, [0.25, 0.25, 0.25]),
        (6, 2, Host::Biased(0.7), [1.0 / 6.0, 5.0 / 18.0, 0.25]),
    ];
    for (seed, (doors, opened, host, [stay, switch, after_lowest])) in (0..).zip(cases) {
        let game = MontyHall::new(doors, opened, host).unwrap();
        let odds = game.play(&seeded(seed).samples(100_000)).unwrap();
        assert_answers(&odds.stay, stay);
        assert_answers(&odds.switch, switch);
        assert_answers(&odds.switch_after_lowest.unwrap(), after_lowest);
        assert_eq!(odds.void_games > 0, host == Host::Ignorant);
        assert_eq!(odds.stay.estimate.samples + odds.void_games, 100_000);
    }
    assert!(
        MontyHall::new(2, 1, Host::Informed).is_err()
            && MontyHall::new(5, 4, Host::Informed).is_err()
    );
}

#[test]
fn the_prisoner_who_asks_learns_nothing_from_a_fair_jailer() {
    for (bias, asker) in [(0.5, 1.0 / 3.0), (1.0, 0.5), (0.0, 0.0)] {
        let odds = examples::three_prisoners(&seeded(2).samples(100_000), bias).unwrap();
        assert_answers(&odds.asker, asker);
        assert_answers(&odds.other, 1.0 - asker);
    }
}

#[test]
fn two_aces_in_four_cards() {
    let chances = examples::aces(&seeded(3).samples(200_000), 4).unwrap();
    assert_answers(&chances[2], 6768.0 / 270_725.0);
    assert_answers(&chances[0], 194_580.0 / 270_725.0);
    assert_answers(&examples::aces(&seeded(3).samples(100), 52).unwrap()[4], 1.0);
}

#[test]
fn binomial_sums_approach_the_normal_law_within_the_bound() {
    let sums = examples::binomial_sums(&seeded(4).samples(50_000), 30, 0.2).unwrap();
    // By SciPy.
    assert_close(sums.masses[6], 0.17945748213541912, 1e-12);
    assert_close(sums.exact_distance, 0.10696991972573988, 1e-8);
    assert!((sums.distance - sums.exact_distance).abs() < 1.5 * sums.distance_error);
    assert_close(sums.bound, 0.4748 * 0.68 / 4.8_f64.sqrt(), 1e-12);
}

#[test]
fn the_t_test_has_the_critical_value_and_power_of_the_tables() {
    let statistic = |shift: f64| {
        move |r: &mut Draw| {
            let normals = Distribution::<f64>::sample_iter(StandardNormal, r).take(10);
            examples::t_statistic(normals.map(|z| z + shift), 0.0).abs()
        }
    };
    let null = NullLaw::simulate(&seeded(5).samples(100_000), statistic(0.0)).unwrap();
    assert_close(null.critical_value(0.05).unwrap(), 2.262, 0.015);
    assert_close(null.p_value(1.833), 0.1, 0.05);
    assert_eq!(null.p_value(f64::INFINITY), 1.0 / 100_001.0);
    // By SciPy's noncentral t.
    assert_close(
        null.power(&seeded(6).samples(50_000), 0.05, statistic(1.0)).unwrap().value,
        0.8031,
        0.015,
    );
}

#[test]
fn a_statistic_that_is_nan_is_not_taken_for_an_acceptance() {
    let null = NullLaw::simulate(&seeded(5).samples(19), Draw::uniform).unwrap();
    assert!(null.p_value(f64::NAN).is_nan());
    let power = null.power(&seeded(6).samples(100), 0.05, |r| (r.uniform() - 0.5).sqrt());
    assert!(matches!(power, Err(Error::NotFinite { .. })), "{power:?}");
    assert!(null.critical_value(0.01).unwrap_err().to_string().contains("at least 99 "));
}

#[test]
fn the_gamblers_ruin_follows_the_closed_forms() {
    let fair = Ruin::new(3, 10, 0.5).unwrap().play(&seeded(7).samples(20_000)).unwrap();
    assert_answers(&fair.ruin, 0.7);
    assert_answers(&fair.bets, 21.0);
    let roulette =
        Ruin::new(10, 20, 18.0 / 38.0).unwrap().play(&seeded(8).samples(10_000)).unwrap();
    let success = 1.0 / (1.0 + (20.0_f64 / 18.0).powi(10));
    assert_answers(&roulette.ruin, 1.0 - success);
    assert_answers(&roulette.bets, (10.0 - 20.0 * success) * 19.0);
}
