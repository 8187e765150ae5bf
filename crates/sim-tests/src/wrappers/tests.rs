use super::*;
use crate::laws::calibration::{BLOCK_LEN, Ideal, run_once};
use crate::source::Values;
use crate::{Outcome, PValue, Resolution, Source};
use sim_rng::{ChaCha20, Generator};

fn run(test: &str, source: &mut dyn Source, n: u64) -> Vec<Outcome> {
    run_once(&*registry::parse(test).unwrap(), source, n, BLOCK_LEN)
}

#[test]
fn each_choice_of_bits_is_the_test_on_those_bits() {
    let mut rng = ChaCha20::new(1);
    let values: Vec<u64> = (0..1000).map(|_| rng.next_value() >> 44).collect();
    for (choice, bits, chosen) in [
        ("take=high,count=6,drop=3", 6, (|value| value >> 11 & 63) as fn(u64) -> u64),
        ("take=high,drop=5", 15, |value| value & 0x7fff),
        ("take=low,count=6,drop=3", 6, |value| value >> 3 & 63),
        ("take=reversed", 20, |value| (0..20).map(|bit| (value >> bit & 1) << (19 - bit)).sum()),
    ] {
        let test = format!("bits:of=ks,{choice}");
        let wrapped = run(&test, &mut Values::new(&values, Resolution::of_bits(20)), 1000);
        let chosen: Vec<u64> = values.iter().copied().map(chosen).collect();
        let direct = run("ks", &mut Values::new(&chosen, Resolution::of_bits(bits)), 1000);
        assert_eq!(wrapped[0].evidence, direct[0].evidence, "{choice}");
    }
    let narrow = run("bits:take=low,count=9", &mut Ideal::new(1, Resolution::of_bits(8)), 1000);
    assert_eq!(narrow[0].evidence, crate::Evidence::Skipped(crate::Skip::NeedsBits(9)));
}

#[test]
fn a_range_that_is_not_binary_keeps_its_own_low_bits() {
    let resolution = Resolution::range(0, 999_999).unwrap();
    let mut values = vec![0; 10_000];
    Ideal::new(1, resolution).read(&mut values).unwrap();
    let p = |test, values: &[u64]| {
        run(test, &mut Values::new(values, resolution), 10_000)[0].p_value().unwrap().get()
    };
    // The 19 low bits of these values are far from fair as they stand.
    assert!(p("bits:of=ks,take=low,count=19", &values) > 1e-3);
    values.iter_mut().for_each(|value| *value |= 1);
    assert!(p("bits:of=ks,take=reversed,count=4", &values) < 1e-9);
}

#[test]
fn wrappers_cannot_nest_without_end() {
    let error = registry::parse(&("bits:of=".repeat(1000) + "ks")).unwrap_err();
    assert_eq!(error.to_string(), "parameter `of` of `bits`: tests nest more than 4 deep");
}

#[test]
fn repeats_are_the_test_on_successive_stretches() {
    let die = Resolution::range(1, 6).unwrap();
    let mut rolls = vec![0; 30_030];
    Ideal::new(2, die).read(&mut rolls).unwrap();
    let mut by_hand = SecondLevel::new();
    for stretch in rolls.chunks(1001) {
        by_hand.add(&run("lag-product", &mut Values::new(stretch, die), 1001));
    }
    let whole = run("two-level:of=lag-product,size=1001", &mut Values::new(&rolls, die), 30_030);
    assert_eq!(whole.len(), 5);
    for (whole, by_hand) in whole.iter().zip(by_hand.outcomes()) {
        assert_eq!((&whole.evidence, &whole.details), (&by_hand.evidence, &by_hand.details));
    }
}

#[test]
fn a_discrete_first_level_raises_no_alarm() {
    for test in ["[chi-square:bins=2],size=10", "runs-median,size=20", "monte-carlo-pi,size=40"] {
        let test = format!("two-level:of={test},repeats=10000");
        let outcome = run(&test, &mut Ideal::new(3, Resolution::U32), 400_000).remove(0);
        assert!(outcome.detail("textbook_p_value").unwrap() < 1e-9, "{outcome:?}");
        assert!(outcome.smallest_tail().unwrap().get() > 0.01, "{outcome:?}");
    }
}

#[test]
fn a_bias_that_changes_sign_shows_only_at_the_second_level() {
    let mut rng = ChaCha20::new(4);
    let mut value = |i: u32| {
        let [first, second] = [(); 2].map(|()| rng.next_value() as u32);
        let word = if rng.uniform() < 0.25 { first.max(second) } else { first };
        if (i / 500).is_multiple_of(2) { word } else { !word }
    };
    let values: Vec<u32> = (0..20_000).map(&mut value).collect();
    let p =
        |test| run(test, &mut Values::new(&values, Resolution::U32), 20_000)[0].p_value().unwrap();
    assert!(p("ks").get() > 1e-3);
    assert!(p("two-level:of=ks,size=500").get() < 1e-9);
}

#[test]
fn p_values_that_are_all_alike_fail_only_where_they_should_be_uniform() {
    let p = |first_level: Outcome| {
        let mut second_level = SecondLevel::new();
        (0..100).for_each(|_| second_level.add(std::slice::from_ref(&first_level)));
        second_level.outcomes()[0].p_value().unwrap()
    };
    let middling = Outcome::measured("t", 0.0, PValue::new(0.5));
    assert_eq!(p(middling.clone()), PValue::ONE);
    assert!(p(middling.with_detail(SecondLevel::UNIFORM_WITHIN, 1e-6)).get() < 1e-20);
}

#[test]
fn a_few_coin_tosses_are_too_few_to_repeat() {
    // Five tosses give one of only 32 p-values, and those are far from uniform.
    let of_size = |size: u64| {
        let test = format!("two-level:of=ks,size={size}");
        run(&test, &mut Ideal::new(1, Resolution::of_bits(1)), 2000 * size).remove(0)
    };
    let refusal = crate::Skip::Unsuitable("needs a `size` of at least 30 values".into());
    assert_eq!(of_size(5).evidence, crate::Evidence::Skipped(refusal));
    assert!(of_size(30).smallest_tail().unwrap().get() > 1e-5);
}

#[test]
fn bits_that_are_made_up_do_not_hide_a_stuck_source() {
    for (test, max, value) in [
        ("bits", 5, 5u64),
        ("bits:of=ks,take=low,count=19", 999_999, 777_777),
        ("bits:take=high,count=1", 4, 2),
        ("linear-complexity", 4, 2),
    ] {
        let (values, resolution) = (vec![value; 10_000], Resolution::range(0, max).unwrap());
        let outcome = run(test, &mut Values::new(&values, resolution), 10_000).remove(0);
        assert!(outcome.p_value().unwrap().get() < 1e-20, "{outcome:?}");
        assert_eq!(outcome.diagnosis, "The source sticks: its last 10000 values are equal.");
    }
}
