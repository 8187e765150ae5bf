//! Draws by inversion, with parameters that are fixed or differ from sample to sample.

use crate::block::combine;
use sim_dist::elementary as math;
use sim_dist::{Distribution, Family, Sampler, Signature};
use sim_rng::simd::Simd;

/// What stands for a uniform of 0, and the largest uniform.
const ENDS: (f64, f64) = (f64::EPSILON / 4.0, 1.0_f64.next_down());
/// The keys that truncate any distribution.
const BOUNDS: [&str; 2] = ["lower", "upper"];

/// A quantile function. Its operands are a uniform, and then any parameters that vary.
#[derive(Debug)]
pub(crate) enum Quantile {
    Fixed(Sampler),
    /// A parameter outside its range gives NaN.
    Varying(Parameters, Option<Standardised>),
}

/// How a list of values makes a distribution.
#[derive(Debug)]
pub(crate) struct Parameters {
    family: &'static Family,
    signature: Signature,
    /// The key of each value that is no bound, and its place in the list.
    keys: Vec<(&'static str, usize)>,
    bounds: [Option<usize>; 2],
}

/// A distribution of which only the location and the scale vary, so that one table serves.
#[derive(Debug)]
pub(crate) struct Standardised {
    sampler: Sampler,
    /// Each with its place among the parameters.
    moves: Vec<(Move, usize)>,
    is_logarithm: bool,
}

/// In the order in which they are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Move {
    Scale,
    Rate,
    Location,
}

impl Parameters {
    /// For values with these keys, or with `None` in the family's order.
    pub(crate) fn new(family: &'static Family, keys: &[Option<&str>]) -> sim_dist::Result<Self> {
        let bounds = BOUNDS.map(|bound| keys.iter().position(|&key| key == Some(bound)));
        let places = (0..keys.len()).filter(|&place| !bounds.contains(&Some(place)));
        let (own, places): (Vec<_>, Vec<_>) = places.map(|place| (keys[place], place)).unzip();
        let signature = family.signature(&own)?;
        let known = family.parameters;
        let key = |i: usize| *known.iter().find(|&&key| own[i] == Some(key)).unwrap_or(&known[i]);
        let keys = places.into_iter().enumerate().map(|(i, place)| (key(i), place)).collect();
        Ok(Self { family, signature, keys, bounds })
    }

    pub(crate) fn with(&self, value: &dyn Fn(usize) -> f64) -> sim_dist::Result<Distribution> {
        let mut own = [0.0; 3];
        own.iter_mut().zip(&self.keys).for_each(|(own, &(_, place))| *own = value(place));
        let whole = self.signature.with(&own[..self.keys.len()])?;
        match self.bounds.map(|place| place.map(value)) {
            [None, None] => Ok(whole),
            [low, high] => {
                whole.truncated(low.unwrap_or(f64::NEG_INFINITY), high.unwrap_or(f64::INFINITY))
            }
        }
    }

    /// The quantile function, where those `values` that are known are the same in every sample.
    pub(crate) fn varying(self, values: &[Option<f64>]) -> Quantile {
        let standardised = self.standardised(values);
        Quantile::Varying(self, standardised)
    }

    fn standardised(&self, values: &[Option<f64>]) -> Option<Standardised> {
        let (mut values, mut moves) = (values.to_vec(), Vec::new());
        for &(key, place) in &self.keys {
            let (kind, neutral) = match (self.family.name, key) {
                ("normal", "mean") | (_, "location" | "meanlog") => (Move::Location, 0.0),
                ("exponential", "mean") | (_, "sd" | "sdlog" | "scale") => (Move::Scale, 1.0),
                (_, "rate") => (Move::Rate, 1.0),
                _ => continue,
            };
            moves.push((kind, place));
            values[place] = Some(neutral);
        }
        moves.sort_unstable();
        let values: Vec<f64> = values.into_iter().collect::<Option<_>>()?;
        let is_logarithm = self.family.name == "lognormal";
        let standard = match is_logarithm {
            _ if self.bounds != [None; 2] => return None,
            true => Distribution::normal(0.0, 1.0),
            false => self.with(&|place| values[place]),
        };
        Some(Standardised { sampler: Sampler::fast(&standard.ok()?), moves, is_logarithm })
    }
}

impl Quantile {
    pub(crate) fn run(&self, simd: Simd, operands: &[&[f64]], out: &mut [f64]) {
        let (uniforms, values) = (operands[0], &operands[1..]);
        combine(simd, out, uniforms, |_, u| u.clamp(ENDS.0, ENDS.1));
        match self {
            Self::Fixed(sampler) => sampler.transform(out),
            Self::Varying(_, Some(standardised)) => standardised.transform(simd, values, out),
            Self::Varying(parameters, None) => {
                for (i, slot) in out.iter_mut().enumerate() {
                    *slot = match parameters.with(&|place| values[place][i]) {
                        Ok(distribution) => count_up(parameters, &distribution, *slot)
                            .unwrap_or_else(|| distribution.quantile(*slot)),
                        Err(_) => f64::NAN,
                    };
                }
            }
        }
    }

    /// What is wrong with these parameters.
    pub(crate) fn refusal(&self, values: &[f64]) -> Option<String> {
        let Self::Varying(parameters, _) = self else { return None };
        parameters.with(&|place| values[place]).err().map(|error| error.to_string())
    }
}

impl Standardised {
    /// The ranges are those of [`Distribution`]'s constructors.
    fn transform(&self, simd: Simd, values: &[&[f64]], out: &mut [f64]) {
        #[inline(always)]
        fn within(least: f64, value: f64) -> f64 {
            if (least <= value) & (value <= 1e100) { value } else { f64::NAN }
        }
        self.sampler.transform(out);
        for &(kind, place) in &self.moves {
            match kind {
                Move::Scale => combine(simd, out, values[place], |x, by| x * within(1e-100, by)),
                Move::Rate => combine(simd, out, values[place], |x, by| x / within(1e-100, by)),
                Move::Location => combine(simd, out, values[place], |x, by| x + within(-1e100, by)),
            }
        }
        if self.is_logarithm {
            combine(
                simd,
                out,
                values[0],
                #[inline(always)]
                |x, _| math::exp(x),
            );
        }
    }
}

/// The quantile of a small Poisson or binomial count, by adding up its probabilities.
fn count_up(parameters: &Parameters, distribution: &Distribution, u: f64) -> Option<f64> {
    // The sum's rounding would show in the far tail.
    let small_mean = || distribution.mean().filter(|&mean| mean <= 200.0 && u < 1.0 - 1e-9);
    // P(k) is P(k - 1) (a + b / k).
    let (ln_first, a, b) = match parameters.family.name {
        "poisson" => small_mean().map(|mean| (-mean, 0.0, mean))?,
        "binomial" | "bernoulli" => {
            let n = distribution.support().1;
            let p = Some(small_mean()? / n).filter(|&p| p < 1.0 - 1e-6)?;
            (n * math::ln_1p(-p), -p / (1.0 - p), (n + 1.0) * p / (1.0 - p))
        }
        _ => return None,
    };
    let mut mass = Some(math::exp(ln_first)).filter(|mass| mass.is_normal())?;
    let mut sum = mass;
    for k in (0..1000).map(f64::from) {
        if sum >= u {
            return Some(k);
        }
        mass *= a + b / (k + 1.0);
        sum += mass;
    }
    None
}
