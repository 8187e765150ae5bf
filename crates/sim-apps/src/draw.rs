//! The random numbers that a model draws.

use crate::BELOW_ONE;
use rand_core::{Infallible, Rng, TryRng};
use sim_rng::{Generator, Resolution};
use std::fmt;

/// Uniforms, or 32-bit words, taken from the generator at a time.
const BLOCK: usize = 2048;

/// A model's source of randomness: a generator behind a buffer.
///
/// It is also a `rand` generator, so `rand_distr` can sample from it. A model
/// that takes only uniforms sees the generator's uniforms in order, and one that
/// takes only words sees its bytes in order. One that takes both gets each in
/// blocks of 2,048.
pub struct Draw {
    generator: Box<dyn Generator + Send>,
    uniforms: Tape<f64>,
    words: Tape<[u8; 4]>,
    /// How many replays are under way. While any is, used values are kept.
    replays: usize,
    is_mirrored: bool,
}

#[derive(Default)]
struct Tape<T> {
    values: Vec<T>,
    next: usize,
}

impl<T: Copy + Default> Tape<T> {
    /// Room for a new block, which `next` then points at.
    fn grow(&mut self, keep_used: bool) -> &mut [T] {
        if !keep_used {
            self.next = 0;
        }
        self.values.resize(self.next + BLOCK, T::default());
        &mut self.values[self.next..]
    }

    /// Drops the used values once they are many, since back-to-back replays never would.
    fn trim(&mut self) {
        if self.next >= BLOCK {
            self.values.drain(..std::mem::take(&mut self.next));
        }
    }
}

impl Draw {
    /// Draws from `generator`, as to try a model outside an estimator.
    pub fn new(generator: impl Generator + Send + 'static) -> Self {
        Self::from_boxed(Box::new(generator))
    }

    pub(crate) fn from_boxed(generator: Box<dyn Generator + Send>) -> Self {
        let (uniforms, words) = Default::default();
        Self { generator, uniforms, words, replays: 0, is_mirrored: false }
    }

    /// The next uniform in `[0, 1)`.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        let u = match self.uniforms.values.get(self.uniforms.next) {
            Some(&u) => u,
            None => self.refill_uniforms(),
        };
        self.uniforms.next += 1;
        if self.is_mirrored { mirrored(u) } else { u }
    }

    /// One of `0..count`, from one uniform. The chances are equal to within the
    /// generator's resolution, so `count` should lie far below it.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        ((self.uniform() * count as f64) as usize).min(count.saturating_sub(1))
    }

    /// The mean of two runs of `model`, the second with `1 - u` for each uniform `u`
    /// of the first. It varies less than the mean of independent runs if the model
    /// is monotone in each uniform.
    ///
    /// ```
    /// # use sim_apps::{Draw, Estimator};
    /// let estimator = Estimator::new(sim_rng::Mrg32k3a::default());
    /// let model = |r: &mut Draw| r.uniform().exp();
    /// let plain = estimator.clone().samples(20_000).run(model)?;
    /// let paired = estimator.samples(10_000).run(|r| r.antithetic(model))?;
    /// assert!(paired.std_error < plain.std_error / 5.0);
    /// # Ok::<(), sim_apps::Error>(())
    /// ```
    pub fn antithetic(&mut self, model: impl Fn(&mut Self) -> f64) -> f64 {
        let (first, second) = self.common(&model, |draw| {
            draw.is_mirrored ^= true;
            let value = model(draw);
            draw.is_mirrored ^= true;
            value
        });
        (first + second) / 2.0
    }

    /// Runs two models on the same random numbers, so that their difference shows
    /// more of the models and less of chance. They need not take equally many.
    pub fn common<A, B>(
        &mut self,
        first: impl FnOnce(&mut Self) -> A,
        second: impl FnOnce(&mut Self) -> B,
    ) -> (A, B) {
        if self.replays == 0 {
            self.uniforms.trim();
            self.words.trim();
        }
        self.replays += 1;
        let start = (self.uniforms.next, self.words.next);
        let first = first(self);
        let end = (self.uniforms.next, self.words.next);
        (self.uniforms.next, self.words.next) = start;
        let second = second(self);
        self.uniforms.next = self.uniforms.next.max(end.0);
        self.words.next = self.words.next.max(end.1);
        self.replays -= 1;
        (first, second)
    }

    #[cold]
    fn refill_uniforms(&mut self) -> f64 {
        let block = self.uniforms.grow(self.replays > 0);
        self.generator.fill_uniform(block);
        block[0]
    }

    #[cold]
    fn refill_words(&mut self) -> [u8; 4] {
        let block = self.words.grow(self.replays > 0);
        self.generator.fill_bytes(block.as_flattened_mut());
        block[0]
    }

    #[inline]
    fn word(&mut self) -> u32 {
        let bytes = match self.words.values.get(self.words.next) {
            Some(&bytes) => bytes,
            None => self.refill_words(),
        };
        self.words.next += 1;
        u32::from_le_bytes(bytes) ^ if self.is_mirrored { u32::MAX } else { 0 }
    }
}

/// `1 - u`, kept below 1.
#[inline(always)]
pub(crate) fn mirrored(u: f64) -> f64 {
    if 1.0 - u < BELOW_ONE { 1.0 - u } else { BELOW_ONE }
}

impl TryRng for Draw {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.word())
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(u64::from(self.word()) | u64::from(self.word()) << 32)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        for group in bytes.chunks_mut(4) {
            group.copy_from_slice(&self.word().to_le_bytes()[..group.len()]);
        }
        Ok(())
    }
}

/// The values are 64-bit words.
impl Generator for Draw {
    fn resolution(&self) -> Resolution {
        Resolution::U64
    }

    fn next_value(&mut self) -> u64 {
        self.next_u64()
    }

    #[inline]
    fn uniform(&mut self) -> f64 {
        Draw::uniform(self)
    }

    fn fill_uniform(&mut self, out: &mut [f64]) {
        let buffered = self.uniforms.values.len() - self.uniforms.next;
        let may_bypass = self.replays == 0 && out.len() >= buffered + 256;
        let (mut taped, directly) = out.split_at_mut(if may_bypass { buffered } else { out.len() });
        while !taped.is_empty() {
            if self.uniforms.next == self.uniforms.values.len() {
                self.refill_uniforms();
            }
            let ready = &self.uniforms.values[self.uniforms.next..];
            let (now, later) = taped.split_at_mut(ready.len().min(taped.len()));
            now.copy_from_slice(&ready[..now.len()]);
            if self.is_mirrored {
                now.iter_mut().for_each(|u| *u = mirrored(*u));
            }
            self.uniforms.next += now.len();
            taped = later;
        }
        if may_bypass {
            self.generator.fill_uniform(directly);
        }
    }
}

impl fmt::Debug for Draw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Draw").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use sim_rng::Pcg64;

    #[test]
    fn uniforms_and_words_come_in_the_generators_order() {
        let (mut draw, mut plain) = (Draw::new(Pcg64::new(1)), Pcg64::new(1));
        for length in [3, 5000, 1, 300, 2047] {
            let mut filled = vec![0.0; length];
            draw.fill_uniform(&mut filled);
            assert!(filled.into_iter().chain([draw.uniform()]).all(|u| u == plain.uniform()));
        }
        let (mut draw, mut plain) = (Draw::new(Pcg64::new(1)), Pcg64::new(1));
        assert!((0..3000).all(|_| draw.next_u64() == plain.next_u64()));

        let (mut draw, mut plain) = (Draw::new(Pcg64::new(1)), Pcg64::new(1));
        assert_eq!(draw.uniform(), plain.uniform());
        plain.fill_uniform(&mut [0.0; 2047]);
        assert_eq!(draw.next_u64(), plain.next_u64());
    }

    #[test]
    fn a_replay_repeats_the_numbers_and_then_moves_past_them() {
        let (mut draw, mut plain) = (Draw::new(Pcg64::new(2)), Pcg64::new(2));
        let take = |count| move |draw: &mut Draw| (0..count).map(|_| draw.uniform()).collect();
        for (first, second) in [(3, 5), (5000, 2), (1, 7000), (100, 100)].repeat(20) {
            let (a, b): (Vec<f64>, Vec<f64>) = draw.common(take(first), take(second));
            let expected: Vec<f64> = (0..first.max(second)).map(|_| plain.uniform()).collect();
            assert!(a == expected[..first] && b == expected[..second]);
            assert!(draw.uniforms.values.len() <= 6 * BLOCK);
        }
    }

    #[test]
    fn an_antithetic_pair_mirrors_uniforms_and_words() {
        let mut draw = Draw::new(Pcg64::new(3));
        for _ in 0..3000 {
            assert_eq!(draw.antithetic(Draw::uniform), 0.5);
            let last_of_three = |draw: &mut Draw| {
                let mut three = [0.0; 3];
                draw.fill_uniform(&mut three);
                three[2]
            };
            assert_eq!(draw.antithetic(last_of_three), 0.5);
            assert_eq!(draw.antithetic(|r| r.next_u32().into()), f64::from(u32::MAX) / 2.0);
        }
    }
}
