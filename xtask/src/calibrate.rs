//! Check each test's rejection rates on ideal data.

mod cases;
mod table;

use anyhow::{Context, Result, bail};
use cases::Case;
use sim_tests::laws::calibration::Rates;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

/// A case stops at one of these, so that the table's counts are round.
const RUNS: [u64; 12] =
    [3, 10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000];
/// Sound p-values raise the alarm in at most this share of cases.
const ALARM: f64 = 1e-4;

/// Check each test's rejection rates on ideal data
#[derive(Debug, clap::Args)]
pub struct Args {
    /// Tests with parameters (`gap:to=0.1`), or parts of names (`runs`, `fit`) [default: all]
    tests: Vec<String>,
    /// Multiply the runs (100,000) and the time allowed by this
    #[arg(long, default_value_t = 1.0)]
    scale: f64,
    /// The CPU seconds after which a costly case makes do with fewer runs
    #[arg(long, default_value_t = 20.0)]
    seconds: f64,
    /// Use this many values, in place of each test's smallest and usual size
    #[arg(long, short = 'n')]
    size: Option<u64>,
    /// Leave out the smaller study of other resolutions
    #[arg(long)]
    no_coarse: bool,
    /// Seed of ChaCha20
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Cases to run at once
    #[arg(long, default_value_t = 1)]
    threads: usize,
    /// Put the rows into the table on this page, such as docs/calibration.md
    #[arg(long, value_name = "PAGE")]
    write: Option<PathBuf>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let subjects = cases::select(&self.tests)?;
        let next = AtomicUsize::new(0);
        println!("{}", table::HEADER);
        let work = || {
            // A test's parallel work must stay on the thread whose time is measured.
            let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
            let pool = pool.expect("a thread can be started");
            let mine = std::iter::from_fn(|| subjects.get(next.fetch_add(1, Ordering::Relaxed)));
            mine.map(|subject| pool.install(|| self.study(subject))).collect::<Vec<_>>()
        };
        let studies: Vec<Study> = std::thread::scope(|scope| {
            let workers: Vec<_> = (0..self.threads.max(1)).map(|_| scope.spawn(work)).collect();
            workers.into_iter().flat_map(|worker| worker.join().expect("a test panicked")).collect()
        });
        if let Some(page) = &self.write {
            let old = std::fs::read_to_string(page)
                .with_context(|| format!("cannot read {}", page.display()))?;
            let rows = studies.iter().flat_map(|study| study.rows.iter().cloned());
            sim_cli::files::write(page, table::merged(&old, rows.collect())?.as_bytes())?;
        }
        let alarms: Vec<_> = studies.into_iter().flat_map(|study| study.alarms).collect();
        if !alarms.is_empty() {
            bail!("these reject ideal data too often:\n  {}", alarms.join("\n  "));
        }
        Ok(())
    }

    fn study(&self, subject: &cases::Subject) -> Study {
        let (main, coarse) = subject.cases(self.size, self.seed);
        let mut study = Study::default();
        let mut coarse_runs = 0;
        for mut case in coarse.into_iter().filter(|_| !self.no_coarse) {
            let rates = self.measure(&mut case, 0.03);
            coarse_runs += rates.runs;
            study.check(&case, &rates);
        }
        let mut other = (coarse_runs > 0).then_some((coarse_runs, study.alarms.is_empty()));
        if main.is_empty() {
            eprintln!("{} gives no p-value on ideal words", subject.name());
        }
        for mut case in main {
            let rates = self.measure(&mut case, 1.0);
            let sound = study.check(&case, &rates);
            let row = table::row(&subject.name(), case.size, &rates, sound, other.take());
            println!("{row}");
            study.rows.push(row);
        }
        study
    }

    /// When to stop depends on the time taken, and never on the results.
    fn measure(&self, case: &mut Case, share: f64) -> Rates {
        let (wanted, allowed) = (1e5 * share * self.scale, self.seconds * share * self.scale);
        let (mut rates, clock) = (Rates::default(), Clock::start());
        for runs in RUNS {
            let expected = clock.spent().as_secs_f64() * runs as f64 / rates.runs as f64;
            if rates.runs > 0 && (rates.runs as f64 >= wanted * 0.999 || expected > allowed) {
                break;
            }
            (rates.runs..runs).for_each(|_| rates.add(&(case.run)()));
        }
        rates
    }
}

#[derive(Default)]
struct Study {
    rows: Vec<String>,
    alarms: Vec<String>,
}

impl Study {
    fn check(&mut self, case: &Case, rates: &Rates) -> bool {
        let Some(excess) = rates.largest_excess().filter(|excess| excess.chance.get() < ALARM)
        else {
            return true;
        };
        let (size, data) = (case.size, &case.data);
        let alarm = format!("{} on {size} {data} (chance {})", excess.description, excess.chance);
        eprintln!("{alarm}");
        self.alarms.push(alarm);
        false
    }
}

/// This thread's CPU time where the system tells it, and the time that passes elsewhere.
struct Clock(Instant, Option<Duration>);

impl Clock {
    fn start() -> Self {
        Self(Instant::now(), Self::on_cpu())
    }

    fn on_cpu() -> Option<Duration> {
        // The figure is brought up to date only when the scheduler runs.
        std::thread::yield_now();
        let line = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
        Some(Duration::from_nanos(line.split(' ').next()?.parse().ok()?))
    }

    fn spent(&self) -> Duration {
        Self::on_cpu().zip(self.1).map_or_else(|| self.0.elapsed(), |(now, start)| now - start)
    }
}
