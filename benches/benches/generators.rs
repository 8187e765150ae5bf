//! Generators beside their peers, on one core, filling a buffer that stays in cache.
//!
//! RngStreams is timed through a program `rngstreams-time` on PATH, which takes a count, calls
//! `RandU01` that often, and prints the seconds taken.

use rand_core::{Rng, SeedableRng};
use sim_benches::{Race, criterion, find_peer, sim_binary, time_command};
use sim_rng::*;
use std::hint::black_box;
use std::process::Command;
use std::time::Duration;

type Criterion = ::criterion::Criterion;

/// Values in one fill.
const LEN: usize = 16_384;

/// A buffer on a cache line's boundary, so that a ratio does not depend on the allocator.
#[repr(align(64))]
struct Buffer<T, const N: usize>([T; N]);

fn filling<T: Copy + Default, const N: usize>(mut fill: impl FnMut(&mut [T])) -> impl FnMut() {
    let mut buffer = Box::new(Buffer([T::default(); N]));
    move || fill(black_box(&mut buffer.0))
}

fn words32(mut rng: impl Rng) -> impl FnMut() {
    filling::<u8, { 4 * LEN }>(move |out| rng.fill_bytes(out))
}

fn words64(mut rng: impl Rng) -> impl FnMut() {
    filling::<u8, { 8 * LEN }>(move |out| rng.fill_bytes(out))
}

fn values(mut rng: impl Generator) -> impl FnMut() {
    filling::<u64, LEN>(move |out| rng.fill_values(out))
}

fn uniforms(mut rng: impl Generator) -> impl FnMut() {
    filling::<f64, LEN>(move |out| rng.fill_uniform(out))
}

fn one_by_one<T: Copy + Default>(mut draw: impl FnMut() -> T) -> impl FnMut() {
    filling::<T, LEN>(move |out| out.fill_with(&mut draw))
}

fn race<'a>(criterion: &'a mut Criterion, name: &str) -> Race<'a> {
    Race::new(criterion, name, LEN as u64)
}

/// The time that a peer prints for its own work, in seconds.
fn printed_time(command: &mut Command) -> Duration {
    let output = command.output().expect("the peer starts");
    let seconds = String::from_utf8_lossy(&output.stdout).trim().parse();
    Duration::from_secs_f64(seconds.expect("the peer prints its time"))
}

fn twisters(criterion: &mut Criterion) {
    race(criterion, "mt19937 words")
        .ours(words32(Mt19937::new(1)))
        .peer("rand_mt fill_bytes", words32(rand_mt::Mt::new(1)));
    race(criterion, "mt19937-64 words")
        .ours(words64(Mt19937_64::new(1)))
        .peer("rand_mt fill_bytes", words64(rand_mt::Mt64::new(1)));

    let mut race = race(criterion, "numpy-legacy doubles");
    race.ours(uniforms(Python::numpy_legacy(1)));
    let script = format!(
        "import numpy as n, timeit; g = n.random.Generator(n.random.MT19937(1)); out = n.empty({LEN})\n\
         print(min(timeit.repeat(lambda: g.random(out=out), number=200, repeat=10)) / 200)"
    );
    let has_numpy = |python: &_| {
        Command::new(python)
            .args(["-c", "import numpy"])
            .output()
            .is_ok_and(|run| run.status.success())
    };
    match find_peer("python3").filter(has_numpy) {
        Some(python) => drop(race.slow_peer("NumPy MT19937", || {
            printed_time(Command::new(python).args(["-c", &script]))
        })),
        None => println!("ratio | NumPy is absent, so its comparison is left out"),
    }
}

fn mrg32k3a(criterion: &mut Criterion) {
    let (mut x, mut y) = black_box(([12_345i64; 3], [12_345i64; 3]));
    let plain = one_by_one(move || {
        let p = (1_403_580 * x[1] - 810_728 * x[0]).rem_euclid(4_294_967_087);
        let q = (527_612 * y[2] - 1_370_589 * y[0]).rem_euclid(4_294_944_443);
        (x, y) = ([x[1], x[2], p], [y[1], y[2], q]);
        (p - q + 4_294_967_087 * i64::from(p <= q)) as f64 * 2.328_306_549_295_728e-10
    });
    let mut race = race(criterion, "mrg32k3a doubles");
    race.ours(uniforms(Mrg32k3a::default())).peer("plain 64-bit integer loop", plain);
    if let Some(program) = find_peer("rngstreams-time") {
        race.slow_peer("RngStreams", || {
            printed_time(Command::new(program).arg((1000 * LEN).to_string())) / 1000
        });
    }
}

fn congruential(criterion: &mut Criterion) {
    let mut x = black_box(1u64);
    let plain = one_by_one(move || {
        x = x * 16_807 % 2_147_483_647;
        x
    });
    race(criterion, "minstd values").ours(values(Lcg::minstd(1))).peer("plain % loop", plain);

    #[cfg(unix)]
    {
        unsafe extern "C" {
            fn drand48() -> f64;
        }
        // SAFETY: it takes no argument, and only this thread touches its global state.
        let libc = one_by_one(|| unsafe { drand48() });
        race(criterion, "drand48 doubles")
            .ours(uniforms(Lcg::drand48(1)))
            .peer("the C library", libc);
    }
}

fn lagged(criterion: &mut Criterion) {
    let lagged = |long, short| LaggedFibonacci::new(long, short, LagOperation::Add, 32, 1).unwrap();
    let mut against_memory = |name, ours: &mut dyn FnMut()| {
        let constant = filling::<u8, { 4 * LEN }>(|out| out.fill(black_box(7)));
        race(criterion, name).ours(ours).peer("filling with a constant", constant);
    };
    against_memory("lagged Fibonacci (607, 273) words", &mut words32(lagged(607, 273)));
    against_memory("lagged Fibonacci (55, 24) words", &mut words32(lagged(55, 24)));
    against_memory("GFSR (250, 103) words", &mut words32(Gfsr::new(&[250, 103], 32, 1).unwrap()));
}

fn modern(criterion: &mut Criterion) {
    let peer = || rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    race(criterion, "xoshiro256pp-x8 words")
        .ours(words64(Xoshiro256ppX8::new(1)))
        .peer("rand_xoshiro fill_bytes", words64(peer()));
    let mut rng = peer();
    race(criterion, "xoshiro256pp-x8 doubles")
        .ours(uniforms(Xoshiro256ppX8::new(1)))
        .peer("rand on rand_xoshiro", one_by_one(move || rand::RngExt::random::<f64>(&mut rng)));
    let mut rng = Philox::new(1);
    race(criterion, "philox words")
        .ours(words32(Philox::new(1)))
        .peer("its own scalar path", one_by_one(move || rng.next_u32()));
}

fn single_draws(criterion: &mut Criterion) {
    fn draws<R: Rng>(mut rng: R, draw: impl Fn(&mut R) -> u64) -> impl FnMut() -> u64 {
        move || (0..LEN).fold(0, |sum, _| sum ^ draw(black_box(&mut rng)))
    }
    macro_rules! single {
        ($name:literal, $method:ident, $ours:expr, $crate_name:literal, $peer:expr) => {
            race(criterion, concat!($name, " single draws"))
                .ours(draws($ours, |rng| rng.$method().into()))
                .peer($crate_name, draws($peer, |rng| rng.$method().into()));
        };
    }
    single!("mt19937", next_u32, Mt19937::new(1), "rand_mt", rand_mt::Mt::new(1));
    single!("mt19937-64", next_u64, Mt19937_64::new(1), "rand_mt", rand_mt::Mt64::new(1));
    single!(
        "xoshiro256pp",
        next_u64,
        Xoshiro256pp::new(1),
        "rand_xoshiro",
        rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1)
    );
    single!(
        "splitmix64",
        next_u64,
        SplitMix64::new(1),
        "rand_xoshiro",
        rand_xoshiro::SplitMix64::seed_from_u64(1)
    );
    single!("pcg64", next_u64, Pcg64::new(1), "rand_pcg", rand_pcg::Pcg64::seed_from_u64(1));
    single!(
        "chacha20",
        next_u64,
        ChaCha20::new(1),
        "chacha20",
        chacha20::ChaCha20Rng::seed_from_u64(1)
    );
}

fn pipe(criterion: &mut Criterion) {
    const BYTES: u64 = 128 << 20;
    let sim = sim_binary();
    let through_pipe = |writer: String| {
        let line = format!("{writer} | cat");
        let sim = &sim;
        move |jobs| {
            (0..jobs).map(|_| time_command(Command::new("sh").args(["-c", &line]).arg(sim))).sum()
        }
    };
    Race::new(criterion, "sim gen mt19937 --format raw, bytes through a pipe", BYTES)
        .ours_timed(through_pipe(format!(
            "\"$0\" gen mt19937 --seed 1 --format raw -n {}",
            BYTES / 4
        )))
        .peer_timed(
            "dd from /dev/zero",
            through_pipe(format!("dd if=/dev/zero bs=32k count={} status=none", BYTES >> 15)),
        );
}

fn main() {
    let mut criterion = criterion();
    for races in [twisters, mrg32k3a, congruential, lagged, modern, single_draws, pipe] {
        races(&mut criterion);
    }
}
