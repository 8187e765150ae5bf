//! Models: their layout, names, settings and errors.

use sim_apps::quadrature::{Integrand, Method};
use sim_apps::{Error, Estimator};
use sim_expr::Model;
use sim_rng::{Generator, Pcg64};

/// The outcomes where every uniform is 1/4.
fn values(model: &Model) -> Vec<f64> {
    model.outcomes().iter().map(|it| it.at(&vec![0.25; it.dimension()])).collect()
}

#[test]
fn statements_may_be_laid_out_as_people_write_them() {
    let cases: [(&str, &[f64]); 13] = [
        ("a = 2; b = 3; a*b", &[6.0]),
        ("\u{feff}# cost\r\n\r\na = 2 # each\r\n;;\r\nb = a + 1 # all\r\n", &[3.0]),
        ("a = 2\rb = a*a\r", &[4.0]),
        ("a = 1 +\n  2\n  * 3\n+ 4\n- 1\n  -2\na", &[8.0]),
        ("a = 2\n- 3*a", &[-6.0]),
        ("x ~ uniform(0, 8)\n- x", &[-2.0]),
        ("a = max(1,\n2\n)\n(a + 1)*a", &[6.0]),
        (
            "S = 1; s = 2; e = 3; u = 4; beta = 5; min = 6; min(S + s + e + u + beta, min) + PI*0",
            &[6.0],
        ),
        ("x ~ Uniform(max = 8, min = 4); y = 2*x; y, x, x > y", &[10.0, 5.0, 0.0]),
        ("x ~ discrete-uniform(1, 8); y ~ discrete_uniform(1, 4); x, y", &[2.0, 1.0]),
        ("größe = 7 % 4; größe + 7%4 + gamma(4)", &[12.0]),
        ("sum(i = 1..4, sum(j = i..4, i*j)) + sum(i = 5..2, i)", &[65.0]),
        ("k = 10; sum(3, x ~ uniform(0, 4); y = k*x; y + x) + u2", &[33.25]),
    ];
    for (text, expected) in cases {
        assert_eq!(values(&text.parse().unwrap()), expected, "{text}");
    }
}

#[test]
fn errors_give_the_line_the_column_and_the_nearest_name() {
    let cases = [
        ("price = 2\r\n\r\n  prize*2", (3, 3), "did you mean `price`?"),
        ("K = 2; k", (1, 8), "did you mean `K`?"),
        ("z ~ normal(0, 1); zz", (1, 19), "did you mean `z`?"),
        ("x ~ lognormel(0, 1)", (1, 5), "did you mean `lognormal`?"),
        ("x = sqtr(2)", (1, 5), "did you mean `sqrt`?"),
        ("a = exp(1\nb = exp(2)", (1, 8), "never closed"),
        ("y = e + 1\ne ~ normal(0, 1)", (1, 5), "line 2 must come first"),
        ("x = 1\nx = 2", (2, 1), "already defined on line 1"),
        ("x = 1; x; 2", (1, 8), "only the last"),
        ("x = 1 y = 2", (1, 7), "`;` is missing"),
        ("a = 1\nb = 2\n-a", (3, 1), "indent"),
        ("x = 0,5", (1, 6), "decimals take a point"),
        ("x = 2; x*0,5", (1, 11), "decimals take a point"),
        ("x = max(2, 100,000)", (1, 15), "thousands"),
        ("r = 5%\nr", (1, 6), "0.05"),
        ("x ~ normal(0, -1)", (1, 5), "`sd`"),
        ("x ~ normal(sigma = 1)", (1, 5), "it takes mean, sd"),
        ("x ~ normal(sd = 1, 0)", (1, 20), "after those without"),
        ("x ~ normal(0, 1, lower = 1, lower = 2)", (1, 29), "twice"),
        ("x ~ gamma(rate = 1)", (1, 5), "shape"),
        ("x ~ triangular(1, 2, 3)", (1, 5), "min, max, mode"),
        ("x ~ normal(0, 1) + 1", (1, 18), "write `=`"),
        ("x ~ normal(0, 1); sum(9, x)", (1, 26), "the same in every term"),
        ("sum(2.5, normal(0, 1))", (1, 1), "whole number"),
        ("sum(1e4, sum(1e4, normal(0, 1)))", (1, 10), "at most 1e7 terms"),
        ("sum(normal(0, 1))", (1, 1), "write a sum as"),
        ("x, y ~ normal(0, 1)", (1, 8), "one value"),
        ("1 + dirichlet([1, 2])", (1, 5), "a vector"),
        ("x, y ~ dirichlet([1, 2, 3])", (1, 18), "2 entries, not 3"),
        ("x, y, z ~ gaussian_copula(-0.9)", (1, 27), "positive semidefinite"),
        ("x, y ~ gaussian_copula(u1)", (1, 24), "the same in every sample"),
        ("discrete([1, 2], [1, -1])", (1, 1), "weight"),
        ("# nothing", (1, 1), "ends"),
    ];
    for (text, position, cause) in cases {
        let error = text.parse::<Model>().unwrap_err();
        assert!(
            error.position() == Some(position) && error.problem().contains(cause),
            "{text}: {error}"
        );
    }
    assert!(("u1, ".repeat(101) + "u2").parse::<Model>().unwrap_err().problem().contains("100"));
    let too_many = "uniform(0, 1) + ".repeat(2001) + "1";
    assert!(too_many.parse::<Model>().unwrap_err().problem().contains("2000 draws"));
}

#[test]
fn a_value_that_is_not_finite_is_traced_to_its_cause() {
    let cases = [
        ("x ~ normal(0, 1)\ny = if(x > 0, sqrt(x), 0) + log(x)\ny < 1", (2, 29), "log(-"),
        ("s ~ normal(1, 1)\nx ~ normal(0, s)\nmax(x, 0)", (2, 5), "`sd` of `normal`: -"),
        ("p ~ normal(0.5, 1)\n3*binomial(9, p)", (2, 3), "`p` of `binomial`"),
        ("x ~ poisson(1); 2*(1/x) + 1", (1, 21), "1.0 / 0.0 is inf"),
        ("sum(floor(pareto(0.01)), uniform(0, 1))", (1, 1), "at most 1e7 terms"),
        ("sum(poisson(2) - 1, uniform(0, 1))", (1, 1), "not -1"),
        ("sum(poisson(2), sum(2, sqrt(normal(1, 1))))", (1, 24), "sqrt(-"),
        ("sum(3, sqrt(normal(1, 1)))", (1, 8), "sqrt(-"),
    ];
    for (text, position, cause) in cases {
        let model: Model = text.parse().unwrap();
        let result = Estimator::new(Pcg64::new(1))
            .samples(1000)
            .threads(1)
            .integrate(model.outcome(), Method::SampleMean);
        let Err(Error::NotFinite { inputs, .. }) = result else { panic!("{text}: {result:?}") };
        let error = model.outcome().explain(&inputs).unwrap();
        assert!(
            error.position() == Some(position) && error.problem().contains(cause),
            "{text}: {error}"
        );
    }
}

#[test]
fn settings_replace_or_supply_names_and_move_no_other_input() {
    let text = "a = 1; x ~ uniform(0, 4); y ~ uniform(0, 4); a + b*x + y";
    let set = |settings: &[(&str, f64)]| Model::with_settings(text, settings);
    assert_eq!(values(&set(&[("b", 2.0), ("a", 10.0)]).unwrap()), [13.0]);
    let held = set(&[("b", 1.0), ("x", 7.0)]).unwrap();
    assert_eq!(held.outcome().at(&[0.0, 0.5]), 10.0);
    assert_eq!(held.inputs().iter().map(|it| &it.name[..]).collect::<Vec<_>>(), ["y"]);
    assert!(set(&[]).unwrap_err().problem().contains("`b`"));
    assert!(set(&[("b", 1.0), ("X", 1.0)]).unwrap_err().to_string().contains("did you mean `x`?"));
    assert!(set(&[("b", 1.0), ("b", 1.0)]).unwrap_err().to_string().contains("twice"));
}

#[test]
fn inputs_follow_the_bare_uniforms_in_the_order_written() {
    let text =
        "n ~ poisson(2); all = sum(n, t(5)); a, b ~ dirichlet([1, 1]); all + a + u2 + sum(3, t(5))";
    let model: Model = text.parse().unwrap();
    let inputs: Vec<_> = model.inputs().into_iter().map(|it| (it.name, it.coordinates)).collect();
    let expected =
        [("u2", 1..2), ("n", 2..3), ("all", 3..5), ("a, b", 5..6), ("sum(3, t(5))", 6..9)];
    assert_eq!(inputs, expected.map(|(name, range)| (name.to_string(), range)));
    assert_eq!(model.outcome().dimension(), 9);
    assert_eq!(model.quantity("2*n + u1").unwrap().dimension(), 3);
    assert!(model.quantity("u3").unwrap_err().problem().contains("no u3"));
    assert_eq!(model.quantity("1 + nn").unwrap_err().position(), Some((1, 5)));
}

#[test]
fn jumps_and_two_values_are_known() {
    let outcome = |text: &str| text.parse::<Model>().unwrap().outcome().clone();
    assert_eq!(outcome("sum(i = 1..1e5, 1/i^2)").dimension(), 0);
    for text in [
        "max(normal(0, 1), 0)",
        "sum(i = 1..3, u1^i)",
        "sum(3, gamma(u1, 1))",
        "x = u1 < 1; abs(u1)",
    ] {
        assert!(outcome(text).is_continuous(), "{text}");
    }
    for text in
        ["poisson(u1)", "geometric(0.5)", "sum(2, u1 < t(3))", "floor(u1)", "discrete([1, 2])"]
    {
        assert!(!outcome(text).is_continuous(), "{text}");
    }
    assert_eq!(outcome("5*bernoulli(u1)").two_values(), Some([0.0, 5.0]));
    assert_eq!(outcome("binomial(2, 0.5)").two_values(), None);
}

#[test]
fn no_edit_of_a_model_makes_the_parser_panic() {
    let words: Vec<_> = "a , b ~ gaussian_copula ( 0.5 , [ uniform ( 0 , 1 ) , normal ( sd = 2 ) ] ) \n \
        c , d ~ multinomial ( 2 , [ 1 , a ] ) ; y = sum ( i = 1 .. c , x ~ normal ( b , i ) ; x ) ; \
        -y , discrete ( [ d , 2 ] ) # é"
        .split(' ')
        .collect();
    let mut rng = Pcg64::new(1);
    let accepted = (0..3000).filter(|round| {
        let mut edited = words.clone();
        for _ in 0..=round % 3 {
            let [i, j] = [(); 2].map(|()| (rng.uniform() * words.len() as f64) as usize);
            edited[i] = if round % 2 == 0 { "" } else { words[j] };
        }
        let model = edited.join(" ").parse::<Model>();
        model.map(|model| values(&model)).map_err(|error| error.to_string()).is_ok()
    });
    assert!(accepted.count() > 50);
}
