//! The range of numbers that each rounded value stands for.

use crate::source::shortest_form;

/// Ties of fewer values than this move a statistic too little to matter.
const LEAST_TIE: usize = 3;
/// Fewer different values than this are taken for a stuck source, and not for a sign of rounding.
const LEAST_DISTINCT: usize = 4;
/// A step is believed once this many different values, or gaps between them, bear it out.
const LEAST_WITNESSES: usize = 3;
/// The digits of about this many different values are looked at.
const SAMPLE: usize = 1 << 16;

/// The roundings that data went through. For each value, the coarsest of them counts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rounding {
    step: f64,
    /// Whether the values are yet to be rounded to the step.
    is_imposed: bool,
    significant_digits: Option<i32>,
    is_single_precision: bool,
}

impl Rounding {
    pub fn to_step(step: f64) -> Self {
        Self { step, is_imposed: false, significant_digits: None, is_single_precision: false }
    }

    /// The rounding to `step`, which may be 0, and any coarser one that the data plainly show.
    pub fn of(data: &[f64], step: f64) -> Self {
        let mut distinct = data.to_vec();
        distinct.sort_unstable_by(f64::total_cmp);
        let has_ties = distinct.windows(LEAST_TIE).any(|run| run[0] == run[LEAST_TIE - 1]);
        distinct.dedup();
        if !has_ties || distinct.len() < LEAST_DISTINCT {
            return Self::to_step(step);
        }
        let sample = distinct.iter().copied().step_by(distinct.len().div_ceil(SAMPLE));
        let (mut most_digits, mut finest, mut is_single_precision) = (1, f64::INFINITY, true);
        let mut text = String::new();
        for x in sample.filter(|&x| x != 0.0) {
            let (digits, exponent) = shortest_form(x, &mut text);
            let last_place = 10f64.powi(exponent + 1 - digits);
            (most_digits, finest) = (most_digits.max(digits), finest.min(last_place));
            is_single_precision &= (f64::from(x as f32) - x).abs() <= 0.500_001 * last_place;
        }
        let is_coarser = |other: f64, step: f64| other > 1.5 * step;
        let steps = [Some(finest), common_gap(&distinct)].into_iter().flatten();
        let step = steps.fold(step, |step, next| if is_coarser(next, step) { next } else { step });
        // One round number alone, such as 100, is more likely a cap.
        let witnesses = distinct.iter().filter(|&&x| is_coarser(digit_step(x, most_digits), step));
        let has_witnesses = witnesses.take(LEAST_WITNESSES).count() == LEAST_WITNESSES;
        let significant_digits = has_witnesses.then_some(most_digits);
        Self { step, is_imposed: false, significant_digits, is_single_precision }
    }

    /// Rounds the values further to `step`, if that is wider than their own.
    pub fn imposing(self, step: f64) -> Self {
        if step > self.step { Self { step, is_imposed: true, ..self } } else { self }
    }

    /// The ends of the range of numbers that round to `x`.
    pub fn range(&self, x: f64) -> (f64, f64) {
        let is_off_step = self.is_imposed && x.abs() * f64::EPSILON < self.step;
        let middle = if is_off_step { (x / self.step).round() * self.step } else { x };
        let fixed = (middle - self.step / 2.0, middle + self.step / 2.0);
        let printed = self.significant_digits.map(|digits| {
            let outer = digit_step(x, digits) / 2.0;
            // Below a power of ten, the numbers have one more decimal.
            let inner = if x.abs().log10().fract() == 0.0 { outer / 10.0 } else { outer };
            if x < 0.0 { (x - outer, x + inner) } else { (x - inner, x + outer) }
        });
        let stored = self.is_single_precision.then(|| {
            let single = x as f32;
            let halfway_to = |next: f32| f64::from(single).midpoint(next.into());
            (halfway_to(single.next_down()), halfway_to(single.next_up()))
        });
        let wider = |a: (f64, f64), b: (f64, f64)| if b.1 - b.0 > a.1 - a.0 { b } else { a };
        [printed, stored].into_iter().flatten().fold(fixed, wider)
    }
}

/// The worth of the last of `digits` significant digits of `x`, or 0 for 0.
fn digit_step(x: f64, digits: i32) -> f64 {
    if x == 0.0 { 0.0 } else { 10f64.powi(x.abs().log10().floor() as i32 + 1 - digits) }
}

/// The gap between neighbours, if the rising values lie on an even grid: halves, say, or sixtieths.
fn common_gap(distinct: &[f64]) -> Option<f64> {
    /// Allows for the printing of the grid's points.
    const TOLERANCE: f64 = 0.02;
    let gaps = || distinct.windows(2).map(|pair| pair[1] - pair[0]);
    let least = gaps().fold(f64::INFINITY, f64::min);
    let single = || gaps().filter(|&gap| gap < 1.5 * least);
    let count = single().count();
    let step = single().sum::<f64>() / count as f64;
    let is_whole = |steps: f64| (steps - steps.round()).abs() <= TOLERANCE * steps;
    (count >= LEAST_WITNESSES && gaps().all(|gap| is_whole(gap / step))).then_some(step)
}
