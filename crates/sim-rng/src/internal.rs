//! What every generator's file imports.

pub(crate) use crate::engine::{Engine, Scale, generator_from_engine, seedable_from_u64};
pub(crate) use crate::error::{
    LONGEST_LAG, all_zero, bounded_state, live_state, rising_lags, two_lags, within,
};
pub(crate) use crate::modular::Modulus;
pub(crate) use crate::simd::Simd;
pub(crate) use crate::state::{Persist, Reader, Writer, serde_by_state};
pub(crate) use crate::words::{rng_from_field, rng_from_values};
pub(crate) use crate::{
    Distance, Generator, Jump, JumpError, ParameterError, Resolution, Spacing, StateError,
};
pub(crate) use alloc::{format, vec, vec::Vec};
