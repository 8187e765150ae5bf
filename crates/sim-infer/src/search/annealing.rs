//! Simulated annealing, on the unit cube.

use super::{Objective, mirrored};
use crate::error::Result;
use crate::{quantile, sorted};
use sim_dist::elementary::{exp, ln, pow, tan};
use std::f64::consts::PI;

/// The last temperature, as a share of the first.
const COOLING: f64 = 1e-3;
/// The scale of the steps that do not shrink, as a share of the box.
const LEAP: f64 = 0.1;

/// Spends 70% of the evaluations, and gives a point in the lowest valley that it found.
///
/// The first temperature is the objective's spread over the box. Steps move one coordinate by a
/// Cauchy variate. Half of them shrink as the walk cools, and half keep leaping over ridges.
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
    let heat = heat.max(f64::MIN_POSITIVE);

    let (first, length) = (objective.calls, budget as f64 * 0.65);
    let (mut here, mut steps) = (best.clone(), vec![0.25; dimension]);
    let noise = if is_noisy { objective.noise(&here.0)? } else { 0.0 };
    // Far below the noise, cooling would only spend evaluations.
    let cooling = (noise / 5.0 / heat).clamp(COOLING, 1.0);
    for step in 0.. {
        let (axis, sweep) = (step % dimension, step / dimension);
        let progress = (objective.calls - first) as f64 / length;
        if progress >= 1.0 {
            break;
        }
        let temperature = heat * pow(cooling, progress);
        if is_noisy && step % 4 == 0 {
            // Noise acts as heat, so it is averaged down too. A lucky value must not hold the walk.
            let most = 1.0 + length / (200 * dimension) as f64;
            objective.repeats = (noise / temperature / 2.0).powi(2).min(most).max(1.0) as usize;
            here.1 = objective.at(&here.0)?;
        }
        let (mut point, is_leap) = (here.0.clone(), sweep % 2 == 0);
        let size = if is_leap { LEAP } else { steps[axis] };
        point[axis] = mirrored(point[axis] + size * tan(PI * (uniform() - 0.5)));
        let value = objective.at(&point)?;
        let is_taken = value <= here.1 - temperature * ln(uniform());
        if !is_leap {
            // About two steps in five are taken.
            steps[axis] = (steps[axis] * exp(if is_taken { 0.12 } else { -0.08 })).min(0.5);
        }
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
