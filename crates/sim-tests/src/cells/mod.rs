//! Tests that count points in the cells of a cube.

use crate::registry::Entry;

pub(crate) const ENTRIES: &[Entry] = &[];
