//! The minimum of a function that is rough, noisy or has many valleys.

mod annealing;
mod simplex;

use crate::error::{Error, Result, require};
use sim_apps::sim_rng::Generator;
use sim_apps::stats::Moments;
use std::ops::RangeInclusive;

/// A search for a minimum within a box, without derivatives.
///
/// The objective may be infinite where a point is not allowed. If it is a simulation, let every
/// call use the same random numbers, as an [`Estimator`](sim_apps::Estimator) does: that leaves no
/// noise to speak of. Where that cannot be done, say that it is [`noisy`](Self::noisy).
#[derive(Clone, Debug)]
pub struct Search {
    sides: Vec<RangeInclusive<f64>>,
    evaluations: usize,
    is_noisy: bool,
}

/// Where a search ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Minimum {
    /// The point.
    pub point: Vec<f64>,
    /// The objective there. With noise it is a mean of new evaluations, so luck does not lower it.
    pub value: f64,
    /// The calls of the objective.
    pub evaluations: usize,
    /// Whether a new start from the point found nothing lower. A noisy search never settles, and
    /// uses its evaluations up.
    pub has_settled: bool,
}

impl Search {
    /// A search of the box with these sides, with at most 5,000 evaluations for each.
    ///
    /// # Errors
    ///
    /// If there is no side, or one has no finite, positive length.
    pub fn within(sides: &[RangeInclusive<f64>]) -> Result<Self> {
        require(!sides.is_empty(), "the number of parameters", 0, "at least 1")?;
        for side in sides {
            let length = side.end() - side.start();
            let (range, allowed) = (format_args!("{side:?}"), "finite, from low to high");
            require(length > 0.0 && length.is_finite(), "a parameter's range", range, allowed)?;
        }
        Ok(Self { sides: sides.to_vec(), evaluations: 5000 * sides.len(), is_noisy: false })
    }

    /// Sets the most calls of the objective.
    #[must_use]
    pub fn evaluations(self, evaluations: usize) -> Self {
        Self { evaluations, ..self }
    }

    /// Says that the objective differs from call to call, so that its mean is to be minimised.
    #[must_use]
    pub fn noisy(self) -> Self {
        Self { is_noisy: true, ..self }
    }

    /// The bottom of the valley that `start` lies in, by Nelder and Mead's simplex.
    ///
    /// A simplex can collapse too early, so the search starts anew until that gains nothing. With
    /// noise it makes many short descents, with ever more evaluations at each point, and averages
    /// their ends.
    ///
    /// # Errors
    ///
    /// If the objective is NaN or minus infinity or never finite, `start` lies outside the box, or
    /// there are fewer than 100 evaluations for each parameter.
    pub fn nelder_mead(
        &self,
        start: &[f64],
        mut objective: impl FnMut(&[f64]) -> f64,
    ) -> Result<Minimum> {
        self.descend(start, &mut |point| Ok(objective(point)), 1e-9)
    }

    /// The lowest of many valleys, by simulated annealing and then the simplex. It is likely to
    /// find it, never sure.
    ///
    /// # Errors
    ///
    /// As for [`nelder_mead`](Self::nelder_mead).
    pub fn anneal<G: Generator + ?Sized>(
        &self,
        rng: &mut G,
        mut objective: impl FnMut(&[f64]) -> f64,
    ) -> Result<Minimum> {
        let mut function = |point: &[f64]| Ok(objective(point));
        let mut objective = Objective::new(self, &mut function)?;
        let start = annealing::cool(&mut objective, &mut || sim_dist::open_uniform(rng))?;
        simplex::settle(&mut objective, start, 0.02, 1e-9)
    }

    /// The simplex search, down to `tolerance` of each side.
    pub(crate) fn descend(
        &self,
        start: &[f64],
        function: Function,
        tolerance: f64,
    ) -> Result<Minimum> {
        let is_inside = start.len() == self.sides.len()
            && start.iter().zip(&self.sides).all(|(x, side)| side.contains(x));
        let allowed = format_args!("within {:?}", self.sides);
        require(is_inside, "the start", format_args!("{start:?}"), allowed)?;
        let share = |(x, side): (&f64, &RangeInclusive<f64>)| {
            (x - side.start()) / (side.end() - side.start())
        };
        let start = start.iter().zip(&self.sides).map(share).collect();
        simplex::settle(&mut Objective::new(self, function)?, start, 0.15, tolerance)
    }
}

type Function<'a> = &'a mut dyn FnMut(&[f64]) -> Result<f64>;

/// The objective on the unit cube, which is mirrored at its faces so that no step leaves it.
struct Objective<'a> {
    search: &'a Search,
    function: Function<'a>,
    calls: usize,
    /// How many calls are averaged.
    repeats: usize,
}

impl<'a> Objective<'a> {
    fn new(search: &'a Search, function: Function<'a>) -> Result<Self> {
        let (given, least) = (search.evaluations, 100 * search.sides.len());
        require(
            given >= least,
            "the number of evaluations",
            given,
            format_args!("at least {least}"),
        )?;
        Ok(Self { search, function, calls: 0, repeats: 1 })
    }

    fn left(&self) -> usize {
        self.search.evaluations.saturating_sub(self.calls)
    }

    fn point(&self, shares: &[f64]) -> Vec<f64> {
        let place = |(&share, side): (&f64, &RangeInclusive<f64>)| {
            (side.start() + mirrored(share) * (side.end() - side.start())).min(*side.end())
        };
        shares.iter().zip(&self.search.sides).map(place).collect()
    }

    /// A rough standard deviation of one call, from four.
    fn noise(&mut self, shares: &[f64]) -> Result<f64> {
        let (repeats, mut values) = (std::mem::replace(&mut self.repeats, 1), [0.0; 4]);
        for value in &mut values {
            *value = self.at(shares)?;
        }
        self.repeats = repeats;
        Ok(Some(Moments::of(&values).std_dev()).filter(|sd| sd.is_finite()).unwrap_or(0.0))
    }

    fn at(&mut self, shares: &[f64]) -> Result<f64> {
        let (point, mut mean) = (self.point(shares), 0.0);
        for _ in 0..self.repeats {
            match (self.function)(&point)? {
                value if value > f64::NEG_INFINITY => mean += value / self.repeats as f64,
                fault => return Err(Error::not_finite("the objective", fault, &point)),
            }
        }
        self.calls += self.repeats;
        Ok(mean)
    }
}

fn mirrored(share: f64) -> f64 {
    let share = share.abs() % 2.0;
    if share > 1.0 { 2.0 - share } else { share }
}
