//! A binary heap for the way a calendar is used: most events schedule another.
//!
//! Taking the least entry leaves the root vacant, and the next entry sinks from there. That is one
//! pass where the standard library's heap makes two, and none where the new event comes next.

use super::Ticket;

#[derive(Clone, Debug)]
pub(super) struct Heap<E> {
    /// Only the root can lack its event.
    entries: Vec<(Ticket, Option<E>)>,
}

impl<E> Heap<E> {
    pub fn new() -> Self {
        Self { entries: Vec::new() }
    }

    /// The number of events, or one more.
    #[inline]
    pub fn slots(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub fn push(&mut self, ticket: Ticket, event: E) {
        if let Some((_, None)) = self.entries.first() {
            return self.sink((ticket, Some(event)));
        }
        let mut place = self.entries.len();
        self.entries.push((ticket, None));
        while place > 0 && ticket < self.entries[(place - 1) / 2].0 {
            self.shift((place - 1) / 2, place);
            place = (place - 1) / 2;
        }
        self.entries[place] = (ticket, Some(event));
    }

    /// Takes the least entry, if `is_due` holds for it.
    #[inline(always)]
    pub fn pop_if(&mut self, is_due: impl Fn(Ticket) -> bool) -> Option<(Ticket, E)> {
        if self.entries.first()?.1.is_none() {
            let last = self.entries.pop().filter(|last| last.1.is_some())?;
            self.sink(last);
        }
        let (ticket, event) = &mut self.entries[0];
        Some((*ticket, event.take_if(|_| is_due(*ticket))?))
    }

    pub fn retain(&mut self, keeps: impl Fn(&Ticket) -> bool) {
        self.entries.retain(|(ticket, event)| event.is_some() && keeps(ticket));
        // A sorted list is a heap.
        self.entries.sort_unstable_by_key(|entry| entry.0);
    }

    /// Puts `entry` where it belongs, from the vacant root down.
    #[inline(always)]
    fn sink(&mut self, entry: (Ticket, Option<E>)) {
        let mut place = 0;
        while let Some(&(left, _)) = self.entries.get(2 * place + 1) {
            let is_right = self.entries.get(2 * place + 2).is_some_and(|right| right.0 < left);
            let child = 2 * place + 1 + usize::from(is_right);
            if entry.0 < self.entries[child].0 {
                break;
            }
            self.shift(child, place);
            place = child;
        }
        self.entries[place] = entry;
    }

    #[inline(always)]
    fn shift(&mut self, from: usize, to: usize) {
        self.entries[to] = (self.entries[from].0, self.entries[from].1.take());
    }
}
