//! Poisson processes, queues and insurance ruin.

use super::commands::{Commands, real};
use super::exercise9::{checked, estimator};
use super::{Exercise, Page};
use anyhow::Result;
use sim_apps::Draw;
use sim_cli::document::{Axis, Plot, Series, Table, Tone, number};
use sim_dist::{Distribution, Sampler};
use sim_models::{BatchMeans, Calendar, PoissonProcess, TimeWeighted};
use sim_rng::Mrg32k3a;
use std::f64::consts::PI;

pub const EXERCISE: Exercise = Exercise {
    number: 11,
    title: "Poisson processes, queues and insurance ruin",
    question: "Customers come at random, and faster at noon. How long do they wait, and does it \
               matter how much the service varies? How many machines does one mechanic keep \
               running? How much capital keeps an insurer from ruin?",
    answer,
};

const WORKSHOP: &str = "\
running three   two   one  zero
three    -0.6   0.6     0     0
two         1  -1.4   0.4     0
one         0     1  -1.2   0.2
zero        0     0     1    -1
";

fn answer(page: &mut Page) -> Result<()> {
    arrivals(page)?;
    queues(page)?;
    workshop(page)?;
    ruin(page)
}

fn arrivals(page: &mut Page) -> Result<()> {
    const HOURS: f64 = 8.0;
    page.heading("Arrivals at a varying rate").paragraph(
        "Over 8 hours the rate is 2 + 10 sin²(πt/8) an hour. Candidates come at the peak rate, and \
         each is kept with the chance that its own rate bears to the peak. The count is Poisson, \
         with the integral of the rate, 56, as its mean and its variance.",
    );
    let day = PoissonProcess::varying(|t| 2.0 + 10.0 * (PI * t / HOURS).sin().powi(2), 12.0)?;
    let count = estimator(1, 2000).try_run(|r| day.times(HOURS, r).map(|t| t.len() as f64))?;
    checked(page, "the mean count", &count, 56.0);
    let spread = 4.0 * 56.0 * (2.0 / count.samples as f64).sqrt();
    page.check_near("the variance of the count", count.moments.variance(), 56.0, spread);

    let integral = |t: f64| 7.0 * t - 20.0 / PI * (2.0 * PI * t / HOURS).sin();
    let mut plot = Plot::new("Three days", Axis::new("hour"), Axis::new("arrivals so far"));
    let mut rng = Mrg32k3a::default();
    for _ in 0..3 {
        let times = [0.0].into_iter().chain(day.times(HOURS, &mut rng)?);
        plot = plot.with(Series::steps(times.zip((0..).map(f64::from))));
    }
    let mean = (0..=80).map(|i| f64::from(i) / 10.0).map(|t| (t, integral(t)));
    page.plot(plot.with(Series::line(mean).guide().named("mean")));
    Ok(())
}

fn queues(page: &mut Page) -> Result<()> {
    page.heading("Queues").paragraph(
        "One server is busy 80% of the time. By the Pollaczek-Khinchine formula, the mean wait is \
         2 (1 + c²) services, where c is the service's standard deviation over its mean.",
    );
    let line =
        |service| format!("sim queue --arrivals exponential:rate=0.8 --service {service} -n 1e5");
    let wait = &page.show(&line("exponential"))?["wait"];
    page.check_estimate("the wait with exponential service", wait, 4.0)?;
    let mut table = Table::new(["service, with a mean of 1", "wait", "formula"]);
    for (service, known) in [("1", 2.0), ("gamma:shape=0.25,scale=4", 10.0)] {
        let wait = &page.ask(&line(service))?["wait"];
        page.check_estimate(&format!("the wait with the service {service}"), wait, known)?;
        let found = number::significant(real(&wait["estimate"])?, 3);
        table.row([service.into(), found, number::figure(known)]);
    }
    page.table(table).paragraph(
        "Calls come once a minute and last three, and there are five lines and nowhere to wait. \
         Erlang's loss formula gives the share lost, whatever the distribution of their length:",
    );
    let calls = "sim queue --arrivals exponential:rate=1 --service 3 --servers 5 --room 0 -n 1e5";
    let blocked = &page.ask(calls)?["blocked"];
    page.check_estimate("the share of calls lost", blocked, 2.025 / 18.4)?;
    page.callout(
        Tone::Good,
        format!(
            "{:.1}% of the calls are lost. Where customers can wait, the distribution does matter: \
             at the same load, constant service halves the wait.",
            100.0 * real(&blocked["estimate"])?
        ),
    );
    Ok(())
}

fn workshop(page: &mut Page) -> Result<()> {
    enum Event {
        Fails,
        Mended,
    }
    const MACHINES: f64 = 3.0;
    // The weights of 0 to 3 broken machines are 1, 0.6, 0.24 and 0.048.
    const RUNNING: f64 = (3.0 + 2.0 * 0.6 + 0.24) / 1.888;
    page.heading("A workshop, on an event calendar").paragraph(
        "Each of three machines runs for 5 hours on average, and one mechanic takes 1 hour on \
         average to mend it. With exponential times, the number running is a Markov chain.",
    );
    page.file("workshop.txt", WORKSHOP)?;
    let chain = page.show("sim markov workshop.txt --rates --after 1,5")?;
    let shares = (0..4).map(|state| Ok((3 - state) as f64 * real(&chain["stationary"][0][state])?));
    page.check_near("machines running, exactly", shares.sum::<Result<f64>>()?, RUNNING, 1e-12);

    let repair = Sampler::fast(&Distribution::exponential(1.0)?);
    let mut table = Table::new(["time to failure", "mean number running", "95% interval"]);
    for life in ["exponential:mean=5", "uniform:min=4,max=6"] {
        let (sampler, mut rng) = (Sampler::fast(&life.parse()?), Mrg32k3a::default());
        let (mut calendar, mut running) = (Calendar::new(), TimeWeighted::new(0.0, MACHINES));
        for _ in 0..MACHINES as usize {
            calendar.after(sampler.draw(&mut rng), Event::Fails)?;
        }
        let mut means = BatchMeans::new();
        // The first stretch is the warm-up.
        for (stretch, end) in (0..=BatchMeans::BATCHES).map(|i| (i, 500.0 * (i + 1) as f64)) {
            while let Some(event) = calendar.pop_until(end) {
                let before = running.value();
                let (after, starts_repair) = match event {
                    Event::Fails => (before - 1.0, before == MACHINES),
                    Event::Mended => {
                        calendar.after(sampler.draw(&mut rng), Event::Fails)?;
                        (before + 1.0, before + 1.0 < MACHINES)
                    }
                };
                running.set(calendar.now(), after);
                if starts_repair {
                    calendar.after(repair.draw(&mut rng), Event::Mended)?;
                }
            }
            let area = running.restart(end);
            if stretch > 0 {
                means.push(area, 500.0);
            }
        }
        let (mean, interval) = (means.mean(), means.interval(Default::default()));
        page.check_near(&format!("machines running, {life}"), mean, RUNNING, interval.width());
        let range = format!("{:.3} to {:.3}", interval.low, interval.high);
        table.row([life.into(), format!("{mean:.3}"), range]);
    }
    page.paragraph(format!(
        "That makes {RUNNING:.3} machines on average. An event calendar takes any distributions, \
         and shows that only the mean of the time to failure matters:"
    ));
    page.table(table);
    Ok(())
}

fn ruin(page: &mut Page) -> Result<()> {
    const PREMIUM: f64 = 1.5;
    /// From here the chance of ruin is below 1e-4.
    const SAFE: f64 = 30.0;
    page.heading("An insurer's ruin").paragraph(
        "Claims come at the rate 1 and are exponential with the mean 1, while premiums bring in 1.5 \
         in a unit of time. From the capital u, Cramér and Lundberg's chance of ever going below 0 \
         is (2/3) exp(-u/3). A run stops as safe at a capital of 30.",
    );
    let (claims, size) = (PoissonProcess::new(1.0)?, Sampler::fast(&"exponential".parse()?));
    let is_ruined = |mut capital: f64, r: &mut Draw| -> sim_models::Result<bool> {
        let mut now = 0.0;
        while let Some(time) =
            claims.next(now, f64::INFINITY, r)?.filter(|_| (0.0..SAFE).contains(&capital))
        {
            (capital, now) = (capital + PREMIUM * (time - now) - size.draw(r), time);
        }
        Ok(capital < 0.0)
    };
    let exact = |capital: f64| (-capital / 3.0).exp() / PREMIUM;
    let mut found = Vec::new();
    for (stream, capital) in (2..).zip([0.0, 3.0, 6.0, 9.0]) {
        let chance = estimator(stream, 3000).try_run(|r| is_ruined(capital, r))?;
        checked(page, &format!("ruin from a capital of {capital}"), &chance, exact(capital));
        found.push((capital, chance));
    }
    let bars = found.iter().map(|(u, p)| [(*u, p.interval.low), (*u, p.interval.high)]);
    page.plot(
        Plot::new(
            "The chance of ruin",
            Axis::new("capital"),
            Axis::new("chance").logarithmic().range(0.01..=1.0),
        )
        .with(Series::line([0.0, 9.0].map(|u| (u, exact(u)))).guide().named("exact"))
        .with(Series::segments(bars).colour(0))
        .with(Series::dots(found.iter().map(|(u, p)| (*u, p.value))).colour(0).named("3,000 runs"))
        .with_caption("Each further 7 units of capital make ruin ten times as rare."),
    );
    Ok(())
}
