//! The curvature of the misfit about its minimum, which gives the standard errors.
//!
//! The misfit is a staircase, as simulated observations cross from bin to bin. So slopes are taken
//! over a few standard errors, along the axes of the confidence ellipsoid. Those are not known at
//! first: each round takes them from the round before.

use super::criterion::Criterion;
use crate::error::Result;
use sim_apps::nalgebra::DMatrix;

const MOST_ROUNDS: usize = 12;
/// How many standard errors to either side a slope is taken over.
const REACH: f64 = 2.0;
/// No axis is longer than so many ranges, which stands for no information at all.
const LONGEST: f64 = 10.0;

/// Improves `centre` by Newton's steps. Gives it, the variance of each share, and the misfit.
pub(super) fn polish(
    criterion: &Criterion,
    mut centre: Vec<f64>,
) -> Result<(Vec<f64>, Vec<f64>, f64)> {
    let dimension = centre.len();
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    // Each is one standard error long, and the estimates along them are independent.
    let mut axes = Vec::from_iter(
        (0..dimension).map(|j| Vec::from_iter((0..dimension).map(|i| 0.01 * f64::from(i == j)))),
    );
    let mut expected = criterion.expected(&centre)?;
    for round in 0..MOST_ROUNDS {
        let slopes: Vec<Vec<f64>> = axes
            .iter()
            .map(|axis| slope(criterion, &centre, axis, &expected))
            .collect::<Result<_>>()?;
        // Fisher's information along the axes. The second term bounds them.
        let information = DMatrix::from_fn(dimension, dimension, |i, j| {
            dot(&slopes[i], &slopes[j]) + dot(&axes[i], &axes[j]) / (LONGEST * LONGEST)
        });
        let Some(factor) = information.cholesky().map(|found| found.unpack()) else { break };
        let has_settled = factor.diagonal().iter().all(|stretch| (0.7..1.4).contains(stretch));
        let residuals = Vec::from_iter(
            criterion.counts.iter().zip(&expected).map(|(seen, due)| (seen - due) / due.sqrt()),
        );
        let scores = Vec::from_iter(slopes.iter().map(|slope| vec![dot(slope, &residuals)]));
        axes = whitened(&factor, axes);

        let mut stepped = centre.clone();
        for (axis, score) in axes.iter().zip(whitened(&factor, scores)) {
            stepped.iter_mut().zip(axis).for_each(|(share, part)| *share += score[0] * part);
        }
        stepped.iter_mut().for_each(|share| *share = share.clamp(0.0, 1.0));
        let there = criterion.expected(&stepped)?;
        let gain = criterion.misfit(&expected) - criterion.misfit(&there);
        if gain > 0.0 {
            (centre, expected) = (stepped, there);
        }
        if has_settled && round > 0 && gain < 0.5 {
            break;
        }
    }
    let variances =
        (0..dimension).map(|i| axes.iter().map(|axis| axis[i] * axis[i]).sum()).collect();
    Ok((centre, variances, criterion.misfit(&expected)))
}

/// Solves `factor * x = rows` for a lower triangular `factor`.
fn whitened(factor: &DMatrix<f64>, mut rows: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    for i in 0..rows.len() {
        for k in 0..rows[i].len() {
            let earlier: f64 = (0..i).map(|j| factor[(i, j)] * rows[j][k]).sum();
            rows[i][k] = (rows[i][k] - earlier) / factor[(i, i)];
        }
    }
    rows
}

/// How each bin's count changes for one length of `axis`, in its own standard deviations.
fn slope(
    criterion: &Criterion,
    centre: &[f64],
    axis: &[f64],
    expected: &[f64],
) -> Result<Vec<f64>> {
    // The line is cut to fit in the box, and moved inwards where it would leave it.
    let reach = axis.iter().fold(REACH, |reach, part| reach.min(0.5 / part.abs()));
    let end = |side: f64| {
        let place = |(share, part): (&f64, &f64)| {
            let margin = (reach * part.abs()).min(0.5);
            share.clamp(margin, 1.0 - margin) + side * reach * part
        };
        criterion.expected(&Vec::from_iter(centre.iter().zip(axis).map(place)))
    };
    let (before, after) = (end(-1.0)?, end(1.0)?);
    let change = |bin: usize| (after[bin] - before[bin]) / (2.0 * reach * expected[bin].sqrt());
    Ok((0..expected.len()).map(change).collect())
}
