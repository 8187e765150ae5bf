use super::*;
use sim_models::Error;
use sim_models::queue::Measure::{self, *};
use sim_models::queue::{Doubt, Queue, SteadyState, Times};

fn times(text: &str) -> sim_models::Result<Times> {
    text.parse().map_or_else(|_| Times::new(&text.parse().unwrap()), Times::constant)
}

/// From the arrivals, the service, the servers and any room.
fn queue(line: &str) -> Queue {
    let words: Vec<&str> = line.split(' ').collect();
    let queue = Queue::new(times(words[0]).unwrap(), times(words[1]).unwrap());
    let queue = queue.with_servers(words[2].parse().unwrap()).unwrap();
    words.get(3).map_or(queue.clone(), |room| queue.with_room(room.parse().unwrap()).unwrap())
}

fn steady(line: &str, customers: u64) -> SteadyState {
    queue(line).steady_state(customers, Default::default(), &mut rng(1)).unwrap()
}

#[test]
fn exact_answers_agree_with_mpmath() {
    // Sums over the stationary distribution, in the order of `Measure::ALL`.
    let erlang = [
        (
            "exponential:rate=2.7 exponential 3",
            "2.72353673724 3.72353673724 7.35354919054 10.0535491905 0.9 0.817061021171 0",
        ),
        (
            "exponential:rate=90 gamma:shape=1 100",
            "0.0216940480906 1.02169404809 1.95246432816 91.9524643282 0.9 0.216940480906 0",
        ),
        (
            "exponential:rate=3 exponential 2 5",
            "1.76048347311 2.76048347311 3.4307002083 5.37942637398 0.974363082839 0.936852491367 0.35042461144",
        ),
        (
            "exponential exponential 1 20",
            "10 11 9.54545454545 10.5 0.954545454545 0.952380952381 0.0454545454545",
        ),
        ("exponential:rate=5 1 10 0", "0 1 0 4.90807714832 0.490807714832 0 0.0183845703366"),
        ("exponential:rate=2 exponential 1 5000", "4999 5000 4999 5000 1 1 0.5"),
    ];
    for (line, known) in erlang {
        for (measure, known) in Measure::ALL.iter().copied().zip(known.split(' ')) {
            assert_close(queue(line).exact(measure).unwrap(), known.parse().unwrap(), 1e-10);
        }
    }
    let waits = [
        ("exponential:rate=0.8 1 1", 2.0),
        ("exponential:rate=0.2 pareto:shape=3 1", 3.0 / 7.0),
        ("exponential:rate=0.1 pareto:shape=3,lower=2 1", 6.0 / 7.0),
        ("exponential normal:mean=0.5,sd=0.2,lower=0 1", 0.293_836_839_709),
        ("1.25 exponential 1", 1.692_730_839_92),
        ("gamma:shape=0.3,rate=0.25 exponential 1", 11.581_898_955_06),
        ("poisson:mean=2 exponential 1", 0.695_461_349_387),
        ("pareto:shape=1.5 exponential:mean=2 1", 7.366_761_297_94),
    ];
    for (line, known) in waits {
        assert_close(queue(line).exact(Wait).unwrap(), known, 1e-8);
    }
    assert_eq!(queue("exponential uniform 2").exact(Wait), None);
}

#[test]
fn the_calendar_agrees_with_a_recursion_over_the_customers() {
    let mut seen = Vec::new();
    for (servers, room) in [(1, 1000), (3, 1000), (2, 0), (3, 4)] {
        // Whole times make many ties.
        let line = format!("poisson:mean=2 discrete-uniform:min=0,max=9 {servers} {room}");
        let customers = queue(&line).customers(1000, &mut rng(2)).unwrap();
        let (mut free_at, mut departures) = (vec![0.0_f64; servers], Vec::new());
        for customer in &customers {
            departures.retain(|&time| time > customer.arrival);
            free_at.sort_by(f64::total_cmp);
            let wait = (departures.len() < servers + room).then(|| {
                let start = free_at[0].max(customer.arrival);
                free_at[0] = start + customer.service;
                departures.push(free_at[0]);
                start - customer.arrival
            });
            assert_eq!(customer.wait, wait, "{line}: {customer:?}");
        }
        seen.push(Vec::from_iter(customers.iter().map(|c| (c.arrival, c.service))));
    }
    assert!(seen.iter().all(|customers| *customers == seen[0]));
}

#[test]
fn intervals_cover_erlang_and_pollaczek_khinchine_in_the_shortest_trusted_run() {
    const TRIALS: usize = 300;
    let lines = [
        "exponential:rate=0.5 exponential 1",
        "exponential:rate=0.7 1 1",
        "exponential:rate=2 exponential 2 2",
    ];
    for line in lines {
        let (queue, mut rng) = (queue(line), rng(3));
        let customers = queue.customers_needed(Wait).unwrap();
        let run = |_| queue.steady_state(customers, Default::default(), &mut rng).unwrap();
        let runs: Vec<SteadyState> = (0..TRIALS).map(run).collect();
        for &measure in Measure::ALL {
            let exact = queue.exact(measure).unwrap();
            if exact > 0.0 {
                let held = runs.iter().filter(|run| run[measure].interval.contains(exact));
                assert_covers(held.count(), TRIALS);
            }
        }
        assert!(runs.iter().all(|run| run[Wait].doubt.is_none()), "{line}");
    }
}

#[test]
fn runs_that_cannot_be_trusted_say_so() {
    let is_short = |line, customers, measure| matches!(steady(line, customers)[measure].doubt, Some(Doubt::TooShort { needed: Some(n) }) if n > customers);
    assert!(is_short("exponential:rate=0.95 exponential 1", 50_000, Wait));
    assert!(is_short("exponential:rate=0.1 lognormal:sdlog=1.5 1", 50_000, Wait));
    assert!(is_short("exponential:rate=0.7 exponential 1 15", 20_000, Blocked));
    assert!(is_short("exponential:rate=1.01 exponential 1 10000", 50_000, Stay));
    assert!([1, 2, 33, 257].iter().all(|&n| is_short("exponential:rate=0.5 1 1", n, Wait)));

    let rare = steady("exponential exponential 20", 10_000)[Wait];
    assert!(rare.doubt == Some(Doubt::NoVariation) && rare.interval.high.is_nan());
    assert_eq!(steady("exponential 1e-7 1", 10_000)[Stay].doubt, Some(Doubt::NoVariation));
    let heavy = steady("exponential:rate=0.2 pareto:shape=4 1", 10_000);
    assert_eq!(
        [heavy[Wait].doubt, heavy[Utilisation].doubt],
        [Some(Doubt::HeavyTail { index: 4.0 }), None]
    );
}

#[test]
fn the_mean_wait_is_infinite_where_theory_says() {
    for (line, is_infinite) in [
        ("exponential:rate=0.2 pareto:shape=2 1", true),
        ("exponential:rate=0.2 f:df1=3,df2=4 1", true),
        ("exponential:rate=0.2 t:df=2,lower=0 1", true),
        ("exponential:rate=0.2 pareto:shape=2.01 1", false),
        ("exponential:rate=0.2 pareto:shape=2 1 10", false),
        ("exponential:rate=0.2 pareto:shape=1.6 2", false),
        ("exponential:rate=0.6 pareto:shape=1.6 2", true),
        ("exponential:rate=0.2 pareto:shape=1.5,upper=100 1", false),
    ] {
        assert_eq!(steady(line, 100)[Wait].value.is_infinite(), is_infinite, "{line}");
    }
}

#[test]
fn only_constant_times_or_limited_room_bear_a_load_of_one() {
    for line in [
        "exponential exponential 1",
        "1 exponential 1",
        "exponential:rate=0.7 gamma:shape=3,rate=0.7 3",
    ] {
        assert_eq!(queue(line).check_stable(), Err(Error::Overloaded { load: 1.0 }));
    }
    assert_refused(
        queue("1 pareto:shape=1 5 5").check_stable(),
        "service times have an infinite mean",
    );
    for line in ["1 1 1", "0.1 0.3 3", "0.1 0.3 3 0"] {
        let steady = steady(line, 5000);
        assert!(Measure::ALL.iter().all(|&measure| steady[measure].doubt.is_none()));
        assert!(steady[Wait].value == 0.0 && steady[Utilisation].interval.contains(1.0));
    }
    // Every third arrival finds the server just free, though three tenths do not sum to 0.3.
    assert_close(steady("0.1 0.3 1 0", 3000)[Blocked].value, 2.0 / 3.0, 1e-12);
    assert_close(steady("0.7 2.1 1 0", 3000)[Blocked].value, 2.0 / 3.0, 1e-12);
    assert_refused(times("normal:mean=9"), "0 or more, not -inf");
    assert_refused(times("0"), "above 0");
}

#[test]
fn a_short_service_is_not_lost_on_a_late_clock() {
    let busy = steady("exponential:mean=1e12 1e-3 1", 10_000)[Utilisation];
    assert_close(busy.value, 1e-15, 0.05);
}
