//! Data as integers, whose sums are exact in any order.

/// The sum of all the sizes stays below this, so that a few such sums fit in an `i64`.
const ROOM: f64 = (1_u64 << 59) as f64;
/// The largest power of ten that is a double.
const MOST_DECIMALS: u32 = 22;

/// Values less one of them, as multiples of a unit.
#[derive(Clone, Debug)]
pub(super) struct Units {
    pub values: Vec<i64>,
    pub unit: f64,
    /// Two sums no further apart than this are equal, but for the rounding of the data.
    pub slack: i64,
}

impl Units {
    /// `values` less `origin`. All must be finite.
    pub fn of(values: &[f64], origin: f64) -> Self {
        Self::decimal(values, origin).unwrap_or_else(|| Self::binary(values, origin))
    }

    /// For data as people write them, with up to 15 digits.
    fn decimal(values: &[f64], origin: f64) -> Option<Self> {
        let written: Vec<(i64, u32)> =
            values.iter().chain([&origin]).map(|&x| digits(x)).collect::<Option<_>>()?;
        let decimals = written.iter().map(|value| value.1).max()?;
        let aligned = |&(digits, own): &(i64, u32)| {
            i128::from(digits).checked_mul(10_i128.pow(decimals - own))
        };
        let origin = aligned(written.last()?)?;
        let values: Vec<i64> = written[..values.len()]
            .iter()
            .map(|value| aligned(value)?.checked_sub(origin)?.try_into().ok())
            .collect::<Option<_>>()?;
        let size: f64 = values.iter().map(|&value| (value as f64).abs()).sum();
        let unit = (10_i128.pow(decimals) as f64).recip();
        (size < ROOM).then_some(Self { values, unit, slack: 0 })
    }

    /// For computed data, such as thirds or differences, whose last bits are not to be trusted.
    fn binary(values: &[f64], origin: f64) -> Self {
        // Halves, so that no difference overflows.
        let distance = |x: &f64| x / 2.0 - origin / 2.0;
        let reach = values.iter().fold(0.0, |reach: f64, x| reach.max(distance(x).abs()));
        let reach = if reach > 0.0 { reach } else { 1.0 };
        let largest = values.iter().fold(0.0, |largest: f64, x| largest.max(x.abs()));
        let count = values.len() as f64;
        let steps = ROOM / count;
        let rounding = count.sqrt() * f64::EPSILON * (largest / reach) + 1e-12;
        Self {
            values: values.iter().map(|x| (distance(x) / reach * steps).round() as i64).collect(),
            unit: reach / steps * 2.0,
            slack: ((rounding * steps).min(ROOM) + 2.0 * count.sqrt()) as i64,
        }
    }

    /// The values as reals, still in units.
    pub fn reals(&self) -> Vec<f64> {
        self.values.iter().map(|&value| value as f64).collect()
    }
}

/// The digits of `x` and how many are decimals, if it is whole or has at most 15.
fn digits(x: f64) -> Option<(i64, u32)> {
    if x.fract() == 0.0 {
        return (x.abs() < 1e18).then_some((x as i64, 0));
    }
    let mut scale = 1.0;
    for decimals in 1..=MOST_DECIMALS {
        scale *= 10.0;
        let digits = (x * scale).round();
        if digits.abs() >= 1e15 {
            break;
        } else if digits / scale == x {
            return Some((digits as i64, decimals));
        }
    }
    None
}
