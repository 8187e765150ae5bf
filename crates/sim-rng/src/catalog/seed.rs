//! Seeds as people write them.

use crate::spec::{IntegerError, parse_integer};
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;
use num_bigint::BigInt;

/// One integer, or the several words of a whole state: `42`, `2^40+1`, `1,2,3,4,5,6`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Seed(Vec<BigInt>);

impl Seed {
    /// The seed with these words, or `None` if there are none.
    pub fn from_words(words: impl IntoIterator<Item: Into<BigInt>>) -> Option<Self> {
        let words: Vec<_> = words.into_iter().map(Into::into).collect();
        (!words.is_empty()).then_some(Self(words))
    }

    /// The words: at least one.
    pub fn words(&self) -> &[BigInt] {
        &self.0
    }
}

impl From<u64> for Seed {
    fn from(seed: u64) -> Self {
        Self(vec![seed.into()])
    }
}

impl From<BigInt> for Seed {
    fn from(seed: BigInt) -> Self {
        Self(vec![seed])
    }
}

impl FromStr for Seed {
    type Err = IntegerError;

    fn from_str(text: &str) -> Result<Self, IntegerError> {
        let text = text.trim();
        let list = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
        list.split(',').map(parse_integer).collect::<Result<_, _>>().map(Self)
    }
}

impl fmt::Display for Seed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, word) in self.0.iter().enumerate() {
            write!(f, "{}{word}", if i == 0 { "" } else { "," })?;
        }
        Ok(())
    }
}
