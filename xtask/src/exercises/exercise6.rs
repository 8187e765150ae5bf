//! Monty Hall, the prisoners and the cards.

use super::{Exercise, Page};
use anyhow::Result;

pub const EXERCISE: Exercise =
    Exercise { title: "Monty Hall, the prisoners and the cards", question: "", answer };

fn answer(_: &mut Page) -> Result<()> {
    Ok(())
}
