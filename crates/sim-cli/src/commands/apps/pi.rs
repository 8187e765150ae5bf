//! `sim pi`.

use super::setup::{self, RunArgs, Setup, Size};
use super::{Context, plots, show};
use crate::Output;
use crate::document::{Axis, Document, Plot, Series, number};
use crate::expression;
use crate::shard::{Job, Shard, ShardArgs};
use anyhow::Result;
use serde::{Deserialize, Serialize};
use sim_apps::{Partial, examples};
use std::f64::consts::PI;

/// Estimate pi from the share of random points in a square that fall in its quarter circle
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  sim pi -n 1e7
  sim pi --width 0.01 --report pi.html
  sim pi --generator lcg:a=137,c=187,m=256")]
pub(crate) struct Args {
    /// The number of points
    #[arg(short, value_name = "N", default_value = "1e6", value_parser = setup::samples())]
    n: u64,
    /// Run a pilot, and then enough points for an interval of this full width
    #[arg(long, value_name = "W", conflicts_with = "n", allow_hyphen_values = true, value_parser = expression::number)]
    width: Option<f64>,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    shards: ShardArgs,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Pi(Setup);

impl Args {
    pub(crate) fn run(self, context: Context) -> Result<Output> {
        let size = self.width.map_or(Size::N(self.n), Size::Width);
        self.shards.run(&Pi(self.run.shared_setup(size, &self.shards)?), context)
    }
}

impl Job for Pi {
    const KIND: &'static str = "pi";
    type Part = Partial;

    fn run(&self, shard: Shard) -> Result<Partial> {
        self.0.run(|estimator| examples::pi_shard(setup::shard_of(&estimator, shard)?))
    }

    fn finish(&self, parts: Vec<Partial>, context: Context) -> Result<Output> {
        let estimate = Partial::merge(parts)?;
        let mut document = Document::new("Pi from random points in a square");
        show::facts(&mut document, &estimate, Some(PI));
        self.0.describe(&mut document)?;
        show::warnings(&mut document, &estimate.cautions);
        if context.plots {
            document.plot(plots::convergence("pi", &[("estimate", &estimate, Some(PI))]));
            document.plot(self.first_points(estimate.samples.min(plots::DOTS as u64))?);
        }
        Ok(Output::new(document, self.0.json(show::json(&estimate, Some(PI)))))
    }
}

impl Pi {
    fn first_points(&self, count: u64) -> Result<Plot> {
        let points =
            self.0.run(|run| run.samples(count).collect(|r| (r.uniform(), r.uniform())))?;
        let (hits, misses): (Vec<_>, Vec<_>) =
            points.into_iter().partition(|(x, y)| x * x + y * y < 1.0);
        let arc = (0..=90).map(|degrees| f64::from(degrees).to_radians().sin_cos());
        let axis = |label| Axis::new(label).range(0.0..=1.0);
        Ok(Plot::new(format!("The first {} points", number::count(count)), axis("u1"), axis("u2"))
            .with(Series::dots(hits).named("hit"))
            .with(Series::dots(misses).named("miss"))
            .with(Series::line(arc).guide())
            .square())
    }
}
