//! A simulator's parameters, fitted to data without a likelihood: Thompson's SIMEST.
//!
//! The data are sorted into bins. For a guess at the parameters, the simulator makes many
//! observations, and their shares of the bins are set against the data's. Each simulated
//! observation has a substream of its own, the same for every guess. On these common random numbers
//! the misfit is a fixed function of the parameters, which a simplex search minimises.

mod bins;
mod criterion;
mod curvature;

use crate::error::{Error, Result, require};
use crate::{Search, substreams};
use bins::Bins;
use criterion::{Criterion, Scale, Simulator};
use sim_apps::sim_rng::Jump;
use sim_apps::stats::{Confidence, Interval};
use sim_dist::{PValue, tails};
use std::fmt;
use std::ops::RangeInclusive;

/// The settings of a fit.
#[derive(Clone, Debug)]
pub struct Simest<G> {
    generator: G,
    simulations: Option<usize>,
    bins: Option<usize>,
    confidence: f64,
}

/// The parameters that suit the data best.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// One for each range that was given.
    pub parameters: Vec<Parameter>,
    /// The number of bins.
    pub bins: usize,
    /// The chance of a misfit this large if the model is right: a test of goodness of fit. There is
    /// none if the parameters use up all the bins.
    pub p_value: Option<PValue>,
    /// The reasons not to trust the intervals.
    pub warnings: Vec<Warning>,
}

/// A fitted parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// The estimate.
    pub value: f64,
    /// Its confidence interval, within the range that was given. It allows for the chance in both
    /// the data and the simulations, and takes the estimate for normal.
    pub interval: Interval,
}

/// A reason not to trust a fit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// The test of goodness of fit gives a p-value below 0.001.
    PoorFit,
    /// The interval of the parameter with this number, from 0, reaches an end of its range.
    AtEdge(usize),
    /// The data hardly narrow the range of the parameter with this number.
    Undetermined(usize),
}

impl<G: Jump + Clone + Sync> Simest<G> {
    /// Simulated observation `k` draws from substream `k`, counted from where `generator` stands.
    pub fn new(generator: G) -> Self {
        Self { generator, simulations: None, bins: None, confidence: Confidence::default().level() }
    }

    /// Sets the observations simulated for each guess. The default is 50 for each of the data, and
    /// at least 10,000. The first, rough search uses a tenth of them. With fewer than 10 for each
    /// of the data, the standard errors would be too rough.
    #[must_use]
    pub fn simulations(self, simulations: usize) -> Self {
        Self { simulations: Some(simulations), ..self }
    }

    /// Sets about how many bins there are. The default for `n` observations is `3 n^(1/4)`, doubled
    /// for each number in an observation after the first, with at least 8 data in each.
    #[must_use]
    pub fn bins(self, bins: usize) -> Self {
        Self { bins: Some(bins), ..self }
    }

    /// Sets the level of the intervals. The default is 0.95.
    #[must_use]
    pub fn confidence(self, level: f64) -> Self {
        Self { confidence: level, ..self }
    }

    /// Fits parameters within `ranges` to independent observations of `D` numbers each.
    ///
    /// `simulate` makes one observation from the parameters. An infinite number is allowed, as for
    /// an event that never came. A range above 0 is searched on the scale of logarithms.
    ///
    /// # Errors
    ///
    /// If the data or the simulator give a NaN, a range is not finite, the data fill no more bins
    /// than there are parameters, the simulations are too few, or the generator has no substreams.
    pub fn fit<const D: usize>(
        &self,
        data: &[[f64; D]],
        ranges: &[RangeInclusive<f64>],
        simulate: impl Fn(&[f64], &mut G) -> [f64; D] + Sync,
    ) -> Result<Fit> {
        let count = self.simulations.unwrap_or((50 * data.len()).max(10_000));
        let least = (10 * data.len()).max(100);
        require(
            count >= least,
            "the number of simulations",
            count,
            format_args!("at least {least}"),
        )?;
        let starts = substreams(&self.generator, count)?;
        let simulator = Simulator {
            count,
            dimension: D,
            observe: &|number, parameters, out| {
                out.copy_from_slice(&simulate(parameters, &mut starts[number].clone()));
            },
        };
        let rows = data.iter().map(|row| &row[..]).collect();
        fit(rows, ranges, simulator, self.bins, Confidence::new(self.confidence)?)
    }
}

fn fit(
    mut rows: Vec<&[f64]>,
    ranges: &[RangeInclusive<f64>],
    simulator: Simulator,
    bins: Option<usize>,
    confidence: Confidence,
) -> Result<Fit> {
    Search::within(ranges)?;
    require(!rows.is_empty(), "the number of observations", 0, "at least 1")?;
    if let Some(place) = rows.iter().position(|row| row.iter().any(|x| x.is_nan())) {
        return Err(Error::not_finite(format!("observation {}", place + 1), f64::NAN, &[]));
    }
    let usual = (1.5 * (rows.len() as f64).sqrt().sqrt() * (rows[0].len() as f64).exp2()) as usize;
    let usual = usual.max(3 * ranges.len());
    let wanted = bins.unwrap_or(usual.min(rows.len() / 8)).clamp(1, rows.len());
    let (bins, counts) = Bins::of(&mut rows, wanted);
    let (filled, dimension) = (counts.len(), ranges.len());
    let allowed = format_args!("above the {dimension} of the parameters");
    require(filled > dimension, "the number of bins that the data fill", filled, allowed)?;

    let scales: Vec<Scale> = ranges.iter().map(Scale::of).collect();
    let criterion = Criterion { bins, counts, scales: &scales, simulator };
    let (shares, variances, misfit) = curvature::polish(&criterion, criterion.search()?)?;

    // The simulations are a sample too.
    let inflation = 1.0 + rows.len() as f64 / simulator.count as f64;
    let degrees = (filled - 1 - dimension) as f64;
    let p_value = (degrees > 0.0).then(|| tails::chi_square(degrees, misfit / inflation).upper);
    let mut warnings = Vec::from_iter(p_value.filter(|p| p.get() < 1e-3).map(|_| Warning::PoorFit));
    let mut parameters = Vec::new();
    for (number, scale) in scales.iter().enumerate() {
        let (share, reach) =
            (shares[number], confidence.z() * (inflation * variances[number]).sqrt());
        let (low, high) = (share - reach, share + reach);
        if reach >= 0.5 {
            warnings.push(Warning::Undetermined(number));
        } else if low <= 0.0 || high >= 1.0 {
            warnings.push(Warning::AtEdge(number));
        }
        let interval = Interval { low: scale.at(low), high: scale.at(high) };
        parameters.push(Parameter { value: scale.at(share), interval });
    }
    Ok(Fit { parameters, bins: filled, p_value, warnings })
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::PoorFit => write!(
                f,
                "no parameters were found that make the simulator's output like the data, so the \
                 intervals do not hold. The model or the ranges may be wrong."
            ),
            Self::AtEdge(number) => {
                write!(f, "the interval of parameter {number} reaches an end of its range.")
            }
            Self::Undetermined(number) => write!(
                f,
                "the data hardly narrow the range of parameter {number}. It may have no effect, \
                 or one that another can undo."
            ),
        }
    }
}
