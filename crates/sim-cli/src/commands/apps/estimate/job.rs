//! Running an estimate, whole or as a shard.

use super::reduction::Reduction;
use super::results::{self, Findings};
use super::trouble::{explained, forewarn};
use crate::Output;
use crate::commands::apps::Context;
use crate::commands::apps::setup::{self, Setup, Size};
use crate::shard::{Job, Shard};
use anyhow::{Context as _, Result, ensure};
use serde::{Deserialize, Serialize};
use sim_apps::profile::{PartialQuantiles, PartialSensitivity};
use sim_apps::qmc::{Design, PartialQmc};
use sim_apps::quadrature::{Integrand, Method, Proposal};
use sim_apps::{Estimator, IntervalMethod, Partial};
use sim_expr::{Expression, Model};
use std::ops::Range;
use std::path::{Path, PathBuf};

#[derive(Debug, Serialize, Deserialize)]
pub(in crate::commands::apps) struct Integral {
    /// The text of the model.
    pub(super) expression: String,
    pub(super) reduction: Reduction,
    pub(super) interval: IntervalMethod,
    pub(super) exact: Option<f64>,
    #[serde(flatten)]
    pub(super) setup: Setup,
    #[serde(default, skip_serializing_if = "Extras::are_none")]
    pub(super) extras: Extras,
    /// Where the model came from, for errors only.
    #[serde(skip)]
    pub(super) file: Option<PathBuf>,
}

/// What a job may ask beyond the mean of a model as it is written.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Extras {
    pub set: Vec<(String, f64)>,
    pub outcomes: Vec<String>,
    pub quantiles: Vec<f64>,
    pub sensitivity: bool,
}

impl Extras {
    fn are_none(&self) -> bool {
        *self == Self::default()
    }
}

/// A lone mean is stored bare, so that every release can merge it.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub(in crate::commands::apps) enum Part {
    Mean(Box<Partial>),
    Outcomes(Vec<OutcomePart>),
}

/// It has one of the two kinds of mean.
#[derive(Default, Serialize, Deserialize)]
pub(in crate::commands::apps) struct OutcomePart {
    mean: Option<Partial>,
    qmc: Option<PartialQmc>,
    quantiles: Option<PartialQuantiles>,
    sensitivity: Option<PartialSensitivity>,
}

/// The names and the coordinates of the inputs that `outcome` can depend on.
pub(super) fn inputs(model: &Model, outcome: &Expression) -> (Vec<String>, Vec<Range<usize>>) {
    let reach = outcome.dimension();
    let within = model.inputs().into_iter().filter(|input| input.coordinates.start < reach);
    within.map(|it| (it.name, it.coordinates.start..it.coordinates.end.min(reach))).unzip()
}

impl Integral {
    /// The model, and the outcomes that are wanted of it.
    fn compile(&self) -> Result<(Model, Vec<Expression>)> {
        let settings: Vec<_> = self.extras.set.iter().map(|(name, x)| (&name[..], *x)).collect();
        let model = Model::with_settings(&self.expression, &settings);
        let model = model.with_context(|| match &self.file {
            Some(path) => format!("cannot read the model `{}`", path.display()),
            None if Path::new(&self.expression).is_file() => {
                "cannot read the expression (for a file, write --model FILE)".into()
            }
            None => "cannot read the expression".into(),
        })?;
        let chosen = |text: &String| model.quantity(text).context("cannot read the outcome");
        let outcomes = match &self.extras.outcomes[..] {
            [] => model.outcomes().to_vec(),
            texts => texts.iter().map(chosen).collect::<Result<_>>()?,
        };
        ensure!(
            self.exact.is_none() || outcomes.len() == 1,
            "--exact is one value, and there are {} outcomes; choose one with --outcome",
            outcomes.len()
        );
        Ok((model, outcomes))
    }

    /// Runs `job` on this shard of the run, which has `samples` if they are given.
    fn on_shard<T>(
        &self,
        shard: Shard,
        outcome: &Expression,
        samples: Option<u64>,
        job: impl FnOnce(sim_apps::Shard) -> sim_apps::Result<T>,
    ) -> Result<T> {
        self.setup.run(|estimator| {
            // A longer pilot would change the released results of bare uniforms.
            let is_released = !outcome.has_draws() && !self.reduction.is_qmc();
            let estimator = estimator.min_pilot(if is_released { 0 } else { outcome.min_pilot() });
            let estimator = samples.into_iter().fold(estimator, Estimator::samples);
            job(setup::shard_of(&estimator.interval(self.interval), shard)?)
        })
    }

    /// `others` are the [formulas](Reduction::formulas) of the variance reduction.
    fn mean(
        &self,
        shard: Shard,
        outcome: &Expression,
        others: &[Expression],
    ) -> Result<OutcomePart> {
        // No pilot would believe a constant, but there is no chance to allow for.
        let is_settled = matches!(self.setup.size, Size::Width(width) if width > 0.0)
            && outcome.dimension() == 0
            && others.is_empty();
        let samples = is_settled.then_some(2);
        let integrate = |method: Method| {
            let mean =
                self.on_shard(shard, outcome, samples, |shard| shard.integrate(outcome, method))?;
            Ok(OutcomePart { mean: Some(mean), ..OutcomePart::default() })
        };
        let qmc = |design: Design, replicates: Option<u64>| {
            let design = replicates.into_iter().fold(design, Design::replicates);
            let qmc = self
                .on_shard(shard, outcome, samples, |shard| shard.integrate_qmc(outcome, design))?;
            Ok(OutcomePart { qmc: Some(qmc), ..OutcomePart::default() })
        };
        match self.reduction {
            Reduction::None => integrate(Method::SampleMean),
            Reduction::Antithetic => integrate(Method::Antithetic),
            Reduction::Control(_, mean) => integrate(Method::Control { control: &others[0], mean }),
            Reduction::Controls(ref given) => {
                let controls = others.iter().zip(given).map(|(g, it)| (g as &dyn Integrand, it.1));
                integrate(Method::Controls { controls: &controls.collect::<Vec<_>>() })
            }
            Reduction::Importance(_) => {
                let refusal =
                    "the density of `--importance` may use only u1, or a model's first input";
                ensure!(others[0].dimension() <= 1, refusal);
                let proposal = Proposal::shaped_like(|x| others[0].at(&[x]))?;
                integrate(Method::Importance { proposal: &|u| proposal.draw(u) })
            }
            Reduction::Stratify(ref strata) => integrate(Method::Stratified { strata }),
            Reduction::Minus(_) => integrate(Method::Common { other: &others[0] }),
            Reduction::HitOrMiss(low, high) => integrate(Method::HitOrMiss { low, high }),
            Reduction::Sobol(replicates) => qmc(Design::sobol(), replicates),
            Reduction::Lattice(replicates) => qmc(Design::lattice(), replicates),
        }
    }

    fn outcome(
        &self,
        shard: Shard,
        model: &Model,
        outcome: &Expression,
        others: &[Expression],
    ) -> Result<OutcomePart> {
        let (levels, mut part) = (&self.extras.quantiles, OutcomePart::default());
        forewarn(&self.setup, shard, outcome)?;
        // Only a width makes the rest wait for the mean, so what they refuse is refused at once.
        let samples = match self.setup.size {
            Size::N(samples) => Some(samples),
            Size::Width(_) => {
                part = self.mean(shard, outcome, others)?;
                part.mean
                    .as_ref()
                    .map(Partial::samples)
                    .or(part.qmc.as_ref().map(PartialQmc::samples))
            }
        };
        let quantiles = (!levels.is_empty())
            .then(|| {
                self.on_shard(shard, outcome, samples, |shard| shard.quantiles(outcome, levels))
            })
            .transpose()?;
        let ranges = inputs(model, outcome).1;
        let sensitivity = (self.extras.sensitivity)
            .then(|| {
                self.on_shard(shard, outcome, samples, |shard| shard.sensitivity(outcome, &ranges))
            })
            .transpose()?;
        if let Size::N(_) = self.setup.size {
            part = self.mean(shard, outcome, others)?;
        }
        Ok(OutcomePart { quantiles, sensitivity, ..part })
    }
}

impl Job for Integral {
    const KIND: &'static str = "estimate";
    type Part = Part;

    fn run(&self, shard: Shard) -> Result<Part> {
        let (model, outcomes) = self.compile()?;
        let other =
            |(text, role)| model.quantity(text).with_context(|| format!("cannot read the {role}"));
        let others =
            self.reduction.formulas().into_iter().map(other).collect::<Result<Vec<_>>>()?;
        let part = |outcome: &Expression| {
            let suspects: Vec<_> = std::iter::once(outcome).chain(&others).collect();
            let part = self.outcome(shard, &model, outcome, &others);
            part.map_err(|error| explained(error, &model, &suspects)).with_context(
                || match outcomes.len() {
                    1 if self.extras.are_none() => "cannot estimate the mean".into(),
                    _ => format!("cannot estimate `{}`", outcome.name()),
                },
            )
        };
        let parts = outcomes.iter().map(part).collect::<Result<Vec<_>>>()?;
        Ok(match &parts[..] {
            [OutcomePart { mean: Some(mean), .. }] if self.extras.are_none() => {
                Part::Mean(Box::new(mean.clone()))
            }
            _ => Part::Outcomes(parts),
        })
    }

    fn finish(&self, parts: Vec<Part>, context: Context) -> Result<Output> {
        let (model, outcomes) = self.compile()?;
        let listed = |part| match part {
            Part::Mean(mean) => vec![OutcomePart { mean: Some(*mean), ..OutcomePart::default() }],
            Part::Outcomes(all) => all,
        };
        let mut shards: Vec<_> = parts.into_iter().map(|part| listed(part).into_iter()).collect();
        let mut findings = Vec::new();
        for outcome in outcomes {
            let mut parts: Vec<_> = shards.iter_mut().filter_map(Iterator::next).collect();
            let mean = match self.reduction.is_qmc() {
                true => PartialQmc::merge(parts.iter_mut().filter_map(|it| it.qmc.take()))?,
                false => Partial::merge(parts.iter_mut().filter_map(|it| it.mean.take()))?,
            };
            let quantiles = match self.extras.quantiles.is_empty() {
                true => Vec::new(),
                false => {
                    PartialQuantiles::merge(parts.iter_mut().filter_map(|it| it.quantiles.take()))?
                }
            };
            let sensitivity = (self.extras.sensitivity)
                .then(|| {
                    PartialSensitivity::merge(parts.into_iter().filter_map(|it| it.sensitivity))
                })
                .transpose()?;
            let inputs = inputs(&model, &outcome);
            findings.push(Findings { outcome, inputs, mean, quantiles, sensitivity });
        }
        results::output(self, &findings, context)
    }
}
