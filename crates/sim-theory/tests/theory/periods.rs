use crate::{Draw, big, lcg, named, widen};
use num_bigint::BigUint;
use sim_rng::catalog::{self, Combination, Recurrence};
use sim_rng::{Generator, LagOperation, Save};
use sim_theory::factor::Factorer;
use sim_theory::period::{Fates, Period, find_cycle, period, period_with};
use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

/// The tail and the period, by remembering every state.
fn walk<S: Clone + Eq + Hash>(mut state: S, step: impl Fn(&S) -> S) -> (u64, u64) {
    let mut seen = HashMap::new();
    for time in 0.. {
        if let Some(first) = seen.insert(state.clone(), time) {
            return (first, time - first);
        }
        state = step(&state);
    }
    unreachable!()
}

fn shifted<T: Copy>(state: &[T], new: T) -> Vec<T> {
    state[1..].iter().copied().chain([new]).collect()
}

#[track_caller]
fn assert_orbit(recurrence: Recurrence, (tail, length): (u64, u64)) -> Period {
    let found = period(recurrence.clone()).unwrap();
    assert_eq!(
        (found.tail, found.length.exact()),
        (Some(tail), Some(&length.into())),
        "{recurrence:?}"
    );
    found
}

fn failures(found: &Period) -> Vec<&str> {
    found.steps.iter().filter(|step| step.holds == Some(false)).map(|step| &*step.subject).collect()
}

#[track_caller]
fn proved(spec: &str) -> BigUint {
    let found = period(named(spec)).unwrap();
    assert!(found.probable_primes.is_empty(), "{spec}");
    found.length.exact().unwrap().clone()
}

#[test]
fn lcgs_match_pari() {
    let cases = [
        ("5", "1", "16", 3, 0, "16"),
        ("5", "0", "90", 7, 1, "6"),
        ("6", "3", "1000", 1, 0, "125"),
        ("23", "0", "100000001", 1, 0, "5882352"),
        ("16807", "0", "2^31-1", 1, 0, "2147483646"),
        ("69069", "1", "2^32", 0, 0, "2^32"),
        ("69069", "0", "2^32", 1, 0, "2^30"),
        ("69069", "0", "2^32", 8, 0, "2^27"),
        ("65539", "0", "2^31", 1, 0, "2^29"),
        ("57", "1", "1e8", 3, 0, "800000"),
        ("6364136223846793005", "1442695040888963407", "2^64", 0, 0, "2^64"),
        ("13891176665706064842", "0", "2^64-59", 1, 0, "2^64-60"),
        ("3", "0", "2^4096", 1, 0, "2^4094"),
        ("6", "1", "2^4000*5", 0, 4000, "5"),
    ];
    for (a, c, m, seed, tail, length) in cases {
        let found = period(lcg(big(a), big(c), big(m), seed)).unwrap();
        assert_eq!(
            (found.tail, found.length.exact()),
            (Some(tail), Some(&big(length))),
            "{a} {c} {m}"
        );
    }
}

#[test]
fn lcgs_and_their_cycles_match_brute_force() {
    let mut draw = Draw::new(1);
    for round in 0..3000 {
        let smooth =
            [2u64, 3, 5].map(|p| p.pow(draw.below(8 / p + 2) as u32)).iter().product::<u64>();
        let m = if round % 2 == 0 { 2 + draw.below(200) } else { smooth.max(2) };
        let a = if round % 4 == 3 { (1 + 6 * draw.below(m)) % m } else { draw.below(m) };
        let (c, seed) = (draw.below(m) * draw.below(3) % m, draw.below(m));
        let found = assert_orbit(lcg(a, c, m, seed), walk(seed, |x| (a * x + c) % m));
        let mut lengths = BTreeMap::<BigUint, BigUint>::new();
        for basin in Fates::of(&lcg(a, c, m, 0)).unwrap().basins() {
            *lengths.entry(basin.period.into()).or_default() += 1u8;
        }
        assert_eq!(c > 0 && failures(&found).is_empty(), lengths.contains_key(&m.into()));
        assert_eq!(
            lengths,
            found.cycles.unwrap().into_iter().map(|c| (c.length, c.count)).collect(),
            "{a} {c} {m}"
        );
    }
}

#[test]
fn hull_dobell_names_the_condition_that_fails() {
    for (a, c, m, number) in [(5u8, 2u8, 16u8, '1'), (5, 1, 24, '2'), (7, 1, 16, '3')] {
        let found = period(lcg(a, c, m, 0)).unwrap();
        assert!(
            matches!(failures(&found)[..], [only] if only.starts_with(&format!("Hull-Dobell {number}")))
        );
    }
}

#[test]
fn mrgs_match_brute_force() {
    let mut draw = Draw::new(2);
    for _ in 0..1500 {
        let k = 1 + draw.below(5) as usize;
        let m = 2 + draw.below([0, 200, 60, 18, 8, 5][k]);
        let (a, state) = (draw.list(k, m), draw.list(k, m));
        let step = |x: &Vec<u64>| {
            shifted(x, a.iter().zip(x.iter().rev()).map(|(a, x)| a * x).sum::<u64>() % m)
        };
        assert_orbit(
            Recurrence::Mrg { a: widen(&a), m: m.into(), state: widen(&state) },
            walk(state.clone(), step),
        );
    }
}

#[test]
fn shift_registers_and_lagged_generators_match_brute_force() {
    let mut draw = Draw::new(3);
    for _ in 0..300 {
        let long = 2 + draw.below(7) as usize;
        let (short, bits) = (1 + draw.below(long as u64 - 1) as usize, 1 + draw.below(6) as u32);
        let mask = (1 << bits) - 1;
        let state: Vec<_> =
            draw.list(long, 1 << bits).iter().map(|x| x << draw.below(2) & mask).collect();
        let odd: Vec<_> = state.iter().map(|x| x | 1).collect();
        let walked = |state: &[u64], op: fn(u64, u64) -> u64| {
            walk(state.to_vec(), |x| shifted(x, op(x[0], x[long - short]) & mask))
        };
        let lagged = |op, state: &[u64]| Recurrence::LaggedFibonacci {
            long,
            short,
            op,
            bits,
            state: state.into(),
        };
        assert_orbit(lagged(LagOperation::Add, &state), walked(&state, u64::wrapping_add));
        assert_orbit(lagged(LagOperation::Subtract, &state), walked(&state, u64::wrapping_sub));
        let reversed = walked(&state, |long, short| short.wrapping_sub(long));
        assert_orbit(lagged(LagOperation::SubtractLong, &state), reversed);
        assert_orbit(lagged(LagOperation::Multiply, &odd), walked(&odd, u64::wrapping_mul));
        assert_orbit(
            Recurrence::Gfsr { long, short, bits, state: state.clone() },
            walked(&state, |a, b| a ^ b),
        );

        let t = 1 + draw.below(12) as usize;
        let state: Vec<_> = state.iter().map(|x| x & 1 == 1).collect();
        let word =
            |x: &Vec<bool>| (0..t).fold(x.clone(), |x, _| shifted(&x, x[0] ^ x[long - short]));
        assert_orbit(
            Recurrence::BitRecurrence { lags: vec![short, long], t, bits: 1, state: state.clone() },
            walk(state, word),
        );
    }
}

#[test]
fn linear_output_matches_brute_force() {
    let mut draw = Draw::new(4);
    for _ in 0..300 {
        let columns = draw.list(9, 1 << 9);
        let step = |x: &u64| (0..9).filter(|i| x >> i & 1 == 1).fold(0, |sum, i| sum ^ columns[i]);
        let values: Vec<_> =
            std::iter::successors(Some(draw.below(1 << 9)), |x| Some(step(x))).take(82).collect();
        let expected = walk(values[0], step);
        assert_orbit(Recurrence::Gf2Linear { state_bits: 9, bits: 9, values }, expected);
    }
}

#[test]
fn generators_with_a_carry_match_brute_force() {
    let mut draw = Draw::new(5);
    for _ in 0..500 {
        let (b, long) = (2 + draw.below(7), 2 + draw.below(3) as usize);
        let (short, x, c) =
            (1 + draw.below(long as u64 - 1) as usize, draw.list(long, b), draw.below(2));
        let (m, state) = (BigUint::from(b), widen(&x));
        let subtract = |(x, c): &(Vec<u64>, u64)| {
            let sum = b + x[long - short] - x[0] - c;
            (shifted(x, sum % b), 1 - sum / b)
        };
        let swb = Recurrence::SubtractWithBorrow {
            long,
            short,
            m: m.clone(),
            state: state.clone(),
            borrow: c == 1,
        };
        assert_orbit(swb, walk((x.clone(), c), subtract));
        let carried = |x: &[u64], sum: u64| (shifted(x, sum % b), sum / b);
        let awc = Recurrence::AddWithCarry { long, short, m: m.clone(), state, carry: c == 1 };
        assert_orbit(awc, walk((x.clone(), c), |(x, c)| carried(x, x[long - short] + x[0] + c)));
        let (a, c, x) = (2 + draw.below(9), draw.below(40), x[1..].to_vec());
        let mwc = Recurrence::MultiplyWithCarry {
            a: a.into(),
            base: m,
            state: widen(&x),
            carry: c.into(),
        };
        assert_orbit(mwc, walk((x, c), |(x, c)| carried(x, a * x[0] + c)));
    }
}

#[test]
fn the_other_families_match_brute_force() {
    let mut draw = Draw::new(6);
    for _ in 0..500 {
        let p = [2, 3, 5, 7, 11, 13, 31, 101][draw.below(8) as usize];
        let (a, c, seed) = (draw.below(p), draw.below(p), draw.below(p));
        let inverse = |x: u64| (0..p).find(|y| x * y % p == 1).unwrap_or(0);
        let inversive =
            Recurrence::Inversive { a: a.into(), c: c.into(), m: p.into(), state: seed.into() };
        assert_orbit(inversive, walk(seed, |&x| (a * inverse(x) + c) % p));

        let (bits, words) = (1 + draw.below(6) as u32, 2 + draw.below(6) as usize);
        let state: Vec<u128> = draw.list(words, 1 << bits).into_iter().map(Into::into).collect();
        let sums = |x: &Vec<u128>| {
            (1..=words).map(|n| x[..n].iter().sum::<u128>() % (1 << bits)).collect()
        };
        assert_orbit(Recurrence::Acorn { bits, state: state.clone() }, walk(state, sums));

        let (b, x) = (draw.below(72), draw.below(72));
        let parts = vec![lcg(a, c, p, seed), lcg(b, 1u8, 72u8, x)];
        let both = |&(u, v): &(u64, u64)| ((a * u + c) % p, (b * v + 1) % 72);
        assert_orbit(Recurrence::Combined { by: Combination::Sum, parts }, walk((seed, x), both));
    }
}

#[test]
fn mid_square_has_its_known_fates() {
    let fates = Fates::of(&Recurrence::MidSquare { digits: 4, state: 0 }).unwrap();
    let mut cycles: Vec<_> =
        fates.basins().iter().map(|basin| (basin.least, basin.period)).collect();
    cycles.sort();
    assert_eq!(
        cycles,
        [(0, 1), (100, 1), (540, 4), (1600, 4), (2100, 4), (2500, 1), (3792, 1), (7600, 1)]
    );
    for seed in (0..10_000).step_by(13) {
        let expected = walk(seed, |x: &u64| format!("{:08}", x * x)[2..6].parse().unwrap());
        assert_orbit(Recurrence::MidSquare { digits: 4, state: seed }, expected);
        assert_eq!(fates.walk(seed as u32).map(|walk| (walk.tail, walk.period)), Some(expected));
    }
    assert_eq!(find_cycle(0u32, |x| (x + 1) % 1000, 500), None);
}

#[test]
fn famous_periods_are_proved() {
    assert_eq!(proved("mrg32k3a"), big("((2^32-209)^3-1)*((2^32-22853)^3-1)") / 2u8);
    assert_eq!(proved("mt19937"), big("2^19937-1"));
    assert_eq!(proved("xoshiro256pp"), big("2^256-1"));
    assert_eq!(proved("xorshift128"), big("2^128-1"));
    assert_eq!(proved("wichmann-hill"), big("6953607871644"));
    assert_eq!(proved("tausworthe:p=33,q=13,t=32,l=32"), big("2^33-1"));
    assert_eq!(proved("fibonacci:m=2^32"), big("3*2^31"));
    assert_eq!(proved("lagged-fibonacci:r=607,s=273,op=sub,bits=32"), big("2^31*(2^607-1)"));
    assert_eq!(proved("swb:r=24,s=10,m=2^24"), big("2^576-2^240") / 48u8);
}

#[test]
fn lags_607_and_243_are_not_primitive() {
    let found = period_with(&named("gfsr:r=607,s=243"), &mut Factorer::new().effort(0.1)).unwrap();
    assert_eq!(failures(&found), ["The polynomial is irreducible", "The polynomial is primitive"]);
}

#[test]
fn a_missing_factor_is_named_and_can_be_supplied() {
    // Both are prime, and so is m; by PARI/GP, the order of 3 is (m - 1)/1.
    let (p, q) = (big("2^107-1"), big("2^127-1"));
    let m = &p * &q * 52u32 + 1u8;
    let generator = lcg(3u8, 0u8, m.clone(), 1);
    let stuck = period_with(&generator, &mut Factorer::new().effort(0.01)).unwrap();
    assert_eq!((stuck.length.exact(), &stuck.unfactored[..]), (None, &[&p * &q][..]));
    let helped =
        period_with(&generator, &mut Factorer::new().effort(0.01).hints([p, 91u8.into()])).unwrap();
    assert_eq!(helped.length.exact(), Some(&((m - 1u8) / 1u32)));
}

#[test]
fn small_generators_of_the_catalogue_repeat_when_theory_says() {
    let specs = [
        "fibonacci:m=1000",
        "mrg:a=[3,0,5],m=13",
        "combined-mrg:a1=[2,3],m1=11,a2=[1,4],m2=7",
        "acorn:order=3,bits=9",
        "lfsr:lags=[2,9,11]",
        "tausworthe:p=10,q=3,t=9,l=8",
        "gfsr:r=10,s=4",
        "lagged-fibonacci:r=5,s=2,op=add,bits=8",
        "lagged-fibonacci:r=5,s=2,op=sub,bits=8",
        "lagged-fibonacci:r=5,s=2,op=rsub,bits=8",
        "lagged-fibonacci:r=5,s=2,op=xor,bits=8",
        "lagged-fibonacci:r=5,s=2,op=mul,bits=8",
        "swb:r=4,s=2,m=10",
        "awc:r=3,s=1,m=10",
        "mwc:a=6,b=10,r=2",
        "inversive:a=5,c=3,m=1009",
        "xor:a=[lcg:a=5,c=1,m=16],b=[tausworthe:p=5,q=2,t=4,l=4]",
    ];
    for spec in specs {
        let found = period(named(spec)).unwrap();
        let (tail, length) =
            (found.tail.unwrap() as usize, usize::try_from(found.length.exact().unwrap()).unwrap());
        let mut values = vec![0; tail + 2 * length];
        catalog::build(&spec.parse().unwrap(), None).unwrap().fill_values(&mut values);
        let repeats = |p: &usize| {
            length.is_multiple_of(*p) && values[tail..][..length] == values[tail + p..][..length]
        };
        assert_eq!((1..=length).find(repeats), Some(length), "{spec}");
    }
}

#[test]
fn walking_a_running_generator_matches_brute_force() {
    let specs = [
        "bays-durham:of=[lcg:a=5,c=1,m=16],size=3",
        "bays-durham:of=[lcg:a=137,c=1,m=256],size=3",
        "maclaren-marsaglia:of=[lcg:a=5,c=1,m=16],by=[lcg:a=3,c=0,m=31],size=8",
        "lcg:a=5,c=1,m=16",
        "lcg:a=2,c=1,m=2^20",
    ];
    for spec in specs {
        let start = catalog::build(&spec.parse().unwrap(), None).unwrap();
        let (tail, length) = walk(start.save(), |state| {
            let mut rng = catalog::AnyGenerator::restore(state).unwrap();
            rng.next_value();
            rng.save()
        });
        let found = Period::by_walking(&start, 1 << 20).unwrap();
        assert_eq!(
            (found.tail, found.length.exact()),
            (Some(tail), Some(&length.into())),
            "{spec}"
        );
    }
    assert_eq!(Period::by_walking(&sim_rng::SplitMix64::new(1), 1000), None);
}

#[test]
fn fields_that_do_not_fit_are_refused() {
    assert!(period(lcg(1u8, 0u8, 0u8, 0)).is_err());
    assert!(period(Recurrence::Gfsr { long: 5, short: 2, bits: 8, state: vec![1] }).is_err());
    assert!(
        period(lcg(1u8, 0u8, big("2^4096+1"), 0)).unwrap_err().to_string().contains("4097 bits")
    );
}
