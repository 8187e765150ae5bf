//! How often each test rejects ideal data.

use super::cases::{Case, Subject};
use super::clock::Clock;
use super::table::{bounds, significant};
use super::{Plan, Study};
use anyhow::Result;
use sim_tests::laws::calibration::{Ideal, Rates};

const HEADER: &str = "\
| test | values | ms a run | runs | 0.05 | 0.01 | 0.001 | 0.0001 | too good, 0.01 | bounds | other resolutions |
|---|--:|--:|--:|--:|--:|--:|--:|--:|---|---|";
/// Sound p-values raise the alarm in at most this share of cases.
const ALARM: f64 = 1e-4;
/// The share of the runs and of the time that a case at another resolution gets.
const COARSE_SHARE: f64 = 0.02;

/// Check each test's rejection rates on ideal data
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    plan: Plan,
    /// The runs of a case that is not costly
    #[arg(long, default_value_t = 100_000)]
    runs: u64,
    /// A case is costly if a run takes more milliseconds of CPU than this
    #[arg(long, default_value_t = 1.0, value_name = "MS")]
    costly: f64,
    /// The seconds of CPU that a costly case may take
    #[arg(long, default_value_t = 25.0)]
    seconds: f64,
    /// Leave out the smaller study of other resolutions
    #[arg(long)]
    no_coarse: bool,
}

impl Args {
    pub fn run(self) -> Result<()> {
        self.plan.run(HEADER, |subject| self.study(subject))
    }

    fn study(&self, subject: &Subject) -> Study {
        let (main, coarse) = subject.cases(self.plan.size);
        let mut study = Study::default();
        let mut coarse_runs = 0;
        for case in coarse.iter().filter(|_| !self.no_coarse) {
            let (rates, _) = self.measure(case, COARSE_SHARE);
            coarse_runs += rates.runs;
            check(case, &rates, &mut study);
        }
        let mut other = (coarse_runs > 0)
            .then(|| format!("{}, {coarse_runs} runs", bounds(study.alarms.is_empty())));
        if main.is_empty() {
            eprintln!("{} gives no p-value on ideal words", subject.name());
        }
        for case in &main {
            let (rates, milliseconds) = self.measure(case, 1.0);
            let bounds = bounds(check(case, &rates, &mut study));
            let [a, b, c, d, ..] = rates.shares(false).unwrap_or([f64::NAN; 6]);
            let too_good = rates.shares(true).map(|shares| format!("{:.4}", shares[1]));
            study.add_row(format!(
                "| `{}` | {} | {} | {} | {a:.4} | {b:.4} | {c:.5} | {d:.5} | {} | {bounds} | {} |",
                subject.name(),
                case.size,
                significant(milliseconds),
                rates.runs,
                too_good.unwrap_or_default(),
                other.take().unwrap_or_default(),
            ));
        }
        study
    }

    /// The rates, and the milliseconds a run. When to stop depends on the time taken, and never
    /// on the results.
    fn measure(&self, case: &Case, share: f64) -> (Rates, f64) {
        let wanted = ((self.runs as f64 * share) as u64).max(1);
        let mut source = Ideal::new(self.plan.seed ^ case.size << 16, case.resolution);
        let (mut rates, clock) = (Rates::default(), Clock::start());
        let mut each = 0.0;
        let round_counts = (0..19).flat_map(|power| [1, 2, 3, 5].map(|n| n * 10u64.pow(power)));
        for runs in round_counts.map(|runs| runs.min(wanted)) {
            let is_costly = 1e3 * each > self.costly;
            if rates.runs == wanted || is_costly && each * runs as f64 > self.seconds * share {
                break;
            }
            (rates.runs..runs).for_each(|_| rates.add(&(case.outcomes)(&mut source)));
            each = clock.seconds() / runs as f64;
        }
        (rates, 1e3 * each)
    }
}

/// Whether the rates keep within their bounds.
fn check(case: &Case, rates: &Rates, study: &mut Study) -> bool {
    let Some(excess) = rates.largest_excess().filter(|excess| excess.chance.get() < ALARM) else {
        return true;
    };
    let (size, data) = (case.size, &case.data);
    study.add_alarm(format!("{} on {size} {data} (chance {})", excess.description, excess.chance));
    false
}
