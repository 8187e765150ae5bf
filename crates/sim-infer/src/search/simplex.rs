//! Nelder and Mead's simplex, on the unit cube.

use super::{Minimum, Objective, mirrored};
use crate::error::{Error, Result};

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
        let (simplex, has_shrunk) = descend(objective, &best.0, size, tolerance, objective.left())?;
        let lowest = simplex.into_iter().next().expect("a simplex has vertices");
        let has_stayed = lowest.1 >= best.1 || distance(&lowest.0, &best.0) <= 10.0 * tolerance;
        best = lowest;
        if has_stayed {
            return Ok((best, has_shrunk));
        }
    }
    Ok((best, false))
}

/// Twice the evaluations at a point tell apart points that are closer by the fourth root of 2,
/// about a smooth minimum. So each round doubles the one, and shrinks the simplex by the other.
fn under_noise(objective: &mut Objective, mut point: Vec<f64>, mut size: f64) -> Result<Vertex> {
    let points_a_round = 15 * (point.len() + 1);
    let last_look = objective.left() / 50 + 1;
    loop {
        let rounds = (objective.left() - last_look) / (points_a_round * objective.repeats);
        // The last round takes what is left.
        objective.repeats *= if rounds < 3 { rounds.max(1) } else { 1 };
        let calls = (points_a_round * objective.repeats).min(objective.left() - last_look);
        let (simplex, _) = descend(objective, &point, size, size / 20.0, calls)?;
        point.clone_from(&simplex[0].0);
        if rounds < 3 {
            break;
        }
        (objective.repeats, size) = (2 * objective.repeats, size * 0.84);
    }
    objective.repeats = last_look;
    let value = objective.at(&point)?;
    Ok((point, value))
}

/// One descent of at most `calls`. Gives the simplex, the lowest vertex first, and whether it has
/// shrunk to `tolerance`.
fn descend(
    objective: &mut Objective,
    start: &[f64],
    size: f64,
    tolerance: f64,
    calls: usize,
) -> Result<(Vec<Vertex>, bool)> {
    let (last, end) = (start.len(), objective.calls + calls);
    let mut simplex: Vec<Vertex> = Vec::new();
    for moved in 0..=last {
        let mut point: Vec<f64> = start.iter().map(|&share| mirrored(share)).collect();
        if let Some(share) = moved.checked_sub(1).map(|axis| &mut point[axis]) {
            *share += size.copysign(0.5 - *share);
        }
        let value = objective.at(&point)?;
        simplex.push((point, value));
    }
    // Gao and Han's factors, which are the classic 2, 1/2 and 1/2 in the plane.
    let part = 1.0 / last.max(2) as f64;
    let (expansion, contraction, shrinkage) = (1.0 + 2.0 * part, 0.75 - part / 2.0, 1.0 - part);
    loop {
        simplex.sort_by(|a, b| a.1.total_cmp(&b.1));
        let has_shrunk = simplex.iter().all(|other| distance(&other.0, &simplex[0].0) <= tolerance);
        if has_shrunk || objective.calls + (last + 2) * objective.repeats > end {
            return Ok((simplex, has_shrunk));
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
