//! Tests on a source's bits.

use crate::registry::Entry;

pub(crate) const ENTRIES: &[Entry] = &[];
