//! `sim test` and `sim list`.

use crate::sim::{Sim, sim};
use serde_json::Value;

fn close(found: &Value, expected: f64) -> bool {
    found.as_f64().is_some_and(|found| (found - expected).abs() <= 1e-9 * expected.abs())
}

/// From SciPy and NumPy, on the numbers of Python's `random`.
#[test]
fn the_course_tests_match_scipy() {
    let cases = [
        ("7 -n 10000", "chi-square:bins=10", 5.238, Some(0.8130872205065942)),
        ("7 -n 10000", "ks", 0.00644479744100801, Some(0.7979700137318655)),
        ("7 -n 10000", "runs-median", 1.6400820143525627, None),
        ("7 -n 10000", "serial-correlation", -0.01156781212035708, None),
        ("7 -n 10000", "lag-product:lag=1", 0.24750203391232928, None),
        ("8 -n 100", "chi-square:bins=10", 4.2, Some(0.8977625971214902)),
        ("8 -n 100", "ks", 0.11127980527017656, Some(0.15572923348578077)),
        ("8 -n 100", "runs-median", 0.804071273112588, None),
        ("8 -n 100", "serial-correlation", -0.11227338120512481, None),
        ("8 -n 100", "lag-product:lag=1", 0.2042094339526925, None),
    ];
    for (start, test, statistic, p_value) in cases {
        let run = sim(&format!("test python --seed {start} --test {test} --json")).json();
        let result = &run["results"][0];
        assert!(close(&result["statistic"], statistic), "{result}");
        let found = result["p_value"].as_f64().unwrap();
        assert!(p_value.is_none_or(|p| (found - p).abs() < 1e-6), "{result}");
    }
}

#[test]
fn pythons_numbers_pass_and_a_short_period_fails() {
    let folder = Sim::new();
    folder.write("good.txt", folder.run("gen python --seed 3 -n 100000").ok());
    folder.write("short.txt", folder.run("gen lcg:a=1229,c=351,m=2^12 -n 100000").ok());
    let (good, short) =
        (folder.run("test --input good.txt --json"), folder.run("test --input short.txt --json"));
    assert_eq!((good.status, good.json()["values_read"].as_u64()), (0, Some(100_000)));
    assert_eq!((short.status, short.json()["verdict"].as_str()), (1, Some("fail")));
}

#[test]
fn a_pipe_is_read_to_its_end_like_a_file() {
    let folder = Sim::new();
    let words = folder.run("gen pcg64 --format raw -n 300000").bytes;
    let flags = "--input-format u64 --test chi-square --json";
    let piped = folder.pipe(&words, &format!("test --input - {flags}")).json();
    let filed = folder.write("words", &words).run(&format!("test --input words {flags}")).json();
    assert_eq!((&piped["values_read"], &piped["results"]), (&300_000.into(), &filed["results"]));
}

#[test]
fn too_little_data_is_inconclusive_and_says_what_it_needs() {
    let run = sim("test mt19937 -n 3 --test runs-up --json");
    let result = &run.json()["results"][0];
    assert_eq!((run.status, run.json()["verdict"].as_str()), (3, Some("inconclusive")));
    assert!(
        result["p_value"].is_null()
            && result["skipped"].as_str().unwrap().contains("needs at least")
    );
}

#[test]
fn bad_usage_names_the_cause() {
    for (arguments, cause) in [
        ("test", "name a generator"),
        ("test randoo", "did you mean `randu`"),
        ("test lcg:a=5,c=1,m=0", "`m`"),
        ("test randu --test chi-sqare", "did you mean `chi-square`"),
        ("test randu --battery quik", "did you mean `quick`"),
        ("test randu --battery fast", "`sim list` names them"),
        ("test lcg", "as in lcg:a=5,c=1,m=16"),
        ("test -", "write --input -"),
        ("test randu -n 0", "at least 1"),
        ("test randu --range 1..6", "go with --input"),
        ("test randu --terse", "--battery ent"),
        ("test randu --shard 1/2", "--repeat"),
        ("test randu --battery deep --repeat 2", "-n"),
        ("test --input none.txt", "none.txt"),
        ("test --input none.txt --seed 1", "for a generator"),
        ("test mid-square --interleave streams", "cannot jump"),
        ("list lgc", "did you mean"),
    ] {
        sim(arguments).refused(cause);
    }
    Sim::new().write("Data.txt", "1").run("test Data.txt").refused("--input Data.txt");
}

#[test]
fn the_generator_may_follow_the_tests() {
    let before = sim("test randu -n 500 --test ks --test gap --json").ok();
    assert_eq!(sim("test -n 500 --json --test ks gap randu").ok(), before);
}

#[test]
fn a_large_batterys_summary_fits_a_screen_and_names_the_cause() {
    let run = sim("test randu --battery quick -n 2^18");
    assert_eq!(run.status, 1);
    assert!(run.stdout.lines().count() <= 24 && run.stdout.contains("`lattice"), "{}", run.stdout);
}

#[test]
fn deep_reports_at_each_doubling() {
    let run = sim("test chacha20 --battery deep --max-bytes 16MiB --json");
    let sizes: Vec<_> = run.json()["doublings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|look| look["bytes_read"].clone())
        .collect();
    assert_eq!((run.status, sizes), (0, vec![Value::from(4 << 20), Value::from(8 << 20)]));
    assert_eq!(run.stderr.lines().count(), 2);
}

#[test]
fn interleaving_shows_that_seeds_are_not_streams() {
    assert_eq!(sim("test minstd --interleave seeds --battery course").status, 1);
    assert_eq!(sim("test drand48 --interleave seeds --first 1 --battery course").status, 1);
    assert_eq!(sim("test mrg32k3a --interleave substreams --ways 16 --battery course").status, 0);
}

#[test]
fn repeats_are_the_two_level_test_of_a_generator_or_its_file() {
    let folder = Sim::new();
    folder.write("u.txt", folder.run("gen python -n 6400").ok());
    let p_value = |arguments: &str| {
        folder.run(&format!("test {arguments} --json")).json()["results"][0]["p_value"]
            .as_f64()
            .unwrap()
    };
    let expected = p_value("python --test two-level:of=ks,repeats=50,size=128");
    for source in ["python --threads 1", "python --threads 3", "--input u.txt"] {
        assert!(
            (p_value(&format!("{source} --test ks -n 128 --repeat 50")) - expected).abs() < 1e-9,
            "{source}"
        );
    }
    folder.run("test --input u.txt --test ks -n 128 --repeat 51").refused("only 50 of the 51");
}

#[test]
fn repeats_keep_the_battery_its_limit_and_all() {
    let folder = Sim::new();
    folder.write("words", folder.run("gen pcg64 --format raw -n 3000").bytes);
    let flags = "--battery quick -n 1000 --max-bytes 4000 --repeat 3";
    let filed = folder.run(&format!("test --input words --input-format u64 {flags} --json")).json();
    assert_eq!((&filed["battery"], &filed["runs"]["size"]), (&"quick".into(), &500.into()));
    assert!(!folder.run(&format!("test pcg64 {flags} --all")).ok().contains("--all"));
}

/// The expected lines are those of Debian's `ent -t` and `ent -b -t`.
#[test]
fn the_terse_figures_are_those_of_ent() {
    let terse = |flags: &str| {
        Sim::new()
            .pipe(b"hello world, hello\n", &format!("test --input - --battery ent --terse {flags}"))
            .stdout
    };
    let header = "Entropy,Chi-square,Mean,Monte-Carlo-Pi,Serial-Correlation";
    assert_eq!(
        terse(""),
        format!("0,File-bytes,{header}\n1,19,3.070847,668.157895,91.263158,4.000000,-0.024686\n")
    );
    assert_eq!(terse("--time 1h"), terse(""));
    assert_eq!(
        terse("--bit-mode"),
        format!("0,File-bits,{header}\n1,152,0.998001,0.421053,0.473684,4.000000,-0.002778\n")
    );
}

#[cfg(unix)]
#[test]
fn time_ends_the_count_of_an_endless_file() {
    let found = sim("test --input /dev/zero --battery ent --time 50ms --json").json();
    assert_eq!([&found["ending"], &found["verdict"]], ["out-of-time", "fail"]);
}

#[test]
fn real_numbers_are_tested_against_a_law_or_each_other() {
    let folder = Sim::new();
    let uniforms: Vec<f64> =
        folder.run("gen pcg64 -n 2001").ok().lines().map(|line| line.parse().unwrap()).collect();
    let rows = uniforms.windows(2).map(|u| format!("{},{},{}\n", -u[0].ln() / 2.0, u[0], u[1]));
    folder.write("t.csv", format!("wait,same,next\n{}", rows.collect::<String>()));
    for (flags, status) in [
        ("--distribution exponential:rate=2", 0),
        ("--distribution exponential", 0),
        ("--distribution exponential:rate=1", 1),
        ("--distribution normal", 1),
        ("--against next", 0),
        ("--against same", 1),
    ] {
        assert_eq!(
            folder.run(&format!("test --input t.csv --column wait {flags}")).status,
            status,
            "{flags}"
        );
    }
}

#[test]
fn everything_listed_can_be_described() {
    let lists = sim("list --json").json();
    for kind in ["generators", "tests", "batteries"] {
        for entry in lists[kind].as_array().unwrap() {
            let described = sim(&format!("list {} --json", entry["name"].as_str().unwrap())).json();
            assert_eq!(described["name"], entry["name"]);
        }
    }
}
