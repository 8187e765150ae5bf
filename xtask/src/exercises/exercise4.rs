//! Generator families against the tests.

use super::{Exercise, Page};
use anyhow::Result;

pub const EXERCISE: Exercise =
    Exercise { title: "Generator families against the tests", question: "", answer };

fn answer(_: &mut Page) -> Result<()> {
    Ok(())
}
