//! More congruential, shift-register and lagged generators, some of them in disguise.

use super::*;

const PCG128: u128 = 0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645;

fn lcg128(seed: u128) -> impl FnMut() -> u128 {
    iterate(seed, |x| x.wrapping_mul(PCG128).wrapping_add(1))
}

/// A value of 31 bits above a good one, so that the missing bit does not give it away.
fn widened(value: u64, good: &mut Seeder) -> u32 {
    (value << 1 | good.next() & 1) as u32
}

/// Bays and Durham's shuffle, with a table of 32 words.
fn shuffled(mut next: impl FnMut() -> u32 + Send + 'static) -> Fill {
    let (mut table, mut last): ([u32; 32], _) = (std::array::from_fn(|_| next()), next());
    words32(move || {
        last = std::mem::replace(&mut table[last as usize >> 27], next());
        last
    })
}

pub const ALL: &[Subject] = &[
    narrow("lcg96-top32", |mut s| {
        let mut state = lcg128(s.odd128());
        words32(move || (state() >> 64) as u32)
    }),
    narrow("lcg128-top32", |mut s| {
        let mut state = lcg128(s.odd128());
        words32(move || (state() >> 96) as u32)
    }),
    narrow("lcg64-top8-packed", |mut s| {
        let mut state = lcg64(s.next());
        words32(move || u32::from_le_bytes([0; 4].map(|_| (state() >> 56) as u8)))
    }),
    narrow("lcg64-xorshifted", |mut s| {
        let mut state = lcg64(s.next());
        low32(move || {
            let x = state();
            x ^ x >> 32
        })
    }),
    narrow("lcg48-shuffled", |mut s| {
        let mut state = lcg64(s.next());
        shuffled(move || (state() >> 16) as u32)
    }),
    narrow("minstd-shuffled", |mut s| {
        const M: u64 = (1 << 31) - 1;
        let mut state = iterate(s.unit(M), |x| x * 48271 % M);
        shuffled(move || widened(state(), &mut s))
    }),
    narrow("lecuyer88", |mut s| {
        const M: [u64; 2] = [2_147_483_563, 2_147_483_399];
        let mut state =
            iterate(M.map(|m| s.unit(m)), |[x, y]| [x * 40014 % M[0], y * 40692 % M[1]]);
        words32(move || {
            let [x, y] = state();
            widened((x + M[0] - 1 - y) % (M[0] - 1), &mut s)
        })
    }),
    narrow("mrg5", |mut s| {
        const M: u64 = (1 << 31) - 1;
        let mut past = Past::filled(|| s.unit(M));
        words32(move || {
            widened(past.push((107_374_182 * past.ago(1) + 104_480 * past.ago(5)) % M), &mut s)
        })
    }),
    narrow("mwc64", |mut s| {
        low32(iterate(s.next() >> 1, |x| (x & 0xffff_ffff) * 4_294_957_665 + (x >> 32)))
    }),
    wide("mwc128", |mut s| {
        let step = |x: u128| u128::from(x as u64) * 0xffeb_b71d_94fc_daf9 + (x >> 64);
        let mut state = iterate(s.odd128() >> 1, step);
        words64(move || state() as u64)
    }),
    narrow("quadratic64-top32", |mut s| {
        top32(iterate(s.next() << 2 | 2, |x| x.wrapping_mul(x + 1)))
    }),
    wide("xorshift64star", |mut s| {
        let mut state = iterate(s.next() | 1, xorshift64);
        words64(move || state().wrapping_mul(0x2545_f491_4f6c_dd1d))
    }),
    narrow("xorshift64-rotated", |mut s| {
        let mut state = iterate(s.next() | 1, xorshift64);
        words32(move || {
            let x = state();
            (x as u32).rotate_right((x >> 59) as u32)
        })
    }),
    wide("xoshiro256plus-rotated", |s| {
        words64(xoshiro256(s, |x| x[0].wrapping_add(x[3]).rotate_left(23)))
    }),
    wide("xoshiro256plus-top63", |s| {
        words64(xoshiro256(s, |x| x[0].wrapping_add(x[3]) & !1 | x[1].wrapping_mul(GOLDEN) >> 63))
    }),
    narrow("xorwow", |mut s| {
        let mut state = iterate(s.array32(), |[x, y, z, w, v, d]| {
            let t = x ^ x >> 2;
            [y, z, w, v, v ^ v << 4 ^ t ^ t << 1, d.wrapping_add(362_437)]
        });
        words32(move || {
            let [.., v, d] = state();
            v.wrapping_add(d)
        })
    }),
    narrow("gfsr9689-four-taps", |s| {
        low32(lagged(s, |x| x.ago(471) ^ x.ago(1586) ^ x.ago(6988) ^ x.ago(9689)))
    }),
    narrow("gfsr23209", |s| low32(lagged(s, |x| x.ago(23209) ^ x.ago(9739)))),
    narrow("lagfib4423-top32", |s| top32(lagged(s, |x| x.ago(4423).wrapping_add(x.ago(2098))))),
    narrow("lagfib55-plus-weyl", |s| {
        let mut sum = lagged(s, |x| x.ago(55).wrapping_add(x.ago(24)));
        let mut weyl = iterate(0, |x: u64| x.wrapping_add(GOLDEN));
        top32(move || sum().wrapping_add(weyl()))
    }),
    narrow("lagfib100-keep-half", |s| {
        let (mut sum, mut count) = (lagged(s, |x| x.ago(100).wrapping_sub(x.ago(37))), 0u64);
        top32(move || {
            count += 1;
            for _ in 0..if count % 100 == 0 { 100 } else { 0 } {
                sum();
            }
            sum()
        })
    }),
    narrow("lagfib256-four-taps-top32", |s| {
        top32(lagged(s, |x| {
            [256, 198, 137, 78].iter().fold(0, |sum, &lag| x.ago(lag).wrapping_add(sum))
        }))
    }),
    narrow("ranrot17", |s| {
        low32(lagged(s, |x| {
            let turned = |lag, by| (x.ago(lag) as u32).rotate_left(by);
            turned(17, 9).wrapping_add(turned(10, 13)).into()
        }))
    }),
    narrow("three-lcg128-streams", |mut s| {
        let (mut streams, mut turn) =
            ([lcg128(s.odd128()), lcg128(s.odd128()), lcg128(s.odd128())], 0);
        words32(move || {
            turn = (turn + 1) % 3;
            (streams[turn]() >> 96) as u32
        })
    }),
];
