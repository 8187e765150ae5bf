use crate::{big, lcg};
use sim_theory::factor::Factorer;
use sim_theory::search::{Family, Search};
use sim_theory::{period, spectral};

fn search(m: &str, family: Family) -> Search {
    Search::new(&big(m), family, &mut Factorer::new()).unwrap()
}

#[test]
fn the_best_multipliers_are_those_of_lecuyers_tables() {
    for (m, a, merit) in [
        ("509", 35u32, 0.68202),
        ("1021", 65, 0.69069),
        ("2039", 995, 0.72170),
        ("65521", 17364, 0.70713),
    ] {
        let best = search(m, Family::Multiplicative).run().unwrap();
        assert!((best[0].merit - merit).abs() < 1e-5, "{m}: {}", best[0].merit);
        assert!(best.iter().any(|found| found.a == a.into() && found.merit == best[0].merit));
    }
}

#[test]
fn a_search_ranks_as_testing_every_multiplier_does() {
    for (m, c, family, full) in [
        (1000u32, 1u8, Family::Mixed, 1000u32),
        (512, 1, Family::Mixed, 512),
        (337, 0, Family::Multiplicative, 336),
    ] {
        let is_full =
            |a: &u32| period(lcg(*a, c, m, 1)).unwrap().length.exact() == Some(&full.into());
        let score = |a: u32| {
            (spectral(lcg(a, c, m, 1), 2..=10).unwrap().worst().unwrap().merit().to_f64(), a)
        };
        let mut expected: Vec<_> = (0..m).filter(is_full).map(score).collect();
        expected.sort_by(|a, b| b.0.total_cmp(&a.0));
        let found = search(&m.to_string(), family).max_dimension(10).unwrap().run().unwrap();
        assert_eq!(
            found.iter().map(|f| (f.merit, u32::try_from(&f.a).unwrap())).collect::<Vec<_>>(),
            expected[..10]
        );
    }
}

#[test]
fn parts_merge_to_the_whole_on_any_threads() {
    let search = search("2^61-1", Family::Multiplicative).tries(3000).seed(7);
    let whole = search.run().unwrap();
    let three = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let parts = [0..1, 1..1, 1..1777, 1777..3000]
        .map(|part| three.install(|| search.run_part(part, |_| {}).unwrap()));
    assert_eq!(search.merge(parts.into_iter().flatten().map(|found| found.a)).unwrap(), whole);
    assert!(
        search
            .merge([4u8.into()])
            .unwrap_err()
            .to_string()
            .contains("not a multiplier of this search")
    );
    assert_ne!(search.seed(8).run().unwrap(), whole);
}
