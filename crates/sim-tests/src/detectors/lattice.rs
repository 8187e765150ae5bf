//! Lattice structure: the spectral test, run backwards from the output.
//!
//! The differences d of a linear generator's output obey h(1) d(n+1) + ... + h(t) d(n+t) = 0
//! modulo 1, up to rounding, for some small integers h. Asking this at t places at once makes h
//! part of a short vector, which lattice reduction finds. It is then tried on held-out values,
//! where each sum has a new value in it, and so is uniform if the source is ideal.

use super::bounds::near_zero;
use super::strongest::Strongest;
use super::{Detector, Kind, Parameter, is_raw};
use crate::{Block, Outcome, PValue, Resolution, Skip, Tally, Test};
use rayon::prelude::*;
use sim_theory::lattice::Lattice;
use statrs::function::gamma::ln_gamma;
use std::f64::consts::{LN_2, PI};
use std::sync::OnceLock;

pub(super) const KIND: Kind = Kind {
    name: "lattice",
    summary: "lattice structure, as in a truncated or combined linear congruential generator",
    parameter: Some(Parameter { key: "views", default: 6, allowed: 1..=32 }),
    start: |detector, setup| {
        if setup.resolution.bits() < MIN_BITS {
            return Err(Skip::NeedsBits(MIN_BITS));
        }
        let sample = |view| Sample { view, x: Vec::new(), seen: 0, found: OnceLock::new() };
        let samples =
            views(setup.resolution).into_iter().take(detector.reach).map(sample).collect();
        Ok(Box::new(Search { detector: *detector, samples }))
    },
};

const MIN_BITS: u32 = 4;
const MIN_VALUES: usize = 64;
const SAMPLE_LEN: usize = 128;
/// The end of the sample, in which a relation of few terms is sought.
const LAST_VALUES: usize = 48;
/// A modulus up to 2^160 fails. The estimate may be a few bits too high.
pub(super) const MAX_FAILING_BITS: f64 = 168.0;
/// Every stream of 2 to 8, 10, 12, 16, 32 or 64 interleaved ones has a value this far on.
const COMMON_STRIDE: u64 = 6720;

/// A relation with a smaller p-value is beyond doubt.
const SURE: f64 = 1e-30;
/// A relation with up to this many terms is written out.
const FEW_TERMS: usize = 5;

/// A relation among successive differences.
#[derive(Clone, Debug)]
pub(crate) struct LatticeRelation {
    /// The integers h, oldest term first. The first and the last are not 0.
    pub coefficients: Vec<i64>,
    /// The base-2 logarithm of the modulus for which so short a relation is typical.
    pub modulus_bits: f64,
    /// The chance of so good a fit on the values that the search did not see.
    pub p_value: PValue,
}

/// The shortest relation that the start of `x` suggests, tried on the rest.
///
/// `x` holds fractions of 2^64, of which the top `bits` bits are random.
pub(crate) fn find(x: &[u64], bits: u32) -> Option<LatticeRelation> {
    let terms = (384 / bits.min(32) as usize).clamp(14, 20).min(x.len() / 3);
    find_among(x, bits, terms)
}

/// A relation among a few values that is far shorter than the modulus would explain. In many
/// dimensions, the search meets only its multiples by polynomials.
fn find_glaring(x: &[u64], bits: u32, general: &LatticeRelation) -> Option<LatticeRelation> {
    let is_glaring = |relation: &LatticeRelation| {
        relation.p_value.get() < SURE
            && (relation.coefficients.len() == 1
                || relation.modulus_bits < general.modulus_bits - 12.0)
    };
    // The first values may obey a relation of their own, as the small ones of Fibonacci do.
    let x = &x[x.len().saturating_sub(LAST_VALUES)..];
    (1..=FEW_TERMS).filter_map(|terms| find_among(x, bits, terms)).find(is_glaring)
}

/// Small factors for `terms` fractions of 2^64, whose sum is near 0 at each of `places` places.
/// `fraction` is given the term and the place, and the top `bits` bits of its result are random.
pub(super) fn short_relation(
    terms: usize,
    places: usize,
    bits: u32,
    fraction: impl Fn(usize, usize) -> u64,
) -> Option<Vec<i64>> {
    let (precision, side) = (bits.min(32), terms + places);
    let entry = |row: usize, column: usize| match (row < terms, column.checked_sub(terms)) {
        (true, Some(place)) => fraction(row, place) as i64 >> (64 - precision),
        (true, None) => i64::from(row == column),
        (false, _) => i64::from(row == column) << precision,
    };
    let rows = (0..side).map(|row| (0..side).map(|column| entry(row, column)).collect::<Vec<_>>());
    let mut lattice = Lattice::new(rows.collect::<Vec<_>>()).ok()?;
    // Even an unfinished reduction leaves a candidate, and a trial is the judge.
    let _ = lattice.lll(0.99);
    let shortest = lattice.rows().next()?;
    shortest[..terms].iter().map(|h| h.try_into().ok()).collect()
}

/// As [`find`], for a relation among so many terms.
pub(super) fn find_among(x: &[u64], bits: u32, terms: usize) -> Option<LatticeRelation> {
    let step = |term: usize, place: usize| x[term + place + 1].wrapping_sub(x[term + place]);
    let h = short_relation(terms, terms, bits, step)?;
    let h = &h[h.iter().position(|&h| h != 0)?..=h.iter().rposition(|&h| h != 0)?];

    let residuals = x.get(2 * terms - h.len()..)?.windows(h.len() + 1).map(|x| residual(h, x));
    let grid_bits = bits.saturating_sub(h[h.len() - 1].trailing_zeros());
    Some(LatticeRelation {
        coefficients: h.to_vec(),
        modulus_bits: ball_bits(h),
        p_value: near_zero(residuals, grid_bits),
    })
}

/// The sum of the differences of `x`, each times its coefficient, modulo 1.
pub(crate) fn residual(coefficients: &[i64], x: &[u64]) -> u64 {
    let steps = x.windows(2).map(|pair| pair[1].wrapping_sub(pair[0]));
    steps.zip(coefficients).fold(0, |sum, (step, &h)| sum.wrapping_add(step.wrapping_mul(h as u64)))
}

/// The base-2 logarithm of the number of integer vectors no longer than `h`. One in m of them
/// is a relation of a generator with modulus m.
pub(super) fn ball_bits(h: &[i64]) -> f64 {
    let half = h.len() as f64 / 2.0;
    let square: f64 = h.iter().map(|&h| (h as f64).powi(2)).sum();
    (half * (PI * square).ln() - ln_gamma(half + 1.0)) / LN_2
}

/// Such as `9 u(n) - 6 u(n+1) + u(n+2)`.
fn linear_form(h: &[i64]) -> String {
    let term = |(lag, &coefficient): (usize, &i64)| {
        let sign = match (lag, coefficient.signum() == h[0].signum()) {
            (0, _) => "",
            (_, true) => " + ",
            (_, false) => " - ",
        };
        let factor =
            if coefficient.abs() == 1 { String::new() } else { format!("{} ", coefficient.abs()) };
        let index = if lag == 0 { "n".into() } else { format!("n+{lag}") };
        format!("{sign}{factor}u({index})")
    };
    h.iter().enumerate().filter(|(_, h)| **h != 0).map(term).collect()
}

/// One way to read a sequence out of the source.
#[derive(Clone, Copy, Debug)]
struct View {
    words: Words,
    /// The bits in one of those words.
    width: u32,
    /// How many of a word's highest bits are left out.
    dropped: u32,
    stride: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Words {
    Values,
    Halves,
    Packed,
    /// With their bytes in the other order.
    SwappedHalves,
    SwappedPacked,
}

/// The most telling first.
fn views(resolution: Resolution) -> Vec<View> {
    let whole = |words, width| View { words, width, dropped: 0, stride: 1 };
    let low = |view: View, bits| View { dropped: view.width - bits, ..view };
    let every = |stride, view| View { stride, ..view };
    let values = whole(Words::Values, resolution.bits());
    if !is_raw(resolution) {
        let mut views = vec![values, every(COMMON_STRIDE, values), every(12, values)];
        if resolution.is_binary() && values.width >= 16 {
            views.insert(1, low(values, values.width / 2));
        }
        return views;
    }
    let (halves, packed) = (whole(Words::Halves, 32), whole(Words::Packed, 64));
    let mut views = vec![
        halves,
        packed,
        low(halves, 16),
        every(COMMON_STRIDE, halves),
        every(COMMON_STRIDE, packed),
        every(12, packed),
        low(packed, 32),
        low(packed, 16),
        low(halves, 8),
        low(halves, 24),
        whole(Words::SwappedHalves, 32),
        whole(Words::SwappedPacked, 64),
    ];
    match values.width {
        64 => views.swap(0, 1),
        32 => {}
        _ => views.insert(0, values),
    }
    views
}

impl View {
    /// Where the relation holds, unless that is simply in the values.
    fn place(self, source_bits: u32) -> String {
        let mut place = match self.words {
            Words::SwappedHalves | Words::SwappedPacked => {
                format!("big-endian {}-bit words", self.width)
            }
            _ if self.width != source_bits => format!("{}-bit words", self.width),
            _ if self.dropped == 0 && self.stride == 1 => return String::new(),
            _ => "values".into(),
        };
        if self.stride > 1 {
            place += &format!(" {} apart", self.stride);
        }
        match self.dropped {
            0 => format!(" in {place}"),
            dropped => format!(" in the low {} bits of {place}", self.width - dropped),
        }
    }
}

struct Search {
    detector: Detector,
    samples: Vec<Sample>,
}

struct Sample {
    view: View,
    x: Vec<u64>,
    seen: u64,
    /// Kept once the sample is full, for a battery that reports again and again.
    found: OnceLock<Option<LatticeRelation>>,
}

impl Sample {
    fn take<T: Copy>(&mut self, words: &[T], fraction: impl Fn(T) -> u64) {
        let View { stride, dropped, .. } = self.view;
        let skip = (self.x.len() as u64 * stride - self.seen) as usize;
        let taken =
            words.iter().skip(skip).step_by(stride as usize).take(SAMPLE_LEN - self.x.len());
        self.x.extend(taken.map(|&word| fraction(word) << dropped));
        self.seen += words.len() as u64;
    }

    fn describe(&self, relation: &LatticeRelation, source_bits: u32) -> String {
        let place = self.view.place(source_bits);
        let is_sure = relation.p_value.get() < SURE;
        let glaring =
            is_sure.then(|| find_glaring(&self.x, self.view.width - self.view.dropped, relation));
        match &glaring.flatten().as_ref().unwrap_or(relation).coefficients[..] {
            h if h.len() <= FEW_TERMS => format!(
                "lattice structure{place}: {} is constant modulo 1, so {}",
                linear_form(h),
                match h.len() {
                    1 => "the values keep to evenly spaced points".into(),
                    len => format!("tuples of {len} lie on parallel planes"),
                }
            ),
            h => format!(
                "lattice structure{place}, as coarse as in a typical linear generator with a \
                 modulus near 2^{:.0}: tuples of {} lie on parallel planes",
                relation.modulus_bits,
                h.len()
            ),
        }
    }

    fn relation(&self) -> Option<LatticeRelation> {
        let search = || find(&self.x, self.view.width - self.view.dropped);
        match self.x.len() {
            ..MIN_VALUES => None,
            SAMPLE_LEN => self.found.get_or_init(search).clone(),
            _ => search(),
        }
    }
}

impl Tally for Search {
    fn update(&mut self, block: &Block) {
        for sample in self.samples.iter_mut().filter(|sample| sample.x.len() < SAMPLE_LEN) {
            match sample.view.words {
                Words::Values => sample.take(block.words(), |word| word),
                Words::Halves => sample.take(block.packed_halves(), |word| u64::from(word) << 32),
                Words::Packed => sample.take(block.packed().words, |word| word),
                Words::SwappedHalves => {
                    sample.take(block.packed_halves(), |w| u64::from(w).swap_bytes())
                }
                Words::SwappedPacked => sample.take(block.packed().words, u64::swap_bytes),
            }
        }
    }

    fn is_full(&self) -> bool {
        self.samples.iter().all(|sample| sample.x.len() == SAMPLE_LEN)
    }

    fn values_used(&self) -> Option<u64> {
        Some(self.samples.iter().map(|sample| sample.x.len() as u64).sum())
    }

    fn outcomes(&self) -> Vec<Outcome> {
        if self.samples[0].x.len() < MIN_VALUES {
            let needs = Skip::NeedsValues(MIN_VALUES as u64);
            return vec![Outcome::skipped(self.detector.name(), needs)];
        }
        let relations: Vec<_> = self.samples.par_iter().map(Sample::relation).collect();
        let source_bits = self.samples[0].view.width;
        let describe =
            |sample: &Sample, relation: &LatticeRelation| sample.describe(relation, source_bits);
        let (mut strongest, mut note, mut is_explained) = (Strongest::default(), None, false);
        for (sample, relation) in self.samples.iter().zip(&relations) {
            let is_sure = relation.as_ref().is_some_and(|r| r.p_value.get() < SURE);
            match relation {
                // The plainest view that shows the lattice describes it best.
                Some(relation) if relation.modulus_bits <= MAX_FAILING_BITS && !is_explained => {
                    is_explained = is_sure;
                    strongest.offer(relation.p_value, relation.modulus_bits, || {
                        let consequence = match relation.modulus_bits {
                            ..42.0 => "so few that ordinary simulations can be biased",
                            ..56.0 => "few enough for a large simulation to feel",
                            _ => "seldom felt by a simulation, but the output is predictable",
                        };
                        format!("{}, {consequence}", describe(sample, relation))
                    });
                }
                _ => {
                    let large = relation.as_ref().filter(|_| is_sure);
                    note = note.or(large.map(|relation| (sample, relation)));
                    strongest.offer(PValue::ONE, 0.0, || "no relation was found".into());
                }
            }
        }
        let meaning =
            "The bits in the modulus that the best linear relation among neighbours implies.";
        let mut outcomes = vec![strongest.outcome(&self.detector, meaning)];
        outcomes.extend(note.filter(|_| !is_explained).map(|(sample, relation)| {
            let text = format!("{}, too close together to matter", describe(sample, relation));
            let outcome = Outcome::noted(self.detector.name(), relation.modulus_bits);
            outcome.with_meaning(format!("There is {text}.")).with_diagnosis(text)
        }));
        outcomes
    }
}
