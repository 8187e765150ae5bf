//! Reading files, beside the ways that a Rust or Python programmer would. The items are bytes, so
//! 5 ns is 200 MB/s.

use criterion::{Criterion, criterion_group, criterion_main};
use sim_benches::{Race, find_peer};
use sim_cli::input::Args;
use sim_rng::{Generator, Xoshiro256pp};
use sim_tests::Source;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::process::Command;
use std::time::Duration;
use tempfile::NamedTempFile;

const TEXT_BYTES: usize = 48 << 20;
const RAW_BYTES: usize = 128 << 20;

/// The whole of what `sim test` does with a file before the tests: detection, inference, reading.
fn read_all(path: &Path) -> usize {
    let mut data = Args::default().source(path).expect("the file is good");
    let (mut block, mut total) = (vec![0; 1 << 14], 0);
    while let count @ 1.. = data.read(&mut block).expect("the file is good") {
        total += count;
    }
    total
}

/// The last field of each line, through the standard library.
fn parse_lines(path: &Path) -> f64 {
    let mut reader = BufReader::with_capacity(1 << 17, File::open(path).expect("the file exists"));
    let (mut line, mut sum) = (String::new(), 0.0);
    while reader.read_line(&mut line).expect("the file is text") > 0 {
        sum +=
            line.trim_end().rsplit(',').next().and_then(|field| field.parse().ok()).unwrap_or(0.0);
        line.clear();
    }
    sum
}

/// The time of pandas' C parser alone, or `None` without pandas.
fn pandas(python: &Path, path: &Path) -> Option<Duration> {
    let script = "import sys, time, pandas
start = time.perf_counter()
pandas.read_csv(sys.argv[1], header=None)
print(time.perf_counter() - start)";
    let output = Command::new(python).args(["-c", script]).arg(path).output().ok()?;
    String::from_utf8(output.stdout).ok()?.trim().parse().ok().map(Duration::from_secs_f64)
}

fn file_of(bytes: &[u8]) -> NamedTempFile {
    let file = NamedTempFile::new().expect("a temporary file");
    std::fs::write(file.path(), bytes).expect("room for the file");
    file
}

fn text(criterion: &mut Criterion) {
    type Row = fn(usize, f64) -> String;
    let forms: [(&str, Row); 5] = [
        ("text of doubles", |_, u| format!("{u}\n")),
        ("text with 6 decimals", |_, u| format!("{u:.6}\n")),
        ("text of 32-bit integers", |_, u| format!("{}\n", (u * 4_294_967_296.0) as u32)),
        ("text of die rolls", |_, u| format!("{}\n", 1 + (6.0 * u) as u32)),
        ("CSV with row names", |row, u| format!("\"{row}\",{u:.15}\n")),
    ];
    let python = find_peer("python3");
    for (name, row) in forms {
        let (mut rng, mut rows) = (Xoshiro256pp::new(1), String::new());
        // One stretch over and over costs as much to read, and far less to write.
        (1..=200_000).for_each(|index| rows += &row(index, rng.uniform()));
        let text = rows.repeat(TEXT_BYTES / rows.len());
        let file = file_of(text.as_bytes());
        let mut race = Race::new(criterion, name, text.len() as u64);
        race.ours(|| read_all(file.path()))
            .peer("read_line and parse", || parse_lines(file.path()));
        match python.as_ref().and_then(|python| pandas(python, file.path())) {
            Some(time) => _ = race.slow_peer("pandas.read_csv", || time),
            None => println!("ratio | pandas is not installed, so its comparison is left out"),
        }
    }
}

fn raw(criterion: &mut Criterion) {
    let mut bytes = vec![0; RAW_BYTES];
    rand_core::Rng::fill_bytes(&mut Xoshiro256pp::new(1), &mut bytes);
    let file = file_of(&bytes);
    let only_read = || {
        let (mut file, mut buffer) =
            (File::open(file.path()).expect("the file exists"), vec![0; 1 << 17]);
        while file.read(&mut buffer).expect("the file can be read") > 0 {}
    };
    Race::new(criterion, "raw 32-bit words", RAW_BYTES as u64)
        .ours(|| read_all(file.path()))
        .peer("reading alone", only_read);
}

criterion_group!(name = benches; config = sim_benches::criterion(); targets = text, raw);
criterion_main!(benches);
