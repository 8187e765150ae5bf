//! How often each test gives ideal data a p-value that fails them.

use super::cases::{Case, Subject};
use super::clock::Clock;
use super::splitting::{KEPT, Splitting};
use super::table::{bounds, significant};
use super::{Plan, Study};
use anyhow::Result;
use sim_tests::source::Values;
use sim_tests::{Outcome, PValue, Verdict};

const HEADER: &str = "\
| test | values | chance of a failure, over the chance stated | bounds |
|---|--:|--:|---|";
/// A ratio above this is estimated again, from eight times as many samples.
const DOUBTFUL: f64 = 1.5;
/// Above the noise of that second estimate, which is about a quarter.
const ALARM: f64 = 2.5;
/// The second size, as a multiple of the smallest.
const LARGER: u64 = 8;
/// The runs that tell what one costs.
const PILOT: usize = 50;

/// Estimate how often each test fails ideal data, by multilevel splitting
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    plan: Plan,
    /// The samples that are driven into the tail together
    #[arg(long, default_value_t = 200, value_parser = clap::value_parser!(u32).range(4..=1 << 20))]
    samples: u32,
    /// The changes tried on each sample at each level
    #[arg(long, default_value_t = 40)]
    moves: u32,
    /// Leave out a case that would take more seconds of CPU than this
    #[arg(long, default_value_t = 12.0)]
    seconds: f64,
}

impl Args {
    pub fn run(self) -> Result<()> {
        self.plan.run(HEADER, |subject| self.study(subject))
    }

    fn study(&self, subject: &Subject) -> Study {
        let mut study = Study::default();
        let Some(first) = subject.cases(self.plan.size).0.into_iter().next() else { return study };
        let larger = self.plan.size.is_none().then(|| subject.cases(Some(LARGER * first.size)).0);
        for case in [first].into_iter().chain(larger.into_iter().flatten()) {
            let Some(ratio) = self.ratio(&case) else { break };
            let (name, size) = (subject.name(), case.size);
            if ratio > ALARM {
                study.add_alarm(format!("{name} on {size} values: {ratio:.1} times as often"));
            }
            let shown = if ratio < 0.001 { "below 0.001".into() } else { significant(ratio) };
            study.add_row(format!("| `{name}` | {size} | {shown} | {} |", bounds(ratio <= ALARM)));
        }
        study
    }

    /// The chance that a run of this one test fails, over 1e-9. None if that is too costly.
    fn ratio(&self, case: &Case) -> Option<f64> {
        let mut values = Vec::new();
        let ln_p_value = |words: &[u64]| {
            values.clear();
            values.extend(words.iter().map(|word| word >> (64 - case.resolution.bits())));
            let outcomes = (case.outcomes)(&mut Values::new(&values, case.resolution));
            let tails = || outcomes.iter().flat_map(Outcome::tails);
            // Left unclamped, so that the samples can climb from the start.
            tails().reduce(PValue::min).map_or(0.0, |p| p.ln() + (tails().count() as f64).ln())
        };
        let mut splitting = Splitting::new(self.plan.seed, case.draws as usize, ln_p_value);
        let clock = Clock::start();
        let levels = Verdict::FAIL_BELOW.log(KEPT);
        let runs = levels * f64::from(self.samples) * f64::from(self.moves);
        for _ in 0..PILOT {
            splitting.draw();
            if clock.seconds() / PILOT as f64 * runs > self.seconds {
                return None;
            }
        }
        let (goal, floor) = (Verdict::FAIL_BELOW.ln(), 1e-3 * Verdict::FAIL_BELOW);
        let mut ratio =
            |samples| splitting.chance(goal, floor, samples, self.moves) / Verdict::FAIL_BELOW;
        let rough = ratio(self.samples);
        Some(if rough > DOUBTFUL { ratio(8 * self.samples) } else { rough })
    }
}
