//! Tests that run another test: repeatedly, or on chosen bits.

use crate::registry::Entry;

pub(crate) const ENTRIES: &[Entry] = &[];
