//! Formulas: their syntax and their arithmetic.

use sim_apps::quadrature::Integrand;
use sim_expr::{Error, Expression, Model, Variables, number};
use sim_rng::simd::Simd;
use sim_rng::{Generator, Mrg32k3a};

fn parsed(text: &str) -> Expression {
    text.parse::<Model>().unwrap().outcome().clone()
}

fn refusal(text: &str) -> Error {
    text.parse::<Model>().unwrap_err()
}

#[test]
fn operators_bind_as_in_mathematics() {
    let cases = [
        ("1 + 2*3 - 4/8", 6.5),
        ("u1 - u2 - 1", -2.0),
        ("12/u1/u2", 2.0),
        ("-u1^2", -4.0),
        ("2^-u1*3", 0.75),
        ("u1**u2^2", 512.0),
        ("u2^u1 == 9", 1.0),
        ("(-u1)^u2", -8.0),
        ("10^-3", 0.001),
        ("-7 % u2", 2.0),
        ("1 < u1 < u2 <= 3", 1.0),
        ("5 < u1 < 4", 0.0),
        ("(5 < u1) < 4", 1.0),
        ("u1 > 5 and u2 > 5 or not u1 == 3", 1.0),
        ("!(u1 < 3) || u2 != 3 && 1", 0.0),
        ("if(u > 1, max(1, u2, 2), sqrt(-1))", 3.0),
        ("u1\n-u2\n*2 + abs\n(1)", -3.0),
        ("1 - 3*u1 + (u2*2 - 1) + (2 + u1) + (u2 - 4)", 3.0),
        ("u1 < 0 and log(-u1) > 0", 0.0),
        ("1_000 * .5e1 − U2 × 2", 4994.0),
        ("(u1*u2 + u1) * (u1*u2) + u1*u1", 52.0),
        ("floor(pi) + ceil(e) + round(u1 + 0.5) + sign(-u2) + abs(-u1)", 9.0),
    ];
    for (text, value) in cases {
        assert_eq!(parsed(text).at(&[2.0, 3.0]), value, "{text}");
    }
}

#[test]
fn a_nan_is_not_lost_in_a_condition() {
    for text in
        ["sqrt(-u1) < 1", "max(log(-u1), 0)", "if(asin(u1), 1, 1)", "(-u1)^0.3", "qnorm(u1)"]
    {
        assert!(parsed(text).at(&[2.0]).is_nan(), "{text}");
    }
}

#[test]
fn errors_point_at_the_place() {
    let cases = [
        ("", 1, "ends"),
        ("exp(u1", 4, "never closed"),
        ("u1)", 3, "closes nothing"),
        ("2u1", 2, "operator"),
        ("u1 * * 2", 6, "value is missing"),
        ("π + u0", 5, "unknown name `u0`"),
        ("u1001", 1, "u1000"),
        ("1 + exq(u1)", 5, "unknown function"),
        ("pow(u1)", 1, "takes 2 arguments, not 1"),
        ("sin u1", 1, "brackets"),
        ("u1 = 1", 4, "=="),
        ("1.2.3", 1, "not a number"),
        ("0,5", 2, "point"),
        ("u1 $ 2", 4, "`$`"),
    ];
    for (text, column, cause) in cases {
        let error = refusal(text);
        assert!(
            error.position() == Some((1, column)) && error.problem().contains(cause),
            "{text}: {error}"
        );
    }
    assert!(refusal("u1 + v").to_string().ends_with("\n  u1 + v\n       ^"));
}

#[test]
fn depth_and_length_are_limited() {
    for opening in ["(", "-", "2^", "exp("] {
        assert!(
            refusal(
                &(opening.repeat(4000) + "u1" + &")".repeat(4000 * opening.matches('(').count()))
            )
            .problem()
            .contains("deep")
        );
    }
    assert!(refusal(&"u1+".repeat(34_000)).problem().contains("characters"));
    assert_eq!(parsed(&("u1+".repeat(6000) + "1")).at(&[1.0]), 6001.0);
}

#[test]
fn no_text_makes_the_parser_panic() {
    let pieces = ["u1", "(", ")", ",", "-", "^", "<", "1e", ".", "2", "max", "if", "é", " ", "not"];
    let mut rng = Mrg32k3a::default();
    let accepted = (0..20_000).filter(|length| {
        let text: String =
            (0..length % 9).map(|_| pieces[(rng.uniform() * 15.0) as usize]).collect();
        let parsed = Expression::parse(&text, Variables::Coordinates(0));
        parsed.map(|expression| expression.at(&[])).map_err(|error| error.to_string()).is_ok()
    });
    assert!(accepted.count() > 100);
}

#[test]
fn functions_of_one_condition_are_known_to_have_two_values() {
    assert_eq!(parsed("u1 < 0.5 and u2 < u1").two_values(), Some([0.0, 1.0]));
    assert_eq!(parsed("4*(u1^2 + u2^2 < 1)").two_values(), Some([0.0, 4.0]));
    assert_eq!(parsed("if(u1 < 0.5, -1, 3)/2").two_values(), Some([1.5, -0.5]));
    assert_eq!(parsed("3*(u1 < 0.5)*(u2 < 0.5)").two_values(), Some([0.0, 3.0]));
    for text in ["(u1 < 0.5) + (u2 < 0.5)", "u2*(u1 < 0.5)", "0*(u1 < 0.5)", "1/(u1 < 0.5)"] {
        assert_eq!(parsed(text).two_values(), None, "{text}");
    }
}

/// Numbers of every size and sign, and those at which functions change their ways.
fn arguments() -> Vec<f64> {
    let mut rng = Mrg32k3a::default();
    let mut values = vec![0.0, 1.0, -1.0, 5e-324, 1e-310, f64::MAX, f64::INFINITY, f64::NAN];
    values.extend([f64::NEG_INFINITY, 709.0, -745.0, std::f64::consts::PI, 1e22]);
    for scale in [1e-200, 1e-9, 0.1, 1.0, 4.0, 50.0, 700.0, 2e6, 1e200] {
        values.extend((0..1000).map(|_| scale * (2.0 * rng.uniform() - 1.0)));
    }
    values
}

fn assert_agrees(text: &str, points: &[f64], tolerance: f64, reference: impl Fn(&[f64]) -> f64) {
    let expression = parsed(text);
    let stride = expression.dimension();
    let results = Simd::available().map(|simd| {
        let mut values = vec![0.0; points.len() / stride];
        expression.evaluate_with(simd, points, stride, &mut values);
        values
    });
    let results: Vec<_> = results.collect();
    let same = |a: f64, b: f64| a == b || (a.is_nan() && b.is_nan());
    for (i, point) in points.chunks_exact(stride).enumerate() {
        let (found, expected) = (results[0][i], reference(point));
        let is_close = (found - expected).abs() <= tolerance * expected.abs() + 1e-323;
        assert!(
            same(found, expected) || (is_close && expected.is_finite()),
            "{text} at {point:?} is {found:e}, not {expected:e}"
        );
        assert!(results.iter().all(|values| same(values[i], found)), "{text} at {point:?}");
    }
}

#[test]
fn functions_agree_with_the_standard_library_and_across_instruction_sets() {
    type Reference = fn(f64) -> f64;
    let functions: [(&str, Reference); 15] = [
        ("exp", f64::exp),
        ("expm1", f64::exp_m1),
        ("log", f64::ln),
        ("log1p", f64::ln_1p),
        ("log2", f64::log2),
        ("log10", f64::log10),
        ("sin", f64::sin),
        ("cos", f64::cos),
        ("tan", f64::tan),
        ("asin", f64::asin),
        ("acos", f64::acos),
        ("atan", f64::atan),
        ("sinh", f64::sinh),
        ("cosh", f64::cosh),
        ("tanh", f64::tanh),
    ];
    let arguments = arguments();
    for (name, reference) in functions {
        assert_agrees(&format!("{name}(u1)"), &arguments, 1e-15, |x| reference(x[0]));
    }
    let exponents = [0.3, -2.5, 3.0, -4.0, 17.25, 1e-9, 1e9];
    let pairs: Vec<f64> =
        arguments.iter().flat_map(|&x| exponents.map(|y| [x, y])).flatten().collect();
    let pairs: Vec<f64> =
        pairs.chunks(2).filter(|p| p[0] != f64::NEG_INFINITY).flatten().copied().collect();
    assert_agrees("u1^u2", &pairs, 2e-13, |p| p[0].powf(p[1]));
    assert_agrees("u1^u2", &[0.0, 0.0, 0.5, 0.3, 0.9, 7.5], 4e-16, |p| p[0].powf(p[1]));
    assert_agrees("u1 + u3*u7", &arguments, 0.0, |p| p[0] + p[2] * p[6]);
}

#[test]
fn whole_results_are_exact() {
    for k in -300..=300 {
        assert_eq!(number(&format!("log10(1e{k})")), Ok(f64::from(k)));
    }
    assert_eq!(["gamma(1)", "gamma(4)", "gamma(11)"].map(number), [1.0, 6.0, 3_628_800.0].map(Ok));
    assert!(parsed("gamma(-u1)").at(&[1.0]).is_nan());
}

#[test]
fn special_functions_agree_with_scipy() {
    let cases = [
        ("erf(0.7)", 0.6778011938374184),
        ("gamma(4.5)", 11.63172839656745),
        ("gamma(170.5)", 5.56209241456e305),
        ("pnorm(-5)", 2.866515718791933e-7),
        ("qnorm(0.975)", 1.959963984540054),
        ("qnorm(1e-12)", -7.034483825301131),
    ];
    for (text, value) in cases {
        assert!((number(text).unwrap() / value - 1.0).abs() < 1e-12, "{text}");
    }
}
