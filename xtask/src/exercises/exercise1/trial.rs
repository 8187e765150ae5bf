//! One generator's numbers, and what the tests made of them.

use anyhow::{Context, Result};
use sim_rng::Generator;
use sim_rng::catalog::{self, Seed};
use sim_rng::spec::Spec;
use sim_tests::source::{Native, Values};
use sim_tests::{Battery, Outcome, Report, Verdict};

pub const LEVEL: f64 = 0.05;

pub struct Trial {
    pub label: String,
    pub about: &'static str,
    /// The generator and its seed, as arguments of `sim`.
    pub arguments: String,
    pub values: Vec<u64>,
    pub course: Report,
    /// The `quick` battery, on far more numbers.
    pub closer_look: Report,
}

/// What a test says at the 5% level.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Decision {
    Accept,
    Reject,
    TooGood,
    Skipped,
}

impl Trial {
    pub fn run(
        label: String,
        about: &'static str,
        spec: &Spec,
        seed: Option<&Seed>,
        size: u64,
    ) -> Result<Self> {
        let mut rng = catalog::build(spec, seed).with_context(|| format!("`{spec}`"))?;
        let name = spec.to_string();
        let quoted = if name.contains(['[', '(', '*', ' ']) { format!("'{name}'") } else { name };
        let seed = rng.seed().map(|seed| format!(" --seed {seed}")).unwrap_or_default();
        let closer_look = Battery::quick().run_source(Native(&mut rng.clone()))?;

        let (resolution, mut values) = (rng.resolution(), vec![0; size as usize]);
        rng.fill_values(&mut values);
        Ok(Self {
            label,
            about,
            arguments: quoted + &seed,
            course: Battery::course().run_source(Values::new(&values, resolution))?,
            values,
            closer_look,
        })
    }

    pub fn decision(&self, outcome: &Outcome) -> Decision {
        match outcome.p_value() {
            None => Decision::Skipped,
            Some(p) if p.get() < LEVEL => Decision::Reject,
            Some(_) if self.course.verdict_of(outcome) != Verdict::Pass => Decision::TooGood,
            Some(_) => Decision::Accept,
        }
    }

    /// The names of the tests that decided so.
    pub fn tests_that(&self, decision: Decision) -> Vec<&str> {
        let outcomes =
            self.course.outcomes().iter().filter(|outcome| self.decision(outcome) == decision);
        outcomes.map(|outcome| outcome.test.as_str()).collect()
    }

    /// How many different numbers were drawn.
    pub fn distinct(&self) -> usize {
        self.values.iter().collect::<std::collections::HashSet<_>>().len()
    }
}
