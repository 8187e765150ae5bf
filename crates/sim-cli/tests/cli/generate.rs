//! `sim gen` and `sim list`.

use crate::sim::{Sim, sim};
use std::io::Read;
use std::process::Stdio;

fn lines(arguments: &str) -> Vec<String> {
    sim(arguments).ok().lines().map(String::from).collect()
}

#[test]
fn values_are_printed_exactly() {
    assert_eq!(lines("gen lcg:a=5,c=1,m=2^4 --seed 3 -n 4 --format int"), ["0", "1", "6", "15"]);
    // From R 4.2.2.
    assert_eq!(lines("gen r --seed 1 -n 2"), ["0.2655086631421", "0.37212389963679016"]);
    assert_eq!(
        lines("gen mrg32k3a --seed 12345 --stream 3 --substream 7 -n 1"),
        ["0.08717095575564514"]
    );
    assert_eq!(
        lines("gen lcg:a=2^100,c=1,m=2^128 -n 1 --format int"),
        [((1u128 << 100) + 1).to_string()]
    );
    assert_eq!(sim("gen minstd -n 0").ok(), "");
}

#[test]
fn skips_go_both_ways_and_work_without_a_jump() {
    assert_eq!(lines("gen minstd --seed 42 --skip -1 -n 2 --format int"), ["42", "705894"]);
    // From libstdc++ 12.
    assert_eq!(lines("gen knuth-b --seed 42 --skip 9999 -n 1 --format int"), ["1060807721"]);
    assert_eq!(lines("gen python --seed -42 -n 3"), lines("gen python --seed 42 -n 3"));
}

#[test]
fn raw_words_are_the_values_little_endian() {
    assert_eq!(sim("gen mt19937 --seed 1 -n 1 --format raw").bytes, 1_791_095_845u32.to_le_bytes());
    assert_eq!(
        sim("gen mt19937-64 --seed 1 -n 1 --format raw").bytes,
        2_469_588_189_546_311_528u64.to_le_bytes()
    );
    assert_eq!(sim("gen minstd -n 20001 --format raw").bytes.len(), 80_004);
}

#[test]
fn json_holds_the_same_values() {
    let json = sim("gen pcg64 --seed 7 -n 2049 --format int --json").json();
    assert_eq!((&json["generator"], &json["seed"]), (&"pcg64".into(), &"7".into()));
    assert_eq!(json["values"], serde_json::json!(lines("gen pcg64 --seed 7 -n 2049 --format int")));
    assert_eq!(sim("gen r --seed 1 -n 1 --json").json()["values"][0], 0.2655086631421);
    assert_eq!(sim("gen -n 0 --json").json()["values"], serde_json::json!([]));
}

#[test]
fn a_seed_that_was_not_given_is_shown_and_repeats_the_run() {
    assert!(sim("gen -n 1").stderr.contains("mrg32k3a, seed 12345 (the default)"));
    assert_eq!(sim("gen --seed 1 -n 1").stderr, "");
    let drawn = sim("gen pcg64 --seed random");
    let seed = drawn.stderr.trim().rsplit_once("seed ").unwrap().1;
    assert_eq!(sim(&format!("gen pcg64 --seed {seed}")).ok(), drawn.stdout);
    assert_ne!(sim("gen pcg64 --seed random").ok(), drawn.stdout);
}

#[test]
fn a_saved_state_goes_on_where_the_run_stopped() {
    let folder = Sim::new();
    for name in ["mt19937", "xor:a=ranlux24,b=[lcg:a=5,m=2^31]"] {
        let first = folder.run(&format!("gen {name} -n 700 --save-state state")).ok();
        let second = folder.run("gen --load-state state -n 5 --save-state state").ok();
        let third = folder.run(&format!("gen {name} --load-state state -n 5")).ok();
        assert_eq!(first + &second + &third, sim(&format!("gen {name} -n 710")).ok());
    }
    folder.run("gen minstd --load-state state").refused("not `minstd`");
    folder.write("state", folder.read("state").replacen('2', "3", 1));
    folder.run("gen --load-state state").refused("damaged");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for arguments in ["gen --format raw", "gen -n 1e12"] {
        let folder = Sim::new();
        let mut child = folder
            .command(arguments)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]), "{arguments}");
    }
}

#[test]
fn a_name_that_is_a_battery_and_a_test_is_listed_as_both() {
    let found = sim("list ent --json").json();
    assert!(found["tests"].is_array() && found["test"]["parameters"].is_array(), "{found}");
}

#[test]
fn mistakes_are_named() {
    sim("gen lcg:a=5,c=1,m=0").refused("parameter `m`");
    sim("gen lcg:a=5,c=1,m=16 --seed 16").refused("from 0 to 15");
    assert!(sim("gen lcg:a=5,m=16 --seed 0").stderr.contains("only zeros"));
    sim("gen randoo").refused("did you mean `randu`?");
    sim("gen --seed abc").refused("not an integer");
    sim("gen lcg:a=6,c=3,m=1000 --skip -1").refused("cannot be inverted");
    sim("gen ranlux24 --skip 1e15").refused("cannot jump");
    sim("gen ranlux24 --stream 1").refused("no streams");
    sim("gen minstd --stream 1000").refused("there is no stream 1000");
    sim("gen --format raw --output words").refused("give -n");
}
