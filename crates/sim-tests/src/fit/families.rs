//! Distributions by name.
//!
//! Those with closed forms come from statrs. Those that rest on the incomplete gamma and beta
//! functions use [`laws`], whose versions stay accurate for large parameters.

use super::Distribution;
use crate::laws::{self, Tails};
use sim_rng::spec::{Spec, SpecError};
use statrs::distribution::{self as statrs_law, ContinuousCDF};
use statrs::statistics::Distribution as Moments;
use std::f64::consts::PI;
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::sync::Arc;

type Built = Result<Distribution, SpecError>;

/// A family of distributions that has a name.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Family {
    /// The name that selects it.
    pub name: &'static str,
    /// The keys of its parameters.
    pub parameters: &'static [&'static str],
    build: fn(Parameters) -> Built,
}

/// Every family that a [`Distribution`] can be parsed from.
pub fn families() -> impl Iterator<Item = &'static Family> {
    FAMILIES.iter()
}

const fn family(
    name: &'static str,
    parameters: &'static [&'static str],
    build: fn(Parameters) -> Built,
) -> Family {
    Family { name, parameters, build }
}

const FAMILIES: &[Family] = &[
    family("uniform", &["min", "max"], |p| {
        p.closed(statrs_law::Uniform::new(p.real("min", Some(0.0))?, p.real("max", Some(1.0))?))
    }),
    family("normal", &["mean", "sd"], |p| {
        p.closed(statrs_law::Normal::new(p.real("mean", Some(0.0))?, p.scale("sd")?))
    }),
    family("exponential", &["rate", "mean"], |p| p.closed(statrs_law::Exp::new(p.rate("mean")?))),
    family("lognormal", &["meanlog", "sdlog"], |p| {
        p.closed(statrs_law::LogNormal::new(p.real("meanlog", Some(0.0))?, p.scale("sdlog")?))
    }),
    family("weibull", &["shape", "scale"], |p| {
        let (shape, scale) = (p.shape("shape")?, p.scale("scale")?);
        // statrs raises the scale alone to the power, which overflows for a large shape.
        let split = move |x: f64| {
            let hazard = (x / scale).powf(shape);
            (-(-hazard).exp_m1(), (-hazard).exp())
        };
        let inverse = move |u: f64| scale * (-(-u).ln_1p()).powf(shape.recip());
        let law = p.closed(statrs_law::Weibull::new(shape, scale))?;
        Ok(Distribution { split: Arc::new(split), inverse: Some(Arc::new(inverse)), ..law })
    }),
    family("pareto", &["shape", "scale"], |p| {
        p.closed(statrs_law::Pareto::new(p.scale("scale")?, p.shape("shape")?))
    }),
    family("cauchy", &["location", "scale"], |p| {
        let (location, scale) = (p.real("location", Some(0.0))?, p.scale("scale")?);
        // Measured from the nearer end, since statrs's tan(pi (u - 1/2)) loses the far tails.
        let inverse = move |u: f64| match u {
            ..0.25 => location - scale / (PI * u).tan(),
            ..0.75 => location + scale * (PI * (u - 0.5)).tan(),
            _ => location + scale / (PI * (1.0 - u)).tan(),
        };
        let law = p.closed(statrs_law::Cauchy::new(location, scale))?;
        Ok(Distribution { inverse: Some(Arc::new(inverse)), ..law })
    }),
    family("laplace", &["location", "scale"], |p| {
        p.closed(statrs_law::Laplace::new(p.real("location", Some(0.0))?, p.scale("scale")?))
    }),
    family("gumbel", &["location", "scale"], |p| {
        p.closed(statrs_law::Gumbel::new(p.real("location", Some(0.0))?, p.scale("scale")?))
    }),
    family("triangular", &["min", "max", "mode"], |p| {
        let (min, max) = (p.real("min", Some(0.0))?, p.real("max", Some(1.0))?);
        p.closed(statrs_law::Triangular::new(min, max, p.real("mode", Some(min.midpoint(max)))?))
    }),
    family("gamma", &["shape", "rate", "scale"], |p| {
        Ok(gamma(p.shape("shape")?, p.rate("scale")?))
    }),
    family("erlang", &["shape", "rate", "scale"], |p| {
        Ok(gamma(p.integer("shape", 1)?, p.rate("scale")?))
    }),
    family("chi-square", &["df"], |p| Ok(gamma(p.shape("df")? / 2.0, 0.5))),
    family("beta", &["a", "b"], |p| {
        let (a, b) = (p.shape("a")?, p.shape("b")?);
        let law = of_tails((0.0, 1.0), move |x| laws::beta(a, b, x));
        Ok(with_moments(law, a / (a + b), a * b / ((a + b).powi(2) * (a + b + 1.0))))
    }),
    family("t", &["df"], |p| Ok(student(p.shape("df")?))),
    family("f", &["df1", "df2"], |p| Ok(fisher(p.shape("df1")?, p.shape("df2")?))),
    family("bernoulli", &["p"], |p| Ok(binomial(1.0, p.chance(0.0)?))),
    family("binomial", &["n", "p"], |p| Ok(binomial(p.integer("n", 1)?, p.chance(0.0)?))),
    family("poisson", &["mean", "lambda"], |p| {
        let mean = p.shape(p.one_of("mean", "lambda")?)?;
        let law = of_tails((0.0, f64::INFINITY), move |k| laws::gamma(k + 1.0, mean).mirrored());
        Ok(on_integers(law, mean, mean))
    }),
    family("geometric", &["p", "min"], |p| {
        let min = p.0.integer_in("min", 0..=1u8)?.unwrap_or(1);
        Ok(failures(1.0, p.chance(1e-12)?, min.into()))
    }),
    family("negative-binomial", &["r", "p"], |p| {
        Ok(failures(p.shape("r")?, p.chance(1e-12)?, 0.0))
    }),
    family("discrete-uniform", &["min", "max"], |p| {
        let min = p.integer("min", -LARGEST_COUNT)?;
        let max = p.integer("max", min as i64)?;
        let count = max - min + 1.0;
        let law =
            Distribution::new((min, max), move |k| ((k - min + 1.0) / count, (max - k) / count));
        Ok(on_integers(law, min.midpoint(max), (count * count - 1.0) / 12.0))
    }),
];

impl FromStr for Distribution {
    type Err = SpecError;

    fn from_str(text: &str) -> Built {
        let spec: Spec = text.parse()?;
        let family = families().find(|family| family.name == spec.name()).ok_or_else(|| {
            SpecError::unknown_name("distribution", spec.name(), families().map(|f| f.name))
        })?;
        spec.allow_only(family.parameters)?;
        Ok(Self { name: spec.to_string(), ..(family.build)(Parameters(&spec))? })
    }
}

const LARGEST_COUNT: i64 = 1_000_000_000_000;

#[derive(Clone, Copy)]
struct Parameters<'a>(&'a Spec);

impl Parameters<'_> {
    fn within(
        self,
        key: &str,
        range: RangeInclusive<f64>,
        or: Option<f64>,
    ) -> Result<f64, SpecError> {
        let value = self.0.real_in(key, f64::NEG_INFINITY..=f64::INFINITY)?;
        let value = value.or(or).ok_or_else(|| self.0.missing(key))?;
        let (least, most) = (range.start(), range.end());
        let outside =
            || self.0.invalid(key, format!("{value:?} is not between {least:?} and {most:?}"));
        range.contains(&value).then_some(value).ok_or_else(outside)
    }

    fn real(self, key: &str, or: Option<f64>) -> Result<f64, SpecError> {
        self.within(key, -1e100..=1e100, or)
    }

    fn scale(self, key: &str) -> Result<f64, SpecError> {
        self.within(key, 1e-100..=1e100, Some(1.0))
    }

    fn shape(self, key: &str) -> Result<f64, SpecError> {
        self.within(key, 1e-6..=LARGEST_COUNT as f64, None)
    }

    fn chance(self, least: f64) -> Result<f64, SpecError> {
        self.within("p", least..=1.0, None)
    }

    fn integer(self, key: &str, least: i64) -> Result<f64, SpecError> {
        let value = self.0.integer_in(key, least..=LARGEST_COUNT)?;
        Ok(value.ok_or_else(|| self.0.missing(key))? as f64)
    }

    /// Whichever of two keys for the same thing was given, or else the first.
    fn one_of<'k>(self, first: &'k str, second: &'k str) -> Result<&'k str, SpecError> {
        match (self.0.text(first), self.0.text(second)) {
            (Some(_), Some(_)) => Err(self.0.invalid(second, format!("`{first}` already sets it"))),
            (None, Some(_)) => Ok(second),
            (_, None) => Ok(first),
        }
    }

    /// The rate, which may be given by its reciprocal.
    fn rate(self, reciprocal: &str) -> Result<f64, SpecError> {
        let key = self.one_of("rate", reciprocal)?;
        self.scale(key).map(|value| if key == reciprocal { value.recip() } else { value })
    }

    /// Only the order of `min`, `mode` and `max` is left for statrs to refuse.
    fn closed<D, E>(self, law: Result<D, E>) -> Built
    where
        D: ContinuousCDF<f64, f64> + Moments<f64> + Copy + Send + Sync + 'static,
    {
        let reason = "it must be above `min`, with any `mode` between them";
        law.map(closed_form).map_err(|_| self.0.invalid("max", reason))
    }
}

pub(super) fn closed_form<D>(law: D) -> Distribution
where
    D: ContinuousCDF<f64, f64> + Moments<f64> + Copy + Send + Sync + 'static,
{
    Distribution {
        inverse: Some(Arc::new(move |u| law.inverse_cdf(u))),
        mean: law.mean().filter(|mean| mean.is_finite()),
        variance: law.variance().filter(|variance| variance.is_finite()),
        ..Distribution::continuous("", law)
    }
}

fn of_tails(
    support: (f64, f64),
    tails: impl Fn(f64) -> Tails + Send + Sync + 'static,
) -> Distribution {
    Distribution::new(support, move |x| {
        let Tails { lower, upper } = tails(x);
        (lower.get(), upper.get())
    })
}

fn with_moments(law: Distribution, mean: f64, variance: f64) -> Distribution {
    Distribution { mean: Some(mean), variance: Some(variance), ..law }
}

fn on_integers(law: Distribution, mean: f64, variance: f64) -> Distribution {
    Distribution { discrete: true, ..with_moments(law, mean, variance) }
}

fn gamma(shape: f64, rate: f64) -> Distribution {
    let law = of_tails((0.0, f64::INFINITY), move |x| laws::gamma(shape, x * rate));
    with_moments(law, shape / rate, shape / rate / rate)
}

/// The beta law at `odds / (1 + odds)`, from whichever end keeps the digits.
fn beta_at_odds(a: f64, b: f64, odds: f64) -> Tails {
    if odds <= 1.0 {
        laws::beta(a, b, odds / (1.0 + odds))
    } else {
        laws::beta(b, a, 1.0 / (1.0 + odds)).mirrored()
    }
}

fn student(df: f64) -> Distribution {
    let law = Distribution::new((f64::NEG_INFINITY, f64::INFINITY), move |x| {
        let tail = beta_at_odds(0.5, df / 2.0, x * x / df).upper.get() / 2.0;
        if x < 0.0 { (tail, 1.0 - tail) } else { (1.0 - tail, tail) }
    });
    Distribution {
        mean: (df > 1.0).then_some(0.0),
        variance: (df > 2.0).then(|| df / (df - 2.0)),
        ..law
    }
}

fn fisher(m: f64, n: f64) -> Distribution {
    let mean = n / (n - 2.0);
    Distribution {
        mean: (n > 2.0).then_some(mean),
        variance: (n > 4.0).then(|| 2.0 * mean * mean * (m + n - 2.0) / (m * (n - 4.0))),
        ..of_tails((0.0, f64::INFINITY), move |x| beta_at_odds(m / 2.0, n / 2.0, m * x / n))
    }
}

fn binomial(n: f64, p: f64) -> Distribution {
    let support = (if p == 1.0 { n } else { 0.0 }, if p == 0.0 { 0.0 } else { n });
    let law = of_tails(support, move |k| laws::beta(k + 1.0, n - k, p).mirrored());
    on_integers(law, n * p, n * p * (1.0 - p))
}

/// `shift` plus the failures before the `r`th success.
fn failures(r: f64, p: f64, shift: f64) -> Distribution {
    let support = (shift, if p == 1.0 { shift } else { f64::INFINITY });
    // No mass lies past 1e30, where the fraction would overflow.
    let law = of_tails(support, move |k| laws::beta(r, k.min(1e30) - shift + 1.0, p));
    on_integers(law, shift + r * (1.0 - p) / p, r * (1.0 - p) / (p * p))
}
