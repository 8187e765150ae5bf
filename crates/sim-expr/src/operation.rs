//! The operators and functions.
//!
//! A condition is 1 or 0, and any number but 0 counts as true. A NaN is passed on, even by a
//! comparison, so that it ends as an error and not as a quiet miss. Only the branch that `if`,
//! `and` or `or` leaves aside may be NaN.

use sim_dist::elementary as math;
use sim_rng::simd::Simd;
use statrs::function::erf::erfc_inv;
use std::f64::consts::SQRT_2;

/// The most terms of a sum, or of a nest of sums, in one sample.
const MAX_TERMS: f64 = 1e7;

/// Declares each operation by what it does to one value of each operand.
macro_rules! operations {
    ($($name:ident($($operand:ident),+) => $value:expr,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Operation {
            $($name,)*
        }

        impl Operation {
            pub(crate) fn arity(self) -> usize {
                match self {
                    $(Self::$name => [$(stringify!($operand)),+].len(),)*
                }
            }

            fn map(self, simd: Simd, operands: [&[f64]; 3], out: &mut [f64]) {
                match self {
                    $(Self::$name => {
                        map(simd, operands, out, #[inline(always)] |[$($operand),+, ..]| $value)
                    })*
                }
            }
        }
    };
}

operations! {
    Negate(x) => -x,
    Add(x, y) => x + y,
    Subtract(x, y) => x - y,
    Multiply(x, y) => x * y,
    Divide(x, y) => x / y,
    Modulo(x, y) => x - y * (x / y).floor(),
    Power(x, y) => math::pow(x, y),
    Less(x, y) => unless_nan(x, y, truth(x < y)),
    AtMost(x, y) => unless_nan(x, y, truth(x <= y)),
    Greater(x, y) => unless_nan(x, y, truth(x > y)),
    AtLeast(x, y) => unless_nan(x, y, truth(x >= y)),
    Equal(x, y) => unless_nan(x, y, truth(x == y)),
    Unequal(x, y) => unless_nan(x, y, truth(x != y)),
    Not(x) => choose(x, 0.0, 1.0),
    And(x, y) => choose(x, choose(y, 1.0, 0.0), 0.0),
    Or(x, y) => choose(x, 1.0, choose(y, 1.0, 0.0)),
    If(condition, x, y) => choose(condition, x, y),
    Min(x, y) => unless_nan(x, y, if x < y { x } else { y }),
    Max(x, y) => unless_nan(x, y, if x > y { x } else { y }),
    Abs(x) => x.abs(),
    Sign(x) => choose(x, 1.0_f64.copysign(x), 0.0),
    Floor(x) => x.floor(),
    Ceil(x) => x.ceil(),
    Round(x) => x.round_ties_even(),
    Sqrt(x) => x.sqrt(),
    Exp(x) => math::exp(x),
    Expm1(x) => math::exp_m1(x),
    Log(x) => math::ln(x),
    Log1p(x) => math::ln_1p(x),
    Log2(x) => math::log2(x),
    Log10(x) => math::log10(x),
    Sin(x) => math::sin_cos(x).0,
    Cos(x) => math::sin_cos(x).1,
    Tan(x) => math::tan(x),
    Asin(x) => math::atan(x / ((1.0 - x) * (1.0 + x)).sqrt()),
    Acos(x) => 2.0 * math::atan(((1.0 - x) / (1.0 + x)).sqrt()),
    Atan(x) => math::atan(x),
    Sinh(x) => math::sinh(x),
    Cosh(x) => (math::exp(x) + math::exp(-x)) / 2.0,
    Tanh(x) => math::tanh(x),
    Erf(x) => libm::erf(x),
    Gamma(x) => libm::tgamma(x),
    NormalCdf(x) => libm::erfc(-x / SQRT_2) / 2.0,
    NormalQuantile(p) => {
        if (0.0..=1.0).contains(&p) { -SQRT_2 * erfc_inv(2.0 * p) } else { f64::NAN }
    },
    // The number of terms of a sum that is itself taken `repeats` times.
    Terms(count, repeats) => {
        let is_allowed = (count >= 0.0) & (count == count.floor()) & (count * repeats <= MAX_TERMS);
        if is_allowed { count } else { f64::NAN }
    },
}

pub(crate) const FUNCTIONS: &[(&str, Operation)] = &[
    ("abs", Operation::Abs),
    ("acos", Operation::Acos),
    ("asin", Operation::Asin),
    ("atan", Operation::Atan),
    ("ceil", Operation::Ceil),
    ("cos", Operation::Cos),
    ("cosh", Operation::Cosh),
    ("erf", Operation::Erf),
    ("exp", Operation::Exp),
    ("expm1", Operation::Expm1),
    ("floor", Operation::Floor),
    ("gamma", Operation::Gamma),
    ("if", Operation::If),
    ("ln", Operation::Log),
    ("log", Operation::Log),
    ("log10", Operation::Log10),
    ("log1p", Operation::Log1p),
    ("log2", Operation::Log2),
    ("max", Operation::Max),
    ("min", Operation::Min),
    ("mod", Operation::Modulo),
    ("pnorm", Operation::NormalCdf),
    ("pow", Operation::Power),
    ("qnorm", Operation::NormalQuantile),
    ("round", Operation::Round),
    ("sign", Operation::Sign),
    ("sin", Operation::Sin),
    ("sinh", Operation::Sinh),
    ("sqrt", Operation::Sqrt),
    ("tan", Operation::Tan),
    ("tanh", Operation::Tanh),
];

impl Operation {
    /// Whether the result is 0 or 1 whatever the operands.
    pub(crate) fn is_condition(self) -> bool {
        use Operation::*;
        matches!(self, Less | AtMost | Greater | AtLeast | Equal | Unequal | Not | And | Or)
    }

    /// Whether the result may jump where the operands do not.
    pub(crate) fn jumps(self) -> bool {
        use Operation::*;
        self.is_condition() || matches!(self, If | Modulo | Sign | Floor | Ceil | Round)
    }

    /// Says how these finite operands gave `value`, which is not finite.
    pub(crate) fn failure(self, [x, y, _]: [f64; 3], value: f64) -> String {
        let symbol = match self {
            Self::Terms if x < 0.0 || x.fract() != 0.0 => {
                return format!("a sum needs a whole number of terms, from 0 up, not {x}");
            }
            Self::Terms => {
                let nest = if y > 1.0 { ", with those of the sums around it" } else { "" };
                return format!("a sum has at most {MAX_TERMS:e} terms{nest}, not {:.3e}", x * y);
            }
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Modulo => "%",
            Self::Power => "^",
            _ => {
                let name = FUNCTIONS.iter().rfind(|entry| entry.1 == self).map_or("", |f| f.0);
                return format!("{name}({x:?}) is {value}");
            }
        };
        format!("{x:?} {symbol} {y:?} is {value}")
    }

    /// Fills `out` from operands of its length.
    pub(crate) fn run(self, simd: Simd, operands: [&[f64]; 3], out: &mut [f64]) {
        self.map(simd, operands, out);
        let for_large_angles = match self {
            Self::Sin => f64::sin,
            Self::Cos => f64::cos,
            Self::Tan => f64::tan,
            _ => return,
        };
        let is_large = |x: &f64| x.abs() > math::LARGEST_ANGLE;
        let has_large = simd.run(
            #[inline(always)]
            || operands[0].iter().fold(false, |any, x| any | is_large(x)),
        );
        if has_large {
            for (slot, &x) in out.iter_mut().zip(operands[0]).filter(|(_, x)| is_large(x)) {
                *slot = for_large_angles(x);
            }
        }
    }

    pub(crate) fn at(self, operands: [f64; 3]) -> f64 {
        let mut value = [0.0];
        self.run(Simd::PORTABLE, operands.each_ref().map(std::slice::from_ref), &mut value);
        value[0]
    }
}

#[inline(always)]
fn map(simd: Simd, [a, b, c]: [&[f64]; 3], out: &mut [f64], value: impl Fn([f64; 3]) -> f64) {
    simd.run(
        #[inline(always)]
        move || {
            for (((slot, &a), &b), &c) in out.iter_mut().zip(a).zip(b).zip(c) {
                *slot = value([a, b, c]);
            }
        },
    );
}

#[inline(always)]
fn truth(holds: bool) -> f64 {
    if holds { 1.0 } else { 0.0 }
}

#[inline(always)]
fn unless_nan(x: f64, y: f64, value: f64) -> f64 {
    if x.is_nan() | y.is_nan() { f64::NAN } else { value }
}

#[inline(always)]
fn choose(condition: f64, when_true: f64, when_false: f64) -> f64 {
    unless_nan(condition, condition, if condition != 0.0 { when_true } else { when_false })
}
