//! Not written yet.

use super::Exercise;

pub const EXERCISE: Exercise =
    Exercise { number: 14, title: "Not written yet", question: "", answer: |_| Ok(()) };
