//! Bad parameters and seeds, and jumps that cannot be made.

use super::{build, draw};
use crate::catalog::{self, Recurrence, Seed};
use crate::{Distance, Generator, Jump, JumpError, Save, SplitMix64};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use rand_core::Rng;

#[test]
fn errors_name_the_cause() {
    let deep = "antithetic:of=".repeat(1000) + "minstd";
    let cases = [
        ("lgc", "1", "did you mean `lcg`?"),
        ("mt19973", "1", "did you mean `mt19937`?"),
        ("lcg:a=5,c=1,m=0", "1", "0 is not between 2 and 2^4096"),
        ("lcg:a=5,c=1", "1", "needs the parameter `m`"),
        ("lcg:a=5,b=1,m=16", "1", "no parameter `b`; it takes a, c, m"),
        ("lcg:a=5,m=16", "16", "the seed is 16, but must be from 0 to 15"),
        ("lcg:a=5,m=2^128+1", "1", "above 2^128"),
        ("randu", "0", "from 1 to 2147483647"),
        ("mrg32k3a", "0", "from 1 to 4294944442"),
        ("mrg32k3a", "1,2,3", "has 3 words, but must have 1 or 6"),
        ("mrg32k3a", "0,0,0,1,1,1", "first three"),
        ("mrg32k3a", "1,1,1,1,1,4294944443", "last three"),
        ("xoshiro256pp", "0,0,0,0", "all zero"),
        ("r", "-2^31", "from -2147483647 to 2147483647"),
        ("numpy", "-1", "negative"),
        ("numpy-legacy", "2^32", "from 0 to 4294967295"),
        ("os", "1", "cannot be seeded"),
        ("antithetic:of=os", "1", "cannot be seeded"),
        ("xor:a=os,b=[bays-durham:of=os]", "1", "cannot be seeded"),
        ("inversive:m=15", "1", "must be prime"),
        ("mid-square:digits=3", "1", "must be even"),
        ("swb:r=10,s=24", "1", "the short lag s is 24, but must be from 1 to 9"),
        ("swb:r=2,s=1,m=10", "9,9,1", "would stay so"),
        ("lfsr:lags=[3,3]", "1", "3 is given twice"),
        ("xor:a=minstd,b=nothing", "1", "unknown generator `nothing`"),
        (&deep, "1", "more than 10 generators"),
    ];
    for (spec, seed, cause) in cases {
        let error =
            catalog::build(&spec.parse().unwrap(), Some(&seed.parse().unwrap())).unwrap_err();
        assert!(error.to_string().contains(cause), "{spec}: {error}");
    }
}

#[test]
fn a_combination_has_a_seed_if_any_part_takes_one() {
    assert_eq!(build("sum:a=os,b=[xor:a=os,b=os]", "").seed(), None);
    assert_eq!(build("sum:a=[xor:a=os,b=os],b=minstd", "5").seed(), Some(&Seed::from(5)));
}

#[test]
fn a_refused_jump_says_why_and_moves_nothing() {
    let long_mrg = format!("mrg:a=[{}1],m=7", "1,".repeat(2047));
    let cases = [
        (&*long_mrg, Distance::power_of_two(10_000), "go up to 2^8192"),
        (
            "lcg:a=6,c=3,m=1000",
            Distance::from(-1),
            "multiplier 6 shares a factor with the modulus 1000",
        ),
        ("mrg:a=[1,2],m=16", Distance::from(-1), "last coefficient 2"),
        ("xor:a=minstd,b=[lcg:a=2,m=16]", Distance::from(-1), "cannot be inverted"),
        ("knuth-b", Distance::from(-1), "cannot go back"),
        ("knuth-b", Distance::power_of_two(60), "skipping by steps stops at"),
    ];
    for (spec, distance, cause) in cases {
        let mut rng = build(spec, "");
        let error = rng.skip(&distance).unwrap_err();
        assert!(error.to_string().contains(cause), "{spec}: {error}");
        assert_eq!(rng.save(), build(spec, "").save());
    }
    assert_eq!(build("lcg:a=5,c=1,m=16", "").try_stream(0).unwrap_err(), JumpError::NoStreams);
    assert!(matches!(
        build("minstd", "").try_stream(128),
        Err(JumpError::OutOfRoom { last: 127, .. })
    ));
}

#[test]
fn theory_gets_moduli_too_large_to_run() {
    for spec in ["lcg:a=3,m=2^4096", "mrg:a=[1,-2],m=2^521-1", "swb:m=2^100", "mwc:a=2^70,b=2^100"]
    {
        let spec = spec.parse().unwrap();
        assert!(
            catalog::recurrence(&spec, None).is_ok() && catalog::build(&spec, None).is_err(),
            "{spec}"
        );
    }
}

#[test]
fn a_description_agrees_with_the_generator_it_describes() {
    for rng in super::every_generator() {
        assert_eq!(catalog::recurrence(rng.spec(), None), Ok(Recurrence::from(&rng)), "{rng:?}");
    }
}

#[test]
fn random_seeds_are_valid_and_differ() {
    for rng in super::every_generator() {
        let seeds = (0..4).map(|bits| catalog::random_seed(rng.spec(), bits).unwrap().unwrap());
        let starts: Vec<_> = seeds
            .map(|seed| draw(&mut build(&rng.spec().to_string(), &seed.to_string()), 40))
            .collect();
        assert!(starts.iter().any(|start| *start != starts[0]), "{rng:?}");
    }
    let randu = "randu".parse().unwrap();
    assert!(
        (0..50).all(|bits| catalog::random_seed(&randu, bits).unwrap().unwrap().words()[0].bit(0))
    );
}

#[test]
fn no_parameter_or_seed_makes_a_generator_panic_or_hang() {
    const NUMBERS: [&str; 20] = [
        "-1", "0", "1", "1", "2", "2", "3", "4", "7", "10", "32", "63", "64", "65", "2^32",
        "2^64-1", "2^64", "2^128", "[1,2]", "[2^64,5]",
    ];
    const PARTS: [&str; 7] = [
        "os",
        "pcg64",
        "mrg32k3a",
        "mid-square",
        "[lcg:a=1,m=2]",
        "[lcg:a=2,m=3]",
        "[lcg:a=0,c=2,m=3]",
    ];
    let mut dice = SplitMix64::new(1);
    let mut pick =
        |from: &[&'static str]| from[dice.integer_in(0..=from.len() as i32 - 1) as usize];
    let mut built = 0;
    for entry in catalog::entries() {
        for _ in 0..if entry.parameters.is_empty() { 6 } else { 400 } {
            let mut spec = format!("{}:", entry.name);
            for parameter in entry.parameters {
                let is_part = entry.seeds.contains(" part")
                    && !entry.name.starts_with("combined")
                    && parameter.key != "size";
                let value = if is_part { pick(&PARTS) } else { pick(&NUMBERS) };
                if parameter.default.is_none() || pick(&["keep", "keep", "leave"]) == "keep" {
                    spec += &format!("{}={value},", parameter.key);
                }
            }
            let seed: Seed = String::from(pick(&NUMBERS[..if built % 2 == 0 { 6 } else { 20 }]))
                .parse()
                .unwrap();
            let spec = spec.parse().unwrap();
            let _ = catalog::recurrence(&spec, Some(&seed));
            let given = (catalog::default_seed(&spec) != Ok(None)).then_some(&seed);
            let Ok(mut rng) = catalog::build(&spec, given) else { continue };
            built += 1;
            let mut values = [0; 200];
            rng.fill_values(&mut values);
            let allowed = rng.resolution().min()..=rng.resolution().max();
            assert!(values.iter().all(|value| allowed.contains(value)), "{spec} {seed}");
            assert!((0.0..1.0).contains(&rng.uniform()), "{spec} {seed}");
            rng.fill_bytes(&mut [0; 13]);
            let _ = (rng.jump(-3), rng.try_stream(1), catalog::AnyGenerator::restore(&rng.save()));
        }
    }
    assert!(built > 2000, "{built}");
}
