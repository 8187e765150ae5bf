//! Reads blocks on the calling thread, while it and the pool feed them to the tallies.
//!
//! Each tally takes the blocks in order, at its own pace, so no outcome depends on the threads.
//! A pool thread never waits here: it leaves when it finds no job, and is called again.

use super::{Member, Share};
use crate::block::Position;
use crate::{Block, Outcome, Report, Resolution, Setup, Source, SourceError, Tally};
use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

/// The values in a block. It fits the second-level cache beside a test's tables.
pub(super) const BLOCK_LEN: u64 = 1 << 15;
/// The blocks kept ready while other threads help.
const READ_AHEAD: usize = 4;
/// The most blocks by which one tally may fall behind.
const MAX_QUEUE: usize = 48;

pub(super) struct Pipeline {
    resolution: Resolution,
    state: Mutex<State>,
    job_done: Condvar,
}

struct State {
    lanes: Vec<Lane>,
    /// The blocks that some tally has yet to take, oldest first.
    queue: VecDeque<Arc<Block>>,
    spare: Vec<Block>,
    end: Position,
    helpers: usize,
    panicked: bool,
}

/// One test's way through the source.
struct Lane {
    stage: Stage,
    taken: u64,
    share: Share,
    limit: u64,
    /// Whether it wants no more values.
    sated: bool,
}

enum Stage {
    Idle(Box<dyn Tally>),
    Busy,
    Done(Vec<Outcome>),
}

struct Job {
    lane: usize,
    tally: Box<dyn Tally>,
    share: Share,
    /// The block to take in, or none to work out the final outcomes.
    block: Option<Arc<Block>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Keeps away from long jobs, since the others need its blocks.
    Reader,
    Helper,
}

impl Pipeline {
    pub fn new(members: &[Member], setup: Setup) -> Self {
        let lane = |member: &Member| {
            let share = member.share;
            let limit = [setup.limit, share.limit(setup.resolution)].into_iter().flatten().min();
            let (sated, stage) = match member.test.start(Setup { limit, ..setup }) {
                Ok(tally) => (tally.is_full(), Stage::Idle(tally)),
                Err(skip) => (true, Stage::Done(vec![Outcome::skipped(member.test.name(), skip)])),
            };
            Lane { stage, taken: 0, share, limit: limit.unwrap_or(u64::MAX), sated }
        };
        let state = State {
            lanes: members.iter().map(lane).collect(),
            queue: VecDeque::new(),
            spare: Vec::new(),
            end: Position::default(),
            helpers: 0,
            panicked: false,
        };
        Self { resolution: setup.resolution, state: Mutex::new(state), job_done: Condvar::new() }
    }

    /// Whether every test has had all that it wants.
    pub fn is_sated(&self) -> bool {
        self.lock().is_sated()
    }

    /// Tests up to value number `goal`, or to the end of the source, and reports on all so far.
    pub fn run_to(&mut self, goal: u64, source: &mut dyn Source) -> Result<Report, SourceError> {
        let read = rayon::in_place_scope(|scope| self.drive(goal, source, scope));
        let state = self.state.get_mut().unwrap_or_else(PoisonError::into_inner);
        // A fault in a block that was only read ahead would come and go with the timing.
        if !state.is_sated() {
            read?;
        }
        let values_read = state.lanes.iter().map(|lane| lane.taken).max().unwrap_or(0);
        Ok(Report::new(self.resolution, values_read, state.outcomes()))
    }

    fn drive<'a>(
        &'a self,
        goal: u64,
        source: &mut dyn Source,
        scope: &rayon::Scope<'a>,
    ) -> Result<(), SourceError> {
        let max_helpers = rayon::current_num_threads() - 1;
        let mut state = self.lock();
        let (mut reading, mut result) = (true, Ok(()));
        while !state.panicked {
            reading &= state.end.offset < goal && !state.is_sated();
            let role = if reading && max_helpers > 0 { Role::Reader } else { Role::Helper };
            let read_first = role == Role::Reader && state.queue.len() < READ_AHEAD;
            let job = if read_first { None } else { state.take_job(role) };
            if state.helpers < max_helpers && state.next_lane(Role::Helper).is_some() {
                state.helpers += 1;
                scope.spawn(|_| self.help());
            }
            if let Some(job) = job {
                drop(state);
                state = self.work(job);
            } else if reading && state.queue.len() < MAX_QUEUE {
                let mut block = state.spare.pop().unwrap_or_else(|| Block::new(self.resolution));
                let start = state.end;
                drop(state);
                result =
                    block.read_from(start, source, BLOCK_LEN.min(goal - start.offset) as usize);
                reading = result.is_ok() && block.len() as u64 == BLOCK_LEN;
                state = self.lock();
                if result.is_ok() && !block.is_empty() {
                    state.end = block.end();
                    state.queue.push_back(Arc::new(block));
                }
            } else if state.lanes.iter().any(|lane| matches!(lane.stage, Stage::Busy)) {
                state = self.job_done.wait(state).unwrap_or_else(PoisonError::into_inner);
            } else {
                break;
            }
        }
        result
    }

    fn help(&self) {
        let _alarm = PanicAlarm(self);
        let mut state = self.lock();
        while let Some(job) = state.take_job(Role::Helper) {
            drop(state);
            state = self.work(job);
            self.job_done.notify_one();
        }
        state.helpers -= 1;
    }

    fn work(&self, Job { lane, mut tally, share, block }: Job) -> MutexGuard<'_, State> {
        let Some(block) = block else {
            let outcomes = tally.outcomes();
            drop(tally);
            let mut state = self.lock();
            state.lanes[lane].stage = Stage::Done(outcomes);
            return state;
        };
        if share.includes(&block) {
            tally.update(&block);
        }
        let taken = block.end().offset;
        drop(block);
        let mut state = self.lock();
        let limit = state.lanes[lane].limit;
        let sated = taken >= limit || tally.is_full();
        state.lanes[lane] = Lane { stage: Stage::Idle(tally), taken, share, limit, sated };
        state.recycle();
        state
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    fn is_sated(&self) -> bool {
        self.lanes.iter().all(|lane| lane.sated)
    }

    /// The lane that is furthest behind. The two roles break ties from opposite ends, so that a
    /// tally's tables tend to stay in one core's cache.
    fn next_lane(&self, role: Role) -> Option<usize> {
        let ready = self.lanes.iter().enumerate().filter(|(_, lane)| {
            let has_job =
                if lane.sated { role == Role::Helper } else { lane.taken < self.end.offset };
            has_job && matches!(lane.stage, Stage::Idle(_))
        });
        let urgency = |(_, lane): &(usize, &Lane)| (!lane.sated, lane.taken);
        let found = match role {
            Role::Reader => ready.min_by_key(urgency),
            Role::Helper => ready.rev().min_by_key(urgency),
        };
        found.map(|(index, _)| index)
    }

    fn take_job(&mut self, role: Role) -> Option<Job> {
        let index = self.next_lane(role)?;
        let lane = &mut self.lanes[index];
        let Stage::Idle(tally) = std::mem::replace(&mut lane.stage, Stage::Busy) else {
            unreachable!("only an idle lane has a job")
        };
        let block = self.queue.iter().find(|block| !lane.sated && block.offset() == lane.taken);
        Some(Job { lane: index, tally, share: lane.share, block: block.cloned() })
    }

    fn recycle(&mut self) {
        let wanted = self.lanes.iter().filter(|lane| !lane.sated).map(|lane| lane.taken).min();
        let is_spent = |block: &Arc<Block>| block.offset() < wanted.unwrap_or(u64::MAX);
        while self.queue.front().is_some_and(is_spent) {
            self.spare.extend(self.queue.pop_front().and_then(Arc::into_inner));
        }
    }

    fn outcomes(&mut self) -> Vec<Outcome> {
        use rayon::prelude::*;
        let of_lane = |lane: &mut Lane| match &lane.stage {
            Stage::Idle(tally) => tally.outcomes(),
            Stage::Done(outcomes) => outcomes.clone(),
            Stage::Busy => unreachable!("every job has ended"),
        };
        let all: Vec<_> = self.lanes.par_iter_mut().with_max_len(1).map(of_lane).collect();
        all.into_iter().flatten().collect()
    }
}

/// Wakes the reader if a test panics on a pool thread, so that the panic reaches the caller.
struct PanicAlarm<'a>(&'a Pipeline);

impl Drop for PanicAlarm<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.lock().panicked = true;
            self.0.job_done.notify_one();
        }
    }
}
