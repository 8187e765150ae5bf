//! Testing a generator of your own, in a program and in `cargo test`.

use sim_tests::rand_core::{Infallible, TryRng, utils};
use sim_tests::{Battery, Report, SourceError};

/// A counter, hashed by so many rounds of xor-shift and multiply.
struct HashedCounter {
    counter: u64,
    rounds: u32,
}

impl TryRng for HashedCounter {
    type Error = Infallible;

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.counter += 1;
        let round = |x: u64, _| (x ^ x >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
        let mixed = (0..self.rounds).fold(self.counter, round);
        Ok(mixed ^ mixed >> 32)
    }

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.try_next_u64().map(|word| word as u32)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}

fn examine(rounds: u32) -> Result<Report, SourceError> {
    Battery::quick().run(&mut HashedCounter { counter: 0, rounds })
}

fn main() -> Result<(), SourceError> {
    for rounds in 1..=4 {
        let report = examine(rounds)?;
        println!("rounds = {rounds}: {}", report.verdict());
        if let Some(finding) = report.findings().first() {
            println!("  {}", finding.diagnosis);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use sim_tests::Verdict;

    /// A good generator is `Suspect` once in 1,000 runs, so only `Fail` should break a build.
    #[test]
    fn four_rounds_look_random() {
        let report = examine(4).unwrap();
        assert_ne!(report.verdict(), Verdict::Fail, "{:#?}", report.findings());
    }

    #[test]
    fn one_round_does_not() {
        assert_eq!(examine(1).unwrap().verdict(), Verdict::Fail);
    }
}
