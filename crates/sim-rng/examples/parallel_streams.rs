//! Replications on several threads, whose results do not depend on how many there are.

use sim_rng::{Generator, Mrg32k3a, Stream};

const REPLICATIONS: u64 = 8;
const CUSTOMERS: u32 = 100_000;

/// The mean wait at a single server that is busy four fifths of the time, by Lindley's recursion.
fn mean_wait(mut arrivals: Stream<Mrg32k3a>, mut services: Stream<Mrg32k3a>) -> f64 {
    let (mut wait, mut total) = (0.0f64, 0.0);
    for _ in 0..CUSTOMERS {
        let (gap, service) = (-arrivals.uniform().ln(), -0.8 * services.uniform().ln());
        wait = (wait + service - gap).max(0.0);
        total += wait;
    }
    total / f64::from(CUSTOMERS)
}

fn main() {
    // A stream for each source of randomness, and a substream for each replication.
    let (arrivals, services) = (Mrg32k3a::default().stream(0), Mrg32k3a::default().stream(1));
    let start = |i| {
        let (arrivals, services) = (arrivals.substream(i), services.substream(i));
        std::thread::spawn(move || mean_wait(arrivals, services))
    };
    let threads: Vec<_> = (0..REPLICATIONS).map(start).collect();
    for (i, thread) in threads.into_iter().enumerate() {
        println!("replication {i}: mean wait {:.3} (3.2 in the long run)", thread.join().unwrap());
    }
}
