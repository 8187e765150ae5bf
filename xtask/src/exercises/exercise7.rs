//! Markov chains and sampling in the plane.

use super::{Exercise, Page};
use anyhow::Result;

pub const EXERCISE: Exercise =
    Exercise { title: "Markov chains and sampling in the plane", question: "", answer };

fn answer(_: &mut Page) -> Result<()> {
    Ok(())
}
