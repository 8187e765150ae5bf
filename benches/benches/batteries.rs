//! The batteries beside SmokeRand, TestU01 and PractRand on a pipe, and on one thread and two.

use criterion::{Criterion, criterion_group, criterion_main};
use sim_benches::{Race, criterion, find_peer, sim_binary, time_command};
use sim_rng::Xoshiro256pp;
use sim_tests::Battery;
use sim_tests::source::Native;
use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

static SIM: LazyLock<PathBuf> = LazyLock::new(sim_binary);

/// The time that `program` takes on words from a generator fast enough not to hold it up.
fn on_pipe(program: impl AsRef<OsStr>, arguments: &str) -> Duration {
    let mut generator = Command::new(&*SIM)
        .args(["gen", "xoshiro256pp-x8", "--format", "raw"])
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .expect("sim runs");
    let words = generator.stdout.take().expect("its output is piped");
    let time = time_command(Command::new(program).args(arguments.split_whitespace()).stdin(words));
    generator.wait().expect("the generator ends with its pipe");
    time
}

fn beside_peers(criterion: &mut Criterion) {
    let races = [("quick", "smokerand", "express stdin32"), ("standard", "smallcrush", "")];
    for (battery, peer, peer_arguments) in races {
        let ours = format!("test --input - --input-format u32 --threads 1 --battery {battery}");
        let mut race = Race::new(criterion, &format!("{battery} battery on a pipe"), 1);
        race.ours_timed(|runs| (0..runs).map(|_| on_pipe(&*SIM, &ours)).sum());
        if let Some(program) = find_peer(peer) {
            race.slow_peer(peer, || on_pipe(program, peer_arguments));
        }
    }
}

fn on_threads(threads: usize, battery: &Battery) -> Duration {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads start");
    let start = Instant::now();
    pool.install(|| battery.run_source(Native(Xoshiro256pp::new(1))))
        .expect("a generator has no errors");
    start.elapsed()
}

fn two_threads(criterion: &mut Criterion) {
    let battery = Battery::standard();
    Race::new(criterion, "standard battery on two threads", 1)
        .ours_timed(|runs| (0..runs).map(|_| on_threads(2, &battery)).sum())
        .slow_peer("one thread", || on_threads(1, &battery));
}

/// Per byte. Each of our timed jobs is a share of one long run, since ten would take minutes.
fn deep(criterion: &mut Criterion) {
    const OUR_GIB: u32 = 16;
    let ours = format!(
        "test --input - --input-format u64 --threads 1 --battery deep --max-bytes {OUR_GIB}GiB"
    );
    let each_gib = LazyLock::new(|| on_pipe(&*SIM, &ours) / OUR_GIB);
    let mut race = Race::new(criterion, "deep battery on a pipe", 1 << 30);
    race.ours_timed(|runs| each_gib.mul_f64(runs as f64));
    if let Some(program) = find_peer("RNG_test") {
        race.slow_peer("PractRand", || on_pipe(program, "stdin64 -tlmin 1GB -tlmax 1GB"));
    }
}

criterion_group! { name = benches; config = criterion(); targets = beside_peers, two_threads, deep }
criterion_main!(benches);
