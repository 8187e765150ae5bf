//! Arguments that several commands share.

pub(crate) mod generator;

use num_traits::ToPrimitive;
use sim_rng::spec::parse_integer;
use std::ops::RangeInclusive;
use std::time::Duration;

/// A value parser for a count within `allowed`, written in any integer notation.
pub(crate) fn count_in(
    allowed: RangeInclusive<u64>,
) -> impl Fn(&str) -> Result<u64, String> + Clone + Send + Sync {
    move |text| {
        let value = parse_integer(text).map_err(|error| error.to_string())?;
        let count = value.to_u64().filter(|count| allowed.contains(count));
        count.ok_or_else(|| match *allowed.end() {
            u64::MAX => format!("it must be at least {}, and below 2^64", allowed.start()),
            end => format!("it must be between {} and {end}", allowed.start()),
        })
    }
}

/// A size such as `4096`, `2^30`, `64GiB` or `1.5GB`. A bare `K`, `M`, `G` or `T` is binary.
pub(crate) fn byte_count(text: &str) -> Result<u64, String> {
    let lower = text.trim().to_lowercase();
    let scaled = |(power, prefix): (i32, char)| {
        let (number, unit) = lower.rsplit_once(prefix)?;
        let base: f64 = match unit {
            "" | "ib" => 1024.0,
            "b" => 1000.0,
            _ => return None,
        };
        Some(number.trim().parse::<f64>().ok()? * base.powi(power))
    };
    match (1..).zip(['k', 'm', 'g', 't', 'p']).find_map(scaled) {
        Some(bytes @ 1.0..1.8e19) => Ok(bytes as u64),
        Some(_) => Err("it must be at least 1 byte, and below 2^64".into()),
        None => count_in(1..=u64::MAX)(text)
            .map_err(|error| format!("{error}, or with a unit, like 64MiB")),
    }
}

/// A time such as `90`, `1.5s`, `500ms`, `10m` or `2h`.
pub(crate) fn duration(text: &str) -> Result<Duration, String> {
    let units = [
        ("ms", 1e-3),
        ("s", 1.0),
        ("min", 60.0),
        ("m", 60.0),
        ("h", 3600.0),
        ("d", 86_400.0),
        ("", 1.0),
    ];
    let in_seconds =
        |(unit, seconds)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * seconds);
    let time = units
        .into_iter()
        .find_map(in_seconds)
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero())
        .ok_or("write a time above zero, like 90, 90s, 10m or 2h".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_and_times_take_units() {
        assert_eq!(
            ["2^20", "1MiB", "1M", "1.5 kB"].map(byte_count),
            [1 << 20, 1 << 20, 1 << 20, 1500].map(Ok)
        );
        assert!(["0", "-1K", "1e30G", "nanK", "lots"].map(byte_count).iter().all(Result::is_err));
        assert_eq!(["90", "1.5m", "90000ms"].map(duration), [Duration::from_secs(90); 3].map(Ok));
        assert!(["0", "-1", "inf", "nan", "soon"].map(duration).iter().all(Result::is_err));
    }
}
