//! `sim queue` and `sim markov --rates`.

use crate::sim::{Run, Sim, sim};
use serde_json::{Value, json};

fn queue(arrivals: &str, service: &str, flags: &str) -> Run {
    sim(&format!("queue --arrivals {arrivals} --service {service} {flags}"))
}

fn rates(file: &str, flags: &str) -> Run {
    Sim::new().pipe(file.as_bytes(), &format!("markov - --rates {flags}"))
}

#[track_caller]
fn assert_near(found: &Value, known: f64) {
    assert!(found.as_f64().is_some_and(|found| (found - known).abs() < 1e-12), "{found}");
}

/// Checks an estimate to within four standard errors.
#[track_caller]
fn assert_estimates(result: &Value, known: f64) {
    let [mean, low, high] = ["estimate", "ci_low", "ci_high"].map(|k| result[k].as_f64().unwrap());
    assert!((mean - known).abs() < high - low, "{result}");
}

#[test]
fn a_queue_stands_beside_its_exact_answers_on_any_threads() {
    let run = |flags| queue("exponential:rate=0.5", "exponential", flags).json();
    let result = run("-n 2e4 --json --threads 1");
    for (key, known) in [("wait", 1.0), ("stay", 2.0), ("length", 0.5), ("utilisation", 0.5)] {
        assert_near(&result[key]["exact"], known);
        assert_estimates(&result[key], known);
    }
    assert_eq!((&result["reliable"], &result["warnings"]), (&json!(true), &json!([])));
    assert_eq!(result, run("-n 2e4 --json --threads 3"));
}

#[test]
fn each_kind_of_queue_gets_its_words() {
    for (arrivals, service, flags, kind, words) in [
        ("exponential", "1", "", "overloaded", "load is exactly 1"),
        ("1", "2", "", "overloaded", "It takes 2 servers"),
        ("exponential", "pareto:shape=1", "", "overloaded", "infinite mean"),
        ("exponential", "pareto:shape=1", "--room 2", "infinite_mean", "blocked tends to 1"),
        ("pareto:shape=1", "1", "", "infinite_mean", "at the rate 0"),
        ("exponential:mean=9", "pareto:shape=2", "", "infinite_mean", "infinite variance"),
        ("exponential:mean=9", "pareto:shape=3", "", "heavy_tail", "service time has a heavy"),
        ("exponential:rate=0.95", "exponential", "", "too_short", "about 500,000 customers"),
    ] {
        let result = queue(arrivals, service, &format!("{flags} -n 5000 --json")).json();
        let warning = &result["warnings"][0];
        assert!(warning["kind"] == kind && warning.to_string().contains(words), "{result}");
        assert_eq!(result["overloaded"], kind == "overloaded");
        let has_figure = ["heavy_tail", "too_short"].contains(&kind);
        assert_eq!(result["wait"]["estimate"].is_number(), has_figure, "{result}");
    }
    let full = queue("exponential:rate=2", "exponential", "--room 1 -n 2e4 --json").json();
    assert_eq!((&full["overloaded"], &full["notation"]), (&json!(false), &json!("M/M/1/2")));
    assert_estimates(&full["blocked"], 4.0 / 7.0);
    assert!(!queue("1/3", "constant:value=1", "--servers 3 -n 1e4").ok().contains("Warning"));
    queue("1", "normal:mean=0.5,sd=0.2", "")
        .refused("chance of 0.0062; to cut it off at 0, add `,lower=0`");
    queue("-1", "1", "").refused("above 0, not -1");
    queue("exponentail", "1", "").refused("did you mean `exponential`");
}

#[test]
fn every_way_to_write_rates_gives_the_same_chain() {
    let forms = [
        "-3 1 2\n3 -7 4\n5 6 -11\n",
        "0 1 2\n3 0 4\n5 6 0\n",
        ",1,2\n3,,4\n5,6,\n",
        ",1,2,\n3,,4,\n5,6,,\n",
        "- 1 2\n3 - 4\n5 6 -\n",
        "* 1 2\n3 * 4\n5 6 *\n",
        "   1  2\n3     4\n5  6\n",
        "Q = [-3 1 2; 3 -7 4; 5 6 -11];",
        "array([[-3.,  1.,  2.],\n [ 3., -7.,  4.],\n [ 5.,  6., -11.]])",
        "   a  b  c\na     1  2\nb  3     4\nc  5  6\n",
        "   1  2  3\n1     1  2\n2  3     4\n3  5  6\n",
        "\"\",\"a\",\"b\",\"c\"\n\"a\",NA,1,2\n\"b\",3,NA,4\n\"c\",5,6,NA\n",
        ";c;a;b\na;2;−3;1\nb;4;3;−7\nc;−11;5;6\n",
        "0,1,2\n-3,1,2\n3,-7,4\n5,6,-11\n",
        "0 1 1\n0 2 2\n1 0 3\n1 2 4\n2 0 5\n2 1 6\n",
        "from,to,rate\na,a,-3\na,b,1\na,c,2\nb,a,3\nb,c,4\nc,a,5\nc,b,6\n",
    ];
    for form in forms {
        let chain = rates(form, "--json").json();
        assert_eq!(chain["leaving_rates"], json!([3.0, 7.0, 11.0]), "{form}");
        assert_near(&chain["stationary"][0][0], 53.0 / 94.0);
    }
    // Rows that sum to 100 are no percentages, and a first edge of 0 1 2 is no header.
    for (form, leaving) in [
        ("0 100\n100 0\n", [100.0, 100.0]),
        ("0 1 2\n1 0 0.5\n", [2.0, 0.5]),
        ("state 1 2\n1 0 6\n2 4 0\n", [6.0, 4.0]),
        ("1 -6 6\n2 4 -4\n", [6.0, 4.0]),
    ] {
        assert_eq!(rates(form, "--json").json()["leaving_rates"], json!(leaving), "{form}");
    }
}

#[test]
fn doubtful_rates_are_refused_or_noted() {
    for (form, cause) in [
        ("-1 1\n-2 2\n", "line 2: the rate from `2` to `1` is -2"),
        ("0.9 0.1\n0.5 0.5\n", "leave out --rates"),
        (",a,b\na,,NaN\nb,1,\n", "line 2: the rate from `a` to `b` is not a number"),
        ("-1 1\n2 -3\n", "row 2 (state `2`, line 2) has -3 on the diagonal"),
        (",1,about 2\n3,,4.5\n5,6,\n", "the matrix has 2 rows"),
        ("from,to,rate\na,b,\nb,a,1\n", "line 2: it has no rate"),
        ("-1 2\n1 -2\n", "add `--transpose`"),
        ("a b c\na 1 1\nb 3 4\nc 5 6\n", "write 0 or - on the diagonal"),
    ] {
        rates(form, "").refused(cause);
    }
    assert_near(&rates("-1 2\n1 -2\n", "--transpose --json").json()["stationary"][0][0], 2.0 / 3.0);
    assert!(rates(",1,2\n1,,3\n2,1,\n", "").ok().contains("taken for the names"));
    assert!(rates("1 2 1\n2 3 1\n3 1 1\n", "").ok().contains("taken for from, to and rate"));
    assert!(rates("up down 1\ndown upp 2\n", "").ok().contains("No rate leaves `upp`"));
    assert!(rates("-0.33 0.333\n1 -1\n", "").ok().contains("Rounding keeps 1 of 2"));
    Sim::new().pipe(b"-1 1\n2 -2\n", "markov -").refused("pass --rates");
    rates("0 1\n1 0\n", "--after=-1").refused("0 or more");
}

#[test]
fn a_chain_in_continuous_time_answers_in_time() {
    let machine = "up down 0.1\ndown up 0.5\n";
    let chain = rates(machine, "--after 2.5 --hit down -n 1e4 --reward 6,0 --json").json();
    assert_near(&chain["after"][0]["law"][1], (1.0 - (-1.5_f64).exp()) / 6.0);
    assert_near(&chain["hitting"]["mean_times"][0], 10.0);
    assert_estimates(&chain["simulation"]["reward"], 5.0);
    assert_eq!(chain["simulation"]["reliable"], true);

    let decay = "a b 2\nb c 3\nb d 1\n";
    let chain = rates(decay, "-n 100 --json").json();
    assert_near(&chain["absorption"]["mean_times"][0], 0.75);
    assert_near(&chain["absorption"]["probabilities"][0][0], 0.75);
    assert!(chain["simulation"]["absorbed"]["time"].is_number());
    let path = rates(decay, "-n 100 --path").ok();
    assert!(path.starts_with("0\ta\n") && path.lines().count() == 3, "{path}");

    let slow = "a b 1\nb a 1\nb c 1e-6\nc d 1\nd c 1\nd a 1e-6\n";
    assert!(rates(slow, "-n 1e4").ok().contains("too short"));
}

#[test]
fn idle_servers_leave_the_stay_reliable_and_poisson_gaps_are_pointed_out() {
    let idle = queue("exponential:rate=0.1", "exponential", "--servers 10 -n 1e5 --json").json();
    assert_eq!(idle["stay"]["reliable"], true);
    assert_estimates(&idle["stay"], 1.0);
    let gaps = queue("poisson:mean=4", "exponential", "-n 1e4 --json").json();
    assert_eq!(gaps["warnings"][0]["kind"], "poisson_gaps");
}

#[test]
fn a_small_table_with_decimal_commas_is_read_and_mean_times_are_doubted() {
    for file in ["from;to;rate\nup;down;0,1\ndown;up;2\n", ";up;down\nup;-0,1;0,1\ndown;2;-2\n"] {
        assert_near(&rates(file, "--json").json()["leaving_rates"][0], 0.1);
    }
    let times = rates("from,to,mean time\nup,down,100\ndown,up,2\n", "--json").json();
    assert!(times.to_string().contains("1 over its mean time"), "{times}");
}
