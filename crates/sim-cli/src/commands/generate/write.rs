//! Values as text, JSON or raw words, a block at a time.

use super::Format;
use serde_json::{Map, Value};
use sim_rng::Generator;
use sim_rng::catalog::AnyGenerator;
use sim_rng::rand_core::Rng;
use std::io::{self, Write};

const TEXT_BLOCK: usize = 2048;
/// Half of a Linux pipe, so that the reader drains one block while the next is made.
const RAW_BLOCK: usize = 32 << 10;

/// Standard output without its line buffer, which would search raw words for line ends.
pub(super) fn stdout() -> io::Result<impl Write> {
    #[cfg(unix)]
    return std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned().map(std::fs::File::from);
    #[cfg(not(unix))]
    return Ok(io::stdout().lock());
}

pub(super) fn raw(
    rng: &mut AnyGenerator,
    words: Option<u64>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut block = vec![0; RAW_BLOCK];
    let mut left = words.map_or(u128::MAX, |words| u128::from(words) * rng.word_bytes() as u128);
    while left > 0 {
        let bytes = &mut block[..left.min(RAW_BLOCK as u128) as usize];
        rng.fill_bytes(bytes);
        out.write_all(bytes)?;
        left -= bytes.len() as u128;
    }
    out.flush()
}

/// A value a line. With a `header`, they are the list `values` of that JSON object.
pub(super) fn text(
    rng: &mut AnyGenerator,
    count: u64,
    format: Format,
    header: Option<&Map<String, Value>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (before, after) = match (header, format) {
        (None, _) => ("", "\n"),
        (Some(_), Format::Int) => ("\n    \"", "\","),
        (Some(_), _) => ("\n    ", ","),
    };
    let mut text = String::new();
    if let Some(header) = header {
        text.push_str("{\n");
        text.extend(header.iter().map(|(key, value)| format!("  \"{key}\": {value},\n")));
        text.push_str("  \"values\": [");
    }
    let mut uniforms = [0.0; TEXT_BLOCK];
    let (mut floats, mut integers) = (ryu::Buffer::new(), itoa::Buffer::new());
    for start in (0..count).step_by(TEXT_BLOCK) {
        out.write_all(text.as_bytes())?;
        text.clear();
        let len = (count - start).min(TEXT_BLOCK as u64) as usize;
        let mut line = |value: &str| text.extend([before, value, after]);
        if format == Format::Int {
            (0..len).for_each(|_| line(integers.format(rng.next_wide_value())));
        } else {
            rng.fill_uniform(&mut uniforms[..len]);
            uniforms[..len].iter().for_each(|&u| line(floats.format_finite(u)));
        }
    }
    if header.is_some() {
        text.truncate(text.trim_end_matches(',').len());
        text.push_str("\n  ]\n}\n");
    }
    out.write_all(text.as_bytes())?;
    out.flush()
}
