//! Twenty generators that are or were in wide use.

use super::*;

pub const ALL: &[Subject] = &[
    narrow("lcg69069", |mut s| {
        words32(iterate(s.next32(), |x| x.wrapping_mul(69069).wrapping_add(1)))
    }),
    narrow("minstd", |mut s| {
        const M: u64 = (1 << 31) - 1;
        let mut state = iterate(s.unit(M), |x| x * 16807 % M);
        low32(move || (state() << 32) / M)
    }),
    narrow("drand48", |mut s| {
        let mut state = iterate(s.next(), |x| x.wrapping_mul(0x5_deec_e66d).wrapping_add(11));
        low32(move || state() >> 16)
    }),
    narrow("lcg64-top32", |mut s| top32(lcg64(s.next()))),
    narrow("lcg61-prime", |mut s| {
        const M: u128 = (1 << 61) - 1;
        let mut state = iterate(s.unit(M as u64).into(), |x: u128| {
            let product = x * 1_070_922_063_159_934_167;
            ((product & M) as u64 + (product >> 61) as u64).rem_euclid(M as u64).into()
        });
        words32(move || (state() >> 29) as u32)
    }),
    wide("lcg128-top64", |mut s| {
        let mut state = iterate(s.odd128(), |x| x.wrapping_mul(0xda94_2042_e4dd_58b5));
        words64(move || (state() >> 64) as u64)
    }),
    narrow("xorshift32", |mut s| {
        words32(iterate(s.next32() | 1, |x| {
            let x = x ^ x << 13;
            let x = x ^ x >> 17;
            x ^ x << 5
        }))
    }),
    narrow("xorshift128", |mut s| {
        let mut state = iterate(s.array32(), |[x, y, z, w]| {
            let t = x ^ x << 11;
            [y, z, w, w ^ w >> 19 ^ t ^ t >> 8]
        });
        words32(move || state()[3])
    }),
    wide("xorshift128plus", |mut s| {
        let mut state = iterate(s.array(), |[a, b]| {
            let t = a ^ a << 23;
            [b, t ^ b ^ t >> 18 ^ b >> 5]
        });
        words64(move || state().into_iter().fold(0, u64::wrapping_add))
    }),
    wide("xoshiro256plus", |s| words64(xoshiro256(s, |x| x[0].wrapping_add(x[3])))),
    narrow("gfsr250", |s| low32(lagged(s, |x| x.ago(250) ^ x.ago(103)))),
    narrow("gfsr1279", |s| low32(lagged(s, |x| x.ago(1279) ^ x.ago(1063)))),
    narrow("lagfib55", |s| low32(lagged(s, |x| x.ago(55).wrapping_add(x.ago(24))))),
    narrow("lagfib607", |s| low32(lagged(s, |x| x.ago(607).wrapping_sub(x.ago(273))))),
    narrow("swb43", |mut s| {
        const M: u64 = (1 << 32) - 5;
        let (mut past, mut borrow) = (Past::filled(|| s.unit(M)), 0);
        low32(move || {
            let difference = past.ago(22).wrapping_sub(past.ago(43) + borrow);
            borrow = difference >> 63;
            past.push(difference.wrapping_add(borrow * M))
        })
    }),
    narrow("superduper", |mut s| {
        let mut state = iterate((s.next32() | 1, s.next32() | 1), |(x, y)| {
            let y = y ^ y >> 15;
            (x.wrapping_mul(69069), y ^ y << 17)
        });
        words32(move || {
            let (x, y) = state();
            x ^ y
        })
    }),
    narrow("mt19937", |s| {
        let mut state = lagged(s, |x| {
            let joined = x.ago(624) & 0x8000_0000 | x.ago(623) & 0x7fff_ffff;
            x.ago(227) ^ joined >> 1 ^ ((joined & 1) * 0x9908_b0df)
        });
        words32(move || {
            let y = state() as u32;
            let y = y ^ y >> 11;
            let y = y ^ y << 7 & 0x9d2c_5680;
            let y = y ^ y << 15 & 0xefc6_0000;
            y ^ y >> 18
        })
    }),
    narrow("wichmann-hill", |mut s| {
        let seeds = [30269, 30307, 30323].map(|modulus| s.unit(modulus));
        let mut state =
            iterate(seeds, |[x, y, z]| [x * 171 % 30269, y * 172 % 30307, z * 170 % 30323]);
        low32(move || {
            let [x, y, z] = state().map(|x| x as f64);
            ((x / 30269.0 + y / 30307.0 + z / 30323.0) * 4_294_967_296.0) as u64
        })
    }),
    narrow("mwc1616", |mut s| {
        let step = |x: u32, a: u32| a * (x & 0xffff) + (x >> 16);
        let mut state = iterate(s.array32(), move |[z, w]| [step(z, 36969), step(w, 18000)]);
        words32(move || {
            let [z, w] = state();
            z << 16 | w & 0xffff
        })
    }),
    narrow("splitmix32", |mut s| {
        let mut counter = iterate(s.next32(), |x| x.wrapping_add(0x9e37_79b9));
        words32(move || murmur32(counter()))
    }),
];
