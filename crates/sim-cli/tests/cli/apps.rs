//! Estimation, the games, chains and sampling.

use crate::sim::{Sim, sim};
use serde_json::{Value, json};
use std::f64::consts::{E, PI};

fn real(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

fn width(result: &Value) -> f64 {
    real(&result["ci_high"]) - real(&result["ci_low"])
}

/// Within the full width of the interval, which is four standard errors.
#[track_caller]
fn assert_finds(result: &Value, truth: f64) {
    assert!((real(&result["estimate"]) - truth).abs() <= width(result), "{result} for {truth}");
}

#[test]
fn every_method_finds_the_integral_and_measures_its_gain() {
    let methods = [
        ("", 0.0),
        ("--antithetic", 25.0),
        ("--control u1 --control-mean 1/2", 50.0),
        ("--importance 1+u1", 8.0),
        ("--stratify 10", 80.0),
        ("--hit-or-miss 0..e", 0.1),
    ];
    for (flags, least_gain) in methods {
        let result = sim(&format!("estimate exp(u1) -n 2e4 --json {flags}")).json();
        assert_finds(&result, E - 1.0);
        assert_eq!((&result["n"], &result["warnings"]), (&json!(20_000), &json!([])));
        assert!(result["gain"].as_f64().unwrap_or(0.0) >= least_gain, "{result}");
    }
    assert_finds(&sim("estimate -log(u1) --minus -u1 -n 2e4 --json").json(), 1.5);
}

#[test]
fn a_width_is_kept_at_any_confidence() {
    let result = sim("estimate exp(u1)*u2 --width 0.01 --confidence 99% --json").json();
    assert_finds(&result, (E - 1.0) / 2.0);
    assert!((0.009..=0.01).contains(&width(&result)), "{result}");
    assert_eq!(sim("estimate 2+2 --width 0.1 --json").json()["estimate"], 4.0);
    assert_eq!(sim("size --sigma 0.5 --width 0.01 --json").json()["n"], 38_415);
}

#[test]
fn a_rare_event_gets_an_interval_with_a_width() {
    // The exact upper end for no hits in 1,000 is 1 - 0.025^0.001.
    let result = sim("estimate 5*(u1<1e-9) -n 1000 --json").json();
    assert_eq!((real(&result["estimate"]), real(&result["ci_low"])), (0.0, 0.0));
    assert!((real(&result["ci_high"]) / 5.0 - 0.003_682_083_896_865_671).abs() < 1e-15);
    let sized = sim("estimate u1<1e-4 --width 1e-4 --json").json();
    assert!(width(&sized) <= 1e-4 && real(&sized["hits"]) > 5.0, "{sized}");
    assert!(width(&sim("estimate u1<1e-9 -n 1000 --antithetic --json").json()) > 0.003);
}

#[test]
fn doubts_are_voiced() {
    assert!(sim("estimate 1/u1 -n 1e5").ok().contains("may be infinite"));
    assert!(sim("pi -n 1000 --generator randu").ok().contains("known not to be"));
    assert!(!sim("estimate u1 -n 1e4").ok().contains("Warning"));
}

#[test]
fn bad_estimates_are_refused_with_the_cause() {
    sim("estimate exp(u1 -n 10").refused("column 4");
    sim("estimate sqrt(u2-0.5) -n 100").refused("NaN at u1 = 0.127");
    sim("estimate 1/floor(2*u1) -n 100").refused("inf at u1");
    sim("estimate u1").refused("--width");
    sim("estimate u1 -n 1").refused("at least 2");
    sim("estimate u1 --width 0").refused("positive");
    sim("estimate u1 -n 10 --confidence 95").refused("95%");
    sim("estimate u1 -n 10 --interval wilson").refused("hits and misses");
    sim("estimate u1 --width 1e-12").refused("needs about");
    sim("pi -n 1e15").refused("--long");
}

#[test]
fn threads_and_instruction_sets_change_no_bit() {
    let line = "estimate sin(u1)^u2*exp(u3)-log(u1) -n 1e5 --json";
    let expected = sim(&format!("{line} --threads 1")).ok();
    for (threads, simd) in [(3, "portable"), (7, "avx2")] {
        let folder = Sim::new();
        let output =
            folder.command(&format!("{line} --threads {threads}")).env("SIM_SIMD", simd).output();
        assert_eq!(String::from_utf8(output.unwrap().stdout).unwrap(), expected);
    }
}

#[test]
fn shards_merge_to_what_one_machine_gives() {
    for job in [
        "pi -n 1e5",
        "estimate 1/sqrt(u1) -n 1e5",
        "estimate exp(u1) --width 2e-3 --control u1 --control-mean 0.5",
    ] {
        let folder = Sim::new();
        for index in 1..=3 {
            folder.run(&format!("{job} --shard {index}/3 --output {index}.json")).ok();
        }
        assert_eq!(
            folder.run("merge 3.json 1.json 2.json --json").ok(),
            sim(&format!("{job} --json")).ok()
        );
    }
    sim("pi --shard 1/2 --seed random").refused("same seed");
    sim("pi --shard 1/2 --generator randu").refused("substreams");
}

#[test]
fn shards_of_the_first_release_still_merge() {
    let stored = [
        (include_str!("shards/pi-1.json"), "pi -n 40"),
        (include_str!("shards/estimate-1.json"), "estimate exp(u1)*u2 -n 8 --antithetic"),
    ];
    for (shard, job) in stored {
        let merged = Sim::new().write("shard.json", shard).run("merge shard.json --json").ok();
        assert_eq!(merged, sim(&format!("{job} --json")).ok());
    }
}

#[test]
fn the_examples_show_their_exact_answers() {
    let pi = sim("pi -n 1e5 --json").json();
    assert_finds(&pi, PI);
    assert_eq!(pi["estimate"], sim("estimate 4*(u1^2+u2^2<1) -n 1e5 --json").json()["estimate"]);
    let monty = sim("monty-hall -n 2e4 --json").json();
    assert_finds(&monty["stay"], 1.0 / 3.0);
    assert_finds(&monty["switch"], 2.0 / 3.0);
    assert_finds(
        &sim("monty-hall -n 2e4 --doors 5 --opens 2 --host ignorant --json").json()["switch"],
        1.0 / 3.0,
    );
    sim("monty-hall --doors 4 --opens 3").refused("from 1 to 2");
    assert_finds(&sim("prisoners -n 2e4 --json").json()["other"], 2.0 / 3.0);
    assert_finds(&sim("cards -n 2e4 --json").json(), 6768.0 / 270_725.0);
    assert_finds(&sim("ruin --stake 3 --goal 10 -n 5000 --json").json()["bets"], 21.0);
    assert_finds(&sim("clt --trials 4 -n 1e4 --json").json()["sums"][0], 0.1875);
    // By SciPy's noncentral t.
    let power = &sim("power -n 5000 --json").json()["power"];
    assert!((real(&power["exact"]) - 0.8030968566327218).abs() < 1e-9, "{power}");
    assert_finds(power, 0.8031);
}

#[test]
fn the_bootstrap_reads_one_column_or_two() {
    let folder = Sim::new();
    folder.write("data.csv", "x,y\n4,3\n1,2\n6,5\n2,1\n3,4\n5,7\n");
    let median = folder.run("bootstrap data.csv --column y --statistic median --json").json();
    assert!(median["estimate"] == 3.5 && width(&median) > 1.0, "{median}");
    let correlation = folder.run("bootstrap data.csv --statistic correlation --json").json();
    assert!((real(&correlation["estimate"]) - 0.7917946548886295).abs() < 1e-12, "{correlation}");
    folder.write("one.txt", "3\n").run("bootstrap one.txt").refused("at least 2");
}

fn markov(contents: &str, flags: &str) -> crate::sim::Run {
    Sim::new().write("chain.txt", contents).run(&format!("markov chain.txt {flags}"))
}

#[test]
fn a_chain_has_a_stationary_law_for_each_closed_class() {
    let edges = "a a 1/2\na b 1/4\na d 1/4\nb c 1\nc b 1\nd d 1\n";
    let result = markov(edges, "--hit d --after 2 --json").json();
    assert_eq!(result["states"], json!(["a", "b", "d", "c"]));
    assert_eq!(result["stationary"], json!([[0.0, 0.5, 0.0, 0.5], [0.0, 0.0, 1.0, 0.0]]));
    assert_eq!(result["classes"][0], json!({ "states": ["b", "c"], "closed": true, "period": 2 }));
    assert_eq!(
        result["absorption"],
        json!({ "states": ["a"], "probabilities": [[0.5, 0.5]], "mean_steps": [2.0] })
    );
    assert_eq!(result["hitting"]["mean_steps"], json!([null, null, 0.0, null]));
    assert_eq!(result["after"][0]["law"], json!([0.25, 0.125, 0.375, 0.25]));
    markov(edges, "--start e").refused("no state `e`");
}

#[test]
fn rows_are_judged_and_nothing_is_done_silently() {
    assert!(markov("0.33 0.33 0.33\n1 0 0\n0 1 0\n", "").ok().contains("Renormalised 1 of 3"));
    assert!(!markov("1/3 1/3 1/3\n1 0 0\n0 1 0\n", "").ok().contains("Renormalised"));
    markov("0.5 0.5\n0.3 0.3\n", "").refused("row 2 (state `2`, line 2) sums to 0.6,");
    markov("0.75 0.5\n0.25 0.5\n", "").refused("--transpose");
    let first = |run: crate::sim::Run| real(&run.json()["stationary"][0][0]);
    assert!(
        (first(markov("0.75 0.5\n0.25 0.5\n", "--transpose --json")) - 2.0 / 3.0).abs() < 1e-15
    );
    assert!(markov("75 25\n50 50\n", "").ok().contains("in percent"));
    markov("75 25\n5 5\n", "").refused("--weights");
    assert!((first(markov("3 1\n5 5\n", "--weights --json")) - 2.0 / 3.0).abs() < 1e-15);
    assert!((first(markov("1 1e-15\n3e-15 1\n", "--json")) - 0.75).abs() < 1e-15);
    assert!(markov("1 1e-15\n3e-15 1\n", "-n 1e4").ok().contains("too short"));
}

#[test]
fn a_simulated_path_is_fitted_back() {
    let weather = "sun sun 0.9\nsun rain 0.1\nrain sun 0.5\nrain rain 0.5\n";
    let path = markov(weather, "-n 2e4 --path").ok();
    assert_eq!(path.lines().count(), 20_001);
    let fitted = &markov(&path, "--fit --json").json()["fit"][1];
    assert_eq!((&fitted["from"], &fitted["to"]), (&json!("sun"), &json!("rain")));
    assert_finds(fitted, 0.1);
    let simulation = &markov(weather, "-n 2e4 --reward 0,6 --json").json()["simulation"];
    assert_finds(&simulation["reward"], 1.0);
    let rainy = path.lines().skip(1).filter(|&day| day == "rain").count();
    assert_eq!(
        (real(&simulation["estimate"][1]), &simulation["reliable"]),
        (rainy as f64 / 2e4, &json!(true))
    );
}

#[test]
fn samples_are_the_quantiles_of_the_generators_uniforms() {
    let numbers =
        |line: &str| -> Vec<f64> { sim(line).ok().lines().map(|x| x.parse().unwrap()).collect() };
    let uniforms = numbers("gen mrg32k3a -n 50");
    for source in ["exponential", "--cdf 1-exp(-x) --support 0..inf"] {
        let samples = numbers(&format!("sample {source} -n 50"));
        assert!((0..50).all(|i| (samples[i] + (1.0 - uniforms[i]).ln()).abs() < 1e-10), "{source}");
    }
    let tosses: Vec<_> = uniforms.iter().map(|&u| if u < 0.75 { "h" } else { "t" }).collect();
    assert_eq!(sim("sample --weights h=3,t=1 -n 50 --json").json()["values"], json!(tosses));
    assert!(sim("sample poisson:mean=4").ok().lines().all(|count| count.parse::<u8>().is_ok()));
}

#[test]
fn far_quantiles_agree_with_scipy() {
    // This generator's first uniform is (seed + 1) / 2^53, so these seeds give 2^-40 and 1 - 2^-40.
    let seeds = [(1_u64 << 13) - 1, (1 << 53) - (1 << 13) - 1];
    let laws: [(&str, [f64; 2]); 13] = [
        ("normal", [-7.047700256664409, 7.047700256664409]),
        ("lognormal:sdlog=2", [7.558669159784091e-07, 1322984.2170107155]),
        ("weibull:shape=0.5,scale=3", [2.48154183766134e-24, 2306.1744668073666]),
        ("weibull:shape=200,scale=100", [87.05505632961261, 101.67505763575741]),
        ("cauchy", [-349985421095.133, 349985421095.133]),
        ("gumbel", [-3.322366533532272, 27.725887222397358]),
        ("gamma:shape=0.1", [2.351843798675047e-121, 22.628394906872156]),
        ("beta:a=0.5,b=30", [2.1836746211120242e-26, 0.5756138839572282]),
        ("t:df=3", [-10663.019114246485, 10663.019114246485]),
        ("f:df1=4,df2=9", [6.099725005693233e-07, 1555.2053393365763]),
        ("poisson:mean=1e5", [97779.0, 102237.0]),
        ("binomial:n=1e9,p=0.3", [299897872.0, 300102134.0]),
        ("negative-binomial:r=2.5,p=0.2", [0.0, 145.0]),
    ];
    for (law, quantiles) in laws {
        for (seed, known) in seeds.into_iter().zip(quantiles) {
            let line = format!("sample {law} -n 1 --generator lcg:a=1,c=1,m=2^53 --seed {seed}");
            let found: f64 = sim(&line).ok().trim().parse().unwrap();
            assert!((found - known).abs() <= 1e-10 * known.abs(), "{law}: {found:e} for {known:e}");
        }
    }
}

#[test]
fn a_summary_doubts_its_interval_as_an_estimate_does() {
    let summary = |source: &str| sim(&format!("sample {source} --summary")).ok();
    assert!(summary("--cdf 0.5+atan(x)/pi -n 1e4").contains("may be infinite"));
    assert!(summary("bernoulli:p=1e-9 -n 100").contains("Every value was the same"));
    assert!(!summary("exponential -n 1e4").contains("Warning"));
    let lone = summary("normal -n 1");
    assert!(lone.contains("too small") && !lone.contains("outside"), "{lone}");
    let json = sim("sample bernoulli:p=1e-9 -n 100 --summary --json").json();
    assert_eq!(json["means"][0]["warnings"][0]["kind"], "no_variation");
}

#[test]
fn a_region_is_sampled_with_its_acceptance_rate() {
    let disc = "sample --box -1..1,-1..1 --region x^2+y^2<1 -n 2000";
    let result = sim(&format!("{disc} --json")).json();
    assert_finds(&result["volume"], PI);
    assert!(
        result["values"].as_array().unwrap().iter().all(|p| real(&p[0]).hypot(real(&p[1])) < 1.0)
    );
    assert!(sim(disc).stderr.contains("acceptance rate 0.7"));
    sim("sample --box 0..1 --region x>2 --patience 1e4").refused("empty");
    sim("sample --box 0..1 --region x+1").refused("condition");
    sim("sample --cdf x/2 --support 0..1").refused("reached 1");
    sim("sample --weights 1,-1").refused("at least 0");
}

#[test]
fn reports_have_plots() {
    let folder = Sim::new();
    folder.write("chain.txt", "<b> <b> 0.5\n<b> c 0.5\nc <b> 1\n");
    let commands = [
        ("estimate u1 -n 100", 3),
        ("pi -n 1", 2),
        ("markov chain.txt -n 100 --after 3", 3),
        ("sample --box 0..1,0..1 -n 1", 2),
        ("sample bernoulli:p=1", 1),
    ];
    for (command, plots) in commands {
        folder.run(&format!("{command} --report page.html")).ok();
        let page = folder.read("page.html");
        assert!(page.matches("<figure").count() == plots && !page.contains("<b>"), "{command}");
    }
}
