//! Pi, intervals and variance reduction.

use super::{Exercise, Page};
use anyhow::Result;

pub const EXERCISE: Exercise =
    Exercise { title: "Pi, intervals and variance reduction", question: "", answer };

fn answer(_: &mut Page) -> Result<()> {
    Ok(())
}
