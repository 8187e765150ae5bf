//! How often the intervals of a queue hold the true answer: the table in the manual.
//!
//! Each queue runs for the fewest customers that theory asks for, where trusted intervals are at
//! their worst. The arguments are the number of trials, and any text that a queue's line must hold.

use sim_models::queue::{Figure, Measure, Queue, SteadyState, Times};
use sim_models::sim_rng::{Jump, Xoshiro256ppX8};

/// Arrivals, service, servers and any room.
const QUEUES: &str = "\
exponential:rate=0.5 exponential 1
exponential:rate=0.9 exponential 1
exponential:rate=0.95 exponential 1
exponential:rate=2.7 exponential 3
exponential:rate=90 exponential 100
exponential:rate=0.9 1 1
exponential:rate=0.4 weibull:shape=0.5 1
exponential:rate=0.5 lognormal 1
exponential:rate=0.4 pareto:shape=4.5 1
1.25 exponential 1
pareto:shape=2.5 exponential:mean=1.3 1
exponential:rate=3 exponential 2 5
exponential:rate=5 lognormal 10 0
exponential:rate=4 pareto:shape=2.5 10
exponential:rate=1.5 lognormal 4
exponential:rate=0.5 pareto:shape=2.5 1 20";

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn queue(line: &str) -> Result<Queue> {
    let times = |text: &str| -> Result<Times> {
        match text.parse() {
            Ok(time) => Ok(Times::constant(time)?),
            Err(_) => Ok(Times::new(&text.parse()?)?),
        }
    };
    let words: Vec<&str> = line.split(' ').collect();
    let queue = Queue::new(times(words[0])?, times(words[1])?).with_servers(words[2].parse()?)?;
    Ok(if let Some(room) = words.get(3) { queue.with_room(room.parse()?)? } else { queue })
}

/// The percentage of the trusted intervals that hold, unless most runs gave none to trust. Without
/// a formula, the mean of all the runs stands for the truth.
fn coverage(queue: &Queue, runs: &[SteadyState], measure: Measure) -> Option<f64> {
    let pooled = runs.iter().map(|run| run[measure].value).sum::<f64>() / runs.len() as f64;
    let truth = queue.exact(measure).unwrap_or(pooled);
    let trusted: Vec<Figure> =
        runs.iter().map(|run| run[measure]).filter(|figure| figure.doubt.is_none()).collect();
    let held = trusted.iter().filter(|figure| figure.interval.contains(truth)).count();
    let is_telling = truth > 0.0 && 2 * trusted.len() > runs.len();
    is_telling.then(|| 100.0 * held as f64 / trusted.len() as f64)
}

fn main() -> Result<()> {
    let trials: usize = std::env::args().nth(1).map_or(Ok(4000), |text| text.parse())?;
    let wanted = std::env::args().nth(2).unwrap_or_default();
    let names = Vec::from_iter(Measure::ALL.iter().map(|measure| format!("{measure:?}")));
    println!("queue | customers | {}", names.join(" | "));
    for (line, stream) in QUEUES.lines().zip(0..).filter(|(line, _)| line.contains(&wanted)) {
        let (queue, mut rng) = (queue(line)?, Xoshiro256ppX8::new(2).stream(stream));
        let customers = queue.customers_needed(Measure::Wait).ok_or("no run is long enough")?;
        let run = |_| queue.steady_state(customers, Default::default(), &mut rng);
        let runs = (0..trials).map(run).collect::<sim_models::Result<Vec<_>>>()?;
        let cell = |measure| coverage(&queue, &runs, measure).map(|share| format!("{share:.1}"));
        let cells = Vec::from_iter(Measure::ALL.iter().map(|&m| cell(m).unwrap_or("-".into())));
        println!("{line} | {customers} | {}", cells.join(" | "));
    }
    Ok(())
}
