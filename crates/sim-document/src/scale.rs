//! An axis fitted to its data, as a plotters coordinate.

use super::Axis;
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;
use std::ops::Range;

/// Beyond this, differences between values overflow.
const LARGEST: f64 = 1e300;

/// The ends are logarithms to base 10 where the axis is logarithmic.
#[derive(Clone, Debug)]
pub(crate) struct Scale {
    low: f64,
    high: f64,
    logarithmic: bool,
    integers: bool,
}

impl Scale {
    pub(crate) fn fit(axis: &Axis, values: impl Iterator<Item = f64>) -> Self {
        let mut scale =
            Self { low: 0.0, high: 1.0, logarithmic: axis.logarithmic, integers: axis.integers };
        let ends: Vec<f64> = match &axis.range {
            Some(range) => vec![*range.start(), *range.end()],
            None => values.collect(),
        };
        let places =
            || ends.iter().filter(|&&value| scale.can_show(value)).map(|&value| scale.place(value));
        let Some((low, high)) = places().reduce(f64::min).zip(places().reduce(f64::max)) else {
            return scale;
        };
        let margin = if high - low <= (1e-9 * high.abs()).max(1e-290) {
            if high.abs() < 1e-280 { 0.5 } else { 0.05 * high.abs() }
        } else if axis.range.is_none() {
            0.04 * (high - low)
        } else {
            0.0
        };
        let starts_at_zero = low == 0.0 && high > 0.0 && !axis.logarithmic;
        (scale.low, scale.high) = (if starts_at_zero { 0.0 } else { low - margin }, high + margin);
        scale
    }

    pub(crate) fn can_show(&self, value: f64) -> bool {
        value.abs() < LARGEST && (value > 0.0 || !self.logarithmic)
    }

    /// Where `value` lies: 0 at the axis's start and 1 at its end.
    pub(crate) fn fraction(&self, value: f64) -> f64 {
        (self.place(value) - self.low) / (self.high - self.low)
    }

    /// The length of the longest tick label.
    pub(crate) fn label_length(&self, ticks: usize) -> usize {
        self.key_points(ticks).iter().map(|tick| Self::format(tick).len()).max().unwrap_or(1)
    }

    fn place(&self, value: f64) -> f64 {
        if self.logarithmic { value.log10() } else { value }
    }
}

impl Ranged for Scale {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        let fraction = self.fraction(*value);
        // The foot of a bar on a logarithmic axis has no place of its own.
        let fraction = if fraction.is_finite() { fraction.clamp(-20.0, 20.0) } else { 0.0 };
        start + (fraction * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let most = hint.max_num_points();
        let round = |range: Range<f64>| RangedCoordf64::from(range).key_points(most);
        if self.logarithmic && self.high - self.low >= 2.0 {
            let whole = round(self.low..self.high).into_iter().filter(|power| is_whole(*power));
            return whole.map(|power| 10f64.powi(power.round() as i32)).collect();
        }
        // Even steps would crowd at the high end.
        if self.logarithmic && self.high - self.low >= 0.9 {
            let decades = self.low.floor() as i32..=self.high.ceil() as i32;
            let ticks = decades.flat_map(|power| [1.0, 2.0, 5.0].map(|it| it * 10f64.powi(power)));
            let is_shown = |tick: &f64| (-1e-9..=1.0 + 1e-9).contains(&self.fraction(*tick));
            return ticks
                .filter(|tick| is_shown(tick) && (!self.integers || is_whole(*tick)))
                .collect();
        }
        let ticks = round(self.range());
        ticks.into_iter().filter(|tick| !self.integers || is_whole(*tick)).collect()
    }

    fn range(&self) -> Range<f64> {
        match self.logarithmic {
            true => 10f64.powf(self.low)..10f64.powf(self.high),
            false => self.low..self.high,
        }
    }
}

impl ValueFormatter<f64> for Scale {
    fn format(value: &f64) -> String {
        // Twelve digits drop the rounding error of the tick's arithmetic.
        let value: f64 = format!("{value:.11e}").parse().unwrap_or(*value);
        match value.abs() {
            0.0 => "0".into(),
            1e-4..1e5 => value.to_string(),
            _ => format!("{value:e}"),
        }
    }
}

fn is_whole(value: f64) -> bool {
    (value - value.round()).abs() < 1e-9
}
