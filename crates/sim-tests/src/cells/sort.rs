//! Sorting keys and finding their repeats: fast on uniform keys, and never slow.

use super::counts::Crowds;

/// Long lists are cut by their highest bits into parts of about this length.
const PART_LEN: usize = 2048;
/// More parts at once would thrash the cache.
const MOST_PART_BITS: u32 = 10;

/// Working space, kept between calls.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sorter {
    spare: Vec<u64>,
    marks: Vec<u8>,
}

impl Sorter {
    /// Sorts keys that are below `2^bits`.
    pub fn sort(&mut self, keys: &mut [u64], bits: u32) {
        self.spare.resize(keys.len(), 0);
        sort(keys, &mut self.spare, bits);
    }

    /// Adds to `crowds` each value that `key` gives more than once.
    pub fn find_repeats(&mut self, items: &[u64], key: impl Fn(u64) -> u64, crowds: &mut Crowds) {
        // An odd factor keeps keys distinct, and spreads small ones over the high bits.
        let spread = |item| key(item).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.spare.resize(items.len(), 0);
        if items.len() <= 4 * PART_LEN {
            self.spare.iter_mut().zip(items).for_each(|(slot, &item)| *slot = spread(item));
            return sift(&mut self.spare, 0, &mut self.marks, crowds);
        }
        let bits = part_bits(items.len());
        let mut start = 0;
        for end in partition(items, &mut self.spare, spread, 64 - bits, bits) {
            sift(&mut self.spare[start..end], bits, &mut self.marks, crowds);
            start = end;
        }
    }
}

fn part_bits(len: usize) -> u32 {
    (len / PART_LEN).ilog2().min(MOST_PART_BITS)
}

/// Orders the keys by `bits` bits above `shift`, and gives where each part ends.
fn partition(
    items: &[u64],
    out: &mut [u64],
    key: impl Fn(u64) -> u64,
    shift: u32,
    bits: u32,
) -> impl Iterator<Item = usize> + 'static {
    let mut places = [0; 1 << MOST_PART_BITS];
    let mask = ((1 << bits) - 1) % places.len();
    let part = |key: u64| (key >> shift) as usize & mask;
    items.iter().for_each(|&item| places[part(key(item))] += 1);
    counts_to_starts(&mut places[..=mask]);
    scatter(items.iter().map(|&item| key(item)), out, &mut places, part);
    places.into_iter().take(mask + 1).map(|end| end as usize)
}

fn counts_to_starts(counts: &mut [u32]) {
    counts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
}

#[inline(always)]
fn scatter(
    keys: impl Iterator<Item = u64>,
    out: &mut [u64],
    places: &mut [u32],
    part: impl Fn(u64) -> usize,
) {
    for key in keys {
        let place = &mut places[part(key)];
        out[*place as usize] = key;
        *place += 1;
    }
}

/// The keys agree above their lowest `bits` bits.
fn sort(keys: &mut [u64], spare: &mut [u64], bits: u32) {
    if keys.len() <= 64 || bits == 0 {
        keys.sort_unstable();
    } else if keys.len() <= 8 * PART_LEN {
        sort_roughly(keys, spare, bits);
        finish_by_insertion(keys);
    } else {
        let digit = part_bits(keys.len()).min(bits);
        let mut start = 0;
        for end in partition(keys, spare, |key| key, bits - digit, digit) {
            sort(&mut spare[start..end], &mut keys[start..end], bits - digit);
            keys[start..end].copy_from_slice(&spare[start..end]);
            start = end;
        }
    }
}

/// Two radix passes, over enough high bits that few uniform keys tie in them.
fn sort_roughly(keys: &mut [u64], spare: &mut [u64], bits: u32) {
    const MOST_DIGITS: usize = 512;
    let digit = ((keys.len().ilog2() + 7) / 2).min(MOST_DIGITS.ilog2());
    let (shift, mask) = (bits.saturating_sub(2 * digit), ((1 << digit) - 1) % MOST_DIGITS);
    let low = |key: u64| (key >> shift) as usize & mask;
    let high = |key: u64| (key >> (shift + digit)) as usize & mask;
    let (mut low_places, mut high_places) = ([0; MOST_DIGITS], [0; MOST_DIGITS]);
    for &key in keys.iter() {
        low_places[low(key)] += 1;
        high_places[high(key)] += 1;
    }
    counts_to_starts(&mut low_places[..=mask]);
    counts_to_starts(&mut high_places[..=mask]);
    scatter(keys.iter().copied(), spare, &mut low_places, low);
    scatter(spare.iter().copied(), keys, &mut high_places, high);
}

/// Gives way to a comparison sort if the keys are far from their places.
fn finish_by_insertion(keys: &mut [u64]) {
    let mut moves = 0;
    for next in 1..keys.len() {
        let (key, mut place) = (keys[next], next);
        if keys[next - 1] <= key {
            continue;
        }
        while place > 0 && keys[place - 1] > key {
            keys[place] = keys[place - 1];
            place -= 1;
        }
        keys[place] = key;
        moves += next - place;
        if moves > 2 * keys.len() {
            return keys.sort_unstable();
        }
    }
}

/// Keeps the keys that share a slot of a roomy table, twice over, and sorts only those.
fn sift(mut keys: &mut [u64], mut used_bits: u32, marks: &mut Vec<u8>, crowds: &mut Crowds) {
    for _ in 0..2 {
        let bits = ((keys.len() + 1).ilog2() + 4).min(18);
        let slot = |key: u64| (key << used_bits >> (64 - bits)) as usize;
        marks.clear();
        marks.resize(1 << bits, 0);
        for &key in keys.iter() {
            let mark = &mut marks[slot(key)];
            *mark = *mark << 1 | 1;
        }
        let mut kept = 0;
        for next in 0..keys.len() {
            let key = keys[next];
            keys[kept] = key;
            kept += usize::from(marks[slot(key)] > 1);
        }
        keys = &mut keys[..kept];
        used_bits += bits;
    }
    keys.sort_unstable();
    keys.chunk_by(|a, b| a == b).for_each(|run| crowds.add(run.len() as u64, 1));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cells::tests::random_words;

    #[test]
    fn agrees_with_a_comparison_sort_on_any_keys() {
        type Shape = fn(u64) -> u64;
        let shapes: [(u32, Shape); 5] = [
            (64, |word| word),
            (24, |word| word >> 40),
            (5, |word| word >> 59),
            (64, |word| word >> (word % 64)),
            (40, |_| 7),
        ];
        let mut sorter = Sorter::default();
        for len in [0, 1, 65, 512, 9000, 70_000] {
            for (bits, shape) in shapes {
                let mut keys: Vec<u64> = random_words(1, len).into_iter().map(shape).collect();
                let mut sorted = keys.clone();
                sorted.sort_unstable();
                let (mut found, mut known) = (Crowds::default(), Crowds::default());
                sorted.chunk_by(|a, b| a == b).for_each(|run| known.add(run.len() as u64, 1));
                sorter.find_repeats(&keys, |key| key, &mut found);
                sorter.sort(&mut keys, bits);
                assert!(keys == sorted && found == known, "{len} keys of {bits} bits");
            }
        }
    }
}
