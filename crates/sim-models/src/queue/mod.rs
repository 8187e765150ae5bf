//! Queues with any arrival and service distributions, several servers and limited room.
//!
//! ```
//! use sim_models::queue::{Measure, Queue, Times};
//! use sim_models::sim_dist::Distribution;
//! use sim_models::sim_rng::Mrg32k3a;
//!
//! let arrivals = Times::new(&Distribution::exponential(0.5)?)?;
//! let queue = Queue::new(arrivals, Times::constant(1.0)?);
//! let steady = queue.steady_state(100_000, Default::default(), &mut Mrg32k3a::default())?;
//! let wait = steady[Measure::Wait];
//! assert_eq!((queue.exact(Measure::Wait), wait.doubt), (Some(0.5), None));
//! assert!((wait.value - 0.5).abs() < wait.interval.width());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod engine;
mod exact;
mod planning;
mod steady;
mod survival;
mod times;

pub use steady::{Doubt, Figure, SteadyState};
pub use times::Times;

use crate::error::{Error, Result, require};
use engine::{Engine, Observer};
use sim_apps::sim_rng::Generator;

/// One line, served in order of arrival by identical servers. It starts empty.
///
/// A customer who leaves makes room for one who arrives at the same instant. The same random
/// numbers give the same customers whatever the servers and the room, so designs can be compared
/// on them.
#[derive(Clone, Debug)]
pub struct Queue {
    arrivals: Times,
    service: Times,
    servers: u64,
    room: Option<u64>,
}

/// A long-run average of a queue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// The time from arrival to the start of service, among those who get in.
    Wait,
    /// The wait and the service together.
    Stay,
    /// The number waiting, averaged over time.
    Length,
    /// The number waiting or being served, averaged over time.
    InSystem,
    /// The share of time for which a server is busy.
    Utilisation,
    /// The share of those who get in who have to wait.
    Delayed,
    /// The share of arrivals who find no room, and are lost.
    Blocked,
}

impl Measure {
    /// Every measure, in the order above.
    pub const ALL: &[Self] = &[
        Self::Wait,
        Self::Stay,
        Self::Length,
        Self::InSystem,
        Self::Utilisation,
        Self::Delayed,
        Self::Blocked,
    ];
}

/// One arrival at a queue.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Customer {
    /// The time of arrival.
    pub arrival: f64,
    /// The time until service began, or `None` if there was no room.
    pub wait: Option<f64>,
    /// The service time that the customer needs.
    pub service: f64,
}

impl Queue {
    /// A queue with these times between arrivals and of service, one server and unlimited room.
    pub fn new(arrivals: Times, service: Times) -> Self {
        Self { arrivals, service, servers: 1, room: None }
    }

    /// Sets the number of servers.
    ///
    /// # Errors
    ///
    /// Unless it is from 1 to 10^6.
    pub fn with_servers(self, servers: u64) -> Result<Self> {
        let is_allowed = (1..=1_000_000).contains(&servers);
        require(is_allowed, "the number of servers", servers, "from 1 to 10^6")?;
        Ok(Self { servers, ..self })
    }

    /// Limits the places to wait in, which do not include those at the servers.
    ///
    /// # Errors
    ///
    /// If they are more than 10^7.
    pub fn with_room(self, room: u64) -> Result<Self> {
        require(room <= 10_000_000, "the room", room, "from 0 to 10^7")?;
        Ok(Self { room: Some(room), ..self })
    }

    /// The work that arrives in a unit of time, for each server. A load that only rounding keeps
    /// from 1 is 1.
    pub fn load(&self) -> f64 {
        let load = self.offered() / self.servers as f64;
        if (load - 1.0).abs() < 1e-12 { 1.0 } else { load }
    }

    /// The number of servers that the arrivals would keep busy.
    fn offered(&self) -> f64 {
        self.service.mean() / self.arrivals.mean()
    }

    /// Whether nobody can find all the servers busy.
    fn is_never_full(&self) -> bool {
        let shortest_round = self.arrivals.support().0 * self.servers as f64;
        self.service.support().1 <= shortest_round * (1.0 + 1e-12)
    }

    /// Checks that the queue settles down.
    ///
    /// # Errors
    ///
    /// [`Error::InfiniteMean`], or [`Error::Overloaded`] if the room is unlimited and the load is
    /// 1 or more. Only constant times can bear a load of exactly 1.
    pub fn check_stable(&self) -> Result<()> {
        let times = [("service times", &self.service), ("times between arrivals", &self.arrivals)];
        if let Some(&(name, _)) = times.iter().find(|(_, times)| times.mean().is_infinite()) {
            return Err(Error::InfiniteMean { name });
        }
        match self.load() {
            load @ 1.0.. if self.room.is_none() && !self.is_never_full() => {
                Err(Error::Overloaded { load })
            }
            _ => Ok(()),
        }
    }

    /// The first `count` customers, in order of arrival. This needs no steady state: it suits a
    /// model of one day, replicated by an [`Estimator`](sim_apps::Estimator).
    ///
    /// # Errors
    ///
    /// If `count` passes 10^7, or a time overflows.
    pub fn customers(&self, count: usize, rng: &mut dyn Generator) -> Result<Vec<Customer>> {
        require(count <= 10_000_000, "the number of customers to keep", count, "at most 10^7")?;
        let mut log = Log { customers: Vec::with_capacity(count), first_waiting: 0 };
        let mut engine = Engine::new(self, rng)?;
        engine.run(count as u64, &mut log)?;
        engine.serve_the_rest(&mut log)?;
        Ok(log.customers)
    }
}

struct Log {
    customers: Vec<Customer>,
    first_waiting: usize,
}

impl Observer for Log {
    fn arrives(&mut self, gap: f64, service: f64, has_room: bool) {
        let arrival = self.customers.last().map_or(0.0, |last| last.arrival) + gap;
        self.customers.push(Customer { arrival, wait: has_room.then_some(0.0), service });
    }

    fn starts(&mut self, wait: f64) {
        while self.customers[self.first_waiting].wait.is_none() {
            self.first_waiting += 1;
        }
        self.customers[self.first_waiting].wait = Some(wait);
        self.first_waiting += 1;
    }
}
