//! `--rates -n`: the share of time in each state, along a path in continuous time.

use super::analysis::{Laws, spread};
use super::simulation::{UNMIXED, share_plot};
use super::{Args, Model, Report, rates};
use crate::commands::apps::setup::{self, Size};
use crate::commands::apps::{plots, show};
use crate::document::{number, terminal};
use anyhow::{Result, ensure};
use serde_json::{Value, json};
use sim_apps::markov::Classes;
use sim_apps::stats::Interval;
use sim_models::{BatchMeans, RateChain};
use sim_rng::Generator;
use std::time::Instant;

const BATCHES: u64 = BatchMeans::BATCHES;

enum Run {
    Absorbed { state: usize, time: f64 },
    Averaged { shares: Vec<BatchMeans>, reward: BatchMeans },
}

impl Run {
    fn new(
        chain: &RateChain,
        start: usize,
        jumps: u64,
        values: &[f64],
        rng: &mut dyn Generator,
    ) -> Result<Self> {
        let states = chain.leaving().len();
        let (mut shares, mut reward) = (vec![BatchMeans::new(); states], BatchMeans::new());
        let (mut stays, mut now) = (chain.stays(start, rng)?, 0.0);
        for batch in 0..BATCHES {
            let mut times = vec![0.0; states];
            for (state, time) in stays.by_ref().take(((jumps + batch) / BATCHES) as usize) {
                if time.is_infinite() {
                    return Ok(Self::Absorbed { state, time: now + times.iter().sum::<f64>() });
                }
                times[state] += time;
            }
            let total: f64 = times.iter().sum();
            reward.push(weighted(&times, values), total);
            shares.iter_mut().zip(times).for_each(|(share, time)| share.push(time, total));
            now += total;
        }
        Ok(Self::Averaged { shares, reward })
    }
}

fn weighted(weights: &[f64], values: &[f64]) -> f64 {
    weights.iter().zip(values).map(|(weight, value)| weight * value).sum()
}

pub(super) fn averages(
    report: &mut Report,
    args: &Args,
    (model, chain): (&Model, &RateChain),
    initial: &[f64],
    jumps: u64,
    (classes, laws): (&Classes, &Laws),
) -> Result<()> {
    const TRIAL: u64 = 1 << 19;
    ensure!(jumps >= BATCHES, "time averages need {BATCHES} jumps or more (`--path` prints fewer)");
    let setup = args.run.setup(Size::N(jumps))?;
    let mut rng = setup.generator()?;
    let (start, began) = (rates::start(chain, initial, &mut rng)?, Instant::now());
    if jumps > 100 * TRIAL
        && let Run::Averaged { .. } = Run::new(chain, start, TRIAL, &[], &mut rng.clone())?
    {
        let seconds = began.elapsed().as_secs_f64() * (jumps / TRIAL) as f64;
        setup::notice(jumps, "jumps", seconds, args.run.long)?
            .inspect(|text| terminal::message(text));
    }

    report.document.heading(format!("Time averages over {} jumps", number::count(jumps)));
    let mut fields = json!({ "n": jumps, "start": model.names[start], "reliable": false });
    let mut plot = None;
    match Run::new(chain, start, jumps, &args.reward, &mut rng)? {
        Run::Absorbed { state, time } => {
            let (name, when) = (&model.names[state], number::figure(time));
            report.document.paragraph(format!(
                "The path entered `{name}` at time {when}, and stays there, so there is nothing to \
                 average. `--path` prints it."
            ));
            fields["absorbed"] = json!({ "state": name, "time": time });
        }
        Run::Averaged { shares, reward } => {
            let is_visited = |&state: &usize| shares[state].mean() > 0.0;
            let entered = classes.iter().zip(laws).find(|(c, _)| c.states.iter().any(is_visited));
            let limit = entered.and_then(|(class, law)| Some(spread(model, class, law.as_ref()?)));
            tabulate(report, args, model, (&shares, &reward), limit.as_deref(), &mut fields);
            plot = (report.context.plots && shares.len() <= plots::DOTS).then(|| {
                share_plot(model, shares.iter().map(BatchMeans::mean), limit.unwrap_or_default())
            });
        }
    }
    report.document.fact("start", &model.names[start]);
    setup.describe(&mut report.document)?;
    report.field("simulation", || setup.json(fields));
    if report.context.plots {
        let mut rng = setup.generator()?;
        report.document.plot(rates::path_plot(model, rates::entries(chain, initial, &mut rng)?));
        plot.map(|plot| report.document.plot(plot));
    }
    Ok(())
}

fn tabulate(
    report: &mut Report,
    args: &Args,
    model: &Model,
    (shares, reward): (&[BatchMeans], &BatchMeans),
    limit: Option<&[f64]>,
    fields: &mut Value,
) {
    let confidence = args.run.confidence;
    let interval = |share: &BatchMeans| match share.is_seen_throughout() {
        true => {
            let Interval { low, high } = share.interval(confidence);
            Interval { low: low.max(0.0), high: high.min(1.0) }
        }
        false => Interval { low: f64::NAN, high: f64::NAN },
    };
    let intervals: Vec<Interval> = shares.iter().map(interval).collect();
    let heading = show::interval_heading(confidence);
    let rows = (0..shares.len())
        .map(|s| show::row(&model.names[s], shares[s].mean(), intervals[s], limit.map(|l| l[s])));
    report.table(["state", "share", &heading, "limit"], shares.len(), rows);

    // The states that some batches missed must not matter to the shares, or to the reward.
    let weight = |s: usize| limit.map_or(0.0, |limit| limit[s]).max(shares[s].mean());
    let seldom = || (0..shares.len()).filter(|&s| !shares[s].is_seen_throughout());
    let mut is_reliable = seldom().map(weight).sum::<f64>() < 0.01;
    if !args.reward.is_empty() {
        let exact = limit.map(|limit| weighted(limit, &args.reward));
        let (mean, interval) = (reward.mean(), reward.interval(confidence));
        let row = show::row("reward", mean, interval, exact);
        report.table(["", "average", &heading, "limit"], 1, [row]);
        let at_stake = seldom().map(|s| weight(s) * (args.reward[s] - mean).abs());
        is_reliable &= at_stake.sum::<f64>() <= interval.width() / 4.0;
        fields["reward"] = show::interval_json(mean, interval);
        fields["reward"]["exact"] = exact.into();
    }
    report.document.paragraph(
        "The intervals come from 32 stretches of the path, and so allow for its memory. A state \
         that some stretch never visits gets none.",
    );
    show::warnings(&mut report.document, (!is_reliable).then_some(UNMIXED));
    fields["reliable"] = is_reliable.into();
    fields["estimate"] = shares.iter().map(BatchMeans::mean).collect();
    fields["ci_low"] = intervals.iter().map(|interval| interval.low).collect();
    fields["ci_high"] = intervals.iter().map(|interval| interval.high).collect();
}
