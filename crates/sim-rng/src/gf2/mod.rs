//! Polynomials over GF(2), the algebra of shift registers, xorshifts and Mersenne Twisters.
//!
//! It is for the other crates of this workspace, and is no part of the stable interface.
//!
//! [`shortest_register`] finds the linear recurrence behind a string of bits, and
//! [`Modulus::power_of_x`] then says where that recurrence is after any number of steps.
//!
//! ```
//! use sim_rng::gf2::{Modulus, Polynomial, shortest_register};
//!
//! // Two periods of s(n) = s(n-3) + s(n-4), lowest bit first.
//! let register = shortest_register(&[0x7591 << 15 | 0x7591], 30);
//! let characteristic = register.characteristic();
//! assert_eq!(characteristic.to_string(), "x^4 + x + 1");
//!
//! let modulus = Modulus::new(characteristic).unwrap();
//! assert_eq!(modulus.power_of_x(&[15]), Polynomial::one());
//! ```

mod berlekamp_massey;
mod modulus;
mod polynomial;
mod product;

pub use berlekamp_massey::{Jump, Register, shortest_register};
pub use modulus::Modulus;
pub use polynomial::Polynomial;

#[cfg(test)]
fn random_words(seed: u64, len: usize) -> alloc::vec::Vec<u64> {
    use rand_core::{Rng, SeedableRng};
    let mut rng = chacha20::ChaCha8Rng::seed_from_u64(seed);
    (0..len).map(|_| rng.next_u64()).collect()
}
