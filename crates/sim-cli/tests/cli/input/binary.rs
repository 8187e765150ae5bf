use super::*;

fn bytes_of<T: Copy, const N: usize>(items: &[T], bytes: impl Fn(T) -> [u8; N]) -> Vec<u8> {
    items.iter().flat_map(|&item| bytes(item)).collect()
}

#[test]
fn raw_words_of_each_size_and_order() {
    let words = words(1, 3000);
    let little = bytes_of(&words, u32::to_le_bytes);
    source(&little, "").unwrap().holds(words.clone()).says("32-bit little-endian words (assumed)");
    source(gzip(&little), "--input-format u32").unwrap().holds(words.clone());
    source(&little, "--input-format u8").unwrap().holds(little.clone());
    source(bytes_of(&words, u32::to_be_bytes), "--byte-order big").unwrap().holds(words.clone());
    source(&little[..4003], "").unwrap().holds(words[..1000].to_vec()).says("3 trailing bytes");
    let pairs = words.chunks(2).map(|pair| u64::from(pair[0]) | u64::from(pair[1]) << 32);
    source(&little, "--input-format u64").unwrap().holds(pairs);
    refused(source(&little[..3], "--input-format u32"), "3 bytes, too few");
}

#[test]
fn narrow_words_show_their_size_and_order() {
    for count in [200, 5000] {
        let top =
            |bits: u32| words(2, count).iter().map(|word| word >> (32 - bits)).collect::<Vec<_>>();
        let cases = [
            (31, bytes_of(&top(31), u32::to_le_bytes), "top bit of every word is constant"),
            (31, bytes_of(&top(31), u32::to_be_bytes), "32-bit big-endian"),
            (15, bytes_of(&top(15), u32::to_le_bytes), "--range 0..2^15-1"),
            (15, bytes_of(&top(15), |word| (word as u16).to_le_bytes()), "16-bit little-endian"),
            (32, bytes_of(&top(32), |word| u64::from(word).to_le_bytes()), "64-bit little-endian"),
            (1, bytes_of(&top(1), |word| [word as u8]), "bytes; bits"),
        ];
        for (bits, contents, said) in cases {
            let read = source(contents, "").unwrap();
            assert_eq!(read.holds(top(bits)).says(said).resolution, Resolution::of_bits(bits));
        }
    }
}

#[test]
fn stuck_bits_are_not_explained_away() {
    for (and, or) in [(!1, 0), (!0xff, 0), (!(1 << 15), 0), (!0, 1 << 31), (0, 0), (0, 5)] {
        let stuck: Vec<u32> = words(3, 2000).iter().map(|word| word & and | or).collect();
        let read = source(bytes_of(&stuck, u32::to_le_bytes), "").unwrap();
        assert_eq!(read.holds(stuck).resolution, Resolution::U32, "{and:x} {or:x}");
    }
    let counter: Vec<u32> = (0..300_000).collect();
    source(bytes_of(&counter, u32::to_le_bytes), "--input-format u32").unwrap().holds(counter);
}

#[test]
fn floats_raw_and_from_numpy() {
    let integers: Vec<u32> = words(4, 600).iter().map(|word| word >> 8).collect();
    let singles: Vec<f32> = integers.iter().map(|&k| k as f32 / 16_777_216.0).collect();
    let doubles = bytes_of(&singles, |u| f64::from(u).to_le_bytes());
    let by_column =
        [0, 1, 2].map(|column| singles.iter().copied().skip(column).step_by(3).collect::<Vec<_>>());
    let files = [
        bytes_of(&singles, f32::to_le_bytes),
        bytes_of(&singles, f32::to_be_bytes),
        bytes_of(&singles, |u| f64::from(u).to_be_bytes()),
        npy("<f8", "600,", false, &doubles),
        npy("<f8", "200, 3", false, &doubles),
        npy("<f8", "2, 300", false, &doubles),
        npy(">f4", "200, 3", true, &bytes_of(&by_column.concat(), f32::to_be_bytes)),
        doubles.clone(),
    ];
    for contents in files {
        source(contents, "").unwrap().holds(integers.clone()).says("multiples of 2^-24");
    }
    source(npy("<f8", "200, 3", false, &doubles), "--column 2")
        .unwrap()
        .holds(integers.iter().copied().skip(1).step_by(3));
    refused(source(npy("<f8", "601,", false, &doubles), ""), "cut short by 8 bytes");
    refused(source(npy("<c16", "300,", false, &doubles), ""), "of type `<c16`");
    refused(
        source(bytes_of(&[0.5, 0.25, f64::NAN], f64::to_le_bytes), "--input-format f64"),
        "value 3: `NaN`",
    );
    assert_eq!(reals(npy("<i2", "2,", false, &[0xfe, 0xff, 7, 0]), ""), Ok(vec![-2.0, 7.0]));
    assert_eq!(reals(npy("<f2", "2,", false, &[0, 0x3c, 0, 0xb4]), ""), Ok(vec![1.0, -0.25]));
}

#[test]
fn words_spelled_in_hex_bits_or_dieharders_format() {
    let words = words(5, 400);
    let header = "#=====\n# generator mt19937  seed = 1\n#=====\ntype: d\ncount: 400\nnumbit: 32\n";
    let stream = joined(&bytes_of(&words, u32::to_le_bytes), |i, byte| {
        format!("{byte:02x}{}", if i % 30 == 29 { "\n" } else { "" })
    });
    let texts = [
        joined(&words, |_, word| format!("{word:08x}\n")),
        joined(&words, |_, word| format!("{word:X} ")),
        joined(&words, |_, word| format!("{word:#010x},\n")),
        "n,word\n".to_owned() + &joined(&words, |i, word| format!("{i},{word:08x}\n")),
        joined(&words, |_, word| format!("{word:b}\n")),
        joined(&bytes_of(&words, u32::to_le_bytes), |_, byte| format!("{byte:02X} ")),
        header.to_owned() + &joined(&words, |_, word| format!("{word:10}\n")),
        stream.clone(),
    ];
    for text in texts {
        assert_eq!(source(text, "").unwrap().holds(words.clone()).resolution, Resolution::U32);
    }
    source(format!("{header}1\n2\n3\n"), "").unwrap().says("promises 400 values, but there are 3");
    refused(source(stream.clone() + "a", ""), "odd count of hex digits");
    refused(source(stream + "zz", ""), "on line 54, `z` is not a hex digit");

    let bits: Vec<u32> = words.iter().map(|word| word & 1).collect();
    for every in [1, 8, 25, 1000] {
        let text = joined(&bits, |i, bit| {
            format!("{bit}{}", if i % every == every - 1 { "\r\n" } else { "" })
        });
        assert_eq!(source(text, "").unwrap().holds(bits.clone()).resolution.count(), 2);
    }
    assert_eq!(source("0".repeat(500), "").unwrap().resolution.count(), 2);
}
