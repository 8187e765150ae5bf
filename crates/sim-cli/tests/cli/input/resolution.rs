use super::*;

fn lines(values: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    values.into_iter().map(|value| format!("{value}\n")).collect()
}

fn between(seed: u64, count: usize, low: i64, high: i64) -> Vec<i64> {
    uniforms(seed, count).iter().map(|u| low + (u * (high - low + 1) as f64) as i64).collect()
}

#[test]
fn usual_ranges_are_inferred() {
    let ranges = [
        (1, 6),
        (0, 9),
        (0, 99),
        (1, 100),
        (1, 49),
        (0, 32_767),
        (0, (1 << 31) - 1),
        (-(1 << 31), (1 << 31) - 1),
        (-5, 5),
    ];
    for (seed, (low, high)) in (0..).zip(ranges) {
        let values = between(seed, 3000, low, high);
        let read = source(lines(&values), "").unwrap();
        assert_eq!(read.resolution.count(), (high - low + 1) as u128, "{:?}", read.reading);
        read.holds(values.iter().map(|value| (value - low.min(0)) as u64));
        assert_eq!(read.reading.notes.is_empty(), high != 49 && high != 5, "{:?}", read.reading);
    }
    source(lines(between(1, 100, 1, 6).iter().map(|roll| format!("{roll}.0"))), "")
        .unwrap()
        .says("from 1 to 6");
}

#[test]
fn a_stated_range_overrides() {
    let never_six = lines(between(1, 500, 1, 5));
    source(&never_six, "").unwrap().says("state the range with --range");
    assert_eq!(source(&never_six, "--range 1..6").unwrap().says("(stated)").resolution.count(), 6);
    refused(source("1\n2\n7\n", "--range 1..6"), "line 3: 7 is outside --range 1..6");
    let percent = lines(uniforms(1, 500).iter().map(|u| format!("{:.1}", 100.0 * u)));
    refused(source(&percent, ""), "--range LO..HI");
    assert_eq!(source(&percent, "--range 0..100").unwrap().resolution.count(), 1000);
}

#[test]
fn a_flaw_is_not_taken_for_a_range() {
    let short = lines(between(1, 2000, 0, 3_700_000_000));
    refused(source(short, ""), "miss a part of 0..2^32-1");
    let sums = words(1, 4000).chunks(2).map(|pair| pair[0] / 2 + pair[1] / 2).collect::<Vec<_>>();
    assert_eq!(
        source(lines(sums), "").unwrap().says("far from uniform").resolution,
        Resolution::U32
    );
    assert!(source("7\n".repeat(200), "").unwrap().resolution.count() > 1);
}

#[test]
fn the_range_of_a_long_file_comes_from_all_of_it() {
    let values = between(1, 200_000, 0, 77_777_776);
    source(lines(&values), "").unwrap().holds(values.iter().map(|&value| value as u64));
    let rolls = lines(between(2, 140_000, 1, 6)) + "9\n";
    refused(source(rolls, ""), "line 140001: 9 is outside 1..6");
}

#[test]
fn integers_that_were_printed_as_floats_lose_only_their_last_digits() {
    let rounded = lines(words(1, 500).iter().map(|word| format!("{:.5e}", f64::from(word >> 1))));
    let read = source(rounded, "").unwrap();
    assert_eq!(read.says("6 significant digits").resolution.count(), 214_748);
}

#[test]
fn data_of_another_law_get_a_hint() {
    let bell: Vec<f64> = uniforms(1, 6000).chunks(12).map(|twelve| twelve.iter().sum()).collect();
    refused(source(lines(bell.iter().map(|sum| sum - 6.0)), ""), "--distribution normal");
    source(lines(bell.iter().map(|sum| sum / 12.0)), "").unwrap().says("--distribution normal");
    let coarse = lines(uniforms(2, 20_000).iter().map(|u| format!("{u:.1}")));
    assert_eq!(source(coarse, "").unwrap().reading.notes, [""; 0]);
    refused(source("0.5\n1.5\n0.25\n", ""), "line 2: 1.5 is out of range");
    refused(source(lines(between(1, 50, 1, 6)) + "2.5\n", ""), "line 51: 2.5 is not an integer");
}

#[test]
fn identify_gets_whole_states_and_numerators() {
    let step = |state: &u128| {
        Some(state.wrapping_mul(0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645).wrapping_add(1))
    };
    let states: Vec<u128> = std::iter::successors(Some(u128::MAX / 7), step).take(30).collect();
    for text in [lines(&states), joined(&states, |_, state| format!("{state:032x}\n"))] {
        let read = args("").integers(file(text).path(), 100).unwrap();
        assert_eq!((&read.values, read.has_more), (&states, false));
    }
    let states: Vec<u128> =
        std::iter::successors(Some(16_807), |state| Some(state * 16_807 % 2_147_483_647))
            .take(31)
            .collect();
    let uniforms = lines(states.iter().map(|&state| state as f64 / 2_147_483_647.0));
    let read = args("").integers(file(uniforms).path(), 30).unwrap();
    assert_eq!((&read.values[..], read.has_more), (&states[..30], true));
    let percent = lines(states.iter().map(|&state| state as f64 / 21_474_836.47));
    let read = args("--range 0..100").integers(file(percent).path(), 30).unwrap();
    assert_eq!(read.values, &states[..30]);
    let read = args("").integers(file("-1\n2000000000\n").path(), 30).unwrap();
    assert_eq!(read.values, [u32::MAX.into(), 2_000_000_000]);
}
