//! A pipe, read to its end like a file if that comes in good time.

use sim_tests::source::Extent;
use sim_tests::{Resolution, Source, SourceError};

/// Tests that ask for less still get this much of a pipe, which may or may not end.
pub(super) const PATIENCE: u64 = 10_000_000;

/// A source that ends after at most [`PATIENCE`] values.
pub(super) struct Ended<S> {
    source: S,
    left: u64,
}

impl<S: Source> Ended<S> {
    pub(super) fn new(source: S) -> Self {
        Self { source, left: PATIENCE }
    }
}

impl<S: Source> Source for Ended<S> {
    fn resolution(&self) -> Resolution {
        self.source.resolution()
    }

    fn read(&mut self, out: &mut [u64]) -> Result<usize, SourceError> {
        let room = self.left.min(out.len() as u64) as usize;
        let count = if room == 0 { 0 } else { self.source.read(&mut out[..room])? };
        self.left -= count as u64;
        Ok(count)
    }

    fn extent(&self) -> Extent {
        Extent::Finite
    }
}
