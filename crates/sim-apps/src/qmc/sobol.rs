//! Sobol' points.

use super::points::{DIGITS, PointSet, check_dimension, check_request, coordinate, random_shift};
use crate::Result;
use sim_rng::Generator;
use sim_rng::simd::Simd;

/// The bits of a point's number.
const COLUMNS: usize = 32;
/// Points are made in groups of at least so many coordinates, to fill the vector registers.
const GROUP_WIDTH: usize = 128;

/// The first 2^32 points of Sobol's sequence, with Joe and Kuo's direction numbers.
///
/// They come in Gray code order from the origin, as SciPy's do. The first 2^m of them are
/// balanced, so take a power of two and drop none.
///
/// ```
/// use sim_apps::qmc::{PointSet, Sobol};
///
/// let mut points = [0.0; 8];
/// Sobol::new(2)?.fill(0, &mut points);
/// assert_eq!(points, [0.0, 0.0, 0.5, 0.5, 0.75, 0.25, 0.25, 0.75]);
/// # Ok::<(), sim_apps::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Sobol {
    /// For each coordinate, the digits that each bit of the Gray code flips.
    directions: Vec<[u64; COLUMNS]>,
    /// The digits of the first group of points.
    first_group: Aligned,
    /// What takes a group to the next, for each number of zeros that ends the next one's number.
    steps: Vec<Aligned>,
}

/// Words that start on a cache line, so that no vector of them straddles two.
#[derive(Clone, Debug, PartialEq)]
struct Aligned {
    lines: Vec<Line>,
    length: usize,
}

#[derive(Clone, Debug, PartialEq)]
#[repr(C, align(64))]
struct Line([u64; 8]);

impl Aligned {
    fn new(words: &[u64]) -> Self {
        let lines = vec![Line([0; 8]); words.len().div_ceil(8)];
        let mut aligned = Self { lines, length: words.len() };
        aligned.words_mut().copy_from_slice(words);
        aligned
    }

    #[inline(always)]
    fn words(&self) -> &[u64] {
        // SAFETY: a line is eight words without padding, and the lines hold `length` or more.
        unsafe { std::slice::from_raw_parts(self.lines.as_ptr().cast(), self.length) }
    }

    fn words_mut(&mut self) -> &mut [u64] {
        // SAFETY: as for `words`.
        unsafe { std::slice::from_raw_parts_mut(self.lines.as_mut_ptr().cast(), self.length) }
    }
}

impl Sobol {
    /// The plain sequence.
    ///
    /// # Errors
    ///
    /// If `dimension` is not from 1 to [`MAX_DIMENSION`](super::MAX_DIMENSION).
    pub fn new(dimension: usize) -> Result<Self> {
        check_dimension(dimension)?;
        let lines = include_str!("joe-kuo.txt").lines().filter(|line| !line.starts_with('#'));
        let packed = lines.flat_map(str::split_whitespace);
        let others =
            packed.map(|hex| directions(u128::from_str_radix(hex, 16).expect("it is hex")));
        let first = std::array::from_fn(|k| 1 << (DIGITS as usize - 1 - k));
        let all = std::iter::once(first).chain(others).take(dimension).collect();
        Ok(Self::from_directions(all, &vec![0; dimension]))
    }

    /// The sequence under a random linear scrambling and digital shift, of 52 binary digits. It
    /// is as balanced as before, and each point is uniform on the cube. No coordinate is 0.
    #[must_use]
    pub fn scrambled(&self, rng: &mut dyn Generator) -> Self {
        let mut scramble = |directions: &[u64; COLUMNS]| {
            let mut scrambled = [0; COLUMNS];
            // Each digit flips a random choice of the later ones, but for the last.
            for place in DIGITS - COLUMNS as u32..DIGITS {
                let flips = 1 << place | rng.next_u64() >> (64 - place) & !1;
                for (sum, direction) in scrambled.iter_mut().zip(directions) {
                    *sum ^= flips & (direction >> place & 1).wrapping_neg();
                }
            }
            (scrambled, random_shift(rng))
        };
        let (directions, shifts): (_, Vec<u64>) = self.directions.iter().map(&mut scramble).unzip();
        Self::from_directions(directions, &shifts)
    }

    fn from_directions(directions: Vec<[u64; COLUMNS]>, shifts: &[u64]) -> Self {
        let group = GROUP_WIDTH.div_ceil(directions.len()).next_power_of_two() as u64;
        let point = |number| directions.iter().map(move |axis| digits(axis, number));
        let shifted = |number| point(number).zip(shifts).map(|(digits, shift)| digits ^ shift);
        let first_group = Aligned::new(&(0..group).flat_map(shifted).collect::<Vec<_>>());
        let step = |zeros: u32| {
            let flips: Vec<u64> = point((2 << zeros) - group).collect();
            Aligned::new(&flips.repeat(group as usize))
        };
        let steps = (group.ilog2()..COLUMNS as u32).map(step).collect();
        Self { directions, first_group, steps }
    }
}

/// One coordinate of point `number`, before any shift. It is linear in the bits of `number`.
fn digits(directions: &[u64; COLUMNS], number: u64) -> u64 {
    let (mut gray, mut sum) = (number ^ number >> 1, 0);
    while gray != 0 {
        sum ^= directions[gray.trailing_zeros() as usize];
        gray &= gray - 1;
    }
    sum
}

/// The direction numbers that an entry of the table starts, by its polynomial's recurrence.
fn directions(packed: u128) -> [u64; COLUMNS] {
    let (polynomial, mut initial) = (packed as u16, packed >> 16);
    let degree = polynomial.ilog2() as usize;
    let mut all = [0; COLUMNS];
    for k in 0..COLUMNS {
        all[k] = if k < degree {
            let odd = (initial as u64 & ((1 << k) - 1)) << 1 | 1;
            initial >>= k;
            odd << (DIGITS as usize - 1 - k)
        } else {
            let lags = (1..=degree).filter(|lag| polynomial >> (degree - lag) & 1 == 1);
            lags.fold(all[k - degree] >> degree, |sum, lag| sum ^ all[k - lag])
        };
    }
    all
}

impl PointSet for Sobol {
    fn dimension(&self) -> usize {
        self.directions.len()
    }

    fn size(&self) -> u64 {
        1 << COLUMNS
    }

    fn fill(&self, first: u64, out: &mut [f64]) {
        check_request(self, first, out);
        if out.is_empty() {
            return;
        }
        let (dimension, width) = (self.dimension(), self.first_group.length);
        let group = (width / dimension) as u64;
        let (mut state, start) = (self.first_group.clone(), first / group);
        let state = state.words_mut();
        let skipped = (first % group) as usize * dimension;
        let (head, mut rest) = out.split_at_mut(out.len().min(width - skipped));
        Simd::best().run(
            #[inline(always)]
            || {
                // The Gray code has a bit for each step that was taken an odd number of times.
                for (zeros, step) in self.steps.iter().enumerate() {
                    if (start ^ start >> 1) >> zeros & 1 == 1 {
                        state
                            .iter_mut()
                            .zip(step.words())
                            .for_each(|(digits, flips)| *digits ^= flips);
                    }
                }
                head.iter_mut().zip(&state[skipped..]).for_each(|(x, &d)| *x = coordinate(d));
                let step = |number: u64| self.steps[number.trailing_zeros() as usize].words();
                let mut number = start + 1;
                while !rest.is_empty() {
                    let is_four = number.is_multiple_of(4) && rest.len() >= 4 * width;
                    let length = if is_four { 4 * width } else { width.min(rest.len()) };
                    let points = rest.split_off_mut(..length).expect("the rest is that long");
                    if is_four {
                        let (front, back) = points.split_at_mut(2 * width);
                        let ((a, b), (c, d)) =
                            (front.split_at_mut(width), back.split_at_mut(width));
                        four_groups(state, [step(number), step(1), step(2)], a, b, c, d);
                    } else {
                        for ((x, digits), flips) in
                            points.iter_mut().zip(&mut *state).zip(step(number))
                        {
                            *digits ^= flips;
                            *x = coordinate(*digits);
                        }
                    }
                    number += if is_four { 4 } else { 1 };
                }
            },
        );
    }
}

/// Fills the four groups after that of `state` in one pass, which saves most of its loads and
/// stores. As arguments of their own, the groups are known not to overlap.
#[inline(always)]
fn four_groups(
    state: &mut [u64],
    steps: [&[u64]; 3],
    a: &mut [f64],
    b: &mut [f64],
    c: &mut [f64],
    d: &mut [f64],
) {
    let width = state.len();
    let (first, odd, even) = (&steps[0][..width], &steps[1][..width], &steps[2][..width]);
    let (a, b, c, d) = (&mut a[..width], &mut b[..width], &mut c[..width], &mut d[..width]);
    for i in 0..width {
        let (digits, odd, even) = (state[i] ^ first[i], odd[i], even[i]);
        a[i] = coordinate(digits);
        b[i] = coordinate(digits ^ odd);
        c[i] = coordinate(digits ^ odd ^ even);
        d[i] = coordinate(digits ^ even);
        state[i] = digits ^ even;
    }
}
