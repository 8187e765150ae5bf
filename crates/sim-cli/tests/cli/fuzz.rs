//! Our parsers, fed seeded mutations of good input. Each must answer or refuse, and never panic.
//!
//! `SIM_FUZZ=100 cargo test -p sim-cli fuzz` runs a hundred times as long.

use crate::input::{file, gzip, npy, xlsx};
use crate::sim::Sim;
use sim_cli::input::{Args, ChainArgs};
use sim_rng::catalog::{self, AnyGenerator};
use sim_rng::spec::{Spec, parse_integer};
use sim_rng::{Generator, Save, SplitMix64};
use sim_tests::source::Native;
use sim_tests::{Battery, Source, registry};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// What parsers trip over: separators, brackets, extremes and characters of several bytes.
const PIECES: &str = "0|1|-1|2|63|64|65|2^32|2^64|2^64-1|2^128|9^9^9|1e308|1e-320|1e999|0.5|0,5|NaN|\
    18446744073709551615|340282366920938463463374607431768211455|,|;|:|=|.|-|^|*|/|%|#|\"|'|(|)|[|]|\
    {|}| |\t|\n|\r|\n\n|\0|é|\u{a0}|\u{feff}|Total|0x|u1|->";

struct Mutator(SplitMix64);

impl Mutator {
    fn below(&mut self, bound: usize) -> usize {
        (self.0.next_value() % bound as u64) as usize
    }

    fn mutate(&mut self, samples: &[Vec<u8>]) -> Vec<u8> {
        let pieces: Vec<&str> = PIECES.split('|').collect();
        let mut bytes = samples[self.below(samples.len())].clone();
        for _ in 0..=self.below(3) {
            let start = self.below(bytes.len() + 1);
            let end = bytes.len().min(start + self.below(9));
            let piece = pieces[self.below(pieces.len())].as_bytes().to_vec();
            let other = &samples[self.below(samples.len())];
            let is_digit = |at: &usize| bytes[*at].is_ascii_digit();
            let number = (start..bytes.len()).find(is_digit).unwrap_or(start);
            let (span, new) = match self.below(10) {
                0 => (start..end, Vec::new()),
                1 => (start..bytes.len(), Vec::new()),
                2 => (start..start, bytes[start..end].repeat(1 << self.below(8))),
                3 => (start..end, (start..end).map(|_| self.0.next_value() as u8).collect()),
                4 => (start..bytes.len(), other[self.below(other.len())..].to_vec()),
                5 | 6 => (start..start, piece),
                _ => (number..number + (number..bytes.len()).take_while(is_digit).count(), piece),
            };
            bytes.splice(span, new);
        }
        bytes
    }
}

/// Feeds `parse` the samples, and then `rounds` mutations. It returns whether it took its input.
fn fuzz<T: AsRef<[u8]>>(
    samples: impl IntoIterator<Item = T>,
    rounds: usize,
    parse: impl Fn(&[u8]) -> bool,
) {
    let samples: Vec<Vec<u8>> =
        samples.into_iter().map(|sample| sample.as_ref().to_vec()).collect();
    let factor: usize = std::env::var("SIM_FUZZ").map_or(1, |factor| factor.parse().unwrap());
    let mut mutator = Mutator(SplitMix64::new(factor as u64));
    let mutations = (0..rounds * factor).map(|_| mutator.mutate(&samples));
    let (mut panics, mut answers) = (Vec::new(), [0, 0]);
    for input in samples.iter().cloned().chain(mutations) {
        match catch_unwind(AssertUnwindSafe(|| parse(&input))) {
            Ok(is_taken) => answers[usize::from(is_taken)] += 1,
            Err(_) => panics.push(format!("{:.400}", input.escape_ascii().to_string())),
        }
    }
    assert!(panics.is_empty(), "{} inputs panic:\n{}", panics.len(), panics.join("\n"));
    assert!(answers[0] > 0 && answers[1] > 0, "the mutations try only one side: {answers:?}");
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

/// Draws from a generator that a parser let through.
fn keeps_its_range(mut rng: AnyGenerator) -> bool {
    let (resolution, mut values) = (rng.resolution(), [0; 70]);
    rng.fill_values(&mut values);
    assert!(values.iter().all(|value| (resolution.min()..=resolution.max()).contains(value)));
    true
}

#[test]
fn integers() {
    let samples = ["2^31-1", "0x5DEECE66D", "1.5e6", "1_000_000", "-(3*2**4+1)"];
    fuzz(samples, 3000, |input| match parse_integer(&text(input)) {
        Ok(value) => parse_integer(&value.to_string()).unwrap() == value,
        Err(_) => false,
    });
}

#[test]
fn generators() {
    fuzz(catalog::entries().map(|entry| entry.example), 2000, |input| {
        let Ok(spec) = text(input).parse::<Spec>() else { return false };
        assert_eq!(spec.to_string().parse::<Spec>().unwrap().to_string(), spec.to_string());
        catalog::build(&spec, None).is_ok_and(keeps_its_range)
    });
}

#[test]
fn tests() {
    let with_keys = |entry: &'static registry::Entry| {
        entry.parameters.iter().map(|key| format!("{}:{key}=3", entry.name))
    };
    let named = registry::entries()
        .filter_map(|entry| registry::parse(entry.name).ok())
        .map(|test| test.name());
    fuzz(registry::entries().flat_map(with_keys).chain(named), 1000, |input| {
        let Ok(test) = registry::parse(&text(input)) else { return false };
        assert_eq!(registry::parse(&test.name()).unwrap().name(), test.name());
        Battery::of([test]).size(200).run_source(Native(SplitMix64::new(1))).is_ok()
    });
}

#[test]
fn saved_states() {
    let built = catalog::entries()
        .filter_map(|entry| catalog::build(&entry.example.parse().ok()?, None).ok());
    let bodies = built.filter_map(|rng| Some(rng.save().rsplit_once(' ')?.0.to_owned()));
    // The checksum is made anew, or it would stop every mutation at the door.
    fuzz(bodies, 1500, |input| {
        let body = text(input);
        let bytes = body.split_ascii_whitespace().flat_map(|token| token.bytes().chain([b' ']));
        let sum = bytes.fold(0xcbf2_9ce4_8422_2325u64, |sum, byte| {
            (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        });
        AnyGenerator::restore(&format!("{body} {sum:016x}")).is_ok_and(keeps_its_range)
    });
}

#[test]
fn expressions() {
    let samples = ["exp(u1)*u2", "u1^2+u2^2<1", "max(u1,0.5)/sqrt(-log(u2))", "-(u1>=1e-3)*pi"];
    fuzz(samples, 100, |input| {
        sim_cli::execute(["estimate", "-n", "20", "--", &text(input)]).is_ok()
    });
}

#[test]
fn shards() {
    let jobs = ["pi -n 1000", "estimate u1 -n 100", "test minstd --test ks -n 100 --repeat 4"];
    let shards = jobs.map(|job| Sim::new().run(&format!("{job} --shard 1/1")).ok());
    fuzz(shards, 100, |input| {
        sim_cli::execute(["merge".as_ref(), file(input).path().as_os_str()]).is_ok()
    });
}

#[test]
fn files() {
    let texts = [
        "0.5\n0.25\n0.125\n1e-3\n",
        "Title\n\"\",\"x\",\"note\"\n\"1\",0.5,\"a, b\"\n\"2\",0.75,c\nTotal,1.25,\n",
        "n;u\r\n1;0,5\r\n2;0,25\r\n",
        "> runif(4)\n[1] 0.26 0.37\n[3] 0.57 0.91\n",
        "x = array([[0.5, 0.5],\n [0.25, 0.75]], dtype=float32)",
        "{\"seed\": 1, \"u\": [3, 1, 4, 1, 5, 9, 2, 6]}",
        "type: d\ncount: 3\nnumbit: 32\n4294967295\n17\n-5\n",
        "deadbeef0123456789abcdef00112233445566778899\n",
        "0110100110010110 1001011001101001\n",
        ",a,b,Total\na,50%,50%,1\nb,1/4,,1\n",
        ",1,2\n1,0,1\n2,1,0\n",
        "from,to,p\na,b,1\nb,a,0.5\nb,b,0.5\n",
        "day,state\n1,sun\n2,rain\n3,sun\n",
    ];
    let doubles: Vec<u8> =
        [0.5, 0.25, 0.75, 0.125].into_iter().flat_map(f64::to_le_bytes).collect();
    let others = [
        gzip(texts[0].as_bytes()),
        npy("<f8", "2, 2", true, &doubles),
        xlsx(&[("a", "x,y\n1,0.5\n2,0.25")]),
        texts[2].encode_utf16().flat_map(u16::to_le_bytes).collect(),
        doubles.repeat(10),
    ];
    let (plain, chain) = (Args::default(), ChainArgs::default());
    let mut by_column = Args::default();
    by_column.column = Some("2".parse().unwrap());
    fuzz(texts.map(Vec::from).into_iter().chain(others), 400, |input| {
        let file = file(input);
        let path = file.path();
        if let Ok(chain) = chain.chain(path) {
            let size = chain.states.len() as u32;
            assert!(size > 0 && chain.lines.len() == chain.states.len());
            assert!(chain.entries.iter().all(|entry| entry.from < size && entry.to < size));
        }
        if let Ok(integers) = plain.integers(path, 100) {
            assert!(integers.values.iter().all(|value| integers.range.contains(value)));
        }
        if let Ok(pairs) = plain.pairs(path, None).and_then(|mut pairs| pairs.all(10_000)) {
            assert!(pairs.len() % 2 == 0 && pairs.iter().all(|value| value.is_finite()));
        }
        let options = plain.options();
        if let Ok(rates) = options.rates(path) {
            assert!(rates.entries.iter().all(|entry| (entry.to as usize) < rates.states.len()));
        }
        if let Ok(table) = options.table(path) {
            assert!(table.values.len() % table.width == 0);
        }
        if let Ok(groups) = options.groups(path, None) {
            assert!(groups.values.len() >= 2 && groups.values.iter().all(|it| !it.is_empty()));
        }
        if let Ok(pairs) = options.paired_groups(path, None) {
            assert!(pairs.values.iter().all(|side| side.len() == pairs.values[0].len()));
        }
        let sequences =
            [None, by_column.column.as_ref()].map(|column| chain.sequence(path, column));
        for sequence in sequences.into_iter().flatten() {
            assert!(sequence.visits.iter().all(|&visit| (visit as usize) < sequence.states.len()));
        }
        let reads = |args: &Args| {
            let (mut data, mut values) = (args.source(path).ok()?, [0; 4096]);
            let (count, resolution) = (data.read(&mut values).ok()?, data.resolution());
            assert!(
                values[..count]
                    .iter()
                    .all(|value| (resolution.min()..=resolution.max()).contains(value))
            );
            Some(())
        };
        reads(&plain).is_some() | reads(&by_column).is_some()
    });
}
