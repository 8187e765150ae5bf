//! The tests of the textbooks, on uniforms.

use crate::registry::Entry;

pub(crate) const ENTRIES: &[Entry] = &[];
