//! NumPy's `SeedSequence`, which hashes any number of words into a state.

const POOL: usize = 4;

/// A hash whose multiplier moves on with every word.
struct Hasher {
    constant: u32,
    multiplier: u32,
}

impl Hasher {
    fn hash(&mut self, word: u32) -> u32 {
        let keyed = word ^ self.constant;
        self.constant = self.constant.wrapping_mul(self.multiplier);
        fold(keyed.wrapping_mul(self.constant))
    }
}

fn fold(word: u32) -> u32 {
    word ^ word >> 16
}

fn mix(into: u32, word: u32) -> u32 {
    fold(into.wrapping_mul(0xca01_f9dd).wrapping_sub(word.wrapping_mul(0x4973_f715)))
}

/// `SeedSequence(entropy).generate_state(N, uint64)`.
pub(super) fn generate<const N: usize>(entropy: &[u32]) -> [u64; N] {
    let mut hasher = Hasher { constant: 0x43b0_d7e5, multiplier: 0x931e_8875 };
    let mut pool: [u32; POOL] =
        core::array::from_fn(|i| hasher.hash(*entropy.get(i).unwrap_or(&0)));
    for from in 0..POOL {
        for to in (0..POOL).filter(|&to| to != from) {
            pool[to] = mix(pool[to], hasher.hash(pool[from]));
        }
    }
    for &word in entropy.iter().skip(POOL) {
        pool = pool.map(|into| mix(into, hasher.hash(word)));
    }
    let mut hasher = Hasher { constant: 0x8b51_f9dd, multiplier: 0x58f3_8ded };
    core::array::from_fn(|i| {
        let low = hasher.hash(pool[2 * i % POOL]);
        u64::from(hasher.hash(pool[(2 * i + 1) % POOL])) << 32 | u64::from(low)
    })
}
