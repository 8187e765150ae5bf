//! `sim estimate` on models.

use crate::sim::{Run, Sim};
use serde_json::{Value, json};

const CALL: &str = "z ~ normal(0, 1); s = 100*exp(0.03 + 0.2*z); exp(-0.05)*max(s - 100, 0)";
const BLACK_SCHOLES: f64 = 10.450_584;
const CLAIMS: &str = "# A year's claims, in €\nrate = 2\nn ~ poisson(rate)\n\
    total = sum(n, gamma(2, 1))\ntotal, total > 9\n";

fn estimate(model: &str, flags: &str) -> Run {
    Run::of(Sim::new().command(&format!("estimate {flags} --")).arg(model), b"")
}

fn width(result: &Value) -> f64 {
    result["ci_high"].as_f64().unwrap() - result["ci_low"].as_f64().unwrap()
}

/// Within the full width of the interval, which is four standard errors.
#[track_caller]
fn assert_finds(result: &Value, truth: f64) {
    let error = (result["estimate"].as_f64().unwrap() - truth).abs();
    assert!(error <= width(result), "{result} for {truth}");
}

#[test]
fn every_method_prices_the_option() {
    let plain = estimate(CALL, "-n 2^16 --json").json();
    assert_finds(&plain, BLACK_SCHOLES);
    for (flags, narrowing) in [
        ("--antithetic", 1.3),
        ("--control s --control-mean 100*exp(0.05)", 2.4),
        ("--control s --control-mean 100*exp(0.05) --control z --control-mean 0", 5.0),
        ("--importance exp(z)", 2.5),
        ("--stratify 64", 6.0),
        ("--qmc", 30.0),
        ("--qmc lattice --replicates 32", 30.0),
    ] {
        let result = estimate(CALL, &format!("-n 2^16 --json {flags}")).json();
        assert_finds(&result, BLACK_SCHOLES);
        assert!(width(&result) * narrowing < width(&plain), "{flags}: {result}");
    }
    assert_finds(&Sim::new().run("estimate --qmc u1^2 --width 1e-3 --json").json(), 1.0 / 3.0);
}

#[test]
fn quantiles_and_indices_agree_with_closed_forms() {
    let flags = "-n 3e4 --json --quantiles 0.05,95%,99.999% --sensitivity";
    let result = estimate("x ~ gamma(3, 1); y ~ exponential(1); x + y", flags).json();
    // SciPy's, for the gamma distribution of shape 4.
    let (quantiles, inputs) = (&result["quantiles"], &result["sensitivity"]);
    assert_finds(&quantiles[0], 1.36632);
    assert_finds(&quantiles[0]["tail_mean"], 1.03720);
    assert_finds(&quantiles[1], 7.75366);
    assert_finds(&quantiles[1]["tail_mean"], 9.17053);
    assert_eq!([&quantiles[2]["p"], &quantiles[2]["ci_high"]], [&json!(0.99999), &Value::Null]);
    assert_eq!(quantiles[2]["warnings"][0]["kind"], "quantile_unbounded");
    assert_eq!(inputs[1]["input"], "y");
    assert_finds(&inputs[0]["first_order"], 0.75);
    assert_finds(&inputs[1]["total"], 0.25);
}

#[test]
fn a_file_is_read_however_it_was_saved() {
    let folder = Sim::new();
    let windows = format!("\u{feff}{}", CLAIMS.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let flags = "-n 2000 --set rate=3 --json";
    let expected = estimate(CLAIMS, flags).json();
    for bytes in [windows.as_bytes(), &utf16, &encoding_rs::WINDOWS_1252.encode(CLAIMS).0] {
        assert_eq!(
            folder.write("m", bytes).run(&format!("estimate --model m {flags}")).json(),
            expected
        );
    }
    assert_eq!(
        folder.pipe(CLAIMS.as_bytes(), &format!("estimate --model - {flags}")).json(),
        expected
    );
    assert_finds(&expected, 6.0);
    assert_eq!(expected["outcomes"][1]["name"], "total > 9");
    assert_finds(&folder.run("estimate --model m -n 2000 --outcome n --json").json(), 2.0);
    folder.run("estimate m -n 10").refused("--model FILE");
    folder
        .write("m", windows.replace("n(rate", "n(rat"))
        .run("estimate --model m -n 10")
        .refused("model `m`: unknown name `rat`, at line 3, column 13; did you mean `rate`?");
}

#[test]
fn shards_of_a_whole_profile_merge_to_what_one_machine_gives() {
    let folder = Sim::new();
    folder.write("m", CLAIMS);
    for flags in ["-n 2e4 --qmc", "--width 0.2 --antithetic"] {
        let job =
            format!("estimate --model m --set rate=3 --quantiles 0.1,0.9 --sensitivity {flags}");
        for index in 1..=2 {
            folder.run(&format!("{job} --threads {index} --shard {index}/2 -o {index}.json")).ok();
        }
        let mut whole = folder.command(&format!("{job} --json"));
        let whole = Run::of(whole.env("SIM_SIMD", "portable"), b"").ok();
        assert_eq!(folder.run("merge 2.json 1.json --json").ok(), whole);
    }
}

#[test]
fn a_report_shows_the_profile_unasked() {
    let folder = Sim::new();
    folder.write("m", CLAIMS).run("estimate --model m -n 1000 --report r.html").ok();
    let page = folder.read("r.html");
    for part in ["Histogram", "Distribution function", "Shares of the variance", "total &gt; 9"] {
        assert!(page.contains(part), "{part}");
    }
}

#[test]
fn what_cannot_work_is_refused_with_the_reason() {
    for (model, flags, cause) in [
        (CALL, "--qmc --antithetic", "one way to reduce variance"),
        (CALL, "--qmc halton", "`sobol` or `lattice`"),
        (CALL, "--qmc --interval wilson", "Student's"),
        (CALL, "--minus s --quantiles 0.5", "make it the outcome"),
        (CALL, "--quantiles 95", "between 0 and 1"),
        (CALL, "--control s --control z --control-mean 0", "its own --control-mean"),
        (CALL, "--control log(z) --control-mean 0", "is NaN, at column 1"),
        (CALL, "--set S=1", "did you mean `s`?"),
        (CLAIMS, "--exact 1", "--outcome"),
        (CLAIMS, "--importance total", "first input"),
        ("s ~ normal(0, 1)\nnormal(0, s)", "--qmc", "at line 2, column 1"),
    ] {
        estimate(model, &format!("-n 100 {flags}")).refused(cause);
    }
    estimate("sum(1e6, normal(0, 1))", "-n 1e12 --quantiles 0.5").refused("--long");
    Sim::new().run("estimate -n 100").refused("--model FILE");
}

#[test]
fn a_stored_shard_still_merges_to_what_a_new_run_gives() {
    let model = "n ~ discrete_uniform(0, 5); k*sum(n, uniform(0, 1))";
    let new = estimate(model, "--set k=2 -n 32 --qmc --quantiles 0.5 --sensitivity --json");
    let folder = Sim::new();
    folder.write("1.json", include_str!("shards/model-1.json"));
    assert_eq!(folder.run("merge 1.json --json").ok(), new.ok());
}

#[test]
fn a_rare_loss_is_met_by_the_pilot_and_is_no_heavy_tail() {
    let model = "base ~ normal(100, 10); fire ~ bernoulli(0.002); base + 10000*fire";
    for seed in 1..=8 {
        assert_finds(&estimate(model, &format!("--width 5 --seed {seed} --json")).json(), 120.0);
        let result = estimate(model, &format!("-n 1e5 --seed {seed} --json")).json();
        assert_eq!(result["warnings"], json!([]));
        let flags = format!("--qmc --width 0.1 --seed {seed} --json");
        assert_finds(&estimate("u1 + 1000*(u2 > 0.9999)", &flags).json(), 0.6);
    }
}

#[test]
fn what_could_be_read_in_two_ways_is_refused() {
    estimate("x ~ normal(10, 2); y = x // 3; y + 100", "-n 99").refused("floor(a/b)");
    estimate("x ~ uniform(0, 5000); min(x, 2,500)", "-n 99").refused("mark thousands");
    estimate("x ~ uniform(0,500); min(x, 2, 500)", "-n 99").ok();
}
