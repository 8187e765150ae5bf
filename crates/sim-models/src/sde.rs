//! Stochastic differential equations, `dX = a(t, X) dt + b(t, X) dW`, step by step.
//!
//! A mean from either scheme is off by about a constant times the step, and no interval shows
//! that: halve the step to see it. For one equation, a path is driven by the same Wiener process
//! as [`Brownian::path`](crate::Brownian::path) draws from those random numbers.

use crate::error::{Error, Result, require_finite};
use crate::grid::Grid;
use crate::variates::fill_normal;
use sim_apps::sim_rng::Generator;

/// A path by the Euler-Maruyama scheme, whose error along the path is of the order of the square
/// root of the step.
///
/// # Errors
///
/// If the start is not finite, a function gives NaN, or the path overflows.
pub fn euler(
    drift: impl Fn(f64, f64) -> f64,
    diffusion: impl Fn(f64, f64) -> f64,
    start: f64,
    grid: Grid,
    rng: &mut dyn Generator,
) -> Result<Vec<f64>> {
    milstein(drift, diffusion, |_, _| 0.0, start, grid, rng)
}

/// A path by Milstein's scheme, whose error along the path is of the order of the step. `slope` is
/// the derivative of `diffusion` with respect to `x`.
///
/// # Errors
///
/// If the start is not finite, a function gives NaN, or the path overflows.
pub fn milstein(
    drift: impl Fn(f64, f64) -> f64,
    diffusion: impl Fn(f64, f64) -> f64,
    slope: impl Fn(f64, f64) -> f64,
    start: f64,
    grid: Grid,
    rng: &mut dyn Generator,
) -> Result<Vec<f64>> {
    require_finite("the start", start)?;
    let mut path = vec![start; grid.steps() + 1];
    fill_normal(rng, &mut path[1..]);
    let (step, root, mut x) = (grid.step(), grid.step().sqrt(), start);
    for (value, time) in path[1..].iter_mut().zip(grid.times()) {
        let (a, b, noise) = (drift(time, x), diffusion(time, x), root * *value);
        // Where the noise dies out, as a square root does at 0, its slope may be infinite.
        let slope = if b == 0.0 { 0.0 } else { slope(time, x) };
        *value = x + a * step + b * (noise + slope * (noise * noise - step) / 2.0);
        if !value.is_finite() {
            let terms = [("drift", &[a][..]), ("diffusion", &[b]), ("slope", &[slope])];
            return Err(failure(&terms, &format!("{x:?}"), time));
        }
        x = *value;
    }
    Ok(path)
}

/// A path of `N` equations driven by `M` independent Wiener processes, by the Euler-Maruyama
/// scheme. Row `i` of `diffusion` holds the weights of those processes in equation `i`.
///
/// # Errors
///
/// If the start is not finite, a function gives NaN, or the path overflows.
pub fn euler_system<const N: usize, const M: usize>(
    drift: impl Fn(f64, &[f64; N]) -> [f64; N],
    diffusion: impl Fn(f64, &[f64; N]) -> [[f64; M]; N],
    start: [f64; N],
    grid: Grid,
    rng: &mut dyn Generator,
) -> Result<Vec<[f64; N]>> {
    start.iter().try_for_each(|&x| require_finite("the start", x))?;
    let mut normals = vec![[0.0; M]; grid.steps()];
    fill_normal(rng, normals.as_flattened_mut());
    let (step, root) = (grid.step(), grid.step().sqrt());
    let mut path = vec![start; grid.steps() + 1];
    for (index, (normals, time)) in normals.iter().zip(grid.times()).enumerate() {
        let x = path[index];
        let (a, b) = (drift(time, &x), diffusion(time, &x));
        let noise = |i: usize| b[i].iter().zip(normals).map(|(b, z)| b * (root * z)).sum::<f64>();
        path[index + 1] = std::array::from_fn(|i| x[i] + a[i] * step + noise(i));
        if !path[index + 1].iter().all(|x| x.is_finite()) {
            let terms = [("drift", &a[..]), ("diffusion", b.as_flattened())];
            return Err(failure(&terms, &format!("{x:?}"), time));
        }
    }
    Ok(path)
}

/// Why the step from `state` gave no finite value.
#[cold]
fn failure(terms: &[(&str, &[f64])], state: &str, time: f64) -> Error {
    match terms.iter().find(|(_, values)| values.iter().any(|value| value.is_nan())) {
        Some((name, _)) => {
            Error::value(&format!("the {name} at x = {state}"), f64::NAN, time, "a number")
        }
        None => Error::Explosion {
            time,
            cause: format!(
                "the step from x = {state} is infinite; if the equation is stable, take shorter \
                 steps"
            ),
        },
    }
}
