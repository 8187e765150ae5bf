//! Hashed counters, ciphers with too few rounds, and small or chaotic generators.

use super::*;

fn hashed(mut s: Seeder, step: u64, hash: impl Fn(u64) -> u64) -> impl FnMut() -> u64 {
    let mut counter = iterate(s.next(), move |x| x.wrapping_add(step));
    move || hash(counter())
}

/// Each word of each block of a cipher in counter mode.
fn blocks<const N: usize>(mut block: impl FnMut(u64) -> [u32; N] + Send + 'static) -> Fill {
    let (mut words, mut count) = ([0; N], 0);
    words32(move || {
        if count % N == 0 {
            words = block((count / N) as u64);
        }
        count += 1;
        words[(count - 1) % N]
    })
}

fn chacha(mut s: Seeder, rounds: usize) -> Fill {
    let key: [u32; 16] = s.array32();
    blocks(move |counter| {
        let mut start = key;
        start[12] = counter as u32;
        let mut x = start;
        for (round, a) in (0..rounds).flat_map(|round| (0..4).map(move |a| (round % 2, a))) {
            let [b, c, d] = [1, 2, 3].map(|row| 4 * row + (a + row * round) % 4);
            for (p, q, r, by) in [(a, b, d, 16), (c, d, b, 12), (a, b, d, 8), (c, d, b, 7)] {
                x[p] = x[p].wrapping_add(x[q]);
                x[r] = (x[r] ^ x[p]).rotate_left(by);
            }
        }
        std::array::from_fn::<_, 16, _>(|at| x[at].wrapping_add(start[at]))
    })
}

fn philox(mut s: Seeder, rounds: u32) -> Fill {
    let [first, second] = s.array32();
    blocks(move |counter| {
        (0..rounds).fold([counter as u32, 0, 0, 0], |[a, b, c, d], round| {
            let (p, q) = (u64::from(a) * 0xd251_1f53, u64::from(c) * 0xcd9e_8d57);
            let key = |key: u32, step: u32| key.wrapping_add(step.wrapping_mul(round));
            let (k0, k1) = (key(first, 0x9e37_79b9), key(second, 0xbb67_ae85));
            [(q >> 32) as u32 ^ b ^ k0, q as u32, (p >> 32) as u32 ^ d ^ k1, p as u32]
        })
    })
}

fn speck(mut s: Seeder, rounds: usize) -> Fill {
    let keys: [u32; 16] = s.array32();
    blocks(move |counter| {
        keys[..rounds].iter().fold([0, counter as u32], |[x, y]: [u32; 2], key| {
            let x = x.rotate_right(8).wrapping_add(y) ^ key;
            [x, y.rotate_left(3) ^ x]
        })
    })
}

fn tea(mut s: Seeder, cycles: u32) -> Fill {
    let [a, b, c, d] = s.array32();
    let half = |x: u32, sum: u32, p: u32, q: u32| {
        (x << 4).wrapping_add(p) ^ x.wrapping_add(sum) ^ (x >> 5).wrapping_add(q)
    };
    blocks(move |counter| {
        (1..=cycles).fold([counter as u32, 0], |[x, y], cycle| {
            let sum = cycle.wrapping_mul(0x9e37_79b9);
            let x = x.wrapping_add(half(y, sum, a, b));
            [x, y.wrapping_add(half(x, sum, c, d))]
        })
    })
}

fn bytes(mut next: impl FnMut() -> u8 + Send + 'static) -> Fill {
    Box::new(move |out| out.fill_with(&mut next))
}

pub const ALL: &[Subject] = &[
    wide("counter-murmur64", |s| {
        words64(hashed(s, 1, |x| {
            let x = (x ^ x >> 33).wrapping_mul(0xff51_afd7_ed55_8ccd);
            let x = (x ^ x >> 33).wrapping_mul(0xc4ce_b9fe_1a85_ec53);
            x ^ x >> 33
        }))
    }),
    wide("counter-splitmix64", |s| words64(hashed(s, 1, |x| Seeder(x).next()))),
    wide("weyl-one-multiply", |s| {
        words64(hashed(s, GOLDEN, |x| {
            let x = (x ^ x >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
            x ^ x >> 32
        }))
    }),
    wide("weyl-xorshift-multiply", |s| {
        words64(hashed(s, GOLDEN, |x| (x ^ x >> 30).wrapping_mul(MMIX)))
    }),
    wide("counter-folded-multiply", |s| {
        words64(hashed(s, 1, |x| {
            let product = u128::from(x) * u128::from(x ^ GOLDEN);
            product as u64 ^ (product >> 64) as u64
        }))
    }),
    wide("counter-wang64", |s| {
        words64(hashed(s, 1, |x| {
            let x = (!x).wrapping_add(x << 21);
            let x = (x ^ x >> 24).wrapping_mul(265);
            let x = (x ^ x >> 14).wrapping_mul(21);
            (x ^ x >> 28).wrapping_mul((1 << 31) + 1)
        }))
    }),
    narrow("counter-murmur32", |s| low32(hashed(s, 1, |x| murmur32(x as u32).into()))),
    narrow("mulberry32", |s| {
        low32(hashed(s, 0x6d2b_79f5, |x| {
            let x = x as u32;
            let x = (x ^ x >> 15).wrapping_mul(x | 1);
            let x = x ^ x.wrapping_add((x ^ x >> 7).wrapping_mul(x | 61));
            (x ^ x >> 14).into()
        }))
    }),
    narrow("pcg-32-bit-state", |mut s| {
        let mut state =
            iterate(s.next32(), |x| x.wrapping_mul(747_796_405).wrapping_add(2_891_336_453));
        words32(move || {
            let x = state();
            let x = (x >> ((x >> 28) + 4) ^ x).wrapping_mul(277_803_737);
            x >> 22 ^ x
        })
    }),
    narrow("pcg16-packed", |mut s| {
        let mut state =
            iterate(s.next32(), |x| x.wrapping_mul(747_796_405).wrapping_add(2_891_336_453));
        let mut half = move || {
            let x = state();
            u32::from((((x ^ x >> 10) >> 12) as u16).rotate_right(x >> 28))
        };
        words32(move || half() | half() << 16)
    }),
    narrow("chacha2", |s| chacha(s, 2)),
    narrow("chacha3", |s| chacha(s, 3)),
    narrow("philox3", |s| philox(s, 3)),
    narrow("philox4", |s| philox(s, 4)),
    narrow("philox5", |s| philox(s, 5)),
    narrow("speck6", |s| speck(s, 6)),
    narrow("speck8", |s| speck(s, 8)),
    narrow("tea3", |s| tea(s, 3)),
    narrow("tea4", |s| tea(s, 4)),
    narrow("flea", |mut s| {
        let mut state = iterate(s.array32(), |[a, b, c, d]| {
            [
                b,
                c.rotate_left(19).wrapping_add(d),
                d ^ b,
                a.wrapping_add(c.rotate_left(19)).wrapping_add(d),
            ]
        });
        words32(move || state()[2])
    }),
    narrow("add-rotate-add", |mut s| {
        let mut state = iterate(s.array32(), |[a, b, c]| {
            let a = a.wrapping_add(b.wrapping_add(c).rotate_left(7));
            let b = b.wrapping_add(c.wrapping_add(a).rotate_left(11));
            [a, b, c.wrapping_add(a.wrapping_add(b).rotate_left(15))]
        });
        words32(move || state()[2])
    }),
    narrow("sfc8", |mut s| {
        let mut state = iterate(s.array().map(|x| x as u8), |[a, b, c, counter, _]| {
            let out = a.wrapping_add(b).wrapping_add(counter);
            [
                b ^ b >> 2,
                c.wrapping_mul(3),
                c.rotate_left(3).wrapping_add(out),
                counter.wrapping_add(1),
                out,
            ]
        });
        bytes(move || state()[4])
    }),
    narrow("jsf8", |mut s| {
        let mut state = iterate(s.array().map(|x| x as u8), |[a, b, c, d]| {
            let (e, a) = (a.wrapping_sub(b.rotate_left(1)), b ^ c.rotate_left(4));
            [a, c.wrapping_add(d), d.wrapping_add(e), e.wrapping_add(a)]
        });
        bytes(move || state()[3])
    }),
    narrow("rc4-of-16", |mut s| {
        let mut table: [u8; 16] = std::array::from_fn(|at| at as u8);
        (1..16).for_each(|at| table.swap(at, s.next() as usize % (at + 1)));
        let (mut i, mut j) = (0, 0);
        let mut nibble = move || {
            i = (i + 1) % 16;
            j = (j + usize::from(table[i])) % 16;
            table.swap(i, j);
            table[usize::from(table[i] + table[j]) % 16]
        };
        bytes(move || nibble() | nibble() << 4)
    }),
    narrow("logistic-map-low-bits", |mut s| {
        let mut state = iterate(0.1 + f64::from(s.next32()) / 1e10, |x| 3.9999 * x * (1.0 - x));
        low32(move || state().to_bits() >> 8)
    }),
];
