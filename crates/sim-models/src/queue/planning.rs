//! How long a run must be, worked out from the model before it runs.
//!
//! A run cannot judge that alone. One that is too short has mostly missed the longest queues, and
//! then looks calm. The constants here come from coverage trials such as the manual reports.

use super::{Measure, Queue, Times};
use std::f64::consts::PI;

/// The relaxation times in a run whose mean is near enough to normal.
const RELAXATIONS: f64 = 500.0;
/// The skewness that rare, long times may give the mean of a run.
const MOST_SKEWNESS: f64 = 0.2;
/// A run is shaped by the times that come up at least once in so many runs.
const RUNS: f64 = 10.0;

/// 100, 200, 500, 1,000 and so on.
pub(super) fn round_sizes() -> impl DoubleEndedIterator<Item = u64> {
    (2..15).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)))
}

impl Measure {
    /// Whether a long service adds its square: it holds up many customers, each for long.
    /// The other measures are shares.
    pub(super) fn piles_up(self) -> bool {
        matches!(self, Self::Wait | Self::Stay | Self::Length | Self::InSystem)
    }

    fn is_over_time(self) -> bool {
        matches!(self, Self::Length | Self::InSystem | Self::Utilisation)
    }
}

impl Queue {
    /// The fewest customers for which theory expects the interval of `measure` to hold, as a round
    /// number. `None` if no run is long enough, or the queue has no steady state.
    ///
    /// What is rare, such as a wait at a light load, may need more. Only a run shows that.
    pub fn customers_needed(&self, measure: Measure) -> Option<u64> {
        self.check_stable().ok()?;
        Planner::new(self).customers_needed(measure)
    }
}

pub(super) struct Planner<'a> {
    queue: &'a Queue,
    gaps: SeenMoments,
    services: SeenMoments,
    /// Of the square of the time for which the line grows behind long services.
    hold_ups: SeenMoments,
}

impl<'a> Planner<'a> {
    /// The queue must be stable.
    pub fn new(queue: &'a Queue) -> Self {
        let to_fill = |room: u64| (room + 1) as f64 * queue.arrivals.mean();
        let longest = queue.room.map_or(f64::INFINITY, to_fill);
        // Rounded down, since the line is long already where the other servers barely keep up.
        let spare = (queue.servers as f64 - queue.offered()).floor().max(1.0);
        let others_held_up =
            |lasting: f64| (queue.offered() * lasting).min(1.0).powi(spare as i32 - 1);
        Self {
            queue,
            gaps: SeenMoments::new(&queue.arrivals, 1, f64::INFINITY, &|_| 1.0),
            services: SeenMoments::new(&queue.service, 1, f64::INFINITY, &|_| 1.0),
            hold_ups: SeenMoments::new(&queue.service, 2, longest, &others_held_up),
        }
    }

    pub fn customers_needed(&self, measure: Measure) -> Option<u64> {
        // A tail may first show in a longer run, so every longer one must pass too.
        let enough = round_sizes().rev().take_while(|&size| self.is_enough(measure, size as f64));
        enough.last().filter(|_| self.heavy_tail(measure).is_none())
    }

    /// The customers to pass over before `customers` are measured.
    pub fn warm_up(&self, customers: u64) -> u64 {
        let settling = self.memory(customers as f64).settling();
        (settling.ceil() as u64).clamp(customers / 100, customers)
    }

    /// The index of a tail so heavy that the average of `measure` has no central limit theorem.
    pub fn heavy_tail(&self, measure: Measure) -> Option<f64> {
        let Queue { arrivals, service, room, .. } = self.queue;
        let wait_index = self.queue.spare_servers() * (service.tail_index - 1.0);
        let has_wild_waits = measure.piles_up() && room.is_none() && wait_index <= 3.0 + 1e-9;
        if service.tail_index <= 2.0 || has_wild_waits {
            return Some(service.tail_index);
        }
        (arrivals.tail_index <= 2.0 && measure.is_over_time()).then_some(arrivals.tail_index)
    }

    fn is_enough(&self, measure: Measure, customers: f64) -> bool {
        let memory = self.memory(customers);
        let skewness_of = |moments: &SeenMoments, other_variance: f64| {
            let [first, second, third] = moments.within(customers);
            let variance = second / first.powi(2) + other_variance;
            third / first.powi(3) / (variance * (variance * customers).sqrt())
        };
        let mut skewness = skewness_of(&self.services, 0.0);
        if measure.is_over_time() {
            skewness = skewness.max(skewness_of(&self.gaps, 0.0));
        }
        if measure.piles_up() {
            // Where hardly anyone waits, the services themselves make up the variance of a stay.
            let of_services = match measure {
                Measure::Stay | Measure::InSystem => {
                    let [first, second, _] = self.services.within(customers);
                    (second - first * first).max(0.0) / self.hold_ups.within(customers)[0].powi(2)
                }
                _ => 0.0,
            };
            let other_variance = 2.0 * memory.relaxation + of_services;
            skewness = skewness.max(skewness_of(&self.hold_ups, other_variance));
        }
        let needed = RELAXATIONS * (memory.relaxation + memory.overlap / 2.0);
        customers >= needed.max(memory.settling()) && skewness <= MOST_SKEWNESS
    }

    /// From the approximation of the line by reflected Brownian motion.
    fn memory(&self, customers: f64) -> Memory {
        let [of_gaps, of_service] = [&self.gaps, &self.services].map(|moments| {
            let [first, second, _] = moments.within(customers);
            (second / (first * first) - 1.0).max(0.0)
        });
        let (queue, load, variance) = (self.queue, self.queue.load(), of_gaps + of_service);
        let places = queue.room.map_or(f64::INFINITY, |room| (room + 1) as f64);
        let rate = (1.0 - load).powi(2) / variance + PI * PI * variance / (places * places);
        let is_regular = variance == 0.0 || queue.is_never_full();
        let relaxation = if is_regular { 0.0 } else { load.max(1.0) / rate };
        let in_service = queue.offered() * (1.0 + of_service) / 2.0;
        if load <= 1.0 {
            return Memory { relaxation, overlap: in_service, filling: 0.0 };
        }
        let filling = load * (places / (load - 1.0)).min(places * places / variance);
        Memory { relaxation, overlap: in_service + load * (places - 1.0), filling }
    }
}

/// The times over which a queue forgets, in customers.
struct Memory {
    /// For the length of the line to wander across its range.
    relaxation: f64,
    /// For those who are present together to have left.
    overlap: f64,
    /// For a room that is mostly full to fill up.
    filling: f64,
}

impl Memory {
    fn settling(&self) -> f64 {
        20.0 * (self.relaxation + self.overlap) + 2.0 * self.filling
    }
}

/// Three moments of a time in units of its mean, capped ever further out: each with the chance of
/// passing that cap.
struct SeenMoments(Vec<(f64, [f64; 3])>);

impl SeenMoments {
    /// For a `power` of the time, with none counted as above `longest`. A time counts with the
    /// chance that `matters` gives, from the chance that another under way lasts as long.
    fn new(times: &Times, power: i32, longest: f64, matters: &dyn Fn(f64) -> f64) -> Self {
        let least = times.survival.least.min(longest) / times.mean();
        let orders = [power, 2 * power, 3 * power];
        let mut sums = orders.map(|order| least.powi(order));
        let mut capped = vec![(1.0, sums)];
        let mut residual = 1.0 - least;
        for node in times.survival.nodes.iter().take_while(|node| node.x <= longest) {
            let (x, weight) = (node.x / times.mean(), node.weight / times.mean());
            let beyond = node.beyond * matters(residual.max(0.0));
            residual -= weight * node.beyond;
            for (sum, order) in sums.iter_mut().zip(orders) {
                *sum += weight * beyond * f64::from(order) * x.powi(order - 1);
            }
            capped.push((beyond, sums));
        }
        Self(capped)
    }

    /// The moments as far as a run of `customers` may see them.
    fn within(&self, customers: f64) -> [f64; 3] {
        let seen = self.0.partition_point(|&(beyond, _)| beyond * customers * RUNS >= 1.0);
        self.0[seen.max(1) - 1].1
    }
}
