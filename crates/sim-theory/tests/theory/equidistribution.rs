use crate::named;
use sim_rng::{Generator, catalog};
use sim_theory::equidistribution::{equidistribution, linear_state_bits};
use std::collections::HashSet;

#[test]
fn small_generators_match_counting_over_the_period() {
    for (spec, degree) in [
        ("tausworthe:p=11,q=2,t=7,l=7", 11),
        ("tausworthe:p=10,q=3,t=13,l=8", 10),
        ("gfsr:r=9,s=4", 9),
    ] {
        let mut rng = catalog::build(&spec.parse().unwrap(), None).unwrap();
        let found = equidistribution(&mut rng, linear_state_bits(&named(spec)).unwrap()).unwrap();
        let mut values = vec![0; (1 << degree) + 20];
        rng.fill_values(&mut values);
        for (bits, &dimensions) in (1..=rng.resolution().bits() as usize).zip(&found.dimensions) {
            let top: Vec<_> = values
                .iter()
                .map(|value| value >> (rng.resolution().bits() as usize - bits))
                .collect();
            // A linear map is balanced if it is onto. Zero is the one state off the cycle.
            let zeros = [0; 20];
            let is_onto = |k: &usize| {
                k * bits <= degree
                    && top.windows(*k).chain([&zeros[..*k]]).collect::<HashSet<_>>().len()
                        == 1 << (k * bits)
            };
            assert_eq!((1..).take_while(is_onto).count(), dimensions, "{spec} at {bits} bits");
        }
    }
}

#[test]
fn a_generator_that_is_not_linear_is_refused() {
    let error = equidistribution(&mut sim_rng::SplitMix64::new(1), 64).unwrap_err();
    assert!(error.to_string().contains("no linear recurrence of order 64"));
}
