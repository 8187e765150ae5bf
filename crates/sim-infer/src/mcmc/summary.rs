//! What the draws of one quantity say, and how far to trust them.

use crate::error::{Result, require, require_finite};
use crate::{autocorrelation, quantile, sorted};
use sim_apps::stats::{Confidence, Interval, Moments};
use sim_dist::Distribution;

/// The draws of one quantity, summed up.
///
/// The diagnostics are those of Vehtari, Gelman, Simpson, Carpenter and Bürkner,
/// "Rank-normalization, folding, and localization" (2021), and equal ArviZ's. Each chain counts as
/// its two halves, so a drift shows too.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The mean of all draws.
    pub mean: f64,
    /// Their standard deviation.
    pub sd: f64,
    /// The Monte Carlo standard error of the mean, which allows for autocorrelation.
    pub std_error: f64,
    /// The rank-normalised R-hat. It is near 1 if the chains agree in both location and spread, and
    /// NaN if all draws are equal.
    pub r_hat: f64,
    /// The effective sample size for the centre of the distribution.
    pub ess_bulk: f64,
    /// The effective sample size for its 5% and 95% quantiles.
    pub ess_tail: f64,
    sorted: Vec<f64>,
}

impl Summary {
    /// Sums up the draws of each chain, from this crate's samplers or any other.
    ///
    /// # Errors
    ///
    /// If there is no chain, their lengths differ or are below 4, or a draw is not finite.
    pub fn of(chains: &[Vec<f64>]) -> Result<Self> {
        require(!chains.is_empty(), "the number of chains", 0, "at least 1")?;
        let length = chains[0].len();
        require_draws(length)?;
        for (chain, number) in chains.iter().zip(0..) {
            let allowed = format_args!("{length}, as the first has");
            require(chain.len() == length, "the length of every chain", chain.len(), allowed)?;
            require_finite(chain, &format_args!("chain {number}"))?;
        }
        let (half, all) = (length / 2, sorted(chains.concat()));
        let halves = chains.iter().flat_map(|chain| [&chain[..half], &chain[length - half..]]);
        let split = Split { values: halves.flatten().copied().collect(), length: half };
        let kept = sorted(split.values.clone());
        let median = kept[kept.len() / 2 - 1].midpoint(kept[kept.len() / 2]);
        let (scores, folded) = (split.normal_scores(), split.map(&|x| (x - median).abs()));
        let [low, high] = [0.05, 0.95].map(|p| {
            let limit = quantile(&all, p);
            split.map(&|x| f64::from(x <= limit)).effective_size()
        });
        let moments = Moments::of(&all);
        Ok(Self {
            mean: moments.mean(),
            sd: moments.std_dev(),
            std_error: moments.std_dev() / split.effective_size().sqrt(),
            r_hat: scores.r_hat().max(folded.normal_scores().r_hat()),
            ess_bulk: scores.effective_size(),
            ess_tail: low.min(high),
            sorted: all,
        })
    }

    /// The value below which the share `p` of the draws lie.
    pub fn quantile(&self, p: f64) -> f64 {
        quantile(&self.sorted, p)
    }

    /// The credible interval with equal tails.
    pub fn interval(&self, confidence: Confidence) -> Interval {
        let tail = (1.0 - confidence.level()) / 2.0;
        Interval { low: self.quantile(tail), high: self.quantile(1.0 - tail) }
    }
}

pub(super) fn require_draws(draws: usize) -> Result<()> {
    require(draws >= 4, "the number of draws in a chain", draws, "at least 4")
}

/// Half chains of one length, one after another.
struct Split {
    values: Vec<f64>,
    length: usize,
}

impl Split {
    fn map(&self, function: &dyn Fn(f64) -> f64) -> Self {
        Self { values: self.values.iter().map(|&x| function(x)).collect(), length: self.length }
    }

    /// The normal quantile of each value's rank, by Blom's formula. Ties share their mean rank.
    fn normal_scores(&self) -> Self {
        let normal = Distribution::normal(0.0, 1.0).expect("the standard normal is a distribution");
        let mut order: Vec<(f64, usize)> = self.values.iter().copied().zip(0..).collect();
        order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let (mut values, mut below) = (vec![0.0; order.len()], 0.0);
        for ties in order.chunk_by(|a, b| a.0 == b.0) {
            let rank = below + (ties.len() + 1) as f64 / 2.0;
            let score = normal.quantile((rank - 0.375) / (order.len() as f64 + 0.25));
            ties.iter().for_each(|&(_, place)| values[place] = score);
            below += ties.len() as f64;
        }
        Self { values, length: self.length }
    }

    fn r_hat(&self) -> f64 {
        let chains = self.values.chunks(self.length).map(Moments::of);
        let (means, variances): (Vec<_>, Vec<_>) =
            chains.map(|chain| (chain.mean(), chain.variance())).unzip();
        let excess = Moments::of(&means).variance() / Moments::of(&variances).mean();
        (excess + 1.0 - 1.0 / self.length as f64).sqrt()
    }

    fn effective_size(&self) -> f64 {
        let count = self.values.len() as f64;
        if self.values.iter().all(|&x| x == self.values[0]) {
            return count;
        }
        count / autocorrelation::time(&Vec::from_iter(self.values.chunks(self.length)))
    }
}
