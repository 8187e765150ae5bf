//! Simulated annealing, on the unit cube.

use super::{Objective, mirrored};
use crate::error::Result;
use crate::{quantile, sorted};
use sim_dist::elementary::{exp, ln, pow, tan};
use std::f64::consts::PI;

/// The last temperature, as a share of the first.
const COOLING: f64 = 1e-3;

/// Spends 70% of the evaluations, and gives a point in the lowest valley that it found.
///
/// The first temperature is the objective's spread over the box. Steps move one coordinate by a
/// Cauchy variate, whose long tail keeps crossing ridges after the walk has cooled.
pub(super) fn cool(
    objective: &mut Objective,
    uniform: &mut dyn FnMut() -> f64,
) -> Result<Vec<f64>> {
    let (dimension, is_noisy) = (objective.search.sides.len(), objective.search.is_noisy);
    let budget = objective.left();
    let (mut best, mut values) = ((vec![0.5; dimension], f64::INFINITY), Vec::new());
    for _ in 0..budget / 20 {
        let point: Vec<f64> = (0..dimension).map(|_| uniform()).collect();
        let value = objective.at(&point)?;
        values.extend(value.is_finite().then_some(value));
        best = if value < best.1 { (point, value) } else { best };
    }
    let values = sorted(values);
    let heat = if values.is_empty() { 0.0 } else { quantile(&values, 0.5) - values[0] };

    let (first, length) = (objective.calls, budget as f64 * 0.65);
    let (mut here, mut steps) = (best.clone(), vec![0.25; dimension]);
    for axis in (0..dimension).cycle() {
        let progress = (objective.calls - first) as f64 / length;
        if progress >= 1.0 {
            break;
        }
        if is_noisy {
            // Noise acts as heat, so it is averaged down too. A lucky value must not hold the walk.
            objective.repeats =
                1 + (progress * progress * length / (200 * dimension) as f64) as usize;
            here.1 = objective.at(&here.0)?;
        }
        let mut point = here.0.clone();
        point[axis] = mirrored(point[axis] + steps[axis] * tan(PI * (uniform() - 0.5)));
        let value = objective.at(&point)?;
        let is_taken = value <= here.1 - heat * pow(COOLING, progress) * ln(uniform());
        // About one step in five is taken.
        steps[axis] = (steps[axis] * exp(if is_taken { 0.08 } else { -0.02 })).min(0.5);
        if is_taken {
            here = (point, value);
        }
        if is_noisy || here.1 < best.1 {
            best.clone_from(&here);
        }
    }
    objective.repeats = 1;
    Ok(best.0)
}
