//! Generators with known flaws, written apart from `sim-rng`, and a few good ones as controls.

mod algebraic;
mod mixers;
mod planted;
mod well_known;

/// Fills a buffer, whose length is a multiple of 8, with the next raw words.
pub type Fill = Box<dyn FnMut(&mut [u8]) + Send>;

pub struct Subject {
    pub name: &'static str,
    /// The size of its words: 32 or 64.
    pub bits: u32,
    pub start: fn(Seeder) -> Fill,
}

pub const GROUPS: &[(&str, &[Subject])] = &[
    ("well-known", well_known::ALL),
    ("algebraic", algebraic::ALL),
    ("mixers", mixers::ALL),
    ("planted", planted::ALL),
    ("good", GOOD),
];

const GOOD: &[Subject] = &[
    narrow("pcg32", |mut seeder| words32(pcg32(seeder.next(), 1_442_695_040_888_963_407))),
    wide("splitmix64", |mut seeder| words64(move || seeder.next())),
    wide("sfc64", |mut seeder| {
        let [mut a, mut b, mut c, mut counter] = seeder.array();
        words64(move || {
            let out = a.wrapping_add(b).wrapping_add(counter);
            counter = counter.wrapping_add(1);
            (a, b, c) = (b ^ b >> 11, c.wrapping_mul(9), c.rotate_left(24).wrapping_add(out));
            out
        })
    }),
    wide("xoshiro256pp", |seeder| {
        words64(xoshiro256(seeder, |s| s[0].wrapping_add(s[3]).rotate_left(23).wrapping_add(s[0])))
    }),
];

const fn narrow(name: &'static str, start: fn(Seeder) -> Fill) -> Subject {
    Subject { name, bits: 32, start }
}

const fn wide(name: &'static str, start: fn(Seeder) -> Fill) -> Subject {
    Subject { name, bits: 64, start }
}

fn words32(mut next: impl FnMut() -> u32 + Send + 'static) -> Fill {
    Box::new(move |out| out.as_chunks_mut().0.fill_with(|| next().to_le_bytes()))
}

fn words64(mut next: impl FnMut() -> u64 + Send + 'static) -> Fill {
    Box::new(move |out| out.as_chunks_mut().0.fill_with(|| next().to_le_bytes()))
}

const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
/// Knuth's multiplier for MMIX.
const MMIX: u64 = 6_364_136_223_846_793_005;

/// SplitMix64: for seeds, and as the good generator in which flaws are planted.
pub struct Seeder(pub u64);

impl Seeder {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(GOLDEN);
        let x = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        x ^ x >> 31
    }

    fn next32(&mut self) -> u32 {
        (self.next() >> 32) as u32
    }

    fn odd128(&mut self) -> u128 {
        u128::from(self.next()) << 64 | u128::from(self.next() | 1)
    }

    /// From 1 to `modulus - 1`.
    fn unit(&mut self, modulus: u64) -> u64 {
        1 + self.next() % (modulus - 1)
    }

    fn array<const N: usize>(&mut self) -> [u64; N] {
        std::array::from_fn(|_| self.next())
    }

    fn array32<const N: usize>(&mut self) -> [u32; N] {
        std::array::from_fn(|_| self.next32() | 16)
    }

    /// True with chance `1 / odds`.
    fn one_in(&mut self, odds: u64) -> bool {
        self.next() < u64::MAX / odds
    }
}

/// The last 2^15 values of a sequence.
struct Past {
    values: Vec<u64>,
    len: usize,
}

impl Past {
    const KEPT: usize = 1 << 15;

    fn filled(mut value: impl FnMut() -> u64) -> Self {
        Self { values: (0..Self::KEPT).map(|_| value()).collect(), len: Self::KEPT }
    }

    fn ago(&self, lag: usize) -> u64 {
        self.values[(self.len - lag) % Self::KEPT]
    }

    fn push(&mut self, value: u64) -> u64 {
        self.values[self.len % Self::KEPT] = value;
        self.len += 1;
        value
    }
}

/// The sequence in which each value is `rule` of those before it.
fn lagged(mut seeder: Seeder, mut rule: impl FnMut(&Past) -> u64) -> impl FnMut() -> u64 {
    let mut past = Past::filled(|| seeder.next());
    move || past.push(rule(&past))
}

/// The sequence `step(start)`, `step(step(start))` and so on.
fn iterate<T: Copy>(mut state: T, step: impl Fn(T) -> T) -> impl FnMut() -> T {
    move || {
        state = step(state);
        state
    }
}

fn lcg64(seed: u64) -> impl FnMut() -> u64 {
    iterate(seed, |x| x.wrapping_mul(MMIX).wrapping_add(1_442_695_040_888_963_407))
}

fn low32(mut next: impl FnMut() -> u64 + Send + 'static) -> Fill {
    words32(move || next() as u32)
}

fn top32(mut next: impl FnMut() -> u64 + Send + 'static) -> Fill {
    words32(move || (next() >> 32) as u32)
}

fn pcg32(seed: u64, increment: u64) -> impl FnMut() -> u32 {
    let mut state = iterate(seed, move |x| x.wrapping_mul(MMIX).wrapping_add(increment));
    move || {
        let x = state();
        (((x ^ x >> 18) >> 27) as u32).rotate_right((x >> 59) as u32)
    }
}

fn xoshiro256(mut seeder: Seeder, output: impl Fn([u64; 4]) -> u64) -> impl FnMut() -> u64 {
    let mut state = iterate(seeder.array(), |[a, b, c, d]| {
        [a ^ d ^ b, b ^ c ^ a, c ^ a ^ b << 17, (d ^ b).rotate_left(45)]
    });
    move || output(state())
}

fn xorshift64(x: u64) -> u64 {
    let x = x ^ x >> 12;
    let x = x ^ x << 25;
    x ^ x >> 27
}

fn murmur32(x: u32) -> u32 {
    let x = (x ^ x >> 16).wrapping_mul(0x85eb_ca6b);
    let x = (x ^ x >> 13).wrapping_mul(0xc2b2_ae35);
    x ^ x >> 16
}
