//! Simulating a chain from its rate matrix.

use super::RateChain;
use crate::error::Result;
use crate::variates::exponential;
use sim_apps::markov;
use sim_apps::sim_rng::Generator;

impl RateChain {
    /// A path from `start` by Gillespie's method: each state in turn, with the time for which it is
    /// held. A state that is never left is held for an infinite time, and ends the path.
    ///
    /// # Errors
    ///
    /// If there is no such state.
    pub fn stays<'a>(
        &'a self,
        start: usize,
        rng: &'a mut dyn Generator,
    ) -> Result<impl Iterator<Item = (usize, f64)> + 'a> {
        let states = self.leaving.len();
        if start >= states {
            return Err(markov::Error::NoSuchState { state: start, states }.into());
        }
        let mut next = Some(start);
        Ok(std::iter::from_fn(move || {
            let state = next.take()?;
            let rate = self.leaving[state];
            let time = if rate > 0.0 { exponential(rng) / rate } else { f64::INFINITY };
            let mut left = rng.uniform() * rate * self.tick;
            for (to, chance) in self.uniformised.row(state).filter(|&(to, _)| to != state) {
                (next, left) = (Some(to), left - chance);
                if left < 0.0 {
                    break;
                }
            }
            Some((state, time))
        }))
    }
}
