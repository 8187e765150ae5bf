//! Pictures of a generator's lattice.

use super::spectral::View;
use crate::document::{Axis, Plot, Series};
use num_traits::ToPrimitive;
use sim_rng::Generator;
use sim_rng::catalog::AnyGenerator;
use sim_theory::spectral::{Dimension, Planes, Spectrum};

/// More planes than this blur into a cloud.
const MOST_VISIBLE_PLANES: u32 = 100;
const POINTS: usize = 3000;
const LONGEST_OFFSET: usize = 1 << 20;
/// A close-up reaches this many lines to each side.
const REACH: f64 = 8.0;
const MOST_ON_A_LINE: f64 = 300.0;

type Vector = [f64; 3];

pub(super) fn merits(spectrum: &Spectrum) -> Option<Plot> {
    let telling = spectrum.dimensions.iter().filter(|dimension| !spectrum.fills_grid(dimension));
    let points: Vec<_> =
        telling.map(|dimension| (dimension.t as f64, dimension.merit().to_f64())).collect();
    (points.len() > 1).then(|| {
        Plot::new(
            "Merit against dimension",
            Axis::new("dimension t").integers(),
            Axis::new("merit").range(0.0..=1.0),
        )
        .with(Series::line(points.clone()).colour(0))
        .with(Series::dots(points).colour(0))
        .with_caption("A merit of 1 is the most that any lattice could reach.")
    })
}

/// The pairs and their lines: in the whole square where the lines are few, else close up.
pub(super) fn pairs(view: &View, rng: Option<&AnyGenerator>) -> Option<Plot> {
    let (pairs, lines) =
        view.dimensions().find(|(d, _)| d.t == 2 && !view.spectrum.fills_grid(d))?;
    let can_draw = is_visible(lines) && !lines.shifts.is_empty();
    let whole = rng.filter(|_| can_draw).and_then(|rng| whole_square(view, pairs, lines, rng));
    whole.or_else(|| close_up(view, pairs))
}

fn is_visible(planes: &Planes) -> bool {
    planes.count <= MOST_VISIBLE_PLANES.into()
}

fn whole_square(
    view: &View,
    pairs: &Dimension,
    lines: &Planes,
    rng: &AnyGenerator,
) -> Option<Plot> {
    let points: Vec<[f64; 2]> = sample(view, pairs, rng)?;
    let [a, b] = normal(pairs)?;
    let levels = lines.shifts.iter().flat_map(|(above, below)| {
        let shift = super::spectral::fraction(above, below);
        (-(MOST_VISIBLE_PLANES as i32)..=MOST_VISIBLE_PLANES as i32)
            .map(move |k| f64::from(k) + shift)
    });
    let segment = |level: f64| match a.abs() > b.abs() {
        true => [0.0, 1.0].map(|y| ((level - b * y) / a, y)),
        false => [0.0, 1.0].map(|x| (x, (level - a * x) / b)),
    };
    let crosses = |level: &f64| (a.min(0.0) + b.min(0.0)..a.max(0.0) + b.max(0.0)).contains(level);
    let axis = |j: usize| Axis::new(&view.names[j]).range(0.0..=1.0);
    let plot = Plot::new("Pairs and their lines", axis(0), axis(1))
        .with(Series::segments(levels.filter(crosses).map(segment)).colour(1))
        .with(Series::dots(points.iter().map(|&[x, y]| (x, y))).colour(0));
    Some(plot.square().with_caption(format!(
        "The lines are {} apart. Of the {} that cross the square, one that only clips a corner may hold no pair.",
        pairs.distance(),
        lines.count
    )))
}

fn close_up(view: &View, pairs: &Dimension) -> Option<Plot> {
    let [along, across] = view.spectrum.pair_steps()?;
    let spacing = along[0].hypot(along[1]);
    // Far enough to reach the corners.
    let span = 1.5 * REACH;
    let direction = match spacing > 1e-9 {
        true => [along[0] / spacing, along[1] / spacing],
        false => [-across[1], across[0]],
    };
    let lines = || (-span as i32..=span as i32).map(f64::from);
    let at = |line: f64, distance: f64| {
        (line * across[0] + distance * direction[0], line * across[1] + distance * direction[1])
    };
    let steps = (3.0 * span / spacing).ceil();
    let are_apart = 2.0 * REACH / spacing <= MOST_ON_A_LINE;
    let dots = lines().filter(|_| are_apart).flat_map(|line| {
        (-steps as i32..=steps as i32).map(move |i| at(line, f64::from(i) * spacing))
    });
    let axis =
        |j: usize| Axis::new(format!("{}, in steps of 1/ν", view.names[j])).range(-REACH..=REACH);
    let plot = Plot::new("Pairs and their lines, close up", axis(0), axis(1))
        .with(
            Series::segments(lines().map(|line| [at(line, -3.0 * span), at(line, 3.0 * span)]))
                .colour(1),
        )
        .with(Series::dots(dots).colour(0));
    let crowded = if are_apart { "" } else { " The points on each are too close to draw." };
    Some(plot.square().with_caption(format!(
        "The lattice around one pair. The lines are {} apart.{crowded}",
        pairs.distance()
    )))
}

/// The triples from an innocent angle and along their planes, where those are few enough to see.
pub(super) fn triples(view: &View, rng: &AnyGenerator) -> Vec<Plot> {
    let both = || {
        let (triples, planes) =
            view.dimensions().find(|(d, planes)| d.t == 3 && is_visible(planes))?;
        let points: Vec<Vector> = sample(view, triples, rng)?;
        let normal = unit(normal(triples)?);
        // The viewpoint that faces the planes most squarely, among four that show a cube well.
        let corners =
            [[0.8, 0.45, 0.4], [-0.45, 0.8, 0.4], [0.8, -0.45, 0.4], [0.45, 0.8, 0.4]].map(unit);
        let innocent = corners
            .into_iter()
            .max_by(|a, b| dot(*a, normal).abs().total_cmp(&dot(*b, normal).abs()))?;
        let edge_on = corners
            .into_iter()
            .min_by(|a, b| dot(*a, normal).abs().total_cmp(&dot(*b, normal).abs()))?;
        let revealing = unit(cross(cross(normal, edge_on), normal));
        let subject = format!("{} points ({})", points.len(), view.names[..3].join(", "));
        Some(vec![
            cube("Triples from an innocent angle", &points, innocent)
                .with_caption(format!("{subject} in the unit cube.")),
            cube("The same, from the revealing angle", &points, revealing).with_caption(format!(
                "Seen edge on, the {} planes that cross the cube are {} apart.",
                planes.count,
                triples.distance()
            )),
        ])
    };
    both().unwrap_or_default()
}

fn cube(title: &str, points: &[Vector], eye: Vector) -> Plot {
    let right = unit(cross([0.0, 0.0, 1.0], eye));
    let up = cross(eye, right);
    let project =
        |point: Vector| (dot(point.map(|x| x - 0.5), right), dot(point.map(|x| x - 0.5), up));
    let corner = |bits: u8| project([1, 2, 4].map(|bit| f64::from(bits & bit != 0)));
    let edges = (0..8u8).flat_map(|from| {
        [1, 2, 4]
            .into_iter()
            .filter(move |bit| from & bit == 0)
            .map(move |bit| [corner(from), corner(from | bit)])
    });
    let axis = |label| Axis::new(label).range(-0.9..=0.9);
    Plot::new(title, axis("across the view"), axis("up the view"))
        .with(Series::segments(edges).guide())
        .with(Series::dots(points.iter().copied().map(project)).colour(0))
        .square()
}

/// The generator's own first points.
fn sample<const T: usize>(
    view: &View,
    dimension: &Dimension,
    rng: &AnyGenerator,
) -> Option<Vec<[f64; T]>> {
    let offsets = view.spectrum.offsets[..T]
        .iter()
        .map(|offset| offset.to_usize().filter(|&n| n <= LONGEST_OFFSET));
    let offsets: Vec<usize> = offsets.collect::<Option<_>>()?;
    let count = dimension.points.to_usize().map_or(POINTS, |all| all.saturating_mul(2).min(POINTS));
    let mut values = vec![0.0; count + offsets.iter().max()?];
    rng.clone().fill_uniform(&mut values);
    let mut points: Vec<[f64; T]> =
        (0..count).map(|n| std::array::from_fn(|j| values[n + offsets[j]])).collect();
    points.sort_by_key(|point| point.map(f64::to_bits));
    points.dedup();
    Some(points)
}

fn normal<const T: usize>(dimension: &Dimension) -> Option<[f64; T]> {
    dimension.normal.iter().map(ToPrimitive::to_f64).collect::<Option<Vec<_>>>()?.try_into().ok()
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn unit(vector: Vector) -> Vector {
    vector.map(|x| x / dot(vector, vector).sqrt())
}
