//! The names of a chain's states.

use super::Reading;
use super::error::{Problem, Quoted, Result};
use super::text::decode;
use crate::document::number::count;
use std::collections::HashMap;

pub(super) const MAX_STATES: usize = 4_000_000;
const MAX_NAME: usize = 1024;
const MAX_ALL_NAMES: usize = 64 << 20;

/// Numbers names in the order that they first come.
#[derive(Default)]
pub(super) struct Names {
    indices: HashMap<Box<[u8]>, u32>,
    bytes: usize,
}

impl Names {
    pub fn len(&self) -> usize {
        self.indices.len()
    }

    pub fn index(&mut self, name: &[u8], line: u64) -> Result<u32> {
        if let Some(&index) = self.indices.get(name) {
            return Ok(index);
        }
        self.bytes += name.len();
        let cause = if name.is_empty() {
            "the name of a state is missing".into()
        } else if name.len() > MAX_NAME {
            format!(
                "{} is longer than {MAX_NAME} bytes, which is the limit for a name",
                Quoted(name)
            )
        } else if self.len() == MAX_STATES {
            format!("there are more than {} states, which is the limit", count(MAX_STATES as u64))
        } else if self.bytes > MAX_ALL_NAMES {
            format!("the names take more than {} MiB, which is the limit", MAX_ALL_NAMES >> 20)
        } else {
            let index = self.len() as u32;
            self.indices.insert(name.into(), index);
            return Ok(index);
        };
        Err(Problem::at(line, cause))
    }

    /// The names in order. Says so where their encoding had to be guessed.
    pub fn finish(self, reading: &mut Reading) -> Vec<String> {
        if self.indices.keys().any(|name| std::str::from_utf8(name).is_err()) {
            reading.note("The names are not UTF-8, and were read as Windows-1252. If they look wrong, pass --encoding.");
        }
        let mut names = vec![String::new(); self.len()];
        for (name, index) in self.indices {
            names[index as usize] = text_of(&name);
        }
        names
    }
}

/// A cell as a name.
pub(super) fn text_of(cell: &[u8]) -> String {
    decode(cell).replace("\"\"", "\"")
}
