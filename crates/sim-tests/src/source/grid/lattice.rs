//! The generator's own lattice, (k + offset) / m, seen through the rounding of its output.

/// The log of the likelihood ratio that a lattice must reach. Numbers that are on no lattice
/// reach it for a given one with probability below e^-18.
pub(super) const CONVINCING: f64 = 18.0;
/// Every denominator up to this is tried.
const SMALL: u64 = 1024;
/// The search for other denominators looks at this many numbers.
const SEARCH_SAMPLE: usize = 8192;
/// Allows for truncation in place of rounding, and for a product with a rounded 1 / m.
const LOOSE: f64 = 4.0;

/// A number in `[0, 1]` that is known only to within `radius`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Blurred {
    pub middle: f64,
    pub radius: f64,
}

/// The points `(k + offset) / scale`. The scale is whole unless a generator multiplied by a
/// constant that is only near 1 / m.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Lattice {
    pub scale: f64,
    pub offset: f64,
}

impl Lattice {
    pub fn of(denominator: u64) -> Self {
        Self { scale: denominator as f64, offset: 0.0 }
    }

    pub fn centred(self) -> Self {
        Self { offset: 0.5, ..self }
    }

    pub fn denominator(self) -> u64 {
        self.scale.round() as u64
    }

    /// The first point within `radius` of `middle`, and how many there are.
    #[inline]
    pub fn points_near(self, middle: f64, radius: f64) -> (f64, f64) {
        let first = ((middle - radius) * self.scale - self.offset).ceil();
        (first, ((middle + radius) * self.scale - self.offset).floor() - first + 1.0)
    }

    /// The log of how much likelier the sample is from this lattice than from a continuum.
    /// `noise` bounds the error of floating point.
    pub fn evidence(self, sample: &[Blurred], noise: f64, slack: f64) -> f64 {
        let mut total = 0.0;
        for number in sample {
            let radius = (number.radius + noise) * slack;
            let (_, count) = self.points_near(number.middle, radius);
            if count < 1.0 || total < -CONVINCING {
                return f64::NEG_INFINITY;
            }
            let expected = 2.0 * radius * self.scale;
            total += if expected < 1.0 {
                -expected.ln()
            } else {
                // A point on the border between two printed numbers counts half for each.
                let (_, inner) = self.points_near(number.middle, number.radius - noise);
                ((count + inner.max(0.0)) / (4.0 * number.radius.max(noise) * self.scale)).ln()
            };
        }
        total
    }
}

/// The lattice that explains the sample best, if any does convincingly.
pub(super) fn find(sample: &[Blurred], noise: f64) -> Option<Lattice> {
    let radius = sample.iter().map(|number| number.radius).fold(0.0, f64::max) + noise;
    // How many points of a lattice round to the same number.
    let crowding = |lattice: Lattice| 2.0 * radius * lattice.scale;
    let evidence = |lattice: Lattice| {
        let tight = lattice.evidence(sample, noise, 1.0);
        if tight == f64::NEG_INFINITY && crowding(lattice) * LOOSE < 0.25 {
            return lattice.evidence(sample, noise, LOOSE);
        }
        tight
    };
    let both = |denominator| [Lattice::of(denominator), Lattice::of(denominator).centred()];
    let small = (2..=SMALL)
        .flat_map(both)
        .find(|&lattice| crowding(lattice) < 0.51 && evidence(lattice) > CONVINCING);
    if small.is_some() {
        return small;
    }
    let usual = usual_denominators()
        .flat_map(both)
        .filter(|&lattice| crowding(lattice) < 64.0 && radius < 0.01)
        .map(|lattice| (lattice, evidence(lattice)));
    // A denominator that was fitted to the sample pays for the choice.
    let fitted = fitted_scales(&sample[..sample.len().min(SEARCH_SAMPLE)], radius)
        .into_iter()
        .flat_map(|scale| {
            let [plain, centred] = both(scale.round() as u64);
            [(plain, 1.0), (centred, 1.0), (Lattice { scale, offset: 0.0 }, 2.0)]
        })
        .filter(|&(lattice, _)| lattice.scale > SMALL as f64 && crowding(lattice) < 0.5)
        .map(|(lattice, price)| (lattice, evidence(lattice) - price * lattice.scale.ln()));
    let convincing = usual.chain(fitted).filter(|&(_, evidence)| evidence > CONVINCING);
    convincing.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|best| best.0)
}

/// Those of common generators, which are worth trying even where the rounding hides them.
fn usual_denominators() -> impl Iterator<Item = u64> {
    let words = [15, 16, 23, 24, 30, 31, 32, 48].into_iter().map(|bits| 1u64 << bits);
    let lecuyer = [2_147_483_563, 4_294_967_088];
    words.flat_map(|size| [size, size - 1, size + 1]).chain([255]).chain(lecuyer)
}

/// Guesses at the scale, from Euclid's algorithm on all the numbers at once: the gaps between
/// sorted multiples of a step are far smaller multiples of it, with only twice the error.
fn fitted_scales(sample: &[Blurred], radius: f64) -> Vec<f64> {
    let by_size = |a: &Blurred, b: &Blurred| a.middle.total_cmp(&b.middle);
    let gap = |low: &Blurred, high: &Blurred| Blurred {
        middle: high.middle - low.middle,
        radius: high.radius + low.radius,
    };
    let is_nonzero = |gap: &Blurred| gap.middle > gap.radius;
    let mut level: Vec<_> = sample.iter().map(|&number| Blurred { radius, ..number }).collect();
    level.sort_by(by_size);
    let mut multiples: Vec<_> = level.iter().map(|number| gap(&level[0], number)).collect();
    let mut smallest: Vec<Blurred> = Vec::new();
    for _ in 0..16 {
        let gaps = level.windows(2).map(|pair| gap(&pair[0], &pair[1]));
        level = gaps.filter(is_nonzero).chain(smallest.last().copied()).collect();
        level.sort_by(by_size);
        let Some(&first) = level.first() else { break };
        multiples.extend(&level);
        if smallest.last().is_none_or(|last| is_nonzero(&gap(&first, last))) {
            smallest.push(first);
        }
    }
    multiples.retain(is_nonzero);
    multiples.sort_by(by_size);
    smallest.into_iter().flat_map(pieces).filter_map(|step| refine(step, &multiples)).collect()
}

/// A step that is too rough to count its own multiples is tried piece by piece.
fn pieces(step: Blurred) -> impl Iterator<Item = Blurred> {
    let count = if 64.0 * step.radius > step.middle { 16 } else { 1 };
    let radius = step.radius / f64::from(count);
    let low = step.middle - step.radius;
    (0..count).map(move |piece| Blurred { middle: low + f64::from(2 * piece + 1) * radius, radius })
}

/// Narrows a rough step by ever larger multiples of it, and gives its inverse.
fn refine(step: Blurred, multiples: &[Blurred]) -> Option<f64> {
    let (mut low, mut high) = (step.middle - step.radius, step.middle + step.radius);
    for multiple in multiples {
        let (least, most) = (multiple.middle - multiple.radius, multiple.middle + multiple.radius);
        let (fewest, count) = ((least / high).ceil(), (most / low).floor());
        if count < fewest {
            return None;
        }
        if count == fewest {
            (low, high) = (low.max(least / count), high.min(most / count));
        }
    }
    Some(2.0 / (low + high))
}
