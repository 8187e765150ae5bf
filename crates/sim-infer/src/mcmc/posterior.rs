//! The draws of all chains, and the reasons to doubt them.

use super::{Summary, Trace};
use crate::error::{Result, require};
use std::fmt;

/// The limits that Vehtari and others (2021) advise.
const MOST_R_HAT: f64 = 1.01;
const LEAST_EFFECTIVE_SIZE: f64 = 400.0;

/// The draws of a sampler. Parameters are numbered from 0, as in a state.
#[derive(Clone, Debug, PartialEq)]
pub struct Posterior {
    /// By parameter, then by chain.
    draws: Vec<Vec<Vec<f64>>>,
    summaries: Vec<Summary>,
    acceptance: f64,
}

/// A reason not to trust a parameter's draws.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// R-hat is above 1.01.
    ChainsDisagree {
        /// The parameter's number.
        parameter: usize,
        /// Its R-hat.
        r_hat: f64,
    },
    /// An effective sample size is below 400.
    FewEffectiveDraws {
        /// The parameter's number.
        parameter: usize,
        /// The smaller of its effective sample sizes.
        effective: f64,
    },
    /// All draws are equal.
    NeverMoved {
        /// The parameter's number.
        parameter: usize,
    },
}

impl Posterior {
    pub(super) fn new(traces: Vec<Trace>) -> Result<Self> {
        let (dimension, count) = (traces[0].parameters.len(), traces.len() as f64);
        let acceptance = traces.iter().map(|trace| trace.acceptance).sum::<f64>() / count;
        let mut draws = vec![Vec::new(); dimension];
        for Trace { parameters, .. } in traces {
            let (length, allowed) =
                (parameters.len(), format_args!("{dimension}, as the first has"));
            require(length == dimension, "the length of every start", length, allowed)?;
            draws.iter_mut().zip(parameters).for_each(|(chains, chain)| chains.push(chain));
        }
        let summaries = draws.iter().map(|chains| Summary::of(chains)).collect::<Result<_>>()?;
        Ok(Self { draws, summaries, acceptance })
    }

    /// The summary of each parameter.
    pub fn summaries(&self) -> &[Summary] {
        &self.summaries
    }

    /// The draws, indexed by parameter, chain and step.
    pub fn draws(&self) -> &[Vec<Vec<f64>>] {
        &self.draws
    }

    /// The mean chance that a proposal was taken, which is 1 for the Gibbs sampler.
    pub fn acceptance(&self) -> f64 {
        self.acceptance
    }

    /// The gravest doubt about each parameter that has one. None is no proof that the chains have
    /// found every mode.
    pub fn warnings(&self) -> Vec<Warning> {
        let warning = |(parameter, summary): (usize, &Summary)| {
            let (r_hat, effective) = (summary.r_hat, summary.ess_bulk.min(summary.ess_tail));
            if summary.quantile(0.0) == summary.quantile(1.0) {
                Some(Warning::NeverMoved { parameter })
            } else if r_hat > MOST_R_HAT {
                Some(Warning::ChainsDisagree { parameter, r_hat })
            } else {
                (effective < LEAST_EFFECTIVE_SIZE)
                    .then_some(Warning::FewEffectiveDraws { parameter, effective })
            }
        };
        self.summaries.iter().enumerate().filter_map(warning).collect()
    }
}

/// A table of the parameters, and then any warnings.
impl fmt::Display for Posterior {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "parameter        mean          sd   std error   R-hat  bulk ESS  tail ESS")?;
        for (number, Summary { mean, sd, std_error, r_hat, ess_bulk, ess_tail, .. }) in
            self.summaries.iter().enumerate()
        {
            match (0.01..1e4).contains(sd) && mean.abs() < 1e5 {
                true => write!(f, "\n{number:<9} {mean:11.4} {sd:11.4} {std_error:11.4}")?,
                false => write!(f, "\n{number:<9} {mean:11.4e} {sd:11.4e} {std_error:11.1e}")?,
            }
            write!(f, " {r_hat:7.3} {ess_bulk:9.0} {ess_tail:9.0}")?;
        }
        self.warnings().iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ChainsDisagree { parameter, r_hat } => write!(
                f,
                "the chains disagree on parameter {parameter}: R-hat is {r_hat:.3}, above \
                 {MOST_R_HAT}. Run them longer, and look for several modes."
            ),
            Self::FewEffectiveDraws { parameter, effective } => write!(
                f,
                "the draws of parameter {parameter} are worth only {effective:.0} independent \
                 ones. Run the chains longer."
            ),
            Self::NeverMoved { parameter } => write!(f, "parameter {parameter} never moved."),
        }
    }
}
