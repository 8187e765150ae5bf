//! The steady states that have a formula.

use super::{Measure, Queue};
use sim_dist::least_double;

/// What all the measures follow from, by Little's law.
#[derive(Clone, Copy)]
pub(super) struct Solution {
    wait: Option<f64>,
    delayed: Option<f64>,
    /// The shares lost and let in. Each keeps its digits where the other is near 1.
    blocked: Option<f64>,
    admitted: Option<f64>,
}

impl Queue {
    /// The exact value of `measure` in the steady state, where one is known. It may be infinite.
    ///
    /// | queue | by |
    /// |---|---|
    /// | M/M/c, with any room | Erlang's formulas, from the balance of births and deaths |
    /// | M/G/1 | the Pollaczek-Khinchine formula |
    /// | M/G/c without room to wait | Erlang's loss formula |
    /// | G/M/1 | the root of the equation for its geometric distribution |
    /// | any in which nobody can have to wait | inspection |
    /// | any with unlimited room, for the utilisation | the load |
    pub fn exact(&self, measure: Measure) -> Option<f64> {
        self.check_stable().ok()?;
        self.solution().get(measure, self)
    }

    pub(super) fn solution(&self) -> Solution {
        let lossless =
            |wait, delayed| Solution { wait, delayed, blocked: Some(0.0), admitted: Some(1.0) };
        let (load, service) = (self.load(), self.service.mean());
        match (self.arrivals.kendall(), self.service.kendall(), self.servers, self.room) {
            _ if self.is_never_full() => lossless(Some(0.0), Some(0.0)),
            ('M', 'M', ..) | ('M', _, _, Some(0)) => self.births_and_deaths(),
            ('M', _, 1, None) => {
                let residual = (service + self.service.variance() / service) / 2.0;
                lossless(Some(load / (1.0 - load) * residual), Some(load))
            }
            (_, 'M', 1, None) if self.arrivals.survival.is_precise => {
                // The chance of finding the server idle solves `idle = 1 - E exp(-idle A / ES)`.
                let is_past = |idle: f64| self.arrivals.outlasts(idle / service) <= idle;
                let idle = least_double(1e-12, 1.0, &is_past);
                let is_precise = (1e-6..1.0 - 1e-9).contains(&idle);
                let delayed = is_precise.then_some(1.0 - idle);
                lossless(delayed.map(|delayed| service * delayed / idle), delayed)
            }
            (.., None) => lossless(self.has_infinite_wait().then_some(f64::INFINITY), None),
            (.., Some(room)) => {
                let none = (room == 0).then_some(0.0);
                Solution { wait: none, delayed: none, blocked: None, admitted: None }
            }
        }
    }

    /// The number of servers that must be held up by long services at once for the line to grow.
    pub(super) fn spare_servers(&self) -> f64 {
        (self.servers as f64 - (self.offered() + 1e-9).floor()).max(1.0)
    }

    /// The wait has a tail of index `spare (a - 1)`, for a service tail of index `a`: Scheller-Wolf
    /// and Vesilo (2006). Where the work exactly fills some servers, `spare` may be one more.
    fn has_infinite_wait(&self) -> bool {
        let offered = self.offered();
        let is_borderline = offered > 0.5 && (offered - offered.round()).abs() < 1e-9;
        let spare = self.spare_servers() + f64::from(is_borderline && self.servers > 1);
        spare * (self.service.tail_index - 1.0) <= 1.0 + 1e-9
    }

    fn births_and_deaths(&self) -> Solution {
        let (offered, load) = (self.offered(), self.load());
        // The weights of a free server and of all being just busy, which sum to 1.
        let (mut free, mut full) = (0.0, 1.0);
        for servers in (1..=self.servers).map(|servers| servers as f64) {
            let total = servers + offered * full;
            (free, full) = (servers / total, offered * full / total);
        }
        // Further weights: of finding all busy and getting in, of the length, and of no room.
        let (mut behind, mut length) = (0.0, 0.0);
        match self.room {
            None => {
                behind = full / (1.0 - load);
                (length, full) = (behind * load / (1.0 - load), 0.0);
            }
            Some(room) => {
                for waiting in (1..=room).map(|waiting| waiting as f64) {
                    (behind, full) = (behind + full, full * load);
                    length += waiting * full;
                    if full < 1e-300 {
                        full = 0.0;
                        break;
                    } else if full > 1.0 {
                        [free, behind, length, full] =
                            [free, behind, length, full].map(|w| w / full);
                        free = if free < 1e-300 { 0.0 } else { free };
                    }
                }
            }
        }
        let (admitted, total) = (free + behind, free + behind + full);
        Solution {
            wait: Some(length / admitted * self.arrivals.mean()),
            delayed: Some(behind / admitted),
            blocked: Some(full / total),
            admitted: Some(admitted / total),
        }
    }
}

impl Solution {
    pub fn get(&self, measure: Measure, queue: &Queue) -> Option<f64> {
        let stay = || Some(self.wait? + queue.service.mean());
        let flow = || Some(self.admitted? / queue.arrivals.mean());
        let value = match measure {
            Measure::Wait => self.wait?,
            Measure::Stay => stay()?,
            Measure::Length if self.wait? == 0.0 => 0.0,
            Measure::Length => flow()? * self.wait?,
            Measure::InSystem => flow()? * stay()?,
            Measure::Utilisation => (self.admitted? * queue.load()).min(1.0),
            Measure::Delayed => self.delayed?,
            Measure::Blocked => self.blocked?,
        };
        let is_precise =
            queue.arrivals.has_precise_moments() && queue.service.has_precise_moments();
        (is_precise || value == 0.0 || value.is_infinite()).then_some(value)
    }
}
