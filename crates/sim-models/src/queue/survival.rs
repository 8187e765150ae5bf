//! Means of functions of a time, by quadrature: `E g(X) = g(least) + ∫ g'(x) P(X > x) dx`.

use sim_dist::Distribution;

/// The upper half of the eight-point Gauss-Legendre rule, on -1 to 1.
const GAUSS: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_3),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_5),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_3),
];

/// A discrete distribution on more integers than this is integrated as if it were smooth.
const MOST_STEPS: f64 = 4096.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub x: f64,
    pub weight: f64,
    /// The chance of a larger value.
    pub beyond: f64,
}

/// A survival function at the nodes of a quadrature, in increasing order.
#[derive(Clone, Debug)]
pub(super) struct Survival {
    /// Next to no value lies below this.
    pub least: f64,
    pub nodes: Vec<Node>,
    /// Whether the integrals are good to about eight digits.
    pub is_precise: bool,
}

impl Survival {
    pub fn of_constant(value: f64) -> Self {
        Self { least: value, nodes: Vec::new(), is_precise: true }
    }

    pub fn of(distribution: &Distribution) -> Self {
        let logistic = |z: i32| 1.0 / (1.0 + sim_dist::elementary::exp(-f64::from(z) / 2.0));
        let mut cuts: Vec<f64> = (-68..=68).map(|z| distribution.quantile(logistic(z))).collect();
        let (least, far) = (cuts[0], cuts[cuts.len() - 1]);
        let has_steps = distribution.is_discrete() && far - least <= MOST_STEPS;
        if has_steps {
            cuts = (0..=(far - least) as u32).map(|step| least + f64::from(step)).collect();
        }
        // A heavy tail has a part of its moments beyond the last quantile.
        cuts.push(distribution.support().1.min(far * 1e100).min(1e300));

        let (mut nodes, mut from) = (Vec::new(), least);
        for cut in cuts {
            while from < cut && nodes.last().is_none_or(|node: &Node| node.beyond > 0.0) {
                // A piece spans at most a factor of two, except next to 0.
                let to = if from > 0.0 { cut.min((2.0 * from).max(far * 1e-30)) } else { cut };
                let (centre, half) = (from.midpoint(to), (to - from) / 2.0);
                let lower = GAUSS.iter().rev().map(|&(offset, weight)| (-offset, weight));
                nodes.extend(lower.chain(GAUSS).map(|(offset, weight)| {
                    let x = centre + half * offset;
                    let at = if distribution.is_discrete() { x.floor() + 1.0 } else { x };
                    Node { x, weight: half * weight, beyond: distribution.tails(at).upper.get() }
                }));
                from = to;
            }
        }
        Self { least, nodes, is_precise: has_steps || !distribution.is_discrete() }
    }

    /// The integral of `slope` against the survival function.
    pub fn integral(&self, slope: impl Fn(f64) -> f64) -> f64 {
        self.nodes.iter().map(|node| node.weight * node.beyond * slope(node.x)).sum()
    }
}
