//! Generators made of other generators.

pub(crate) mod antithetic;
pub(crate) mod bays_durham;
pub(crate) mod difference;
pub(crate) mod maclaren_marsaglia;
pub(crate) mod pair;
pub(crate) mod switch;

pub use antithetic::Antithetic;
pub use bays_durham::BaysDurham;
pub use difference::Difference;
pub use maclaren_marsaglia::MacLarenMarsaglia;
pub use pair::{Sum, Xor};
pub use switch::Switch;

use crate::{Generator, JumpError, ParameterError, Resolution, Spacing};

/// The most values that a shuffle holds.
const MAX_TABLE: usize = 1 << 20;

/// Jumps a copy of `parts`, so that none has moved if one refuses.
fn jump_together<P: Clone>(
    parts: &mut P,
    jump: impl FnOnce(&mut P) -> Result<(), JumpError>,
) -> Result<(), JumpError> {
    let mut copy = parts.clone();
    jump(&mut copy)?;
    *parts = copy;
    Ok(())
}

/// The spacing of the part with the longest substreams: while it does not repeat, nor does the whole.
fn widest_spacing(
    parts: impl IntoIterator<Item = Result<Spacing, JumpError>>,
) -> Result<Spacing, JumpError> {
    let with_streams = parts.into_iter().filter(|part| *part != Err(JumpError::NoStreams));
    let spacings = with_streams.collect::<Result<alloc::vec::Vec<_>, _>>()?;
    spacings.into_iter().max_by_key(Spacing::substream_len).ok_or(JumpError::NoStreams)
}

/// Which of `slots` equal parts of its range `value` lies in.
#[inline]
fn slot_of(value: u64, resolution: Resolution, slots: usize) -> usize {
    (u128::from(value - resolution.min()) * slots as u128 / resolution.count()) as usize
}

/// The first `size` values of `source`, for a shuffle to start with.
fn first_table(
    source: &mut impl Generator,
    size: usize,
) -> Result<alloc::vec::Vec<u64>, ParameterError> {
    let mut table = alloc::vec![0; crate::error::within("the table's size", size, 1..=MAX_TABLE)?];
    source.fill_values(&mut table);
    Ok(table)
}

/// Checks a table that was read from a saved state.
fn check_table(table: &[u64], resolution: Resolution) -> Result<(), ParameterError> {
    crate::error::within("the table's size", table.len(), 1..=MAX_TABLE)?;
    let check = |&value| {
        crate::error::within("a value in the table", value, resolution.min()..=resolution.max())
    };
    table.iter().try_for_each(|value| check(value).map(drop))
}
