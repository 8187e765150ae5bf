//! Not written yet.

use super::Exercise;

pub const EXERCISE: Exercise =
    Exercise { number: 12, title: "Not written yet", question: "", answer: |_| Ok(()) };
