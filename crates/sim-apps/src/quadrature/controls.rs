//! Fitting control variates by least squares.

use super::Integrand;
use crate::Result;
use crate::error::require;
use crate::stats::Moments;
use nalgebra::{DMatrix, DVector};

const MAX_CONTROLS: usize = 64;
/// Added to the correlations' diagonal, so that controls that repeat each other share a multiple.
const RIDGE: f64 = 1e-10;

pub(super) struct Control<'a> {
    pub function: &'a dyn Integrand,
    pub mean: f64,
    /// The multiple of its deviation that is subtracted.
    pub coefficient: f64,
}

pub(super) fn checked<'a>(given: &[(&'a dyn Integrand, f64)]) -> Result<Vec<Control<'a>>> {
    let (count, allowed) = (given.len(), format_args!("from 1 to {MAX_CONTROLS}"));
    require((1..=MAX_CONTROLS).contains(&count), "the number of controls", count, allowed)?;
    let control = |&(function, mean): &(_, f64)| {
        require(mean.is_finite(), "the mean of the control", mean, "finite")?;
        Ok(Control { function, mean, coefficient: 0.0 })
    };
    given.iter().map(control).collect()
}

/// Sets the coefficients from the integrand's `values` and the controls' `columns` at the same
/// points. Gives the mean of the first column that belies its control's.
pub(super) fn fit(
    controls: &mut [Control],
    values: &[f64],
    columns: &[Vec<f64>],
) -> Result<Option<f64>> {
    let outcome = (values, Moments::of(values));
    let columns: Vec<_> = columns.iter().map(|column| (&column[..], Moments::of(column))).collect();
    for variance in columns.iter().map(|(_, moments)| moments.variance()) {
        require(variance.is_normal(), "the variance of the control", variance, "positive")?;
    }
    let covariance = |(xs, x): (&[f64], Moments), (ys, y): (&[f64], Moments)| {
        let products = xs.iter().zip(ys).map(|(a, b)| (a - x.mean()) * (b - y.mean()));
        products.sum::<f64>() / (xs.len() - 1) as f64
    };
    if let [only] = controls {
        only.coefficient = covariance(outcome, columns[0]) / columns[0].1.variance();
    } else {
        // In units of their standard deviations, so that the ridge weighs on all alike.
        let (count, sd) = (columns.len(), |i: usize| columns[i].1.std_dev());
        let correlations = DMatrix::from_fn(count, count, |i, j| match i == j {
            true => 1.0 + RIDGE,
            false => covariance(columns[i], columns[j]) / sd(i) / sd(j),
        });
        let target = DVector::from_fn(count, |i, _| covariance(outcome, columns[i]) / sd(i));
        let factor = correlations.cholesky().expect("the ridge outweighs the rounding");
        for (i, (control, multiple)) in controls.iter_mut().zip(&factor.solve(&target)).enumerate()
        {
            control.coefficient = multiple / sd(i);
        }
    }
    let belied = |(control, (_, seen)): (&Control, &(_, Moments))| {
        ((seen.mean() - control.mean).abs() > 6.0 * seen.std_error()).then_some(seen.mean())
    };
    Ok(controls.iter().zip(&columns).find_map(belied))
}
