//! Nelder and Mead's simplex, on the unit cube.

use super::{Minimum, Objective, mirrored};
use crate::error::{Error, Result};

/// Under noise: the points that a short descent tries for each vertex.
const POINTS: usize = 6;
/// Under noise: the short descents over which the evaluations at a point grow by the factor e.
const ROUNDS: usize = 20;
/// Under noise: the standard errors by which values must differ for that to count.
const CLEAR: f64 = 3.0;

/// A point and the objective there.
type Vertex = (Vec<f64>, f64);

/// Descends from `start` with a first simplex of `size`, and starts anew as long as that helps.
pub(super) fn settle(
    objective: &mut Objective,
    start: Vec<f64>,
    size: f64,
    tolerance: f64,
) -> Result<Minimum> {
    let ((shares, value), has_settled) = match objective.search.is_noisy {
        true => (under_noise(objective, start, size)?, false),
        false => without_noise(objective, start, size, tolerance)?,
    };
    let point = objective.point(&shares);
    if value.is_infinite() {
        return Err(Error::not_finite("the lowest objective that was found", value, &point));
    }
    Ok(Minimum { point, value, evaluations: objective.calls, has_settled })
}

fn without_noise(
    objective: &mut Objective,
    start: Vec<f64>,
    size: f64,
    tolerance: f64,
) -> Result<(Vertex, bool)> {
    let mut best = (start, f64::INFINITY);
    while objective.left() > 2 * best.0.len() + 2 {
        let mut simplex = first_simplex(objective, &best.0, size)?;
        let has_shrunk = descend(objective, &mut simplex, tolerance, objective.left())?;
        let lowest = simplex.swap_remove(0);
        let has_stayed = lowest.1 >= best.1 || distance(&lowest.0, &best.0) <= 10.0 * tolerance;
        best = lowest;
        if has_stayed {
            return Ok((best, has_shrunk));
        }
    }
    Ok((best, false))
}

/// Short descents, one after another, with ever more evaluations at each point. Each starts from a
/// simplex large enough for its vertices to differ by more than the noise. Their ends scatter about
/// the minimum, so the later ones are averaged.
fn under_noise(objective: &mut Objective, mut point: Vec<f64>, mut size: f64) -> Result<Vertex> {
    let (first, last_look) = (objective.calls, objective.left() / 50 + 1);
    let (budget, points) = (objective.left() - last_look, POINTS * (point.len() + 1));
    let (mut mean, mut weight, mut noise) = (point.clone(), 0.0, objective.noise(&point)?);
    loop {
        let used = objective.calls - first;
        objective.repeats = 1 + used / (ROUNDS * points);
        let calls = points * objective.repeats;
        // A first simplex and a new look at the noise cost less than a descent.
        let has_room = |objective: &Objective| objective.calls - first + 2 * calls <= budget;
        if !has_room(objective) {
            break;
        }
        let clear = CLEAR * noise / (objective.repeats as f64).sqrt();
        let mut simplex = first_simplex(objective, &point, size)?;
        let is_clear = simplex.iter().any(|vertex| (vertex.1 - simplex[0].1).abs() > clear);
        descend(objective, &mut simplex, 0.0, calls)?;
        // In a narrow valley, a simplex takes some steps to line up with it.
        while simplex[point.len()].1 - simplex[0].1 > clear / 2.0 && has_room(objective) {
            if descend(objective, &mut simplex, size.abs() / 20.0, calls / 2 + objective.repeats)? {
                break;
            }
        }
        point.clone_from(&simplex[0].0);
        // The next simplex points the other way.
        size = -(size * if is_clear { 0.8 } else { 1.25 }).clamp(-0.3, 0.3);
        noise = (3.0 * noise + objective.noise(&point)?) / 4.0;
        let share = ((objective.calls - first) as f64).powi(3);
        weight += share;
        mean.iter_mut()
            .zip(&point)
            .for_each(|(mean, &x)| *mean += (mirrored(x) - *mean) * share / weight);
    }
    objective.repeats = last_look;
    let value = objective.at(&mean)?;
    Ok((mean, value))
}

/// `start`, and a step of `size` from it along each axis.
fn first_simplex(objective: &mut Objective, start: &[f64], size: f64) -> Result<Vec<Vertex>> {
    let vertex = |moved: usize| {
        let mut point: Vec<f64> = start.iter().map(|&share| mirrored(share)).collect();
        if let Some(share) = moved.checked_sub(1).map(|axis| &mut point[axis]) {
            *share += if (0.0..=1.0).contains(&(*share + size)) { size } else { -size };
        }
        objective.at(&point).map(|value| (point, value))
    };
    (0..=start.len()).map(vertex).collect()
}

/// One descent of at most `calls`. Leaves the lowest vertex first, and says whether the simplex
/// has shrunk to `tolerance`.
fn descend(
    objective: &mut Objective,
    simplex: &mut [Vertex],
    tolerance: f64,
    calls: usize,
) -> Result<bool> {
    let (last, end) = (simplex.len() - 1, objective.calls + calls);
    // Gao and Han's factors, which are the classic 2, 1/2 and 1/2 in the plane.
    let part = 1.0 / last.max(2) as f64;
    let (expansion, contraction, shrinkage) = (1.0 + 2.0 * part, 0.75 - part / 2.0, 1.0 - part);
    loop {
        simplex.sort_by(|a, b| a.1.total_cmp(&b.1));
        let has_shrunk = simplex.iter().all(|other| distance(&other.0, &simplex[0].0) <= tolerance);
        if has_shrunk || objective.calls + (last + 2) * objective.repeats > end {
            return Ok(has_shrunk);
        }
        let mean =
            |axis| simplex[..last].iter().map(|v: &Vertex| v.0[axis]).sum::<f64>() / last as f64;
        let (centre, worst) = ((0..last).map(mean).collect::<Vec<_>>(), simplex[last].clone());
        let mut towards = |from: &[f64], to: &[f64], factor: f64| -> Result<Vertex> {
            let point = Vec::from_iter(from.iter().zip(to).map(|(a, b)| a + factor * (b - a)));
            objective.at(&point).map(|value| (point, value))
        };
        let reflected = towards(&centre, &worst.0, -1.0)?;
        if reflected.1 < simplex[0].1 {
            let expanded = towards(&centre, &reflected.0, expansion)?;
            simplex[last] = if expanded.1 < reflected.1 { expanded } else { reflected };
        } else if reflected.1 < simplex[last - 1].1 {
            simplex[last] = reflected;
        } else {
            let better = if reflected.1 < worst.1 { reflected } else { worst };
            let contracted = towards(&centre, &better.0, contraction)?;
            if contracted.1 < better.1 {
                simplex[last] = contracted;
                continue;
            }
            for other in 1..=last {
                simplex[other] = towards(&simplex[0].0, &simplex[other].0, shrinkage)?;
            }
        }
    }
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).fold(0.0, |most, (&a, &b)| (mirrored(a) - mirrored(b)).abs().max(most))
}
