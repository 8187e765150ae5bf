//! The check for a stuck source, in tests that see only some of its bits.

use crate::classical::with_side_check;
use crate::{Outcome, PValue, Resolution};

/// The run of equal values in which a source ends.
///
/// Where the range is not binary, some bits are made up at random, and a test of just those
/// would pass a constant. Only the end of each block is read, so the check is free.
pub(crate) struct FinalRun {
    resolution: Resolution,
    value: u64,
    len: u64,
}

impl FinalRun {
    pub fn new(resolution: Resolution) -> Self {
        Self { resolution, value: 0, len: 0 }
    }

    pub fn add(&mut self, values: &[u64]) {
        let Some(&last) = values.last() else { return };
        let len = values.iter().rev().take_while(|&&value| value == last).count();
        let earlier = if len == values.len() && last == self.value { self.len } else { 0 };
        (self.value, self.len) = (last, earlier + len as u64);
    }

    /// Lets the run overrule the outcomes, unless they fail beyond doubt and so say more.
    pub fn check(&self, outcomes: Vec<Outcome>) -> Vec<Outcome> {
        const BEYOND_DOUBT: f64 = 1e-20;
        if outcomes.iter().flat_map(Outcome::tails).any(|tail| tail.get() < BEYOND_DOUBT) {
            return outcomes;
        }
        let repeats = self.len.saturating_sub(1) as f64;
        let chance = PValue::from_ln(-repeats * (self.resolution.count() as f64).ln());
        let diagnosis = || format!("The source sticks: its last {} values are equal.", self.len);
        outcomes.into_iter().map(|outcome| with_side_check(outcome, chance, diagnosis)).collect()
    }
}
