//! Which of a run's failures is the cause, and which only follow from it.
//!
//! One plain flaw sets off many tests, and each then describes the flaw that it was made for. A
//! p-value allows for the search behind it, so the smallest one marks the shortest description of
//! the data. And a flaw can lend no test more evidence than it holds itself.

use crate::everyday::lead::NEARLY;
use crate::{Flaw, Outcome, Report, Verdict};
use std::borrow::Cow;

/// Tests that recover an exact relation from a few values. Only a gross flaw can imitate one.
const RELATIONS: [&str; 10] = [
    "lattice",
    "gf2-recurrence",
    "lag-relation",
    "lag-sum",
    "dependent-bits",
    "prime-recurrence",
    "many-taps",
    "sparse-lattice",
    "shuffled-lattice",
    "strided-recurrence",
];
/// What a test says of a flaw that few simulations would feel.
const HARMLESS: [&str; 3] = [
    "harmless for most Monte Carlo work, but ",
    "harmless for most Monte Carlo work, ",
    "seldom felt by a simulation, but ",
];

impl Report {
    /// The failure that is plainest to see in the data, if it accounts for the others.
    pub fn cause(&self) -> Option<&Outcome> {
        let plain = || self.failures().filter(|outcome| outcome.finding.is_some());
        if let Some(cycle) = plain().find(|outcome| flaw(outcome) == Some(Flaw::Cycle)) {
            return Some(cycle);
        }
        let strongest = plain().map(evidence).fold(0.0, f64::max);
        let cause = plain().find(|outcome| evidence(outcome) >= NEARLY * strongest)?;
        (is_gross(cause) || !self.failures().any(is_relation)).then_some(cause)
    }

    /// Whether `outcome` is an alarm that the [cause](Self::cause) alone would have set off.
    pub fn follows_from_cause(&self, outcome: &Outcome) -> bool {
        let is_alarm = self.is_alarm(outcome);
        let Some(cause) = self.cause().filter(|&cause| is_alarm && cause != outcome) else {
            return false;
        };
        match (flaw(cause), flaw(outcome)) {
            (Some(Flaw::Cycle), _) => !is_relation(outcome),
            // These keep their finding only if it stands out against the counts as they are.
            (Some(Flaw::Frequency), Some(Flaw::Trend | Flaw::ChangePoint | Flaw::Periodic)) => {
                false
            }
            _ => is_gross(cause) || evidence(outcome) <= 2.0 * evidence(cause),
        }
    }

    /// The diagnosis of `outcome` in the light of the whole run. It names no cause of its own if
    /// it [follows from another](Self::follows_from_cause), and calls nothing harmless beside a
    /// failure that is not.
    pub fn diagnosis_of<'a>(&self, outcome: &'a Outcome) -> Cow<'a, str> {
        if let Some(cause) =
            self.cause().filter(|_| outcome.finding.is_none() && self.follows_from_cause(outcome))
        {
            return format!("This may only follow from what `{}` found.", cause.test).into();
        }
        let reassurance = |outcome: &Outcome| {
            HARMLESS.into_iter().find(|words| outcome.diagnosis.contains(words))
        };
        match reassurance(outcome) {
            Some(words) if self.failures().any(|other| reassurance(other).is_none()) => {
                outcome.diagnosis.replace(words, "").into()
            }
            _ => outcome.diagnosis.as_str().into(),
        }
    }

    /// Whether its [verdict](Self::verdict_of) is `suspect` or `fail`.
    pub fn is_alarm(&self, outcome: &Outcome) -> bool {
        matches!(self.verdict_of(outcome), Verdict::Suspect | Verdict::Fail)
    }

    pub(crate) fn failures(&self) -> impl Iterator<Item = &Outcome> {
        self.outcomes().iter().filter(|outcome| self.verdict_of(outcome) == Verdict::Fail)
    }
}

fn evidence(outcome: &Outcome) -> f64 {
    outcome.smallest_tail().map_or(0.0, |p| -p.ln())
}

fn flaw(outcome: &Outcome) -> Option<Flaw> {
    outcome.finding.as_ref().map(|finding| finding.flaw)
}

fn is_gross(outcome: &Outcome) -> bool {
    outcome.finding.as_ref().is_some_and(|finding| finding.is_gross)
}

fn is_relation(outcome: &Outcome) -> bool {
    outcome.test.split(':').next().is_some_and(|name| RELATIONS.contains(&name))
}
