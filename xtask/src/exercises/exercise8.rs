//! Streams and common random numbers.

use super::{Exercise, Page};
use anyhow::Result;

pub const EXERCISE: Exercise =
    Exercise { title: "Streams and common random numbers", question: "", answer };

fn answer(_: &mut Page) -> Result<()> {
    Ok(())
}
