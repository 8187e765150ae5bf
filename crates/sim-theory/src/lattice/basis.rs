//! Exact integer vectors of any size, laid out so that adding rows allocates nothing.

use num_bigint::{BigInt, Sign};
use num_traits::{ToPrimitive, Zero};

/// Narrow enough that thousands of products of two digits fit in an `i128`.
const DIGIT_BITS: usize = 56;
const HALF: i128 = 1 << (DIGIT_BITS - 1);
const RADIX: f64 = (1u64 << DIGIT_BITS) as f64;

/// A vector of integers in balanced digits: plane `p` holds digit `p` of every entry.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// The last plane is never all zero.
    digits: Vec<i64>,
}

/// Rows of one length.
#[derive(Clone, Debug, Default)]
pub(super) struct Basis {
    pub rows: Vec<Row>,
    pub width: usize,
    /// Retired rows, whose memory is used again.
    spare: Vec<Row>,
    /// The combination of rows being built, in planes, before carrying.
    sum: Vec<i128>,
}

impl Basis {
    pub fn with_width(width: usize) -> Self {
        Self { width, ..Self::default() }
    }

    pub fn push(&mut self, entries: &[BigInt]) {
        self.sum.clear();
        for (column, entry) in entries.iter().enumerate() {
            let sign = if entry.sign() == Sign::Minus { -1 } else { 1 };
            for (i, word) in entry.iter_u64_digits().enumerate() {
                let (plane, shift) = (64 * i / DIGIT_BITS, 64 * i % DIGIT_BITS);
                self.reach(plane + 1);
                self.sum[plane * self.width + column] += sign * (i128::from(word) << shift);
            }
        }
        let row = self.carry();
        self.rows.push(row);
    }

    /// Gives every row one more entry, a zero.
    pub fn widen(&mut self) {
        for row in &mut self.rows {
            for plane in (1..=row.digits.len() / self.width).rev() {
                row.digits.insert(plane * self.width, 0);
            }
        }
        self.width += 1;
    }

    pub fn entries(&self, row: usize) -> Vec<BigInt> {
        self.to_integers(&self.rows[row])
    }

    /// The sum of the rows, each times its coefficient.
    pub fn combination(&mut self, coefficients: &[f64]) -> Vec<BigInt> {
        let row = self.combine(coefficients);
        let entries = self.to_integers(&row);
        self.spare.push(row);
        entries
    }

    /// Replaces row `i` by the combination that the `i`-th list gives.
    pub fn transform<'a>(&mut self, matrix: impl Iterator<Item = &'a [f64]>) {
        let rank = self.rows.len();
        for coefficients in matrix {
            let row = self.combine(&coefficients[..rank]);
            self.rows.push(row);
        }
        self.spare.extend(self.rows.drain(..rank));
    }

    pub fn drop_zero_rows(&mut self) {
        self.rows.retain(|row| !row.digits.is_empty());
    }

    /// Adds to row `target` each `(row, factor, shift)` as row × factor × 2^shift.
    pub fn add_multiples(&mut self, target: usize, terms: &[(usize, i64, usize)]) {
        self.sum.clear();
        self.add(target, 1, 0);
        for &(row, factor, shift) in terms {
            let (low, high) = split(i128::from(factor) << (shift % DIGIT_BITS));
            self.add(row, low, shift / DIGIT_BITS);
            self.add(row, high as i64, shift / DIGIT_BITS + 1);
        }
        let row = self.carry();
        self.spare.push(std::mem::replace(&mut self.rows[target], row));
    }

    /// Writes a row in floating point, and returns the power of two that was left out.
    #[inline(always)]
    pub fn approximate(&self, row: usize, out: &mut [f64]) -> i32 {
        let digits = &self.rows[row].digits;
        let planes = digits.len() / self.width;
        let skipped = planes.saturating_sub(3);
        for plane in digits[skipped * self.width..].rchunks_exact(self.width) {
            for (out, &digit) in out.iter_mut().zip(plane) {
                *out = *out * RADIX + digit as f64;
            }
        }
        (skipped * DIGIT_BITS) as i32
    }

    pub fn is_zero(&self, row: usize) -> bool {
        self.rows[row].digits.is_empty()
    }

    /// A bound on the size of any entry.
    pub fn bits(&self) -> usize {
        let longest = self.rows.iter().map(|row| row.digits.len()).max();
        longest.unwrap_or(0) / self.width * DIGIT_BITS
    }

    fn combine(&mut self, coefficients: &[f64]) -> Row {
        self.sum.clear();
        for (row, &factor) in coefficients.iter().enumerate() {
            self.add(row, factor as i64, 0);
        }
        self.carry()
    }

    #[inline(always)]
    fn add(&mut self, row: usize, factor: i64, plane: usize) {
        if factor == 0 {
            return;
        }
        let digits = &self.rows[row].digits;
        let start = plane * self.width;
        if self.sum.len() < start + digits.len() {
            self.sum.resize(start + digits.len(), 0);
        }
        for (sum, &digit) in self.sum[start..].iter_mut().zip(digits) {
            *sum = sum.wrapping_add(i128::from(factor) * i128::from(digit));
        }
    }

    fn reach(&mut self, planes: usize) {
        if self.sum.len() < planes * self.width {
            self.sum.resize(planes * self.width, 0);
        }
    }

    fn carry(&mut self) -> Row {
        let mut digits = self.spare.pop().unwrap_or_default().digits;
        digits.clear();
        let mut used = 0;
        while digits.len() < self.sum.len() {
            let at = digits.len();
            let (digit, carry) = split(self.sum[at]);
            digits.push(digit);
            if digit != 0 {
                used = at + 1;
            }
            if carry != 0 {
                self.reach(at / self.width + 2);
                self.sum[at + self.width] += carry;
            }
        }
        digits.truncate(used.next_multiple_of(self.width));
        Row { digits }
    }

    fn to_integers(&self, row: &Row) -> Vec<BigInt> {
        let entry = |column: usize| {
            let digits = row.digits.iter().skip(column).step_by(self.width).rev();
            digits.fold(BigInt::ZERO, |high, &digit| match high.is_zero() {
                true => digit.into(),
                false => (high << DIGIT_BITS) + digit,
            })
        };
        (0..self.width).map(entry).collect()
    }
}

/// The lowest balanced digit, and the rest.
#[inline(always)]
fn split(value: i128) -> (i64, i128) {
    let high = (value + HALF) >> DIGIT_BITS;
    ((value - (high << DIGIT_BITS)) as i64, high)
}

/// The squared length of a vector.
pub(crate) fn squared_length(vector: &[BigInt]) -> num_bigint::BigUint {
    let small = vector.iter().try_fold(0u128, |sum, entry| {
        sum.checked_add(u128::from(entry.magnitude().to_u64()?).pow(2))
    });
    small.map_or_else(|| vector.iter().map(|x| x.magnitude().pow(2)).sum(), Into::into)
}
