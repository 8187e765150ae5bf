//! The last few values of a recurrence, and bulk fills for those that only look back.

use crate::internal::*;
use crate::words;

/// The last `len` values, kept in one piece so that no index needs a remainder.
#[derive(Clone, Debug)]
pub(super) struct Window {
    buffer: Vec<u64>,
    len: usize,
    end: usize,
}

impl PartialEq for Window {
    fn eq(&self, other: &Self) -> bool {
        self.values() == other.values()
    }
}

impl Eq for Window {}

impl Window {
    pub fn new(values: &[u64]) -> Self {
        let mut buffer = values.to_vec();
        buffer.resize(2 * values.len() + 64, 0);
        Self { buffer, len: values.len(), end: values.len() }
    }

    /// The values, oldest first.
    pub fn values(&self) -> &[u64] {
        &self.buffer[self.end - self.len..self.end]
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The value `lag` steps before the next.
    #[inline]
    pub fn back(&self, lag: usize) -> u64 {
        self.buffer[self.end - lag]
    }

    #[inline]
    pub fn push(&mut self, value: u64) -> u64 {
        if self.end == self.buffer.len() {
            self.slide();
        }
        self.buffer[self.end] = value;
        self.end += 1;
        value
    }

    fn slide(&mut self) {
        self.buffer.copy_within(self.end - self.len..self.end, 0);
        self.end = self.len;
    }

    /// Fills `out` by `rule`. Past its first `len` cells, `out` itself serves as the window.
    #[inline(always)]
    pub fn fill<C: Cell>(&mut self, out: &mut [C], rule: impl Rule) {
        let head = self.len.min(out.len());
        if self.end + head > self.buffer.len() {
            self.slide();
        }
        Simd::best().run(
            #[inline(always)]
            move || {
                extend(&mut self.buffer[..self.end + head], self.end, rule);
                out.iter_mut()
                    .zip(&self.buffer[self.end..][..head])
                    .for_each(|(cell, &x)| *cell = C::new(x));
                self.end += head;
                if out.len() > head {
                    extend(out, head, rule);
                    let last = &out[out.len() - head..];
                    self.buffer.iter_mut().zip(last).for_each(|(x, cell)| *x = cell.get());
                    self.end = head;
                }
            },
        );
    }
}

/// A value as an output buffer holds it.
pub(super) trait Cell: Copy {
    fn new(value: u64) -> Self;
    fn get(self) -> u64;

    /// The bits of `value` under `mask`.
    #[inline(always)]
    fn masked(value: u64, mask: u64) -> Self {
        // Narrow cells hold only full 32-bit words, and a needless mask would widen the vectors.
        Self::new(if size_of::<Self>() == 8 { value & mask } else { value })
    }
}

impl Cell for u64 {
    #[inline(always)]
    fn new(value: u64) -> Self {
        value
    }

    #[inline(always)]
    fn get(self) -> u64 {
        self
    }
}

impl Cell for [u8; 4] {
    #[inline(always)]
    fn new(value: u64) -> Self {
        (value as u32).to_le_bytes()
    }

    #[inline(always)]
    fn get(self) -> u64 {
        u32::from_le_bytes(self).into()
    }
}

/// A recurrence whose next `N` values follow from earlier ones alone, if `N` is within its
/// shortest lag.
pub(super) trait Rule: Copy {
    fn shortest_lag(self) -> usize;
    fn next<C: Cell, const N: usize>(self, earlier: &[C]) -> [C; N];
}

/// `x[n] = join(x[n-long], x[n-short]) & mask`.
#[derive(Clone, Copy)]
pub(super) struct TwoLags<F> {
    pub long: usize,
    pub short: usize,
    pub mask: u64,
    pub join: F,
}

impl<F: Fn(u64, u64) -> u64 + Copy> Rule for TwoLags<F> {
    #[inline(always)]
    fn shortest_lag(self) -> usize {
        self.short
    }

    #[inline(always)]
    fn next<C: Cell, const N: usize>(self, earlier: &[C]) -> [C; N] {
        let (mut run, short) =
            (run_back::<C, N>(earlier, self.long), run_back::<C, N>(earlier, self.short));
        for i in 0..N {
            run[i] = C::masked((self.join)(run[i].get(), short[i].get()), self.mask);
        }
        run
    }
}

/// The `N` cells that start `lag` before the end.
#[inline(always)]
pub(super) fn run_back<C: Cell, const N: usize>(earlier: &[C], lag: usize) -> [C; N] {
    *earlier[earlier.len() - lag..].first_chunk().expect("the run is within the shortest lag")
}

/// Computes `cells[from..]` from the cells before.
#[inline(always)]
fn extend<C: Cell>(cells: &mut [C], from: usize, rule: impl Rule) {
    // A store that straddles two cache lines costs twice as much.
    let unaligned = cells[from..].as_ptr().addr().wrapping_neg() % 64 / size_of::<C>();
    let aligned = (from + unaligned).min(cells.len());
    let from = extend_in_runs::<C, 1>(&mut cells[..aligned], from, rule);
    let from = extend_in_runs::<C, 32>(cells, from, rule);
    let from = extend_in_runs::<C, 8>(cells, from, rule);
    extend_in_runs::<C, 1>(cells, from, rule);
}

#[inline(always)]
fn extend_in_runs<C: Cell, const N: usize>(
    cells: &mut [C],
    mut at: usize,
    rule: impl Rule,
) -> usize {
    while N <= rule.shortest_lag() && at + N <= cells.len() {
        let (earlier, later) = cells.split_at_mut(at);
        later[..N].copy_from_slice(&rule.next::<C, N>(earlier));
        at += N;
    }
    at
}

/// A generator whose bulk path is [`Window::fill`].
pub(super) trait FillsCells: Generator + Sized {
    fn fill_cells<C: Cell>(&mut self, out: &mut [C]);

    fn uniforms_from_cells(&mut self, out: &mut [f64]) {
        let (mut values, scale) = ([0; 2048], Scale::of(self.resolution()));
        for chunk in out.chunks_mut(values.len()) {
            self.fill_cells(&mut values[..chunk.len()]);
            Simd::best().run(
                #[inline(always)]
                || chunk.iter_mut().zip(&values).for_each(|(u, &value)| *u = scale.apply(value)),
            );
        }
    }

    fn bytes_from_cells(&mut self, out: &mut [u8]) {
        if self.resolution() != Resolution::U32 {
            return words::fill_bytes(self, out);
        }
        let (cells, tail) = out.as_chunks_mut::<4>();
        self.fill_cells(cells);
        words::fill_tail(tail, || self.next_value());
    }
}

/// Implements [`Generator`] and `rand_core` for a type with `bits`, `step` and [`FillsCells`].
macro_rules! generator_from_cells {
    ($type:ty) => {
        impl Generator for $type {
            #[inline]
            fn resolution(&self) -> Resolution {
                Resolution::of_bits(self.bits)
            }

            #[inline]
            fn next_value(&mut self) -> u64 {
                self.step()
            }

            #[inline]
            fn uniform(&mut self) -> f64 {
                Scale::of(self.resolution()).apply(self.step())
            }

            fn fill_values(&mut self, out: &mut [u64]) {
                self.fill_cells(out);
            }

            fn fill_uniform(&mut self, out: &mut [f64]) {
                self.uniforms_from_cells(out);
            }
        }

        rng_from_values!([] $type, FillsCells::bytes_from_cells);
    };
}
pub(super) use generator_from_cells;
