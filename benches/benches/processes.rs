//! A queue beside SimPy and Cimba, and paths of a price beside NumPy.

use criterion::Criterion;
use sim_apps::Draw;
use sim_benches::{Race, find_peer, time_command};
use sim_dist::Distribution;
use sim_models::queue::{Queue, Times};
use sim_models::{GeometricBrownian, Grid};
use sim_rng::{Mrg32k3a, Xoshiro256ppX8};
use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

fn main() {
    let mut criterion = sim_benches::criterion();
    let python = find_peer("python3");
    queue(&mut criterion, python.as_deref());
    prices(&mut criterion, python.as_deref());
}

/// The best of `runs` calls of the `job` that `script` defines, without the start-up.
fn time_python(python: &Path, peer: &str, script: &str, runs: u32) -> Option<Duration> {
    let script =
        format!("import timeit\n{script}\nprint(min(timeit.repeat(job, number=1, repeat={runs})))");
    let output = Command::new(python).args(["-c", &script]).output().ok()?;
    let seconds = String::from_utf8_lossy(&output.stdout).trim().parse().ok();
    if seconds.is_none() {
        println!("ratio | {peer} did not run, so its comparison is left out");
    }
    seconds.map(Duration::from_secs_f64)
}

/// Two processes and a store, which is quicker than a process for each customer and a resource.
const SIMPY: &str = "
import simpy
from random import expovariate
def door(env, line):
    for _ in range(1_000_000):
        yield env.timeout(expovariate(0.9))
        line.put(env.now)
def server(env, line):
    waits = 0.0
    while True:
        arrival = yield line.get()
        waits += env.now - arrival
        yield env.timeout(expovariate(1.0))
def job():
    env = simpy.Environment()
    line = simpy.Store(env)
    env.process(door(env, line))
    env.process(server(env, line))
    env.run()";

/// A million customers at a load of 0.9, as in Cimba's own benchmark, `MM1_single`. Ours also runs
/// a warm-up, and keeps seven averages where the peers keep one.
fn queue(criterion: &mut Criterion, python: Option<&Path>) {
    const CUSTOMERS: u64 = 1_000_000;
    let times = |rate| Times::new(&Distribution::exponential(rate).unwrap()).unwrap();
    let (queue, mut rng) = (Queue::new(times(0.9), times(1.0)), Mrg32k3a::default());
    let mut race = Race::new(criterion, "M/M/1 queue, mrg32k3a", CUSTOMERS);
    race.ours(|| queue.steady_state(CUSTOMERS, Default::default(), &mut rng).unwrap());
    if let Some(cimba) = find_peer("MM1_single") {
        let mut command = Command::new(cimba);
        race.peer_timed("Cimba", |runs| (0..runs).map(|_| time_command(&mut command)).sum());
    }
    if let Some(time) = python.and_then(|python| time_python(python, "SimPy", SIMPY, 2)) {
        race.slow_peer("SimPy", || time);
    }
}

/// In place, and on blocks that stay in the cache, which is where NumPy is quickest.
const NUMPY: &str = "
import numpy as np
rng = np.random.Generator(np.random.SFC64(1))
def job(z=np.empty((100, 252))):
    for _ in range(100):
        rng.standard_normal(out=z)
        z *= 0.2 / 252**0.5
        z += 0.03 / 252
        np.exp(np.cumsum(z, axis=1, out=z), out=z)
        z *= 100";

/// Every price of 10,000 years of 252 days.
fn prices(criterion: &mut Criterion, python: Option<&Path>) {
    const PATHS: u64 = 10_000;
    let (stock, year) = (GeometricBrownian::new(0.05, 0.2).unwrap(), Grid::new(1.0, 252).unwrap());
    let numpy = python.and_then(|python| time_python(python, "NumPy", NUMPY, 10));
    let generators = [
        ("xoshiro256pp-x8", Draw::new(Xoshiro256ppX8::new(1))),
        ("mrg32k3a", Draw::new(Mrg32k3a::default())),
    ];
    for (name, mut draw) in generators {
        let name = format!("geometric Brownian motion, {name}");
        let mut race = Race::new(criterion, &name, PATHS * year.steps() as u64);
        race.ours(|| (0..PATHS).for_each(|_| _ = black_box(stock.path(100.0, year, &mut draw))));
        if let Some(time) = numpy {
            race.slow_peer("NumPy", || time);
        }
    }
}
