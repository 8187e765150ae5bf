//! One of MRG32k3a's two recurrences, with the tables that its jumps and fills use.

use crate::internal::*;

/// Three successive values, oldest first.
pub(super) type State = [u32; 3];
type Matrix = [State; 3];

/// How many values a fill derives from one state.
pub(super) const BLOCK: usize = 128;

#[repr(C, align(64))]
pub(super) struct Component<const M: u64> {
    /// Value `j` after a state is the sum of `weights[i][j]` times the state's `i`-th half-word.
    /// Those products stay under 2^48, so doubles hold their sum exactly.
    weights: [[f64; BLOCK]; 6],
    /// The step, raised to each power of two below the period.
    powers: [Matrix; 96],
}

impl<const M: u64> Component<M> {
    /// The recurrence whose next value is `coefficients` times the state.
    pub const fn new(coefficients: State) -> Self {
        let step = [[0, 1, 0], [0, 0, 1], coefficients];
        let mut powers = [step; 96];
        let mut i = 1;
        while i < powers.len() {
            powers[i] = Self::product(&powers[i - 1], &powers[i - 1]);
            i += 1;
        }
        let (mut weights, mut power, mut j) = ([[0.0; BLOCK]; 6], step, 0);
        while j < BLOCK {
            let mut i = 0;
            while i < 6 {
                weights[i][j] = (((power[2][i / 2] as u64) << (i % 2 * 16)) % M) as f64;
                i += 1;
            }
            power = Self::product(&step, &power);
            j += 1;
        }
        Self { weights, powers }
    }

    #[inline(always)]
    const fn dot(a: State, b: State) -> u32 {
        const fn folded<const M: u64>(a: u32, b: u32) -> u64 {
            let product = a as u64 * b as u64;
            (product >> 32) * ((1 << 32) - M) + (product & 0xffff_ffff)
        }
        ((folded::<M>(a[0], b[0]) + folded::<M>(a[1], b[1]) + folded::<M>(a[2], b[2])) % M) as u32
    }

    #[inline(always)]
    const fn apply(matrix: &Matrix, x: State) -> State {
        [Self::dot(matrix[0], x), Self::dot(matrix[1], x), Self::dot(matrix[2], x)]
    }

    const fn product(a: &Matrix, b: &Matrix) -> Matrix {
        let columns =
            [[b[0][0], b[1][0], b[2][0]], [b[0][1], b[1][1], b[2][1]], [b[0][2], b[1][2], b[2][2]]];
        [Self::apply(&columns, a[0]), Self::apply(&columns, a[1]), Self::apply(&columns, a[2])]
    }

    pub fn jump(&self, mut state: State, distance: &Distance) -> State {
        let mut steps = distance.modulo(Modulus { max: u128::from(M).pow(3) - 2 });
        while steps != 0 {
            state = Self::apply(&self.powers[steps.trailing_zeros() as usize], state);
            steps &= steps - 1;
        }
        state
    }

    /// The state a block later.
    #[inline(always)]
    pub fn leap(&self, state: State) -> State {
        Self::apply(&self.powers[BLOCK.ilog2() as usize], state)
    }

    #[inline(always)]
    pub fn halves([x, y, z]: State) -> [f64; 6] {
        let (low, high) = (|x: u32| f64::from(x & 0xffff), |x: u32| f64::from(x >> 16));
        [low(x), high(x), low(y), high(y), low(z), high(z)]
    }

    /// A number congruent to value `j` after the state with these `halves`.
    #[inline(always)]
    pub fn sum(&self, halves: &[f64; 6], j: usize) -> f64 {
        let term = |i: usize| self.weights[i][j] * halves[i];
        (term(0) + term(1)) + (term(2) + term(3)) + (term(4) + term(5))
    }

    /// The residue of `sum` in `lowest..lowest + M`, where `lowest` is 0 or 1.
    #[inline(always)]
    pub fn reduce(sum: f64, lowest: f64) -> f64 {
        // Adding and subtracting this rounds to an integer, on every instruction set.
        const ROUND: f64 = (3u64 << 51) as f64;
        let rest = sum - (sum * (1.0 / M as f64) + ROUND - ROUND) * M as f64;
        if rest < lowest { rest + M as f64 } else { rest }
    }
}
