//! The bootstrap test of means: that one group's is 0, or that several groups' are equal.

use super::outcome::{Outcome, Rule, Tally};
use super::sums::choose;
use crate::error::{Result, require};
use sim_apps::Estimator;

/// The most resamples, apart from their order, that are counted one by one.
const MOST_RESAMPLES: f64 = 3e6;
/// Statistics this close, in proportion, are equal.
const TIE: f64 = 1e-10;

/// A group, or a resample of one.
#[derive(Clone, Copy, Default)]
struct Summary {
    size: f64,
    mean: f64,
    variance: f64,
}

impl Summary {
    /// Deviations are taken from the first value, so that equal values have no variance at all.
    fn of(size: usize, mut next: impl FnMut() -> f64) -> Self {
        let (first, mut sum, mut squares) = (next(), 0.0, 0.0);
        for _ in 1..size {
            let deviation = next() - first;
            sum += deviation;
            squares += deviation * deviation;
        }
        let size = size as f64;
        let variance = (squares - sum * sum / size).max(0.0) / (size - 1.0);
        Self { size, mean: first + sum / size, variance }
    }

    fn of_all(values: &[f64]) -> Self {
        let mut rest = values.iter();
        Self::of(values.len(), || *rest.next().expect("as many are taken as there are"))
    }
}

/// Student's t, Welch's t, or Brown and Forsythe's F. An effect within `slack` of 0 is 0, which
/// matters where there is no variance to divide it by.
fn statistic(groups: &[Summary], slack: f64) -> f64 {
    let of_means = || groups.iter().map(|group| group.variance / group.size).sum::<f64>();
    let (effect, variance) = match groups {
        [only] => (only.mean, of_means()),
        [first, second] => (first.mean - second.mean, of_means()),
        _ => {
            let sum = |term: &dyn Fn(&Summary) -> f64| groups.iter().map(term).sum::<f64>();
            let count = sum(&|group| group.size);
            let mean = sum(&|group| group.size * group.mean) / count;
            let between = sum(&|group| group.size * (group.mean - mean).powi(2));
            let within = sum(&|group| (1.0 - group.size / count) * group.variance);
            return if between <= count * slack * slack { 0.0 } else { between / within };
        }
    };
    if effect.abs() <= slack { 0.0 } else { effect / variance.sqrt() }
}

/// Values within `slack` of each other are equal.
pub(super) fn test(estimator: &Estimator, groups: &[&[f64]], slack: f64) -> Result<Outcome> {
    let smallest = groups.iter().map(|group| group.len()).min().unwrap_or(0);
    require(smallest >= 2, "the size of a sample to bootstrap", smallest, "at least 2")?;
    let summaries: Vec<Summary> = groups.iter().map(|group| Summary::of_all(group)).collect();
    let spread = summaries.iter().fold(0.0, |most: f64, group| most.max(group.variance.sqrt()));
    require(spread > slack, "the spread of the data to bootstrap", 0, "above 0")?;
    let slack = slack / smallest as f64 + 1e-12 * spread;
    let observed = statistic(&summaries, slack);
    let centred: Vec<Vec<f64>> = (groups.iter().zip(&summaries))
        .map(|(group, summary)| group.iter().map(|x| x - summary.mean).collect())
        .collect();
    let rule = if groups.len() > 2 { Rule::UpperTail } else { Rule::Absolute };

    let distinct = groups.iter().map(|group| choose(2 * group.len() - 1, group.len()));
    if distinct.product::<f64>() <= MOST_RESAMPLES {
        let resamples: Vec<_> = centred.iter().map(|group| all_resamples(group)).collect();
        let mut tally = Tally::default();
        combine(&resamples, &mut Vec::new(), 1.0, &mut |groups, weight| {
            tally.add(statistic(groups, slack), observed, TIE * observed.abs(), weight);
        });
        return Ok(tally.exact(observed, rule));
    }
    let statistics = estimator.collect(|draw| {
        let resample =
            |group: &Vec<f64>| Summary::of(group.len(), || group[draw.below(group.len())]);
        statistic(&centred.iter().map(resample).collect::<Vec<_>>(), slack)
    })?;
    let tally = Tally::of(&statistics, observed, TIE * observed.abs());
    Ok(tally.drawn(observed, rule, statistics, estimator.level()?))
}

/// Every resample of `group` apart from its order, and the number of its orders.
fn all_resamples(group: &[f64]) -> Vec<(Summary, f64)> {
    let (size, mut all) = (group.len(), Vec::new());
    let mut picks = vec![0; size];
    loop {
        let (mut orders, mut run) = (1.0, 1.0);
        for i in 1..size {
            run = if picks[i] == picks[i - 1] { run + 1.0 } else { 1.0 };
            orders = orders * (i + 1) as f64 / run;
        }
        all.push((Summary::of_all(&Vec::from_iter(picks.iter().map(|&i| group[i]))), orders));
        let Some(raised) = picks.iter().rposition(|&pick| pick + 1 < size) else { return all };
        let pick = picks[raised] + 1;
        picks[raised..].fill(pick);
    }
}

/// Shows `visit` each choice of one resample of every group, and its weight.
fn combine(
    resamples: &[Vec<(Summary, f64)>],
    chosen: &mut Vec<Summary>,
    weight: f64,
    visit: &mut dyn FnMut(&[Summary], f64),
) {
    let [first, rest @ ..] = resamples else { return visit(chosen, weight) };
    for &(summary, orders) in first {
        chosen.push(summary);
        combine(rest, chosen, weight * orders, visit);
        chosen.pop();
    }
}
