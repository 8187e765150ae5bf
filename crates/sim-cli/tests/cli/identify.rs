//! `sim identify`.

use crate::sim::{Sim, sim};
use serde_json::{Value, json};

fn identified(arguments: &str) -> Value {
    Sim::new().pipe(&sim(arguments).bytes, "identify --input - --next 3 --json").json()
}

fn integers(arguments: &str) -> Value {
    json!(sim(&format!("{arguments} --format int")).ok().lines().collect::<Vec<_>>())
}

#[test]
fn the_printed_generator_repeats_the_input_and_works_with_theory() {
    let found = identified("gen lcg:a=1103515245,c=12345,m=2^31 --seed 7 -n 30 --format int");
    let (name, seed) = (found["generator"].as_str().unwrap(), found["seed"].as_str().unwrap());
    assert_eq!(
        (&found["family"], name, seed),
        (&json!("lcg"), "lcg:a=1103515245,c=12345,m=2147483648", "7")
    );
    assert_eq!(found["next"], integers(&format!("gen {name} --seed {seed} --skip 30 -n 3")));
    assert_eq!(sim(&format!("period {name} --seed {seed} --json")).json()["period"], "2147483648");
    sim(&format!("spectral {name}")).ok();
}

#[test]
fn uniforms_and_raw_words_are_read_as_the_values_behind_them() {
    let cases = [
        ("minstd", 40, "float"),
        ("drand48", 40, "float"),
        ("r", 700, "float"),
        ("python", 700, "float"),
    ];
    let raw =
        [("mt19937", 700, "raw"), ("mt19937-64", 700, "raw"), ("lagged-fibonacci", 2000, "raw")];
    for (name, count, format) in cases.into_iter().chain(raw) {
        let found = identified(&format!("gen {name} --seed 9 -n {count} --format {format}"));
        assert_eq!(
            found["next"],
            integers(&format!("gen {name} --seed 9 --skip {count} -n 3")),
            "{found}"
        );
    }
}

#[test]
fn predictions_follow_the_end_of_a_long_file() {
    let folder = Sim::new();
    folder.run("gen mt19937 -n 250000 --format raw --output words").ok();
    let found = folder.run("identify --input words --next 3 --json").json();
    assert_eq!(found["next"], integers("gen mt19937 --skip 250000 -n 3"));
}

#[test]
fn a_good_generator_gives_nothing() {
    let found = identified("gen chacha20 -n 1000 --format int");
    assert_eq!(
        (&found["family"], &found["generator"], &found["next"]),
        (&json!(null), &json!(null), &json!([]))
    );
    assert!(
        Sim::new()
            .pipe(&sim("gen -n 100").bytes, "identify --input -")
            .ok()
            .contains("Nothing found")
    );
}
