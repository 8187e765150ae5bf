//! The randomness that breaks ties.

use rand_core::Rng;
use sim_rng::ChaCha20;

/// Uniforms that are the same for the same data, and unrelated to them.
#[derive(Clone)]
pub(crate) struct Jitter(ChaCha20);

impl Jitter {
    pub(crate) fn new(data: &[f64]) -> Self {
        let mix = |key: u64, x: &f64| {
            (key ^ x.to_bits()).wrapping_mul(0x510e_527f_ade6_82d1).rotate_left(29)
        };
        Self(ChaCha20::new(data.iter().fold(0xa54f_f53a_5f1d_36f1, mix)))
    }

    /// Never 0 or 1.
    pub(crate) fn next(&mut self) -> f64 {
        (self.0.next_u64() >> 11 | 1) as f64 / (1u64 << 53) as f64
    }
}
