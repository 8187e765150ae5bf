//! Lists of tests that run side by side on one pass over a source.

use crate::source::{Extent, Words64};
use crate::{Block, Outcome, Report, Setup, Source, SourceError, Test};
use rand_core::Rng;
use rayon::prelude::*;
use sim_rng::spec::SpecError;
use std::sync::Arc;

const BLOCK_LEN: u64 = 1 << 15;

/// A list of tests, which all see the same values.
#[derive(Clone, Debug)]
pub struct Battery {
    tests: Vec<Arc<dyn Test>>,
    size: Option<u64>,
}

impl Battery {
    /// A battery of these tests.
    pub fn of(tests: impl IntoIterator<Item = Box<dyn Test>>) -> Self {
        Self { tests: tests.into_iter().map(Arc::from).collect(), size: None }
    }

    /// A battery of the tests that these texts name.
    pub fn parse<S: AsRef<str>>(tests: impl IntoIterator<Item = S>) -> Result<Self, SpecError> {
        let tests = tests.into_iter().map(|text| crate::registry::parse(text.as_ref()));
        Ok(Self::of(tests.collect::<Result<Vec<_>, _>>()?))
    }

    /// Reads this many values, or fewer if the source ends first.
    #[must_use]
    pub fn size(self, values: u64) -> Self {
        Self { size: Some(values), ..self }
    }

    /// Tests the 64-bit words of any `rand_core` generator.
    pub fn run<R: Rng + ?Sized>(&self, rng: &mut R) -> Result<Report, SourceError> {
        self.run_source(Words64(rng))
    }

    /// Tests a source at its own resolution.
    pub fn run_source(&self, mut source: impl Source) -> Result<Report, SourceError> {
        self.run_dyn(&mut source)
    }

    fn run_dyn(&self, source: &mut dyn Source) -> Result<Report, SourceError> {
        let resolution = source.resolution();
        let usual = self.tests.iter().map(|test| test.usual_size(resolution)).max();
        let limit = match source.extent() {
            Extent::Exactly(len) => Some(self.size.map_or(len, |size| size.min(len))),
            Extent::Finite => self.size,
            Extent::Open => self.size.or(usual),
        };
        let setup = Setup::new(resolution, limit);
        let mut tallies: Vec<_> = self.tests.iter().map(|test| test.start(setup)).collect();
        let mut block = Block::new(resolution);
        let mut read = 0;
        while tallies.iter().flatten().any(|tally| !tally.is_full()) {
            let len = limit.map_or(BLOCK_LEN, |limit| BLOCK_LEN.min(limit - read));
            block.advance(source, len as usize)?;
            read += block.len() as u64;
            tallies.par_iter_mut().flatten().for_each(|tally| tally.update(&block));
            if (block.len() as u64) < BLOCK_LEN {
                break;
            }
        }
        let outcomes = self.tests.iter().zip(tallies).flat_map(|(test, tally)| match tally {
            Ok(tally) => tally.outcomes(),
            Err(skip) => vec![Outcome::skipped(test.name(), skip)],
        });
        Ok(Report::new(resolution, read, outcomes.collect()))
    }
}
