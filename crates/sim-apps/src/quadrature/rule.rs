//! Each method as a model that makes independent observations.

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
    /// The multiple of a control's deviation that is subtracted.
    coefficient: f64,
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
    if let Method::Control { control, mean } = method {
        comparison.control_mean =
            rule.fit(session, control, mean, most.clamp(256, CONTROL_SAMPLES))?;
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
        let stride = match method {
            Method::HitOrMiss { low, high } => {
                let holds = low < high && (high - low).is_finite();
                require(holds, "the bounds", format_args!("{low}..{high}"), "finite and in order")?;
                dimension + 1
            }
            Method::Control { control, mean } => {
                require(mean.is_finite(), "the mean of the control", mean, "finite")?;
                dimension.max(control.dimension())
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
            _ => dimension,
        };
        Ok(Self { integrand, method, stride: stride.max(1), coefficient: 0.0 })
    }

    /// Fits the coefficient by least squares. Gives the control's mean if it is not `mean`.
    fn fit(
        &mut self,
        session: &mut Session,
        control: &dyn Integrand,
        mean: f64,
        samples: u64,
    ) -> Result<Option<f64>> {
        let (mut values, mut controls) = (Vec::new(), Vec::new());
        let work = |draw: &mut Draw, count, points: &mut Vec<f64>| {
            let mut pair = [vec![0.0; count as usize], vec![0.0; count as usize]];
            self.draw_points(draw, count as usize, points);
            self.evaluate(self.integrand, points, &mut pair[0])?;
            self.evaluate(control, points, &mut pair[1])?;
            Ok(pair)
        };
        session.run_all(Phase::Control, samples, &work, &mut |_, [f, g]| {
            values.extend(f);
            controls.extend(g);
        })?;
        let (f, g) = (Moments::of(&values), Moments::of(&controls));
        require(g.variance().is_normal(), "the variance of the control", g.variance(), "positive")?;
        let products = values.iter().zip(&controls).map(|(x, y)| (x - f.mean()) * (y - g.mean()));
        self.coefficient = products.sum::<f64>() / (samples - 1) as f64 / g.variance();
        Ok(((g.mean() - mean).abs() > 6.0 * g.std_error()).then_some(g.mean()))
    }

    fn draw_points(&self, draw: &mut Draw, count: usize, points: &mut Vec<f64>) {
        points.resize(count * self.stride, 0.0);
        draw.fill_uniform(points);
    }

    fn inputs(&self, integrand: &dyn Integrand, points: &[f64], index: usize) -> Vec<f64> {
        points[index * self.stride..][..integrand.dimension()].to_vec()
    }

    fn evaluate(
        &self,
        integrand: &dyn Integrand,
        points: &[f64],
        values: &mut [f64],
    ) -> Result<()> {
        integrand.evaluate(points, self.stride, values);
        let are_finite = Simd::best().run(
            #[inline(always)]
            || values.iter().fold(true, |all, value| all & value.is_finite()),
        );
        let first_bad = if are_finite { None } else { values.iter().position(|v| !v.is_finite()) };
        first_bad.map_or(Ok(()), |i| {
            Err(Error::NotFinite { value: values[i], inputs: self.inputs(integrand, points, i) })
        })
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
            self.evaluate(self.integrand, points, values)?;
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
        self.evaluate(self.integrand, points, values)?;
        match self.method {
            Method::SampleMean | Method::Stratified { .. } => {}
            Method::Importance { .. } => combine(values, others, |f, weight| f * weight),
            Method::HitOrMiss { low, high } => {
                if let Some(i) = values.iter().position(|value| !(low..=high).contains(value)) {
                    let inputs = self.inputs(self.integrand, points, i);
                    return Err(Error::OutOfBounds { value: values[i], inputs, low, high });
                }
                for (value, point) in values.iter_mut().zip(points.chunks_exact(self.stride)) {
                    let height = low + (high - low) * point[self.stride - 1];
                    *value = std::hint::select_unpredictable(height < *value, high, low);
                }
            }
            Method::Antithetic => {
                points.iter_mut().for_each(|u| *u = mirrored(*u));
                self.evaluate(self.integrand, points, others)?;
                combine(values, others, |a, b| (a + b) / 2.0);
            }
            Method::Control { control, mean } => {
                self.evaluate(control, points, others)?;
                combine(values, others, |f, g| f - self.coefficient * (g - mean));
            }
            Method::Common { other } => {
                self.evaluate(other, points, others)?;
                combine(values, others, |f, g| f - g);
            }
        }
        worker.summarise(self.values())
    }
}
