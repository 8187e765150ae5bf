//! Benchmarks of `sim` beside its peers.
//!
//! A [`Race`] is a criterion group that ends by printing how many times as fast ours is than each
//! peer. `cargo bench -p sim-benches | grep ^ratio` gives just those lines.

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode, Throughput};
use std::hint::black_box;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Criterion with short runs: a ratio needs two digits, not four.
pub fn criterion() -> Criterion {
    Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(150))
        .measurement_time(Duration::from_millis(600))
        .nresamples(2000)
        .configure_from_args()
}

/// One job, done by us and by peers. The ratios are printed when it is dropped.
pub struct Race<'a> {
    group: BenchmarkGroup<'a, WallTime>,
    name: String,
    items: u64,
    /// Median seconds for one job.
    ours: Option<f64>,
    peers: Vec<(String, f64)>,
}

impl<'a> Race<'a> {
    /// A race at a job that handles `items` values, bytes or steps.
    pub fn new(criterion: &'a mut Criterion, name: &str, items: u64) -> Self {
        let mut group = criterion.benchmark_group(name);
        group.throughput(Throughput::Elements(items)).sampling_mode(SamplingMode::Flat);
        Self { group, name: name.into(), items, ours: None, peers: Vec::new() }
    }

    /// Times our way of doing the job.
    pub fn ours<R>(&mut self, job: impl FnMut() -> R) -> &mut Self {
        self.ours_timed(repeated(job))
    }

    /// Times a peer's way.
    pub fn peer<R>(&mut self, name: &str, job: impl FnMut() -> R) -> &mut Self {
        self.peer_timed(name, repeated(job))
    }

    /// Like [`ours`](Self::ours), where `time(n)` itself says how long `n` jobs took.
    pub fn ours_timed(&mut self, time: impl FnMut(u64) -> Duration) -> &mut Self {
        self.ours = self.measure("sim", time);
        self
    }

    /// Like [`peer`](Self::peer), for a program that times `n` jobs itself, less its start-up.
    pub fn peer_timed(&mut self, name: &str, time: impl FnMut(u64) -> Duration) -> &mut Self {
        let seconds = self.measure(name, time);
        self.peers.extend(seconds.map(|seconds| (name.into(), seconds)));
        self
    }

    /// Times one run of a peer that is too slow to repeat, unless a filter left ours out.
    pub fn slow_peer(&mut self, name: &str, time: impl FnOnce() -> Duration) -> &mut Self {
        if self.ours.is_some() {
            self.peers.push((name.into(), time().as_secs_f64()));
        }
        self
    }

    fn measure(&mut self, name: &str, mut time: impl FnMut(u64) -> Duration) -> Option<f64> {
        let mut samples = Vec::new();
        self.group.bench_function(name, |bencher| {
            bencher.iter_custom(|jobs| {
                let elapsed = time(jobs);
                samples.push(elapsed.as_secs_f64() / jobs as f64);
                elapsed
            });
        });
        // The earlier ones are the warm-up.
        let warm_up = samples.len().saturating_sub(10);
        let measured = &mut samples[warm_up..];
        measured.sort_by(f64::total_cmp);
        measured.get(measured.len() / 2).copied()
    }
}

impl Drop for Race<'_> {
    fn drop(&mut self) {
        let Some(ours) = self.ours else { return };
        let each = |seconds: f64| match seconds / self.items as f64 {
            time @ ..1e-6 => format!("{:.3} ns", time * 1e9),
            time => format!("{:.3?}", Duration::from_secs_f64(time)),
        };
        for (peer, seconds) in &self.peers {
            let ratio = seconds / ours;
            println!(
                "ratio | {} | {} | {peer} | {} | {ratio:.2}x",
                self.name,
                each(ours),
                each(*seconds)
            );
        }
    }
}

fn repeated<R>(mut job: impl FnMut() -> R) -> impl FnMut(u64) -> Duration {
    move |jobs| {
        let start = Instant::now();
        for _ in 0..jobs {
            black_box(job());
        }
        start.elapsed()
    }
}

/// The peer `program` on PATH. Says so if it is absent.
pub fn find_peer(program: &str) -> Option<PathBuf> {
    let folders = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&folders)
        .map(|folder| folder.join(program))
        .find(|path| path.is_file());
    if found.is_none() {
        println!("ratio | `{program}` is not on PATH, so its comparison is left out");
    }
    found
}

/// The release build of `sim`, built now if need be.
pub fn sim_binary() -> PathBuf {
    let cargo = std::env::var_os("CARGO").unwrap_or("cargo".into());
    let built = Command::new(cargo)
        .args(["build", "--quiet", "--release", "--package", "sim-cli"])
        .status();
    assert!(built.is_ok_and(|status| status.success()), "cannot build sim");
    // A benchmark runs from target/release/deps.
    let benchmark = std::env::current_exe().expect("the benchmark has a path");
    let release = benchmark.ancestors().nth(2).expect("the benchmark is in a target folder");
    release.join(format!("sim{}", std::env::consts::EXE_SUFFIX))
}

/// Runs `command` to its end, without its output, and says how long it took.
pub fn time_command(command: &mut Command) -> Duration {
    let start = Instant::now();
    let status = command.stdout(Stdio::null()).status();
    // Status 1 is a verdict, not an error.
    assert!(status.is_ok_and(|status| matches!(status.code(), Some(0 | 1))), "{command:?} failed");
    start.elapsed()
}
