use super::counter::RADIUS;
use super::*;
use crate::cells::tests::{lehmer, random_values, run};

#[test]
fn the_figures_are_those_that_ent_prints() {
    let values: Vec<u64> =
        lehmer(48271, (1 << 31) - 1, 100_003).iter().map(|x| x >> 8 & 255).collect();
    let bytes: Vec<u8> = values.iter().map(|&value| value as u8).collect();
    let mut counter = Counter::default();
    bytes.chunks(20_001).for_each(|piece| counter.update(piece));
    // From Debian's ent 1.2, with and without -t.
    for (mode, terse, percent) in [
        (Mode::Bytes, "100003,7.998350,228.430177,127.531444,3.144177,-0.004903", "88.30"),
        (Mode::Bits, "800024,1.000000,0.075643,0.499846,3.144177,-0.000410", "78.33"),
    ] {
        let report = run(mode.test(), &values, 8);
        assert_eq!(report, counter.report(mode));
        let found = Figures::from_report(&report).unwrap();
        assert_eq!(Some(found), counter.figures(mode));
        let (pi, correlation) = (found.pi.unwrap(), found.serial_correlation.unwrap());
        let reals = [found.entropy, found.chi_square, found.mean, pi, correlation];
        assert_eq!(
            format!("{},{}", found.samples, reals.map(|x| format!("{x:.6}")).join(",")),
            terse
        );
        assert_eq!(format!("{:.2}", 100.0 * found.chi_square_tail()), percent);
    }
}

#[test]
fn short_and_constant_data_have_their_figures() {
    let mut counter = Counter::default();
    assert_eq!(counter.figures(Mode::Bytes), None);
    counter.update(b"aaa");
    let found = counter.figures(Mode::Bytes).unwrap();
    assert_eq!(
        (found.compression_percent(), found.pi, found.serial_correlation),
        (100, None, None)
    );
    assert_eq!(counter.counts(Mode::Bits), [15, 9]);
    assert_eq!(counter.report(Mode::Bytes).verdict(), crate::Verdict::Inconclusive);
}

#[test]
fn every_repeated_byte_fails_at_the_least_size() {
    for byte in 0..=255 {
        for (mode, len) in [(Mode::Bytes, 128), (Mode::Bits, 768)] {
            let mut counter = Counter::default();
            counter.update(&vec![byte; len]);
            assert_eq!(counter.report(mode).verdict(), crate::Verdict::Fail, "{byte} {mode:?}");
        }
    }
}

#[test]
fn each_figure_catches_its_own_flaw() {
    let ideal = random_values(1, 1 << 18, 8);
    type Flaw = fn(u64, u64) -> u64;
    let flaws: [(&str, Flaw); 5] = [
        ("ent chi-square", |_, byte| if byte == 7 { 8 } else { byte }),
        ("ent mean", |before, byte| if before < 8 { byte | 128 } else { byte }),
        ("ent pi", |before, byte| if before < 64 { byte | 128 } else { byte }),
        ("ent serial-correlation", |before, byte| before >> 2 & 32 | byte & 223),
        ("ent:mode=bits serial-correlation", |before, byte| (before & 1) << 7 | byte & 127),
    ];
    for (name, flaw) in flaws {
        let flawed: Vec<u64> = ideal.windows(2).map(|pair| flaw(pair[0], pair[1])).collect();
        let report = run(name.split(' ').next().unwrap(), &flawed, 8);
        let outcome = report.outcomes().iter().find(|outcome| outcome.test == name).unwrap();
        assert!(outcome.p_value().unwrap().log10() < -10.0, "{outcome:?}");
    }
}

#[test]
fn the_quarter_circle_holds_that_many_points() {
    let column = |x: u64| ((RADIUS * RADIUS - x * x) as f64).sqrt() as u64 + 1;
    assert_eq!((0..=RADIUS).map(column).sum::<u64>(), outcomes::POINTS_INSIDE);
}
