//! The figures of Walker's `ent`.

use crate::registry::Entry;

pub(crate) const ENTRIES: &[Entry] = &[];
