//! `sim queue`.

mod figures;
mod pictures;

use super::Context;
use super::setup::{self, RunArgs, Setup, Size};
use crate::args::count_in;
use crate::document::{Document, Tone, number, terminal};
use crate::{Output, expression};
use anyhow::Result;
use figures::MEASURES;
use serde_json::{Value, json};
use sim_dist::Distribution;
use sim_models::Error;
use sim_models::queue::{Queue, Times};
use std::time::Instant;

/// The most customers that a run takes unasked.
const MOST_CUSTOMERS: u64 = 100_000_000;
/// "Poisson arrivals" have exponential gaps, and gaps that are themselves Poisson are seldom meant.
const POISSON_ADVICE: &str = "for Poisson arrivals at the rate 4, write `exponential:rate=4`";

/// Simulate a queue, and estimate its waits, its length and how busy its servers are
///
/// Customers join one line, and are served in order of arrival. A distribution is written as for
/// `sim sample`, and a plain number is a constant time. All times are in one unit of your choice.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  sim queue --arrivals exponential:rate=0.8 --service exponential:mean=1 -n 1e5
  sim queue --arrivals exponential:mean=2 --service gamma:shape=4,scale=1 --servers 3 -n 1e5
  sim queue --arrivals exponential:rate=3 --service 1 --servers 2 --room 5 -n 1e5")]
pub(crate) struct Args {
    /// The time from one arrival to the next; exponential for a Poisson process
    #[arg(long, value_name = "DISTRIBUTION", allow_hyphen_values = true, value_parser = times)]
    arrivals: Times,
    /// The time that a server takes over a customer
    #[arg(long, value_name = "DISTRIBUTION", allow_hyphen_values = true, value_parser = times)]
    service: Times,
    /// The number of servers
    #[arg(long, value_name = "C", default_value = "1", value_parser = count_in(1..=1_000_000))]
    servers: u64,
    /// The places to wait in, beside those at the servers; who finds none is lost [default: no limit]
    #[arg(long, value_name = "PLACES", value_parser = count_in(0..=10_000_000))]
    room: Option<u64>,
    /// The customers to measure, after a warm-up [default: as the queue needs, from 1e6 to 1e8]
    #[arg(short, long = "customers", value_name = "CUSTOMERS", value_parser = setup::samples())]
    n: Option<u64>,
    #[command(flatten)]
    run: RunArgs,
}

/// A value parser for a distribution of times, or a constant.
fn times(text: &str) -> Result<Times, String> {
    let constant = |time: f64| Times::constant(time).map_err(|error| error.to_string());
    let (name, parameters) = text.split_once(':').unwrap_or((text, ""));
    if ["constant", "deterministic", "fixed"].contains(&name.trim()) {
        let value = parameters.strip_prefix("value=").unwrap_or(parameters);
        let advice = |_| "write a constant time as a plain number, such as 2.5".to_owned();
        return constant(expression::number(value).map_err(advice)?);
    }
    let distribution: Distribution = match text.parse() {
        Ok(distribution) => distribution,
        Err(_) if !text.trim_start().starts_with(char::is_alphabetic) => {
            return constant(expression::number(text)?);
        }
        Err(_) if name.contains('(') => {
            return Err(
                "write the parameters as in `exponential:rate=0.5` or `uniform:min=1,max=2`".into(),
            );
        }
        Err(error) if name.trim() == "poisson" => return Err(format!("{error}; {POISSON_ADVICE}")),
        Err(error) => return Err(format!("{error}")),
    };
    if distribution.support().0 < 0.0 {
        let chance = distribution.tails((-0.0_f64).next_down()).lower.get();
        let how_often = match chance {
            0.0 => "very rarely".into(),
            _ => format!("with a chance of {}", number::significant(chance, 2)),
        };
        let joint = if parameters.is_empty() { ':' } else { ',' };
        return Err(format!(
            "a time cannot be negative, but this one is {how_often}; to cut it off at 0, add \
             `{joint}lower=0`"
        ));
    }
    Times::new(&distribution).map_err(|error| error.to_string())
}

impl Args {
    pub(crate) fn run(self, context: Context) -> Result<Output> {
        let mut queue = Queue::new(self.arrivals.clone(), self.service.clone());
        queue = queue.with_servers(self.servers)?;
        if let Some(room) = self.room {
            queue = queue.with_room(room)?;
        }
        let customers = self.n.unwrap_or_else(|| {
            let needed = MEASURES.iter().filter_map(|row| queue.customers_needed(row.measure));
            // A wait that is too rare for any run is no reason for the longest one.
            let needed: Vec<u64> = needed.collect();
            let is_idle = queue.load() < 0.5 && needed.iter().any(|&size| size > MOST_CUSTOMERS);
            let worthwhile = needed.into_iter().filter(|&size| !is_idle || size <= MOST_CUSTOMERS);
            worthwhile.max().unwrap_or(0).clamp(1_000_000, MOST_CUSTOMERS)
        });
        let setup = self.run.setup(Size::N(customers))?;
        let (mut document, mut json) = self.describe(&queue);

        match queue.check_stable() {
            Ok(()) => {
                self.announce(&queue, customers, &setup)?;
                let mut rng = setup.generator()?;
                let steady = queue.steady_state(customers, self.run.confidence, &mut rng)?;
                let [measured, passed_over] = [customers, steady.warm_up].map(number::count);
                document.fact("customers", format!("{measured}, after a warm-up of {passed_over}"));
                setup.describe(&mut document)?;
                (json["n"], json["warm_up"]) = (customers.into(), steady.warm_up.into());
                figures::show(&self, &queue, &steady, &mut document, &mut json);
            }
            Err(reason) => {
                let (kind, message) = self.why_unsettled(&reason, &queue);
                document.callout(Tone::Bad, &message);
                json["warnings"] = json!([{ "kind": kind, "message": message }]);
            }
        }
        if context.plots {
            pictures::first_customers(&queue, customers, &mut setup.generator()?, &mut document);
        }
        Ok(Output::new(document, setup.json(json)))
    }

    /// What is known before a run. The figures are null until it fills them in.
    fn describe(&self, queue: &Queue) -> (Document, Value) {
        let Self { arrivals, service, servers, room, .. } = self;
        let places = room.map_or(String::new(), |room| format!("/{}", servers + room));
        let notation = format!("{}/{}/{servers}{places}", arrivals.kendall(), service.kendall());
        let with_mean = |times: &Times| match times.mean() {
            f64::INFINITY => format!("{times}, with an infinite mean"),
            mean if times.variance() == 0.0 => format!("always {mean}"),
            mean => format!("{times}, with a mean of {}", short(mean)),
        };
        let mut document = Document::new(format!("The queue {notation}"));
        document
            .fact("between arrivals", with_mean(arrivals))
            .fact("service", with_mean(service))
            .fact("servers", number::count(*servers))
            .fact("room to wait", room.map_or("unlimited".into(), number::count));
        if queue.load().is_finite() {
            document.fact("load", load_text(queue.load()));
        }
        let stability = queue.check_stable();
        let mut json = json!({
            "notation": notation,
            "arrivals": arrivals.to_string(),
            "service": service.to_string(),
            "servers": servers,
            "room": room,
            "load": queue.load(),
            "overloaded": stability.is_err() && room.is_none() && queue.load() >= 1.0,
            "steady_state": stability.is_ok(),
            "reliable": false,
            "n": 0,
            "warm_up": 0,
        });
        MEASURES.iter().for_each(|row| json[row.key] = Value::Null);
        (document, json)
    }

    fn why_unsettled(&self, reason: &Error, queue: &Queue) -> (&'static str, String) {
        let (load, servers) = (queue.load(), self.servers as f64);
        let is_regular = self.arrivals.variance() + self.service.variance() == 0.0;
        let enough = (load * servers + if is_regular { -1e-9 } else { 1e-9 }).ceil();
        let remedy = format!(
            "It has no steady state, so no average is given. It takes {} servers, or a limit on \
             the room (`--room`).",
            short(enough)
        );
        match reason {
            Error::Overloaded { load: 1.0 } => (
                "overloaded",
                format!(
                    "The queue is overloaded: its load is exactly 1, so the servers never catch up \
                     on chance delays, and the mean wait grows without bound. {remedy}"
                ),
            ),
            Error::Overloaded { .. } => (
                "overloaded",
                format!(
                    "The queue is overloaded: work arrives {} times as fast as it can be done, and \
                     the line grows by about {} in each unit of time. {remedy}",
                    load_text(load),
                    short((1.0 - 1.0 / load) / self.arrivals.mean())
                ),
            ),
            _ if self.room.is_none() && load >= 1.0 => (
                "overloaded",
                "The queue is overloaded: the service time has an infinite mean, so no number of \
                 servers keeps up. It has no steady state, so no average is given."
                    .into(),
            ),
            _ if load >= 1.0 => (
                "infinite_mean",
                "The service time has an infinite mean. The room limits the line, but services \
                 last ever longer, and the share of arrivals that is blocked tends to 1. There is \
                 no steady state, so no average is given."
                    .into(),
            ),
            _ => (
                "infinite_mean",
                "The time between arrivals has an infinite mean, so in the long run customers \
                 come at the rate 0. There is no steady state, so no average is given."
                    .into(),
            ),
        }
    }

    /// Says so if the run will take long, from a trial of a short one.
    fn announce(&self, queue: &Queue, customers: u64, setup: &Setup) -> Result<()> {
        const TRIAL: u64 = 1 << 19;
        if customers > 200 * TRIAL {
            let began = Instant::now();
            let trial = queue.steady_state(TRIAL, self.run.confidence, &mut setup.generator()?)?;
            let each = began.elapsed().as_secs_f64() / (TRIAL + trial.warm_up) as f64;
            setup::notice(customers, "customers", each * customers as f64, self.run.long)?
                .inspect(|text| terminal::message(text));
        }
        Ok(())
    }
}

/// Five digits, without zeros at the end.
fn short(value: f64) -> String {
    let rounded = number::figure(value).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// A load that is not 1 never reads as 1.
fn load_text(load: f64) -> String {
    if load != 1.0 && (load - 1.0).abs() < 1e-3 {
        number::significant(load, 13).trim_end_matches('0').into()
    } else {
        short(load)
    }
}
