//! The clock and the future events of a discrete-event model.

mod heap;

use crate::error::{Error, NON_NEGATIVE, Result};
use heap::Heap;
use std::collections::BTreeSet;

/// Events of any type `E`, handed out in the order of their times. The clock starts at 0.
///
/// Events at the same time come in order of their priority, the lowest first, and then in the order
/// in which they were scheduled.
#[derive(Clone, Debug)]
pub struct Calendar<E> {
    now: f64,
    pending: Heap<E>,
    /// They stay in `pending`, and are dropped when they come up.
    cancelled: BTreeSet<Ticket>,
    scheduled: u64,
    /// The events handed out since the clock last moved.
    stalled: u64,
    max_events: u64,
}

/// A scheduled event, by which it can be cancelled.
// From the top: the bits of its time, which sort as the time does, its priority and its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ticket(u128);

impl Ticket {
    fn time(self) -> f64 {
        f64::from_bits((self.0 >> 64) as u64)
    }
}

impl<E> Calendar<E> {
    /// A calendar without events.
    pub fn new() -> Self {
        Self {
            now: 0.0,
            pending: Heap::new(),
            cancelled: BTreeSet::new(),
            scheduled: 0,
            stalled: 0,
            max_events: 10_000_000,
        }
    }

    /// Takes more events than this for an explosion, if they are pending at once or come without
    /// the clock moving. The default is 10^7.
    #[must_use]
    pub fn max_events(self, max_events: u64) -> Self {
        Self { max_events, ..self }
    }

    /// The time on the clock.
    #[inline]
    pub fn now(&self) -> f64 {
        self.now
    }

    /// Schedules `event` for `delay` from now, with priority 0.
    ///
    /// # Errors
    ///
    /// If the delay is negative or not finite, or the events explode.
    #[inline(always)]
    pub fn after(&mut self, delay: f64, event: E) -> Result<Ticket> {
        if delay >= 0.0 {
            self.at(self.now + delay, 0, event)
        } else {
            Err(Error::value("an event's delay", delay, self.now, NON_NEGATIVE))
        }
    }

    /// Schedules `event` for `time`. Among events at that time, a lower `priority` comes first.
    ///
    /// # Errors
    ///
    /// If the time is past or not finite, or the events explode.
    #[inline(always)]
    pub fn at(&mut self, time: f64, priority: i8, event: E) -> Result<Ticket> {
        let crowd = self.stalled.max(self.pending.slots() as u64);
        if !(self.now..f64::INFINITY).contains(&time) || crowd >= self.max_events {
            return Err(self.refusal(time));
        }
        let order = u64::from(priority.abs_diff(i8::MIN)) << 56 | self.scheduled;
        // The sign of -0 would sort it last.
        let ticket = Ticket(u128::from(time.abs().to_bits()) << 64 | u128::from(order));
        self.scheduled += 1;
        self.pending.push(ticket, event);
        Ok(ticket)
    }

    #[cold]
    fn refusal(&self, time: f64) -> Error {
        if !(self.now..f64::INFINITY).contains(&time) {
            return Error::value("an event's time", time, self.now, "finite, and not in the past");
        }
        let (count, how) = match self.stalled >= self.max_events {
            true => (self.stalled, "have come without the clock moving"),
            false => (self.pending.slots() as u64, "are pending"),
        };
        let cause = format!("{count} events {how}; if so many are meant, raise `max_events`");
        Error::Explosion { time: self.now, cause }
    }

    /// Withdraws an event. It does nothing if the event has happened already.
    pub fn cancel(&mut self, ticket: Ticket) {
        self.cancelled.insert(ticket);
        // Timeouts that are always cancelled must not pile up.
        if 2 * self.cancelled.len() > self.pending.slots() {
            let cancelled = std::mem::take(&mut self.cancelled);
            self.pending.retain(|ticket| !cancelled.contains(ticket));
        }
    }

    /// Takes the next event and moves the clock to it. `None` if there is none.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<E> {
        self.pop_until(f64::INFINITY)
    }

    /// Takes the next event up to the time `until`, and moves the clock to it. If there is none,
    /// the clock moves on to `until`, where that is finite.
    #[inline(always)]
    pub fn pop_until(&mut self, until: f64) -> Option<E> {
        while let Some((ticket, event)) = self.pending.pop_if(|ticket| ticket.time() <= until) {
            if self.cancelled.is_empty() || !self.cancelled.remove(&ticket) {
                self.move_to(ticket.time());
                return Some(event);
            }
        }
        if until > self.now && until.is_finite() {
            self.move_to(until);
        }
        None
    }

    #[inline]
    fn move_to(&mut self, time: f64) {
        self.stalled = if time > self.now { 0 } else { self.stalled + 1 };
        self.now = time;
    }

    /// Sets the clock of an empty calendar back to 0, where doubles are finest.
    #[inline]
    pub(crate) fn rewind(&mut self) {
        self.now = 0.0;
    }
}

impl<E> Default for Calendar<E> {
    fn default() -> Self {
        Self::new()
    }
}
