//! Not written yet.

use super::Exercise;

pub const EXERCISE: Exercise =
    Exercise { number: 9, title: "Not written yet", question: "", answer: |_| Ok(()) };
