//! Searches for kinds of flaw, which name what they find.

use crate::registry::Entry;

pub(crate) const ENTRIES: &[Entry] = &[];
