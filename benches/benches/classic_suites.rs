//! `ent` and the DIEHARD tests beside Debian's programs, as whole commands on one core.

use criterion::Criterion;
use rand_core::{Rng, SeedableRng};
use sim_benches::{Race, find_peer, sim_binary, time_command};
use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

/// dieharder repeats each test 100 times unless told otherwise. Both sides repeat it this often.
const REPEATS: u64 = 10;

/// dieharder's number for a test, ours, and the words of one repeat at dieharder's sample size.
/// It takes one window of bits for each repeat, so ours get one too.
const DIEHARD: [(u32, &[&str], u64); 16] = [
    (0, &["diehard-birthdays:drop=0"], 100 * 512),
    (1, &["diehard-operm5"], 1_000_000),
    (2, &["diehard-rank-32x32"], 40_000 * 32),
    (3, &["diehard-rank-6x8:drop=0"], 100_000 * 6),
    (4, &["diehard-bitstream"], (1 << 21) / 32),
    (5, &["diehard-opso:drop=0"], 1 << 21),
    (6, &["diehard-oqso:drop=0"], 1 << 21),
    (7, &["diehard-dna:drop=0"], 1 << 21),
    (8, &["diehard-ones-stream"], 256_000 * 5 / 4),
    (9, &["diehard-ones-bytes:drop=0"], 256_000 * 5),
    (10, &["diehard-parking-lot"], 12_000 * 2),
    (11, &["diehard-minimum-distance"], 8000 * 2),
    (12, &["diehard-spheres"], 4000 * 3),
    (13, &["diehard-squeeze"], 2_306_500),
    (15, &["runs-up", "runs-up:direction=down"], 100_000),
    (16, &["diehard-craps"], 1_350_300),
];

fn sim_test(sim: &Path) -> Command {
    let mut command = Command::new(sim);
    command.args(["test", "--threads", "1"]);
    command
}

fn time_all(commands: &mut [Command], times: u64) -> Duration {
    (0..times).map(|_| commands.iter_mut().map(time_command).sum::<Duration>()).sum()
}

fn ent(criterion: &mut Criterion, sim: &Path) {
    const MIB: usize = 1 << 20;
    let mut file = tempfile::NamedTempFile::new().expect("a temporary file");
    let (mut rng, mut bytes) = (chacha20::ChaCha8Rng::seed_from_u64(1), vec![0; MIB]);
    for _ in 0..256 {
        rng.fill_bytes(&mut bytes);
        file.write_all(&bytes).expect("room for 256 MiB");
    }
    let mut ours = [sim_test(sim)];
    ours[0].args(["--battery", "ent", "--input"]).arg(file.path());
    let mut race = Race::new(criterion, "ent, 256 MiB", 256 * MIB as u64);
    race.ours_timed(|times| time_all(&mut ours, times));
    if let Some(peer) = find_peer("ent") {
        race.slow_peer("ent", || time_command(Command::new(peer).arg(file.path())));
    }
}

/// Both sides draw from their own MT19937.
fn diehard(criterion: &mut Criterion, sim: &Path) {
    let mut ours = DIEHARD.map(|(_, tests, words)| {
        let mut command = sim_test(sim);
        command.args(["mt19937", "-n", &(REPEATS * words).to_string()]);
        command.args(tests.iter().flat_map(|test| ["--test", test]));
        command
    });
    let mut race = Race::new(criterion, "DIEHARD, one repeat of 16 tests", REPEATS);
    race.ours_timed(|times| time_all(&mut ours, times));
    if let Some(peer) = find_peer("dieharder") {
        let mut theirs = DIEHARD.map(|(number, _, _)| {
            let mut command = Command::new(&peer);
            command.args(["-g", "13", "-d", &number.to_string(), "-p", &REPEATS.to_string()]);
            command
        });
        race.slow_peer("dieharder", || time_all(&mut theirs, 1));
    }
}

fn main() {
    let (mut criterion, sim) = (sim_benches::criterion(), sim_binary());
    ent(&mut criterion, &sim);
    diehard(&mut criterion, &sim);
}
