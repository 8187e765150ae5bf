//! Generating and testing uniforms.

use super::{Exercise, Page};
use anyhow::Result;

pub const EXERCISE: Exercise =
    Exercise { title: "Generating and testing uniforms", question: "", answer };

fn answer(_: &mut Page) -> Result<()> {
    Ok(())
}
