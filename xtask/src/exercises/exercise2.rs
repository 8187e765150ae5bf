//! Periods and cycles.

use super::{Exercise, Page};
use anyhow::Result;

pub const EXERCISE: Exercise = Exercise { title: "Periods and cycles", question: "", answer };

fn answer(_: &mut Page) -> Result<()> {
    Ok(())
}
