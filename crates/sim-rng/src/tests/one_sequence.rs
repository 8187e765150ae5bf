//! However values are drawn, there is one sequence.

use super::{draw, every_generator, odd_lengths};
use crate::simd::{FORCED, Simd};
use crate::{Distance, Generator, Jump, JumpError, Stream};
use alloc::vec;
use alloc::vec::Vec;
use rand_core::Rng;

#[test]
fn fills_give_the_values_of_single_draws_on_every_path() {
    for start in every_generator() {
        for simd in Simd::available() {
            let (mut single, mut bulk) = (start.clone(), start.clone());
            for (round, len) in odd_lengths(simd.level() as u64).enumerate() {
                let (mut values, mut uniforms) = (vec![0; len], vec![0.0; len + 1]);
                FORCED.set(Some(simd));
                bulk.fill_values(&mut values);
                let between = draw(&mut bulk, round % 3);
                bulk.fill_uniform(&mut uniforms);

                FORCED.set(Some(Simd::PORTABLE));
                assert!(values == draw(&mut single, len), "{start:?} {simd:?} {len}");
                assert!(between == draw(&mut single, round % 3), "{start:?} {simd:?} {len}");
                assert!(
                    uniforms.iter().all(|&u| u == single.uniform()),
                    "{start:?} {simd:?} {len}"
                );
            }
        }
    }
}

#[test]
fn bytes_are_the_words_in_order() {
    for start in every_generator() {
        for simd in Simd::available() {
            FORCED.set(Some(simd));
            let (mut single, mut bulk, size) = (start.clone(), start.clone(), start.word_bytes());
            for len in odd_lengths(7).chain([9001]) {
                let mut bytes = vec![0; len];
                bulk.fill_bytes(&mut bytes);
                let mut word =
                    || if size == 8 { single.next_u64() } else { single.next_u32().into() };
                let words = (0..len.div_ceil(size))
                    .flat_map(|_| word().to_le_bytes().into_iter().take(size));
                assert!(bytes == words.collect::<Vec<_>>()[..len], "{start:?} {simd:?} {len}");
            }
        }
    }
}

#[test]
fn values_keep_to_the_resolution_and_uniforms_follow_them() {
    for mut rng in every_generator() {
        let (resolution, mut twin) = (rng.resolution(), rng.clone());
        for value in draw(&mut rng, 2000) {
            let u = twin.uniform();
            assert!((resolution.min()..=resolution.max()).contains(&value), "{rng:?} {value}");
            assert!((0.0..1.0).contains(&u), "{rng:?} {u}");
            let slack = 1.01 / resolution.count() as f64 + 1e-15;
            assert!((u - resolution.to_uniform(value)).abs() <= slack, "{rng:?} {value} {u}");
        }
    }
}

#[test]
fn a_jump_equals_that_many_steps_from_anywhere_in_a_block() {
    for start in every_generator() {
        let sequence = draw(&mut start.clone(), 7000);
        let (mut rng, mut place) = (start.clone(), 0);
        if !start.entry().jumps {
            assert_eq!(rng.jump(1), Err(JumpError::Unsupported), "{start:?}");
            rng.skip(&5000.into()).unwrap();
            assert_eq!(draw(&mut rng, 9), sequence[5000..5009], "{start:?}");
            continue;
        }
        for (target, count) in odd_lengths(3).zip([1, 700, 0, 13].into_iter().cycle()).take(10) {
            rng.jump(target as i64 - place as i64).unwrap();
            assert!(draw(&mut rng, count) == sequence[target..][..count], "{start:?} {target}");
            place = target + count;
        }
    }
}

#[test]
fn long_jumps_add_up_and_undo_each_other() {
    for start in every_generator().filter(|rng| rng.entry().jumps) {
        let far = Distance::from_limbs(&[0x1234_5678_9abc_def1, 77, 0, u64::MAX, 5]);
        let (mut once, mut thrice) = (start.clone(), start.clone());
        once.jump(far.times(3)).unwrap();
        (0..3).for_each(|_| thrice.jump_by(&far).unwrap());
        assert_eq!(draw(&mut once, 20), draw(&mut thrice, 20), "{start:?}");
        once.jump(-far.times(3)).unwrap();
        once.jump(-25).unwrap();
        assert!(draw(&mut once, 705)[5..] == draw(&mut start.clone(), 700), "{start:?}");
    }
}

#[test]
fn streams_reset_and_advance_alike_for_every_generator() {
    for start in every_generator() {
        let Ok(spacing) = start.spacing() else { continue };
        let mut stream: Stream<_> = start.stream(2);
        let first = draw(&mut stream, 5);
        let mut expected = start.clone();
        expected.jump(spacing.stream().times(2)).unwrap();
        assert_eq!(draw(&mut expected.clone(), 5), first, "{start:?}");

        expected.jump(spacing.substream().times(2)).unwrap();
        let expected = draw(&mut expected, 5);
        stream.next_substream();
        stream.uniform();
        stream.next_substream();
        assert_eq!(draw(&mut stream, 5), expected, "{start:?}");
        stream.reset_substream();
        assert_eq!(draw(&mut stream, 5), expected, "{start:?}");
        assert_eq!(draw(&mut stream.substream(2), 5), expected, "{start:?}");
        stream.reset_stream();
        assert_eq!(draw(&mut stream, 5), first, "{start:?}");
    }
}
