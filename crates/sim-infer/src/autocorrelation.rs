//! How many correlated values are worth one independent value.

use sim_apps::stats::Moments;
use sim_dist::elementary::{log10, sin_cos};
use std::f64::consts::TAU;

/// The integrated autocorrelation time of `chains`, which have one length of at least 2. A
/// difference between their means counts as correlation.
///
/// The autocorrelations are summed in pairs while those are positive, and made to fall: Geyer's
/// initial monotone sequence, with the details that ArviZ and Stan give it.
pub(crate) fn time(chains: &[&[f64]]) -> f64 {
    let length = chains[0].len();
    let means: Vec<f64> = chains.iter().map(|chain| Moments::of(chain).mean()).collect();
    let covariances = covariances(chains, &means);
    let within = covariances[0] * length as f64 / (length - 1) as f64;
    let between = if means.len() > 1 { Moments::of(&means).variance() } else { 0.0 };
    let variance = covariances[0] + between;
    if variance == 0.0 {
        return 1.0;
    }
    let correlation =
        |lag: usize| if lag == 0 { 1.0 } else { 1.0 - (within - covariances[lag]) / variance };
    let pair = |lag: usize| correlation(lag) + correlation(lag + 1);
    let (mut lag, mut least, mut sum) = (0, f64::INFINITY, 0.0);
    while lag + 4 < length && pair(lag) > 0.0 {
        least = least.min(pair(lag));
        sum += least;
        lag += 2;
    }
    let last = if pair(lag) >= 0.0 { correlation(lag) } else { correlation(lag).max(0.0) };
    (2.0 * sum - 1.0 + last).max(log10((chains.len() * length) as f64).recip())
}

type Complex = (f64, f64);

/// The autocovariance at every lag, averaged over the chains. Chains that do not mix need all the
/// lags, which one by one would take the square of their length.
fn covariances(chains: &[&[f64]], means: &[f64]) -> Vec<f64> {
    let length = chains[0].len();
    let size = (2 * length).next_power_of_two();
    let roots: Vec<Complex> =
        (0..size / 2).map(|k| sin_cos(TAU * k as f64 / size as f64)).collect();
    let mut power = vec![(0.0, 0.0); size];
    // Two chains go through at once, as the real and the imaginary part.
    for (two, means) in chains.chunks(2).zip(means.chunks(2)) {
        let mut values = vec![(0.0, 0.0); size];
        for (i, value) in values[..length].iter_mut().enumerate() {
            *value = (two[0][i] - means[0], two.get(1).map_or(0.0, |second| second[i] - means[1]));
        }
        transform(&mut values, &roots);
        power.iter_mut().zip(values).for_each(|(sum, (re, im))| sum.0 += re * re + im * im);
    }
    transform(&mut power, &roots);
    let terms = size as f64 * (chains.len() * length) as f64;
    power[..length].iter().map(|sum| sum.0 / terms).collect()
}

/// The radix-2 Fourier transform, given each root of unity's sine and cosine. `sim-fft` has single
/// precision only, and a library's double precision takes longer to compile than this whole crate.
fn transform(values: &mut [Complex], roots: &[Complex]) {
    let size = values.len();
    for i in 0..size {
        let reversed = i.reverse_bits() >> (usize::BITS - size.ilog2());
        if i < reversed {
            values.swap(i, reversed);
        }
    }
    for half in (0..size.ilog2()).map(|level| 1 << level) {
        let stride = size / (2 * half);
        for block in values.chunks_exact_mut(2 * half) {
            for k in 0..half {
                let ((sin, cos), low, high) = (roots[k * stride], block[k], block[k + half]);
                let turned = (high.0 * cos - high.1 * sin, high.0 * sin + high.1 * cos);
                block[k] = (low.0 + turned.0, low.1 + turned.1);
                block[k + half] = (low.0 - turned.0, low.1 - turned.1);
            }
        }
    }
}
