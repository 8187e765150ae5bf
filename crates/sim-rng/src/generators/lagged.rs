/// How a lagged Fibonacci generator joins its two earlier values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LagOperation {
    /// `x[n-long] + x[n-short]`.
    Add,
    /// `x[n-long] - x[n-short]`.
    Subtract,
    /// `x[n-short] - x[n-long]`.
    SubtractLong,
    /// `x[n-long] xor x[n-short]`, which makes a GFSR.
    Xor,
    /// `x[n-long] * x[n-short]`, on odd numbers.
    Multiply,
}
