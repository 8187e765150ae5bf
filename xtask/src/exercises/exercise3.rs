//! Lattices and the spectral test.

use super::{Exercise, Page};
use anyhow::Result;

pub const EXERCISE: Exercise =
    Exercise { title: "Lattices and the spectral test", question: "", answer };

fn answer(_: &mut Page) -> Result<()> {
    Ok(())
}
