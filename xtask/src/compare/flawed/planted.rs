//! A good generator with one flaw planted in it, and streams or seeds that are too alike.

use super::*;

/// Sets `bit` once in `odds` words.
fn biased(mut s: Seeder, bit: u32, odds: u64) -> impl FnMut() -> u64 {
    move || s.next() | u64::from(s.one_in(odds)) << bit
}

/// Copies the bits in `mask` from `lag` words before, once in `odds` words.
fn echoing(mut s: Seeder, mask: u64, lag: usize, odds: u64) -> impl FnMut() -> u64 {
    lagged(Seeder(s.next()), move |x| {
        let word = s.next();
        if s.one_in(odds) { word & !mask | x.ago(lag) & mask } else { word }
    })
}

/// One word from each stream in turn.
fn interleaved<F: FnMut() -> u32 + Send + 'static>(streams: impl Iterator<Item = F>) -> Fill {
    let (mut streams, mut turn): (Vec<F>, _) = (streams.collect(), 0);
    words32(move || {
        turn = (turn + 1) % streams.len();
        streams[turn]()
    })
}

pub const ALL: &[Subject] = &[
    narrow("bit-13-biased-1e-3", |s| low32(biased(s, 13, 500))),
    wide("bit-41-biased-4e-4", |s| words64(biased(s, 41, 1250))),
    narrow("top-bit-echo-lag-3001", |s| low32(echoing(s, 1 << 31, 3001, 100))),
    narrow("top-bit-echo-lag-20011", |s| low32(echoing(s, 1 << 31, 20011, 500))),
    narrow("top-bit-echo-lag-100003", |mut s| {
        let (mut past, mut at) = (Vec::from_iter((0..100_003).map(|_| s.next32())), 0);
        words32(move || {
            at = (at + 1) % past.len();
            let kept = u32::from(s.one_in(200)) << 31;
            past[at] = past[at] & kept | s.next32() & !kept;
            past[at]
        })
    }),
    narrow("bit-9-echo-lag-777", |s| low32(echoing(s, 1 << 9, 777, 100))),
    wide("top-byte-echo-lag-1500", |s| words64(echoing(s, 0xff << 56, 1500, 200))),
    narrow("repeat-1e-6", |s| low32(echoing(s, u64::MAX, 1, 1_000_000))),
    wide("repeat-lag-900-1e-6", |s| words64(echoing(s, u64::MAX, 900, 1_000_000))),
    narrow("repeat-any-lag-1e-5", |mut s| {
        low32(lagged(Seeder(s.next()), move |x| match s.one_in(100_000) {
            true => x.ago(s.unit(4096) as usize),
            false => s.next(),
        }))
    }),
    wide("period-3000017", |s| {
        let mut index = iterate(0, |index| (index + 1) % 3_000_017);
        words64(move || Seeder(s.0.wrapping_add(GOLDEN.wrapping_mul(index()))).next())
    }),
    wide("range-2^38", |mut s| {
        words64(move || Seeder((s.next() >> 26).wrapping_mul(GOLDEN)).next())
    }),
    narrow("range-2^31", |mut s| words32(move || murmur32(s.next32() >> 1))),
    narrow("bits-5-and-22-alike", |mut s| {
        low32(lagged(Seeder(s.next()), move |x| match (s.next(), s.one_in(100)) {
            (word, true) => word & !32 | x.ago(3) >> 17 & 32,
            (word, false) => word,
        }))
    }),
    narrow("faint-xor-lags-13-40", |mut s| {
        low32(lagged(Seeder(s.next()), move |x| match (s.next(), s.one_in(50)) {
            (word, true) => word & !1 | (x.ago(13) ^ x.ago(40)) & 1,
            (word, false) => word,
        }))
    }),
    narrow("even-parity-1e-2", |mut s| {
        words32(move || {
            let word = s.next32();
            word ^ (word.count_ones() & u32::from(s.one_in(100)))
        })
    }),
    narrow("drifting-bias", |mut s| {
        let mut count = 0u64;
        words32(move || {
            count += 1;
            let flaw = u32::from(s.one_in(50)) << (s.next32() >> 27);
            if count >> 16 & 1 == 0 { s.next32() | flaw } else { s.next32() & !flaw }
        })
    }),
    narrow("pcg32-streams-one-seed", |mut s| {
        let seed = s.next();
        interleaved((0..8).map(|stream| pcg32(seed, 2 * stream + 1)))
    }),
    narrow("splitmix-streams-overlap", |s| {
        interleaved((0..4u64).map(|stream| {
            let mut stream = Seeder(s.0.wrapping_add(GOLDEN.wrapping_mul(1_000_000 * stream)));
            move || stream.next32()
        }))
    }),
    narrow("xorshift-star-seeds", |mut s| {
        let first = s.next();
        interleaved((0..4).map(|seed| {
            let mut state = iterate(first.wrapping_add(seed), xorshift64);
            move || (state().wrapping_mul(0x2545_f491_4f6c_dd1d) >> 32) as u32
        }))
    }),
    narrow("pcg32-first-of-each-seed", |mut s| {
        let mut seed = iterate(s.next(), |seed| seed.wrapping_add(1));
        words32(move || pcg32(seed(), 1)())
    }),
];
