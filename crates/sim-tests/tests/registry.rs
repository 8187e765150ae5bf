//! What must hold for every test in the registry.

use sim_tests::laws::calibration::{BLOCK_LEN, Ideal, Rates, run_once, smallest_size};
use sim_tests::source::Values;
use sim_tests::{Evidence, Outcome, Report, Resolution, Skip, Source, Test, Verdict, registry};
use std::sync::OnceLock;

/// A test, with the resolution of words on which it gives a p-value and its smallest size.
type Subject = (Box<dyn Test>, Resolution, u64);

fn subjects() -> &'static [Subject] {
    static SUBJECTS: OnceLock<Vec<Subject>> = OnceLock::new();
    SUBJECTS.get_or_init(|| {
        let subject = |test: Box<dyn Test>| {
            let at = |resolution| Some((resolution, smallest_size(&*test, resolution).ok()?));
            let found = at(Resolution::U32).or_else(|| at(Resolution::U64));
            let (resolution, size) =
                found.unwrap_or_else(|| panic!("{} never gives a p-value", test.name()));
            (test, resolution, size)
        };
        tests().map(subject).collect()
    })
}

fn tests() -> impl Iterator<Item = Box<dyn Test>> {
    registry::entries().map(|entry| registry::parse(entry.name).unwrap())
}

fn verdict(outcomes: Vec<Outcome>) -> Verdict {
    Report::new(Resolution::U32, 0, outcomes).verdict()
}

#[track_caller]
fn assert_none(faults: &[String]) {
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn names_are_distinct_and_parse_back() {
    for (at, entry) in registry::entries().enumerate() {
        assert!(
            registry::entries().take(at).all(|other| other.name != entry.name),
            "{}",
            entry.name
        );
    }
    for test in tests() {
        assert_eq!(registry::parse(&test.name()).unwrap().name(), test.name());
    }
}

#[test]
fn tiny_inputs_are_skipped_and_say_what_they_need() {
    let mut faults = Vec::new();
    for (test, resolution, smallest) in subjects() {
        for size in [0, 1, 2, 3].into_iter().filter(|size| size < smallest) {
            let outcomes = run_once(&**test, &mut Ideal::new(1, *resolution), size, BLOCK_LEN);
            let asks = |outcome: &Outcome| matches!(outcome.evidence, Evidence::Skipped(Skip::NeedsValues(n)) if n > size);
            if !outcomes.iter().any(asks) || verdict(outcomes) != Verdict::Inconclusive {
                faults.push(format!("{} on {size} values", test.name()));
            }
        }
    }
    assert_none(&faults);
}

#[test]
fn rejection_rates_keep_within_their_bounds() {
    let mut faults = Vec::new();
    for &(ref test, resolution, size) in subjects() {
        let mut rates = Rates::default();
        // A large usual size marks a test that is costly to start or to finish.
        let runs = (1_000_000 / (size + 500)).min(100_000_000 / test.usual_size(resolution));
        rates.run(&**test, &mut Ideal::new(2, resolution), size, runs.max(2));
        let excess = rates.largest_excess().filter(|excess| excess.chance.get() < 1e-5);
        faults.extend(excess.map(|excess| excess.description));
    }
    assert_none(&faults);
}

#[test]
fn coarse_ideal_data_pass() {
    let mut faults = Vec::new();
    for (min, max) in [(0, 1), (1, 6), (0, 99), (0, 32_767), (0, 999_999), (1, (1 << 32) - 209)] {
        let resolution = Resolution::range(min, max).unwrap();
        for (test, _, smallest) in subjects() {
            let size = (2 * smallest).clamp(30_000, 300_000);
            let outcomes = run_once(&**test, &mut Ideal::new(3, resolution), size, BLOCK_LEN);
            let p_value = Report::new(resolution, size, outcomes).family_wise_p_value();
            if p_value.is_some_and(|p| p.get() < 1e-6) {
                faults.push(format!("{} on {resolution}", test.name()));
            }
        }
    }
    assert_none(&faults);
}

#[test]
fn constant_and_stuck_sources_fail() {
    let mut faults = Vec::new();
    for &(ref test, resolution, smallest) in subjects() {
        let size = test.usual_size(resolution).min(smallest.max(1 << 15) * 2);
        let mut stuck = vec![0; size as usize];
        Ideal::new(4, resolution).read(&mut stuck).unwrap();
        // Early, because some tests look only at the start.
        let sticks_at = smallest as usize / 20;
        let last = stuck[sticks_at];
        stuck[sticks_at..].fill(last);
        let constant = |value| vec![value; size as usize];
        let sources = [("0", constant(0)), ("ones", constant(resolution.max())), ("stuck", stuck)];
        for (kind, values) in sources {
            let outcomes =
                run_once(&**test, &mut Values::new(&values, resolution), size, BLOCK_LEN);
            if verdict(outcomes) != Verdict::Fail {
                faults.push(format!("{} on {size} values: {kind}", test.name()));
            }
        }
    }
    assert_none(&faults);
}

#[test]
fn outcomes_do_not_depend_on_how_blocks_are_cut() {
    let mut faults = Vec::new();
    for &(ref test, words, smallest) in subjects() {
        for resolution in [words, Resolution::range(1, 1000).unwrap()] {
            let size = smallest.max(10_000) + 1001;
            let [small, large] = [3 * 64, 1 << 16].map(|block_len| {
                run_once(&**test, &mut Ideal::new(5, resolution), size, block_len)
            });
            if small != large {
                faults.push(format!("{} on {resolution}", test.name()));
            }
        }
    }
    assert_none(&faults);
}
