//! A queue on the event calendar.

use super::{Queue, Times};
use crate::error::{Error, Result};
use crate::{Calendar, TimeWeighted};
use sim_apps::sim_rng::Generator;
use std::collections::VecDeque;

/// The customers whose times are drawn together. It is fixed, as it decides the order of the draws.
const BLOCK: usize = 256;
/// A line this long takes 1 GB.
const LONGEST_LINE: usize = 60_000_000;

/// The number of each is its priority.
#[derive(Clone, Copy)]
enum Event {
    Departure = 0,
    Arrival = 1,
}

/// Is told of each customer. Service starts in order of arrival.
pub(super) trait Observer {
    fn arrives(&mut self, _gap: f64, _service: f64, _has_room: bool) {}
    fn starts(&mut self, _wait: f64) {}
}

impl Observer for () {}

/// What a stretch of a run adds up to. A customer counts where service starts.
#[derive(Clone, Copy, Default)]
pub(super) struct Totals {
    pub arrived: u64,
    pub blocked: u64,
    pub started: u64,
    pub delayed: u64,
    pub wait: f64,
    pub service: f64,
    pub time: f64,
    /// The integrals over time of the numbers waiting and being served.
    pub waiting: f64,
    pub busy: f64,
}

pub(super) struct Engine<'a> {
    queue: &'a Queue,
    rng: &'a mut dyn Generator,
    /// The calendar's units in one of the user's, if the times are then whole numbers.
    ticks: Option<f64>,
    gaps: [f64; BLOCK],
    services: [f64; BLOCK],
    /// The place in those of the customer who comes next.
    next: usize,
    calendar: Calendar<Event>,
    /// The arrival and service times of those waiting.
    line: VecDeque<(f64, f64)>,
    waiting: TimeWeighted,
    busy: TimeWeighted,
}

impl<'a> Engine<'a> {
    pub fn new(queue: &'a Queue, rng: &'a mut dyn Generator) -> Result<Self> {
        let mut engine = Self {
            queue,
            rng,
            ticks: ticks(&queue.arrivals, &queue.service),
            gaps: [0.0; BLOCK],
            services: [0.0; BLOCK],
            next: 0,
            // The arrivals are counted, so ties among them cannot go on for ever.
            calendar: Calendar::new().max_events(u64::MAX),
            line: VecDeque::new(),
            waiting: TimeWeighted::default(),
            busy: TimeWeighted::default(),
        };
        engine.draw_block()?;
        engine.calendar.at(engine.gaps[0], Event::Arrival as i8, Event::Arrival)?;
        Ok(engine)
    }

    fn draw_block(&mut self) -> Result<()> {
        if self.line.len() > LONGEST_LINE {
            let cause = format!("over {LONGEST_LINE} customers are waiting");
            return Err(Error::Explosion { time: self.calendar.now() * self.unit(), cause });
        }
        self.queue.arrivals.sampler.fill(self.rng, &mut self.gaps);
        self.queue.service.sampler.fill(self.rng, &mut self.services);
        if let Some(ticks) = self.ticks {
            let times = self.gaps.iter_mut().chain(&mut self.services);
            times.for_each(|time| *time = (*time * ticks).round());
        }
        self.next = 0;
        Ok(())
    }

    /// The user's time for one unit of the calendar's.
    fn unit(&self) -> f64 {
        self.ticks.map_or(1.0, f64::recip)
    }

    /// Runs until `arrivals` more customers have come.
    pub fn run(&mut self, arrivals: u64, observer: &mut impl Observer) -> Result<Totals> {
        let (servers, unit) = (self.queue.servers as f64, self.unit());
        let room = self.queue.room.map_or(usize::MAX, |room| room as usize);
        let mut totals = Totals::default();
        while totals.arrived < arrivals {
            let event = self.calendar.pop().expect("the next arrival is always pending");
            let mut now = self.calendar.now();
            if let Event::Departure = event {
                self.depart(now, &mut totals, observer)?;
                continue;
            }
            let (gap, service) = (self.gaps[self.next % BLOCK], self.services[self.next % BLOCK]);
            let busy = self.busy.value();
            let has_room = busy < servers || self.line.len() < room;
            observer.arrives(gap * unit, service * unit, has_room);
            totals.arrived += 1;
            totals.time += gap;
            if busy < servers {
                if busy == 0.0 {
                    // A late clock would round a short service away.
                    self.calendar.rewind();
                    self.waiting.rewind(now);
                    self.busy.rewind(now);
                    now = 0.0;
                }
                self.busy.set(now, busy + 1.0);
                self.start((now, service), now, &mut totals, observer)?;
            } else if has_room {
                self.line.push_back((now, service));
                self.waiting.set(now, self.waiting.value() + 1.0);
            } else {
                totals.blocked += 1;
            }
            self.next += 1;
            if self.next == BLOCK {
                self.draw_block()?;
            }
            let next_arrival = now + self.gaps[self.next % BLOCK];
            self.calendar.at(next_arrival, Event::Arrival as i8, Event::Arrival)?;
        }
        let now = self.calendar.now();
        Ok(Totals {
            wait: totals.wait * unit,
            service: totals.service * unit,
            time: totals.time * unit,
            waiting: self.waiting.restart(now) * unit,
            busy: self.busy.restart(now) * unit,
            ..totals
        })
    }

    /// Closes the door, and runs until nobody waits.
    pub fn serve_the_rest(mut self, observer: &mut impl Observer) -> Result<()> {
        while let Some(event) = self.calendar.pop() {
            if let Event::Departure = event {
                self.depart(self.calendar.now(), &mut Totals::default(), observer)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn depart(
        &mut self,
        now: f64,
        totals: &mut Totals,
        observer: &mut impl Observer,
    ) -> Result<()> {
        let Some(customer) = self.line.pop_front() else {
            self.busy.set(now, self.busy.value() - 1.0);
            return Ok(());
        };
        self.waiting.set(now, self.waiting.value() - 1.0);
        self.start(customer, now, totals, observer)
    }

    #[inline(always)]
    fn start(
        &mut self,
        (arrival, service): (f64, f64),
        now: f64,
        totals: &mut Totals,
        observer: &mut impl Observer,
    ) -> Result<()> {
        let wait = now - arrival;
        observer.starts(wait * self.unit());
        totals.started += 1;
        totals.delayed += u64::from(wait > 0.0);
        totals.wait += wait;
        totals.service += service;
        self.calendar.at(now + service, Event::Departure as i8, Event::Departure).map(drop)
    }
}

/// The least factor that makes both kinds of time whole numbers, if there is a modest one.
///
/// Three gaps of 0.1 must end with a service of 0.3, and in doubles they do not.
fn ticks(arrivals: &Times, service: &Times) -> Option<f64> {
    let (gap, span) = (arrivals.span()?, service.span()?);
    let is_whole = |x: f64| (x - x.round()).abs() < 1e-14 * x;
    // The denominators of the continued fraction of their ratio.
    let (ratio, mut before, mut parts) = (span / gap, 0.0, 1.0);
    let mut rest = ratio;
    while !is_whole(ratio * parts) {
        rest = rest.fract().recip();
        (before, parts) = (parts, rest.floor() * parts + before);
        if parts > 1e6 {
            return None;
        }
    }
    Some(parts / gap)
}
