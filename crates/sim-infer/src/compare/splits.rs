//! The ways to deal pooled values out to groups of given sizes.

use super::sums::choose;
use sim_apps::Draw;
use std::ops::Range;

/// Where each group lies among the pooled values. The largest comes last, so that it is what is
/// left when the others have been dealt.
#[derive(Clone, Debug)]
pub(super) struct Splits {
    /// In the order in which the groups were given.
    pub places: Vec<Range<usize>>,
    /// The ends of all groups but the last, in increasing order.
    ends: Vec<usize>,
}

impl Splits {
    /// The splits of `groups`, and their pooled values.
    pub fn pool(groups: &[&[f64]]) -> (Self, Vec<f64>) {
        let mut order: Vec<usize> = (0..groups.len()).collect();
        order.sort_by_key(|&group| groups[group].len());
        let (mut places, mut ends, mut pooled) = (vec![0..0; groups.len()], Vec::new(), Vec::new());
        for group in order {
            places[group] = pooled.len()..pooled.len() + groups[group].len();
            pooled.extend_from_slice(groups[group]);
            ends.push(pooled.len());
        }
        ends.pop();
        (Self { places, ends }, pooled)
    }

    /// How many values are dealt.
    pub fn dealt(&self) -> usize {
        self.ends.last().copied().unwrap_or(0)
    }

    /// How many splits there are.
    pub fn count(&self) -> f64 {
        self.places.iter().map(|place| choose(place.end, place.len())).product()
    }

    /// Shows `visit` every split of `values`.
    pub fn each<T>(&self, values: &mut [T], visit: &mut impl FnMut(&[T])) {
        deal(values, &self.ends, 0, 0, visit);
    }

    /// A random split of `values`.
    pub fn random<T: Copy>(&self, values: &[T], draw: &mut Draw) -> Vec<T> {
        let mut split = values.to_vec();
        for place in 0..self.dealt() {
            split.swap(place, place + draw.below(values.len() - place));
        }
        split
    }
}

/// Fills `place` with each value from `first` on. Within a group the choices rise, so that each
/// subset comes once.
fn deal<T>(
    values: &mut [T],
    ends: &[usize],
    place: usize,
    first: usize,
    visit: &mut impl FnMut(&[T]),
) {
    let still_to_fill = ends[0] - place - 1;
    for chosen in first..values.len() - still_to_fill {
        values.swap(place, chosen);
        match (still_to_fill, &ends[1..]) {
            (0, []) => visit(values),
            (0, later) => deal(values, later, place + 1, place + 1, visit),
            _ => deal(values, ends, place + 1, chosen + 1, visit),
        }
        values.swap(place, chosen);
    }
}
