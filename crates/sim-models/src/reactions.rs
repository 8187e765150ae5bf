//! Gillespie's direct method.

use crate::error::{Error, NON_NEGATIVE, Result, is_non_negative, require};
use crate::variates::exponential;
use sim_apps::sim_rng::Generator;
use std::fmt;

/// A state of any type, and the reactions that change it at rates which depend on it: a Markov
/// chain in continuous time, simulated exactly by Gillespie's direct method.
///
/// An event takes two uniforms, and a call of each reaction's rate.
pub struct Reactions<'a, S> {
    reactions: Vec<Reaction<'a, S>>,
    max_events: u64,
}

struct Reaction<'a, S> {
    name: String,
    rate: Box<dyn Fn(&S) -> f64 + Send + Sync + 'a>,
    change: Box<dyn Fn(&mut S) + Send + Sync + 'a>,
}

impl<'a, S> Reactions<'a, S> {
    /// A system without reactions.
    pub fn new() -> Self {
        Self { reactions: Vec::new(), max_events: 100_000_000 }
    }

    /// Adds a reaction that happens at `rate(state)`, and then makes its `change`. Errors call it
    /// by its `name`.
    #[must_use]
    pub fn reaction(
        mut self,
        name: &str,
        rate: impl Fn(&S) -> f64 + Send + Sync + 'a,
        change: impl Fn(&mut S) + Send + Sync + 'a,
    ) -> Self {
        let (rate, change) = (Box::new(rate), Box::new(change));
        self.reactions.push(Reaction { name: name.into(), rate, change });
        self
    }

    /// Takes a run with more events than this for an explosion. The default is 10^8, which is a
    /// few seconds.
    #[must_use]
    pub fn max_events(self, max_events: u64) -> Self {
        Self { max_events, ..self }
    }

    /// Changes `state` from time 0 to `until`, and shows `visit` the time and the new state after
    /// each event. `until` may be infinite for a process that dies out.
    ///
    /// Gives the time at which it died out, with every rate 0, or `None` if it lived to `until`.
    ///
    /// # Errors
    ///
    /// If `until` is negative or NaN, a rate is negative or not finite, or the events are too many.
    pub fn run(
        &self,
        state: &mut S,
        until: f64,
        rng: &mut dyn Generator,
        mut visit: impl FnMut(f64, &S),
    ) -> Result<Option<f64>> {
        require(until >= 0.0, "the last time", until, "0 or more")?;
        let mut sums = vec![0.0; self.reactions.len()];
        let (mut now, mut events) = (0.0, 0);
        loop {
            let mut total = 0.0;
            for (sum, reaction) in sums.iter_mut().zip(&self.reactions) {
                let rate = (reaction.rate)(state);
                total += rate;
                if !(rate >= 0.0 && is_non_negative(total)) {
                    return Err(bad_rate(&reaction.name, rate, now));
                }
                *sum = total;
            }
            if total == 0.0 {
                return Ok(Some(now));
            }
            let next = now + exponential(rng) / total;
            if next > until {
                return Ok(None);
            }
            if events == self.max_events {
                return Err(too_many(events, total, now));
            }
            // Below the total even after rounding, so the choice has a rate above 0.
            let mark = (rng.uniform() * total).min(total.next_down());
            let chosen = sums.iter().filter(|&&sum| sum <= mark).count();
            (self.reactions[chosen].change)(state);
            (now, events) = (next, events + 1);
            visit(now, state);
        }
    }
}

impl<const N: usize> Reactions<'_, [u64; N]> {
    /// Adds a reaction among counts of molecules, by the law of mass action. Each list names a
    /// species once for each molecule, so `2A + B → C` is `&[0, 0, 1], &[2]`.
    ///
    /// The rate is `constant` times the number of ways to choose the reactants, which for `2A` is
    /// `a (a - 1) / 2`.
    ///
    /// # Panics
    ///
    /// If a species is `N` or more.
    #[must_use]
    pub fn mass_action(
        self,
        name: &str,
        constant: f64,
        reactants: &[usize],
        products: &[usize],
    ) -> Self {
        let counted = |species: &[usize]| {
            let mut counts = [0_u64; N];
            species.iter().for_each(|&species| counts[species] += 1);
            counts
        };
        let (used, made) = (counted(reactants), counted(products));
        let choose = |n: u64, k: u64| {
            (0..k).fold(1.0, |ways, i| ways * n.saturating_sub(i) as f64 / (i + 1) as f64)
        };
        self.reaction(
            name,
            move |state| (0..N).fold(constant, |rate, i| rate * choose(state[i], used[i])),
            move |state| {
                (0..N).for_each(|i| state[i] = (state[i] - used[i]).saturating_add(made[i]))
            },
        )
    }
}

#[cold]
fn bad_rate(name: &str, rate: f64, time: f64) -> Error {
    if rate > 0.0 {
        return Error::Explosion { time, cause: format!("the rate of `{name}` is {rate:e}") };
    }
    Error::value(&format!("the rate of `{name}`"), rate, time, NON_NEGATIVE)
}

#[cold]
fn too_many(events: u64, rate: f64, time: f64) -> Error {
    let cause = format!(
        "it has had {events} events, and their rate is {rate:.3e}; if so many are meant, raise \
         `max_events`"
    );
    Error::Explosion { time, cause }
}

impl<S> Default for Reactions<'_, S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S> fmt::Debug for Reactions<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Reactions ")?;
        f.debug_list().entries(self.reactions.iter().map(|reaction| &reaction.name)).finish()
    }
}
