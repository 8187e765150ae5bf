//! The names of states and outcomes.

use crate::account::Account;
use crate::error::{Problem, Result};
use crate::prose::{Quoted, counted, listed};
use crate::table::text_of;
use crate::text::parse::tidied;
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

pub const MAX_STATES: usize = 4_000_000;
const MAX_NAME: usize = 1024;
/// More names are not compared with one another.
const MOST_COMPARED: usize = 200_000;
const MAX_ALL_NAMES: usize = 64 << 20;

pub const NOT_UTF8: &str =
    "The names are not UTF-8, and were read as Windows-1252. If they look wrong, pass --encoding.";

/// Numbers names in the order that they first come.
#[derive(Default)]
pub struct Names {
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
            format!("there are more than {}, which is the limit", counted(MAX_STATES, "state"))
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
    pub fn finish(self, account: &Account) -> Vec<String> {
        if self.indices.keys().any(|name| std::str::from_utf8(name).is_err()) {
            account.note(NOT_UTF8);
        }
        let mut names = vec![String::new(); self.len()];
        for (name, index) in self.indices {
            names[index as usize] = text_of(&name);
        }
        if let Some(twins) = twins(&names) {
            account.note(format!(
                "Some states differ only in letter case or Unicode form, and were kept apart: \
                 {twins}."
            ));
        }
        names
    }
}

/// A name without its letter case and its Unicode form.
pub fn folded(name: &str) -> String {
    tidied(name.as_bytes()).trim().nfkc().collect::<String>().to_lowercase()
}

/// Lists the names that may be one name typed in two ways.
pub fn twins(names: &[String]) -> Option<String> {
    let mut seen = HashMap::new();
    let twins = names
        .iter()
        .take(MOST_COMPARED)
        .filter_map(|name| Some((seen.insert(folded(name), name)?, name)));
    let pairs: Vec<String> =
        twins.map(|(first, second)| format!("{} from {}", Quoted(first), Quoted(second))).collect();
    (!pairs.is_empty()).then(|| listed(pairs))
}
