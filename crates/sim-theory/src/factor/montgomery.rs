//! Arithmetic modulo an odd number of `N` words, in Montgomery's form.

use num_bigint::BigUint;

/// A residue, times 2^(64 N).
pub(super) type Residue<const N: usize> = [u64; N];

pub(super) struct Montgomery<'a, const N: usize> {
    pub modulus: &'a BigUint,
    words: [u64; N],
    /// Minus the inverse of the modulus, modulo 2^64.
    inverse: u64,
}

impl<'a, const N: usize> Montgomery<'a, N> {
    pub fn new(modulus: &'a BigUint) -> Self {
        let words = to_words(modulus);
        // Newton's iteration doubles the correct bits, from the 3 of any odd number.
        let newton = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(x.wrapping_mul(words[0])));
        Self { modulus, words, inverse: (0..5).fold(words[0], newton).wrapping_neg() }
    }

    pub fn residue(&self, value: &BigUint) -> Residue<N> {
        to_words(&((value << (64 * N)) % self.modulus))
    }

    #[inline(always)]
    pub fn add(&self, a: &Residue<N>, b: &Residue<N>) -> Residue<N> {
        let (sum, carry) = add_words(a, b);
        self.reduce_once(sum, carry)
    }

    #[inline(always)]
    pub fn subtract(&self, a: &Residue<N>, b: &Residue<N>) -> Residue<N> {
        let (difference, borrow) = subtract_words(a, b);
        let mask = u64::from(borrow).wrapping_neg();
        add_words(&difference, &self.words.map(|word| word & mask)).0
    }

    #[inline]
    pub fn multiply(&self, a: &Residue<N>, b: &Residue<N>) -> Residue<N> {
        let (mut sum, mut top) = ([0u64; N], 0u64);
        for &word in b {
            let (low, mut carry) = multiply_add(a[0], word, sum[0], 0);
            let cancel = low.wrapping_mul(self.inverse);
            let (_, mut other_carry) = multiply_add(self.words[0], cancel, low, 0);
            for i in 1..N {
                let partial;
                (partial, carry) = multiply_add(a[i], word, sum[i], carry);
                (sum[i - 1], other_carry) =
                    multiply_add(self.words[i], cancel, partial, other_carry);
            }
            (sum[N - 1], top) = multiply_add(top, 1, carry, other_carry);
        }
        self.reduce_once(sum, top != 0)
    }

    #[inline(always)]
    fn reduce_once(&self, value: Residue<N>, carry: bool) -> Residue<N> {
        let (reduced, borrow) = subtract_words(&value, &self.words);
        let keep = u64::from(borrow & !carry).wrapping_neg();
        std::array::from_fn(|i| (value[i] & keep) | (reduced[i] & !keep))
    }
}

/// The residue as it is stored, which has the same common factors with the modulus.
pub(super) fn stored<const N: usize>(residue: &Residue<N>) -> BigUint {
    BigUint::new(residue.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]).collect())
}

fn to_words<const N: usize>(value: &BigUint) -> [u64; N] {
    let mut words = value.iter_u64_digits();
    std::array::from_fn(|_| words.next().unwrap_or(0))
}

#[inline(always)]
fn multiply_add(a: u64, b: u64, c: u64, d: u64) -> (u64, u64) {
    let wide = (u128::from(a) * u128::from(b)).wrapping_add(c.into()).wrapping_add(d.into());
    (wide as u64, (wide >> 64) as u64)
}

#[inline(always)]
fn add_words<const N: usize>(a: &[u64; N], b: &[u64; N]) -> ([u64; N], bool) {
    let (mut sum, mut carry) = ([0; N], 0);
    for i in 0..N {
        (sum[i], carry) = multiply_add(a[i], 1, b[i], carry);
    }
    (sum, carry != 0)
}

#[inline(always)]
fn subtract_words<const N: usize>(a: &[u64; N], b: &[u64; N]) -> ([u64; N], bool) {
    let (mut difference, mut borrow) = ([0; N], false);
    for i in 0..N {
        let (partial, first) = a[i].overflowing_sub(b[i]);
        let (word, second) = partial.overflowing_sub(borrow.into());
        (difference[i], borrow) = (word, first | second);
    }
    (difference, borrow)
}
