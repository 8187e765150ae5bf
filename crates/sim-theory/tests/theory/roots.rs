use num_bigint::BigUint;
use sim_theory::factor::Factorer;
use sim_theory::roots::Units;

#[test]
fn orders_and_roots_match_brute_force() {
    for m in 2..=150u32 {
        let powers =
            |a: u32| std::iter::successors(Some(a), move |x| Some(x * a % m)).take(m as usize);
        let orders: Vec<_> =
            (0..m).map(|a| powers(a).position(|x| x == 1).map(|at| at + 1)).collect();
        let (totient, greatest) =
            (orders.iter().flatten().count(), orders.iter().max().unwrap().unwrap());
        let having = |order| {
            (0..m)
                .filter(|&a| orders[a as usize] == Some(order))
                .map(BigUint::from)
                .collect::<Vec<_>>()
        };

        let units = Units::new(&m.into(), &mut Factorer::new()).unwrap();
        assert_eq!((units.count(), units.carmichael()), (totient.into(), greatest.into()));
        assert_eq!(units.primitive_roots().collect::<Vec<_>>(), having(totient), "{m}");
        assert_eq!(units.count_primitive_roots(), Some(having(totient).len().into()));
        assert_eq!(units.of_greatest_order().collect::<Vec<_>>(), having(greatest), "{m}");
        assert_eq!(units.count_of_greatest_order(), Some(having(greatest).len().into()));
        for (a, order) in (0..m).zip(&orders) {
            assert_eq!(
                units.order(&a.into()).map(|found| found.exact().unwrap().clone()),
                order.map(Into::into)
            );
        }
    }
}
