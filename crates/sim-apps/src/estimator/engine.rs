//! Running chunks on threads, with their results delivered in order.

use super::{Estimator, Progress, chunks};
use crate::{Draw, Error, Result};
use sim_rng::{Generator, Jump};
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

/// A generator at rest, from which draws are started.
pub(super) trait Origin: Send + Sync {
    fn draw(&self) -> Draw;

    /// The origin `count` substreams on, or `None` if it has none to give.
    fn after(&self, count: u64) -> Option<Box<dyn Origin>>;
}

pub(super) struct Whole<G>(pub G);

impl<G: Generator + Clone + Send + Sync + 'static> Origin for Whole<G> {
    fn draw(&self) -> Draw {
        Draw::new(self.0.clone())
    }

    fn after(&self, _: u64) -> Option<Box<dyn Origin>> {
        None
    }
}

pub(super) struct Split<G>(pub G);

impl<G: Jump + Clone + Send + Sync + 'static> Origin for Split<G> {
    fn draw(&self) -> Draw {
        Draw::new(self.0.clone())
    }

    fn after(&self, count: u64) -> Option<Box<dyn Origin>> {
        let spacing = self.0.spacing().ok()?;
        if spacing.substreams() < 1 << 31 || spacing.substream_len() < 1 << 48 {
            return None;
        }
        let mut generator = self.0.clone();
        if count > 0 {
            generator.jump_by(&spacing.to_substream(count).ok()?).ok()?;
        }
        Some(Box::new(Self(generator)))
    }
}

/// The parts of an estimation, each numbered by its first substream.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Phase {
    Main = 0,
    /// Sizes the main run.
    Pilot = 4 << 28,
    /// Fits the coefficient of a control variate.
    Control = 5 << 28,
    /// Measures the variance that a method is compared with.
    Baseline = 6 << 28,
}

/// One estimation. Without substreams, its phases take their numbers in turn from one sequence.
pub(crate) struct Session<'a> {
    pub(super) estimator: &'a Estimator,
    sequence: Option<Draw>,
}

/// Takes the given number of samples, with a worker's own state.
pub(crate) type Work<'a, W, T> = &'a (dyn Fn(&mut Draw, u64, &mut W) -> Result<T> + Sync);

struct Queue<'a, T> {
    /// The chunks not yet handed out, and the origin of the first of them.
    waiting: Range<u64>,
    origin: Box<dyn Origin>,
    /// Results that wait for an earlier one.
    finished: BTreeMap<u64, Result<T>>,
    next_to_deliver: u64,
    deliver: &'a mut (dyn FnMut(u64, T) -> Result<()> + Send),
    outcome: Result<()>,
}

impl<T> Queue<'_, T> {
    fn take(&mut self) -> Option<(u64, Draw)> {
        let (chunk, draw) = (self.waiting.next()?, self.origin.draw());
        if !self.waiting.is_empty() {
            self.origin = self.origin.after(1).expect("it had substreams a moment ago");
        }
        Some((chunk, draw))
    }

    /// Errors too are taken in order, so the one reported does not depend on the threads.
    fn finish(&mut self, chunk: u64, result: Result<T>) {
        self.finished.insert(chunk, result);
        while self.outcome.is_ok() {
            let Some(result) = self.finished.remove(&self.next_to_deliver) else { return };
            self.outcome = result.and_then(|value| (self.deliver)(self.next_to_deliver, value));
            self.next_to_deliver += 1;
        }
        self.waiting = 0..0;
    }
}

/// Ends the handing out when a worker leaves, as it does early if the model panics.
struct Closer<'a, 'b, T>(&'a Mutex<Queue<'b, T>>);

impl<T> Drop for Closer<'_, '_, T> {
    fn drop(&mut self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).waiting = 0..0;
    }
}

impl<'a> Session<'a> {
    pub fn new(estimator: &'a Estimator) -> Self {
        Self { estimator, sequence: None }
    }

    /// Runs all the chunks of a run of `samples`, and shows `sink` their results in order.
    pub fn run_all<W: Default + Send, T: Send>(
        &mut self,
        phase: Phase,
        samples: u64,
        work: Work<W, T>,
        sink: &mut (dyn FnMut(u64, T) + Send),
    ) -> Result<Vec<W>> {
        self.run(phase, samples, 0..chunks::before(samples), work, sink)
    }

    /// Like [`run_all`](Self::run_all), for some chunks. Gives the workers' states.
    pub fn run<W: Default + Send, T: Send>(
        &mut self,
        phase: Phase,
        samples: u64,
        range: Range<u64>,
        work: Work<W, T>,
        sink: &mut (dyn FnMut(u64, T) + Send),
    ) -> Result<Vec<W>> {
        let estimator = self.estimator;
        let size = |chunk| chunks::size(chunk..chunk + 1, samples);
        let (first, total) = (range.start, chunks::size(range.clone(), samples));
        let report = |end| match estimator.watcher.as_ref().filter(|_| phase == Phase::Main) {
            Some(watch) => {
                let progress = Progress { done: chunks::size(first..end, samples), total };
                watch(progress).continue_value().ok_or(Error::Stopped)
            }
            None => Ok(()),
        };
        let mut deliver = |chunk, value| {
            sink(chunk, value);
            report(chunk + 1)
        };
        report(first)?;

        let Some(origin) = estimator.origin.after(phase as u64 + first) else {
            let draw = self.sequence.get_or_insert_with(|| estimator.origin.draw());
            let mut state = W::default();
            for chunk in range {
                deliver(chunk, work(draw, size(chunk), &mut state)?)?;
            }
            return Ok(vec![state]);
        };
        let most_workers = (range.end - range.start).try_into().unwrap_or(usize::MAX);
        let queue = Mutex::new(Queue {
            waiting: range,
            origin,
            finished: BTreeMap::new(),
            next_to_deliver: first,
            deliver: &mut deliver,
            outcome: Ok(()),
        });
        let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
        let worker = |state: &mut W| {
            let _closer = Closer(&queue);
            loop {
                let Some((chunk, mut draw)) = lock().take() else { return };
                let result = work(&mut draw, size(chunk), state);
                lock().finish(chunk, result);
            }
        };
        let threads = estimator.threads.unwrap_or_else(rayon::current_num_threads);
        let mut states: Vec<W> = (0..threads.min(most_workers)).map(|_| W::default()).collect();
        match &mut states[..] {
            [] => {}
            [only] => worker(only),
            [own, others @ ..] => rayon::in_place_scope(|scope| {
                others.iter_mut().for_each(|state| scope.spawn(|_| worker(state)));
                worker(own);
            }),
        }
        lock().outcome.clone().map(|()| states)
    }
}
