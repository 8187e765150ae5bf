//! Saving and resuming.

use super::{build, draw, every_generator};
use crate::catalog::AnyGenerator;
use crate::state::checksum;
use crate::*;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

fn sealed(body: &str) -> String {
    format!("{body} {:016x}", checksum(body))
}

#[test]
fn every_generator_resumes_from_anywhere_in_a_block() {
    for mut rng in every_generator() {
        for steps in [0, 1, 6, 617, 1000] {
            draw(&mut rng, steps);
            let mut resumed =
                AnyGenerator::restore(&rng.save()).unwrap_or_else(|e| panic!("{rng:?}: {e}"));
            assert_eq!(resumed.save(), rng.save());
            assert!(draw(&mut resumed, 700) == draw(&mut rng.clone(), 700), "{rng:?}");
        }
    }
}

/// The samples were saved five values after the seed. They pin the format and the seeding:
/// add to them, but never change one.
#[test]
fn states_saved_by_earlier_releases_still_open() {
    let samples: Vec<_> = include_str!("saved_states.txt").lines().collect();
    for sample in &samples {
        let mut resumed = AnyGenerator::restore(sample).unwrap();
        let mut fresh = build(&resumed.spec().to_string(), "");
        assert!(draw(&mut resumed, 50) == draw(&mut fresh, 55)[5..], "{fresh:?}");
    }
    assert!(samples.len() > 40);
}

#[test]
fn serde_keeps_a_stream_with_its_starts() {
    let mut stream = Mrg32k3a::default().stream(3).substream(7);
    let first = stream.uniform();
    let json = serde_json::to_string(&stream).unwrap();
    let mut resumed: Stream<Mrg32k3a> = serde_json::from_str(&json).unwrap();
    assert_eq!(resumed.uniform(), stream.uniform());
    resumed.reset_substream();
    assert_eq!(resumed.uniform(), first);
    assert!(
        serde_json::from_str::<Mt19937>(&json).unwrap_err().to_string().contains("not `mt19937`")
    );
}

#[test]
fn any_changed_or_missing_character_is_noticed() {
    let saved = Xoshiro256pp::new(1).save();
    for at in 0..saved.len() {
        let changed = format!(
            "{}{}{}",
            &saved[..at],
            if &saved[at..=at] == "1" { 2 } else { 1 },
            &saved[at + 1..]
        );
        assert!(
            Xoshiro256pp::restore(&changed).is_err()
                && Xoshiro256pp::restore(&saved[..at]).is_err()
        );
    }
    assert!(Xoshiro256pp::restore(&format!("{}\r\n", saved.replace(' ', "\n"))).is_ok());
    assert_eq!(Xoshiro256pp::restore("sim-state 2 x 0"), Err(StateError::Version(2)));
}

#[test]
fn an_all_zero_state_is_refused_even_with_a_good_checksum() {
    let twister = format!("mt19937 1 mt19937 {}624", "0 ".repeat(624));
    let states = [
        "mrg32k3a 1 mrg32k3a 0 0 0 0 0 0",
        "xoshiro256pp 1 xoshiro256pp 0 0 0 0",
        "minstd 1 lcg 16807 0 2147483646 0",
        "fibonacci:m=10 1 mrg 2 1 1 10 2 0 0",
        "xorshift32 1 xorshift 32 13 17 5 0",
        &twister,
    ];
    for state in states {
        let refusal = AnyGenerator::restore(&sealed(&format!("sim-state 1 named {state}")));
        assert!(
            matches!(refusal, Err(StateError::Invalid(why)) if why.contains("zero") || why.contains("is 0")),
            "{state}"
        );
    }
}

#[test]
fn a_generator_that_has_run_down_to_zero_resumes() {
    let cases = [
        ("lcg:a=2,m=16", "1"),
        ("lcg:a=6,m=12", "1"),
        ("lcg:a=3,m=7", "0"),
        ("mrg:a=[2,2],m=4", "1"),
        ("combined-lcg:a=[2,3],m=[16,9]", "1"),
        ("combined-mrg:a1=[2,2],m1=16,a2=[3,3],m2=9", "1"),
        ("bays-durham:of=[lcg:a=2,m=16]", "1"),
    ];
    for (spec, seed) in cases {
        let mut rng = build(spec, seed);
        draw(&mut rng, 50);
        let mut resumed =
            AnyGenerator::restore(&rng.save()).unwrap_or_else(|e| panic!("{spec}: {e}"));
        assert_eq!(draw(&mut resumed, 9), draw(&mut rng, 9), "{spec}");
    }
}

#[test]
fn a_forged_state_is_refused_or_runs() {
    const WORDS: [&str; 8] =
        ["0", "1", "2", "64", "true", "4294967296", "18446744073709551615", "18446744073709551616"];
    for rng in every_generator() {
        let saved = rng.save();
        let tokens: Vec<_> = saved.split(' ').collect();
        let body = &tokens[..tokens.len() - 1];
        for at in (4..body.len()).filter(|at| *at < 14 || at + 3 >= body.len()) {
            for word in WORDS {
                let forged = [&body[..at], &[word], &body[at + 1..]].concat().join(" ");
                if let Ok(mut rng) = AnyGenerator::restore(&sealed(&forged)) {
                    let allowed = rng.resolution().min()..=rng.resolution().max();
                    assert!(
                        draw(&mut rng, 30).iter().all(|value| allowed.contains(value)),
                        "{forged}"
                    );
                }
            }
        }
    }
}
