//! The programs under comparison: how to run each, and how to read its verdict.

use super::flawed::Fill;
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub struct Suite {
    pub title: &'static str,
    pub program: &'static str,
    /// `BITS` stands for the word size.
    arguments: &'static str,
    /// Whether the output reports a failure, or none if it is no report at all.
    caught: fn(&str) -> Option<bool>,
}

const QUICK: Suite = Suite {
    title: "`quick`",
    program: "sim",
    arguments: "test --input - --input-format uBITS --battery quick --threads 1 --json",
    caught: sim_caught,
};
const STANDARD: Suite = Suite {
    title: "`standard`",
    arguments: "test --input - --input-format uBITS --battery standard --threads 1 --json",
    ..QUICK
};
const DEEP: Suite = Suite {
    title: "`deep`",
    arguments: "test --input - --input-format uBITS --battery deep --max-bytes 16GiB --threads 1 --json",
    ..QUICK
};
const SMALL_CRUSH: Suite =
    Suite { title: "SmallCrush", program: "smallcrush", arguments: "", caught: small_crush_caught };
const EXPRESS: Suite = Suite {
    title: "SmokeRand express",
    program: "smokerand",
    arguments: "express stdinBITS",
    caught: |output| output.contains("Failed:").then(|| output.contains("FAIL")),
};
const PRACTRAND: Suite = Suite {
    title: "PractRand",
    program: "RNG_test",
    arguments: "stdinBITS -tlmin 512MB -tlmax 512MB",
    caught: |output| output.contains("length=").then(|| output.contains("FAIL")),
};

pub const SUITES: &[Suite] = &[QUICK, STANDARD, SMALL_CRUSH, EXPRESS, PRACTRAND];
/// Here PractRand, like `deep`, reports at each doubling and stops at its first failure.
pub const RACERS: &[Suite] = &[
    DEEP,
    Suite { arguments: "stdinBITS -tlmin 4MB -tlmax 1GB", ..PRACTRAND },
    SMALL_CRUSH,
    EXPRESS,
];

/// One suite on one generator.
#[derive(Clone, Debug)]
pub struct Trial {
    pub caught: bool,
    /// What went into the pipe, which is a little more than was read.
    pub bytes: u64,
    /// The suite's user and system time, without the generator's.
    pub seconds: f64,
    /// Of our tests that failed, the first in the battery's order.
    pub test: Option<String>,
}

impl Suite {
    pub fn is_ours(&self) -> bool {
        self.program == "sim"
    }

    /// Pipes the generator into `program`, unless there is no such program.
    pub fn run(&self, program: &Path, bits: u32, mut fill: Fill) -> Result<Option<Trial>> {
        let arguments = self.arguments.replace("BITS", &bits.to_string());
        let mut command = Command::new(program);
        command.args(arguments.split_whitespace()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let before = seconds_of_children();
        let mut child = match command.stderr(Stdio::null()).spawn() {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            child => child?,
        };
        let mut pipe = child.stdin.take().context("the pipe is missing")?;
        let feeder = std::thread::spawn(move || {
            let (mut buffer, mut bytes) = (vec![0; 1 << 16], 0);
            loop {
                fill(&mut buffer);
                match pipe.write_all(&buffer) {
                    Ok(()) => bytes += buffer.len() as u64,
                    Err(_) => return bytes,
                }
            }
        });
        let output = String::from_utf8_lossy(&child.wait_with_output()?.stdout).into_owned();
        let bytes = feeder.join().ok().context("the generator panicked")?;
        let caught =
            (self.caught)(&output).with_context(|| format!("{command:?} gave no report"))?;
        let seconds = seconds_of_children() - before;
        Ok(Some(Trial { caught, bytes, seconds, test: first_failure(&output) }))
    }
}

fn sim_caught(output: &str) -> Option<bool> {
    Some(serde_json::from_str::<Value>(output).ok()?["verdict"].as_str()? == "fail")
}

fn first_failure(output: &str) -> Option<String> {
    let report: Value = serde_json::from_str(output).ok()?;
    let failed = report["results"].as_array()?.iter().find(|result| result["verdict"] == "fail")?;
    Some(format!("`{}`", failed["test"].as_str()?.split(':').next()?))
}

/// Whether the summary lists a p-value within 1e-10 of 0 or 1.
fn small_crush_caught(output: &str) -> Option<bool> {
    let (_, summary) = output.split_once("Summary results")?;
    let rows = summary.lines().skip_while(|line| !line.contains("------"));
    let is_extreme = |p: &str| p.starts_with("eps") || p.parse().is_ok_and(|p: f64| p < 1e-10);
    Some(rows.filter_map(|row| row.split_whitespace().last()).any(is_extreme))
}

/// The CPU time of the child processes that have ended. Only Linux tells it.
fn seconds_of_children() -> f64 {
    let stat = std::fs::read_to_string("/proc/self/stat").unwrap_or_default();
    let Some((_, fields)) = stat.rsplit_once(')') else { return f64::NAN };
    let ticks = fields.split_whitespace().skip(13).take(2).map(|n| n.parse().unwrap_or(f64::NAN));
    ticks.sum::<f64>() / 100.0
}

/// The release build of `sim`, which lies beside this program's.
pub fn build_sim() -> Result<PathBuf> {
    let cargo = std::env::var_os("CARGO").unwrap_or("cargo".into());
    let built = Command::new(cargo)
        .args(["build", "--quiet", "--release", "--package", "sim-cli"])
        .status()?;
    ensure!(built.success(), "cannot build sim");
    let program = std::env::current_exe()?;
    let target = program.ancestors().nth(2).context("xtask is not in a target folder")?;
    Ok(target.join("release").join(format!("sim{}", std::env::consts::EXE_SUFFIX)))
}

#[cfg(test)]
mod tests {
    use super::small_crush_caught;

    #[test]
    fn only_an_extreme_p_value_counts_as_a_catch() {
        let summary =
            |p| format!("Summary results\n Number: 0\n ------\n  2  Collision   {p}\n ------\n");
        for (p, caught) in
            [("eps", true), ("1 - eps1", true), ("1 -  2.0e-12", true), ("4.4e-7", false)]
        {
            assert_eq!(small_crush_caught(&summary(p)), Some(caught), "{p}");
        }
        assert_eq!(small_crush_caught(""), None);
    }
}
