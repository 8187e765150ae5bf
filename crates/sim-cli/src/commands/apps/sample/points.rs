//! The point sets that `sim sample` prints.

use anyhow::{Result, ensure};
use sim_apps::qmc::{Halton, LatinHypercube, MAX_DIMENSION, PointSet, Sobol};
use sim_rng::Generator;
use sim_rng::spec::{Spec, SpecError};

/// Each name with its parameters.
pub(super) const FAMILIES: [(&str, &[&str]); 3] = [
    ("sobol", &["dim", "scramble"]),
    ("halton", &["dim", "scramble"]),
    ("latin-hypercube", &["dim"]),
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Sobol,
    Halton,
    LatinHypercube,
}

/// A point set as it was named.
#[derive(Clone, Debug)]
pub(super) struct Points {
    kind: Kind,
    pub dimension: usize,
    pub is_random: bool,
    pub name: String,
}

impl Points {
    /// The point set that `spec` names, if it names one.
    pub fn named(spec: &Spec) -> Result<Option<Self>, SpecError> {
        let kind = match spec.name() {
            "sobol" => Kind::Sobol,
            "halton" => Kind::Halton,
            "latin-hypercube" | "latin" | "lhs" => Kind::LatinHypercube,
            _ => return Ok(None),
        };
        spec.allow_only(FAMILIES[kind as usize].1)?;
        let answers = [
            ("yes", true),
            ("no", false),
            ("true", true),
            ("false", false),
            ("1", true),
            ("0", false),
        ];
        Ok(Some(Self {
            kind,
            dimension: spec.integer_in("dim", 1..=MAX_DIMENSION)?.unwrap_or(1),
            is_random: spec.choice("scramble", &answers)?.unwrap_or(kind == Kind::LatinHypercube),
            name: spec.to_string(),
        }))
    }

    /// The set, which has at least `count` points.
    pub fn build(&self, count: u64, rng: &mut dyn Generator) -> Result<Box<dyn PointSet>> {
        let set: Box<dyn PointSet> = match (self.kind, self.is_random) {
            (Kind::Sobol, false) => Box::new(Sobol::new(self.dimension)?),
            (Kind::Sobol, true) => Box::new(Sobol::new(self.dimension)?.scrambled(rng)),
            (Kind::Halton, false) => Box::new(Halton::new(self.dimension)?),
            (Kind::Halton, true) => Box::new(Halton::new(self.dimension)?.scrambled(rng)),
            (Kind::LatinHypercube, _) => Box::new(LatinHypercube::new(self.dimension, count, rng)?),
        };
        ensure!(count <= set.size(), "`{}` has {} points, not {count}", self.name, set.size());
        Ok(set)
    }

    /// What to know about `count` of the points. `is_seeded` says that the user gave a seed.
    pub fn notes(&self, count: u64, is_seeded: bool) -> Vec<String> {
        let unbalanced = (self.kind == Kind::Sobol && !count.is_power_of_two()).then(|| {
            format!(
                "Sobol' points lie most evenly in powers of two, such as -n {}.",
                count.next_power_of_two()
            )
        });
        let unseeded = (is_seeded && !self.is_random).then(|| {
            "These points do not depend on the seed; `scramble=yes` makes them random.".into()
        });
        unbalanced.into_iter().chain(unseeded).collect()
    }
}
