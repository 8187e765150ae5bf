//! The ways to make an estimate vary less.

use crate::args::count_in;
use crate::commands::apps::setup;
use crate::expression;
use anyhow::{Result, bail, ensure};
use serde::{Deserialize, Serialize};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Variance reduction (one at a time)")]
pub(super) struct ReductionArgs {
    /// Use quasi-Monte Carlo: scrambled Sobol' points, or with `lattice` a shifted lattice rule
    #[arg(long, value_name = "sobol|lattice", num_args = 0..=1, default_missing_value = "sobol")]
    qmc: Option<String>,
    /// Randomise those points this many times [default: 16 to 32]
    #[arg(long, value_name = "R", requires = "qmc", value_parser = count_in(2..=1024))]
    replicates: Option<u64>,
    /// Pair each point u with 1 - u
    #[arg(long)]
    antithetic: bool,
    /// Subtract the best multiple of this expression, whose mean is known; it may be repeated
    #[arg(long, value_name = "EXPR", requires = "control_mean", allow_hyphen_values = true)]
    control: Vec<String>,
    /// The exact mean of a control; repeat it for each, in their order
    #[arg(long, value_name = "VALUE", requires = "control", allow_hyphen_values = true, value_parser = expression::number)]
    control_mean: Vec<f64>,
    /// Draw u1, or a model's first input, with its density multiplied by this expression in it
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    importance: Option<String>,
    /// Cut u1, or a model's first input, into K equally likely strata; with a list, the next too
    #[arg(long, value_name = "K,...", value_delimiter = ',', value_parser = count_in(1..=1 << 20))]
    stratify: Vec<u64>,
    /// Subtract this expression, on common random numbers
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    minus: Option<String>,
    /// Count points under the graph in a box from LO to HI (a loss, for comparison)
    #[arg(long, value_name = "LO..HI", allow_hyphen_values = true, value_parser = setup::span)]
    hit_or_miss: Option<(f64, f64)>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Reduction {
    None,
    Antithetic,
    Control(String, f64),
    Controls(Vec<(String, f64)>),
    Importance(String),
    Stratify(Vec<u32>),
    Minus(String),
    HitOrMiss(f64, f64),
    /// With any number of replicates that was asked for.
    Sobol(Option<u64>),
    Lattice(Option<u64>),
}

impl ReductionArgs {
    /// The EXPR of `sim estimate --qmc EXPR`, which reads as the flag's value.
    pub(super) fn take_expression(&mut self) -> Option<String> {
        let value =
            self.qmc.as_mut().filter(|value| !["sobol", "lattice"].contains(&&value[..]))?;
        Some(std::mem::replace(value, "sobol".into()))
    }

    pub(super) fn chosen(self) -> Result<Reduction> {
        let (controls, means) = (self.control.len(), self.control_mean.len());
        ensure!(
            controls == means,
            "each --control needs its own --control-mean: {controls} and {means} were given"
        );
        let mut controls: Vec<_> = self.control.into_iter().zip(self.control_mean).collect();
        let controls = match controls.len() {
            0 | 1 => controls.pop().map(|(control, mean)| Reduction::Control(control, mean)),
            _ => Some(Reduction::Controls(controls)),
        };
        let qmc = match self.qmc.as_deref() {
            None => None,
            Some("sobol") => Some(Reduction::Sobol(self.replicates)),
            Some("lattice") => Some(Reduction::Lattice(self.replicates)),
            Some(other) => bail!("--qmc takes `sobol` or `lattice`, not `{other}`"),
        };
        let strata: Vec<_> = self.stratify.iter().map(|&slices| slices as u32).collect();
        let all = [
            ("--qmc", qmc),
            ("--antithetic", self.antithetic.then_some(Reduction::Antithetic)),
            ("--control", controls),
            ("--importance", self.importance.map(Reduction::Importance)),
            ("--stratify", (!strata.is_empty()).then_some(Reduction::Stratify(strata))),
            ("--minus", self.minus.map(Reduction::Minus)),
            ("--hit-or-miss", self.hit_or_miss.map(|(low, high)| Reduction::HitOrMiss(low, high))),
        ];
        let mut given = all.into_iter().filter_map(|(flag, method)| Some((flag, method?)));
        match (given.next(), given.next()) {
            (Some((first, _)), Some((second, _))) => {
                bail!("{first} cannot be used with {second}: a run has one way to reduce variance")
            }
            (only, _) => Ok(only.map_or(Reduction::None, |(_, method)| method)),
        }
    }
}

impl Reduction {
    pub(super) fn is_qmc(&self) -> bool {
        matches!(self, Self::Sobol(_) | Self::Lattice(_))
    }

    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::None => "sample mean",
            Self::Antithetic => "antithetic variates",
            Self::Control(..) => "control variate",
            Self::Controls(_) => "control variates",
            Self::Importance(_) => "importance sampling",
            Self::Stratify(_) => "stratification",
            Self::Minus(_) => "common random numbers",
            Self::HitOrMiss(..) => "hit-or-miss",
            Self::Sobol(_) => "scrambled Sobol' points",
            Self::Lattice(_) => "shifted lattice rule",
        }
    }

    /// The formulas that it evaluates beside the outcome, each with what an error calls it.
    pub(super) fn formulas(&self) -> Vec<(&str, &'static str)> {
        match self {
            Self::Control(text, _) => vec![(text, "control")],
            Self::Controls(all) => all.iter().map(|(text, _)| (&text[..], "control")).collect(),
            Self::Importance(text) => vec![(text, "density")],
            Self::Minus(text) => vec![(text, "expression to subtract")],
            _ => Vec::new(),
        }
    }
}
