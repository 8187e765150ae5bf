//! Estimates of the steady state, from one long run.

use super::engine::{Engine, Totals};
use super::planning::{Planner, round_sizes};
use super::{Measure, Queue};
use crate::BatchMeans;
use crate::error::{Result, require};
use sim_apps::sim_rng::Generator;
use sim_apps::stats::{Confidence, Interval};

/// A run is cut into so many slots, of which each batch takes several.
const SLOTS: u64 = 8 * BatchMeans::BATCHES;
/// Sums of doubles are trusted to this share.
const ROUNDING: f64 = 1e-10;
const NO_INTERVAL: Interval = Interval { low: f64::NAN, high: f64::NAN };

/// The long-run averages of a queue, indexed by [`Measure`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SteadyState {
    /// The customers who came before those measured.
    pub warm_up: u64,
    figures: Vec<Figure>,
}

impl std::ops::Index<Measure> for SteadyState {
    type Output = Figure;

    fn index(&self, measure: Measure) -> &Figure {
        &self.figures[measure as usize]
    }
}

/// The estimate of one [`Measure`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// The average of the run. It is infinite where theory shows that the true mean is, and NaN if
    /// the run had nothing to average.
    pub value: f64,
    /// Its confidence interval. The ends are NaN where there is none.
    pub interval: Interval,
    /// The reason not to trust the interval, if there is one.
    pub doubt: Option<Doubt>,
}

/// A reason not to trust the interval of a [`Figure`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Doubt {
    /// The run is too short.
    TooShort {
        /// About how many customers would do, unless that is over 10^15.
        needed: Option<u64>,
    },
    /// What it measures never happened, or always did, so the run gives no interval.
    NoVariation,
    /// A tail is so heavy that the average has an infinite variance, however long the run.
    HeavyTail {
        /// `a` in a tail like `x^-a`.
        index: f64,
    },
}

impl Measure {
    fn greatest(self) -> f64 {
        if self.piles_up() { f64::INFINITY } else { 1.0 }
    }

    /// What a smaller share of the slots has seen is too rare for an interval. That is about 280
    /// episodes of a wait, whose sizes vary widely, and 130 for a share.
    fn least_seen(self) -> f64 {
        if self.piles_up() { 2.0 / 3.0 } else { 0.4 }
    }

    fn waiting_part(self) -> Option<Self> {
        match self {
            Self::Stay => Some(Self::Wait),
            Self::InSystem => Some(Self::Length),
            _ => None,
        }
    }

    /// Its total and its weight in a slot.
    fn parts(self, slot: &Totals, servers: u64) -> (f64, f64) {
        match self {
            Self::Wait => (slot.wait, slot.started as f64),
            Self::Stay => (slot.wait + slot.service, slot.started as f64),
            Self::Length => (slot.waiting, slot.time),
            Self::InSystem => (slot.waiting + slot.busy, slot.time),
            Self::Utilisation => (slot.busy / servers as f64, slot.time),
            Self::Delayed => (slot.delayed as f64, slot.started as f64),
            Self::Blocked => (slot.blocked as f64, slot.arrived as f64),
        }
    }
}

impl Queue {
    /// Estimates the steady state from `customers` arrivals, which follow a warm-up.
    ///
    /// The intervals are those of [`BatchMeans`]. Each [`Figure`] says if its own may not hold.
    ///
    /// # Errors
    ///
    /// As for [`check_stable`](Self::check_stable), or if the customers are none or over 10^15.
    pub fn steady_state(
        &self,
        customers: u64,
        confidence: Confidence,
        rng: &mut dyn Generator,
    ) -> Result<SteadyState> {
        self.check_stable()?;
        let is_allowed = (1..=sim_apps::Estimator::MAX_SAMPLES).contains(&customers);
        require(is_allowed, "the number of customers", customers, "from 1 to 10^15")?;
        let planner = Planner::new(self);
        let (warm_up, count) = (planner.warm_up(customers), SLOTS.min(customers));
        let mut engine = Engine::new(self, rng)?;
        engine.run(warm_up, &mut ())?;
        let slots = (0..count).map(|slot| engine.run((customers + slot) / count, &mut ()));
        let run = Run { queue: self, planner, customers, slots: slots.collect::<Result<_>>()? };

        let solution = self.solution();
        let certain = |value, interval| Figure { value, interval, doubt: None };
        let figures = Measure::ALL.iter().map(|&measure| match solution.get(measure, self) {
            Some(f64::INFINITY) => certain(f64::INFINITY, NO_INTERVAL),
            _ if self.is_always_zero(measure) => certain(0.0, Interval { low: 0.0, high: 0.0 }),
            _ => run.figure(measure, confidence),
        });
        Ok(SteadyState { warm_up, figures: figures.collect() })
    }

    fn is_always_zero(&self, measure: Measure) -> bool {
        match measure {
            Measure::Blocked => self.room.is_none() || self.is_never_full(),
            Measure::Wait | Measure::Length | Measure::Delayed => {
                self.room == Some(0) || self.is_never_full()
            }
            _ => false,
        }
    }
}

/// A finished run.
struct Run<'a> {
    queue: &'a Queue,
    planner: Planner<'a>,
    customers: u64,
    slots: Vec<Totals>,
}

impl Run<'_> {
    /// The batch means of `measure`, and the share of the slots that saw what it counts.
    ///
    /// Rarity is judged by that count. To judge it by the standard error would pass just those
    /// runs whose intervals are too narrow.
    fn summary(&self, measure: Measure) -> (BatchMeans, f64) {
        let Queue { arrivals, service, servers, .. } = self.queue;
        let slots: Vec<_> = self.slots.iter().map(|slot| measure.parts(slot, *servers)).collect();
        let mut means = BatchMeans::new();
        for batch in slots.chunks(slots.len().div_ceil(BatchMeans::BATCHES as usize)) {
            means.push(batch.iter().map(|s| s.0).sum(), batch.iter().map(|s| s.1).sum());
        }
        let full = measure.greatest() * (1.0 - ROUNDING);
        let above_least = slots.iter().filter(|(total, _)| *total > 0.0).count();
        let below_greatest = slots.iter().filter(|(total, weight)| *total < full * weight).count();
        let seen = above_least.min(below_greatest) as f64 / slots.len() as f64;
        (means, if arrivals.variance() + service.variance() > 0.0 { seen } else { 1.0 })
    }

    fn figure(&self, measure: Measure, confidence: Confidence) -> Figure {
        let ((means, mut seen), greatest) = (self.summary(measure), measure.greatest());
        let value = if means.mean().is_finite() { means.mean().min(greatest) } else { f64::NAN };
        // Where service hardly varies, the error of the whole is that of its rare waiting part.
        if let Some(part) = measure.waiting_part().filter(|&part| !self.queue.is_always_zero(part))
        {
            let (waiting, seen_waiting) = self.summary(part);
            let unseen = 3.0 * value / self.customers as f64;
            if waiting.std_error() + unseen > means.std_error() / 2.0 {
                seen = seen_waiting;
            }
        }
        let doubt = self.doubt(measure, seen);
        let interval = match means.interval(confidence) {
            Interval { low, high } if seen > 0.0 && low <= high => Interval {
                low: (low - ROUNDING * value).max(0.0),
                high: (high + ROUNDING * value).min(greatest),
            },
            _ => NO_INTERVAL,
        };
        Figure { value, interval, doubt }
    }

    /// `seen` is the share of the slots that saw what `measure` counts.
    fn doubt(&self, measure: Measure, seen: f64) -> Option<Doubt> {
        if let Some(index) = self.planner.heavy_tail(measure) {
            return Some(Doubt::HeavyTail { index });
        }
        let Some(planned) = self.planner.customers_needed(measure) else {
            return Some(Doubt::TooShort { needed: None });
        };
        let (is_rare, is_as_planned) = (seen < measure.least_seen(), self.customers >= planned);
        if is_rare && seen > 0.0 {
            // Episodes fall into the slots like a Poisson process. Twice enough is asked for.
            let shortfall = (1.0 - measure.least_seen()).ln() / (1.0 - seen).ln();
            let wanted = planned.max((2.0 * shortfall * self.customers as f64) as u64);
            Some(Doubt::TooShort { needed: round_sizes().find(|&size| size >= wanted) })
        } else if is_as_planned {
            is_rare.then_some(Doubt::NoVariation)
        } else {
            Some(Doubt::TooShort { needed: Some(planned) })
        }
    }
}
