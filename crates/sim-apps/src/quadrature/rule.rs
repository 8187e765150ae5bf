//! Each method as a model that makes independent observations.

use super::controls::{self, Control};
use super::{Integrand, Method};
use crate::draw::mirrored;
use crate::error::require;
use crate::estimator::{BLOCK, Comparison, Model, Phase, Session, Values, Worker};
use crate::stats::Moments;
use crate::{BELOW_ONE, Draw, Error, Result};
use sim_rng::Generator;
use sim_rng::simd::Simd;

const BASELINE_SAMPLES: u64 = 1 << 18;
const CONTROL_SAMPLES: u64 = 1 << 14;
const MAX_CELLS: u64 = 1 << 20;

pub(crate) struct Rule<'a> {
    integrand: &'a dyn Integrand,
    method: Method<'a>,
    /// The uniforms in one point.
    stride: usize,
    controls: Vec<Control<'a>>,
}

/// Checks `method`, and makes its runs on the side, of about `most` samples at most.
pub(crate) fn prepare<'a>(
    session: &mut Session,
    integrand: &'a dyn Integrand,
    method: Method<'a>,
    most: u64,
) -> Result<(Rule<'a>, Comparison)> {
    let mut rule = Rule::new(integrand, method)?;
    let mut comparison = Comparison::default();
    if !rule.controls.is_empty() {
        comparison.control_mean = rule.fit(session, most.clamp(256, CONTROL_SAMPLES))?;
    }
    let mut variance = |integrand| {
        let (plain, mut moments) = (Rule::new(integrand, Method::SampleMean)?, Moments::new());
        session.run_all(
            Phase::Baseline,
            most.clamp(256, BASELINE_SAMPLES),
            &|draw, count, worker| plain.chunk(draw, count, worker),
            &mut |_, chunk| moments.merge(&chunk),
        )?;
        Ok::<_, Error>(moments.variance())
    };
    let plain_variance = match method {
        Method::SampleMean => None,
        Method::Common { other } => Some(variance(integrand)? + variance(other)?),
        _ => Some(variance(integrand)?),
    };
    comparison.plain_variance = plain_variance.filter(|variance| variance.is_finite());
    Ok((rule, comparison))
}

impl<'a> Rule<'a> {
    fn new(integrand: &'a dyn Integrand, method: Method<'a>) -> Result<Self> {
        let dimension = integrand.dimension();
        let controls = match method {
            Method::Control { control, mean } => controls::checked(&[(control, mean)])?,
            Method::Controls { controls } => controls::checked(controls)?,
            _ => Vec::new(),
        };
        let stride = match method {
            Method::HitOrMiss { low, high } => {
                let holds = low < high && (high - low).is_finite();
                require(holds, "the bounds", format_args!("{low}..{high}"), "finite and in order")?;
                dimension + 1
            }
            Method::Common { other } => dimension.max(other.dimension()),
            Method::Stratified { strata } => {
                let (inputs, cells) = (strata.len(), cells(strata));
                let allowed = format_args!("at most the {dimension} that there are");
                require(inputs <= dimension, "the inputs to stratify", inputs, allowed)?;
                let allowed = format_args!("from 1 to {MAX_CELLS}");
                require((1..=MAX_CELLS).contains(&cells), "the number of strata", cells, allowed)?;
                dimension
            }
            _ => controls.iter().map(|it| it.function.dimension()).fold(dimension, usize::max),
        };
        Ok(Self { integrand, method, stride: stride.max(1), controls })
    }

    /// Fits the controls. Gives the mean that one showed, if it is not the one given.
    fn fit(&mut self, session: &mut Session, samples: u64) -> Result<Option<f64>> {
        let mut columns = vec![Vec::new(); 1 + self.controls.len()];
        let work = |draw: &mut Draw, count, points: &mut Vec<f64>| {
            self.draw_points(draw, count as usize, points);
            let functions = self.controls.iter().map(|control| control.function);
            let column = |function| {
                let mut values = vec![0.0; count as usize];
                evaluate(function, points, self.stride, &mut values).map(|()| values)
            };
            std::iter::once(self.integrand).chain(functions).map(column).collect()
        };
        session.run_all(Phase::Control, samples, &work, &mut |_, chunk: Vec<Vec<f64>>| {
            columns.iter_mut().zip(chunk).for_each(|(column, values)| column.extend(values));
        })?;
        controls::fit(&mut self.controls, &columns[0], &columns[1..])
    }

    fn draw_points(&self, draw: &mut Draw, count: usize, points: &mut Vec<f64>) {
        points.resize(count * self.stride, 0.0);
        draw.fill_uniform(points);
    }

    /// Sets each of the worker's values to the mean of one sweep of the cells.
    fn sweep(&self, draw: &mut Draw, strata: &[u32], worker: &mut Worker) -> Result<()> {
        let Worker { values: means, points, other_values: values, .. } = worker;
        let cells = cells(strata) as usize;
        let mut cell = vec![0; strata.len()];
        let total = means.len() * cells;
        means.fill(0.0);
        for first in (0..total).step_by(BLOCK) {
            values.resize(BLOCK.min(total - first), 0.0);
            self.draw_points(draw, values.len(), points);
            for point in points.chunks_exact_mut(self.stride) {
                let mut carries = true;
                for ((u, slice), &slices) in point.iter_mut().zip(&mut cell).zip(strata) {
                    *u = ((f64::from(*slice) + *u) / f64::from(slices)).min(BELOW_ONE);
                    *slice += u32::from(carries);
                    carries = *slice == slices;
                    *slice = if carries { 0 } else { *slice };
                }
            }
            evaluate(self.integrand, points, self.stride, values)?;
            let (head, rest) = values.split_at((cells - first % cells).min(values.len()));
            let sweeps = std::iter::once(head).chain(rest.chunks(cells));
            for (mean, sweep) in means[first / cells..].iter_mut().zip(sweeps) {
                *mean += sweep.iter().sum::<f64>();
            }
        }
        means.iter_mut().for_each(|mean| *mean /= cells as f64);
        Ok(())
    }
}

/// Fails at the first value that is not finite.
pub(crate) fn evaluate(
    integrand: &dyn Integrand,
    points: &[f64],
    stride: usize,
    values: &mut [f64],
) -> Result<()> {
    integrand.evaluate(points, stride, values);
    let are_finite = Simd::best().run(
        #[inline(always)]
        || values.iter().fold(true, |all, value| all & value.is_finite()),
    );
    let first_bad = if are_finite { None } else { values.iter().position(|v| !v.is_finite()) };
    first_bad.map_or(Ok(()), |i| {
        let inputs = points[i * stride..][..integrand.dimension()].to_vec();
        Err(Error::NotFinite { value: values[i], inputs })
    })
}

fn cells(strata: &[u32]) -> u64 {
    strata.iter().fold(1, |cells, &slices| cells.saturating_mul(slices.into()))
}

fn combine(values: &mut [f64], others: &[f64], join: impl Fn(f64, f64) -> f64) {
    values.iter_mut().zip(others).for_each(|(value, &other)| *value = join(*value, other));
}

impl Model for Rule<'_> {
    fn values(&self) -> Values {
        match (self.method, self.integrand.two_values()) {
            (Method::SampleMean, Some(values)) => Values::Two(values),
            (Method::SampleMean, None) if self.integrand.dimension() > 0 => Values::Unknown,
            (Method::HitOrMiss { low, high }, _) => Values::Two([low, high]),
            (Method::Antithetic | Method::Stratified { .. }, Some(values)) => {
                Values::Between(values)
            }
            _ => Values::Real,
        }
    }

    fn cost(&self) -> u64 {
        match self.method {
            Method::Antithetic => 2,
            Method::Stratified { strata } => cells(strata),
            _ => 1,
        }
    }

    fn block(&self, draw: &mut Draw, count: usize, worker: &mut Worker) -> Result<Moments> {
        worker.values.resize(count, 0.0);
        if let Method::Stratified { strata } = self.method {
            self.sweep(draw, strata, worker)?;
            return worker.summarise(self.values());
        }
        let Worker { values, points, other_values: others, .. } = worker;
        others.resize(count, 0.0);
        self.draw_points(draw, count, points);
        if let Method::Importance { proposal } = self.method {
            for (point, weight) in points.chunks_exact_mut(self.stride).zip(others.iter_mut()) {
                let (x, density) = proposal(point[0]);
                // Outside, the point keeps its uniform, at which the integrand is defined.
                (point[0], *weight) =
                    if x <= 0.0 || x >= 1.0 { (point[0], 0.0) } else { (x, 1.0 / density) };
            }
        }
        evaluate(self.integrand, points, self.stride, values)?;
        match self.method {
            Method::SampleMean | Method::Stratified { .. } => {}
            Method::Importance { .. } => combine(values, others, |f, weight| f * weight),
            Method::HitOrMiss { low, high } => {
                if let Some(i) = values.iter().position(|value| !(low..=high).contains(value)) {
                    let inputs = points[i * self.stride..][..self.integrand.dimension()].to_vec();
                    return Err(Error::OutOfBounds { value: values[i], inputs, low, high });
                }
                for (value, point) in values.iter_mut().zip(points.chunks_exact(self.stride)) {
                    let height = low + (high - low) * point[self.stride - 1];
                    *value = std::hint::select_unpredictable(height < *value, high, low);
                }
            }
            Method::Antithetic => {
                points.iter_mut().for_each(|u| *u = mirrored(*u));
                evaluate(self.integrand, points, self.stride, others)?;
                combine(values, others, |a, b| (a + b) / 2.0);
            }
            Method::Control { .. } | Method::Controls { .. } => {
                for &Control { function, mean, coefficient } in &self.controls {
                    evaluate(function, points, self.stride, others)?;
                    combine(values, others, |f, g| f - coefficient * (g - mean));
                }
            }
            Method::Common { other } => {
                evaluate(other, points, self.stride, others)?;
                combine(values, others, |f, g| f - g);
            }
        }
        worker.summarise(self.values())
    }
}
