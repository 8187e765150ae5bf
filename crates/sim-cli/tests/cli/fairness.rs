//! `sim test` on dice, draws and slow devices.

use crate::sim::{Run, Sim};
use serde_json::Value;
use sim_rng::{ChaCha20, Generator};

fn lines<T: ToString>(count: usize, mut line: impl FnMut(&mut ChaCha20, usize) -> T) -> String {
    let mut rng = ChaCha20::new(count as u64);
    (0..count).map(|at| line(&mut rng, at).to_string() + "\n").collect()
}

fn draw(rng: &mut ChaCha20, pool: u64, size: usize) -> Vec<u64> {
    let mut items: Vec<_> = (1..=pool).map(|item| (rng.next_value(), item)).collect();
    items.sort_unstable();
    items[..size].iter().map(|item| item.1).collect()
}

fn row(items: &[u64]) -> String {
    items.iter().map(u64::to_string).collect::<Vec<_>>().join(" ")
}

fn test(text: &str, flags: &str) -> Run {
    Sim::new().write("data.txt", text).run(&format!("test -i data.txt {flags}"))
}

fn json(text: &str, flags: &str) -> Value {
    test(text, &format!("{flags} --json")).json()
}

#[test]
fn a_missing_face_is_named_in_the_text_the_json_and_a_picture() {
    let rolls = lines(1500, |rng, _| ((rng.uniform() * 19.0) as u64 + 13) % 20 + 1);
    let (folder, words) = (Sim::new(), "13 came 0 times, where 75 were expected");
    let run = folder.write("d20.txt", &rolls).run("test -i d20.txt --report d20.html");
    assert!(run.status == 1 && run.stdout.contains(words), "{}", run.stdout);
    assert!(
        folder.read("d20.html").split("<figcaption").skip(1).any(|caption| caption.contains(words))
    );
    let finding = &json(&rolls, "")["cause"]["finding"];
    assert_eq!([&finding["flaw"], &finding["subject"]], ["frequency", "13"]);
    assert_eq!([&finding["observed"], &finding["expected"]], [0.0, 75.0]);
}

#[test]
fn a_drifting_coin_is_told_by_its_own_names_in_every_general_battery() {
    let flips =
        lines(2500, |rng, at| if rng.uniform() < 0.3 + at as f64 / 6250.0 { "T" } else { "H" });
    for battery in ["quick", "standard", "deep"] {
        let cause = &json(&flips, &format!("--battery {battery}"))["cause"];
        assert_eq!(cause["finding"]["flaw"], "trend", "{cause}");
        assert!(cause["diagnosis"].as_str().unwrap().starts_with("The share of `"), "{cause}");
    }
}

#[test]
fn a_pass_says_what_it_could_miss_and_six_values_are_too_few() {
    let run = test(&lines(600, |rng, _| 1 + (rng.uniform() * 6.0) as u8), "");
    assert!(run.ok().contains("% too common"));
    assert_eq!(test("0.52\n0.11\n0.93\n0.37\n0.74\n0.28\n", "").status, 3);
}

#[test]
fn rows_without_repeats_are_draws_unless_the_user_says_otherwise() {
    let summary = |found: &Value| found["reading"]["summary"].as_str().unwrap().to_owned();
    let lottery = lines(500, |rng, _| {
        let mut balls = draw(rng, 49, 6);
        balls.sort_unstable();
        row(&balls)
    });
    for flags in ["", "--battery course", "--test ks -n 600 --repeat 5"] {
        let found = json(&lottery, flags);
        assert!(
            found["verdict"] == "pass" && summary(&found).contains("draws of 6 from 49, sorted"),
            "{found}"
        );
    }
    for flags in ["--battery nist", "--battery deep --checkpoint run.ckpt"] {
        test(&lottery, flags).refused("the rows are draws");
        let piped = Sim::new().pipe(lottery.as_bytes(), &format!("test --input - {flags}"));
        piped.refused("the rows are draws");
    }
    assert_eq!(json(&lottery, "--independent")["verdict"], "fail");
    let found = json(&lines(100, |rng, _| row(&draw(rng, 52, 52))), "");
    assert!(found["verdict"] == "pass" && summary(&found).contains("shuffles of 52"), "{found}");
}

#[test]
fn dice_that_were_sorted_in_each_throw_are_judged_without_that_order() {
    let throws = |sides: f64| {
        lines(600, |rng, _| {
            let mut dice = [0; 3].map(|_| (1 + (rng.uniform() * sides) as u64).min(6));
            dice.sort_unstable();
            row(&dice)
        })
    };
    assert_eq!([6.0, 7.0].map(|sides| test(&throws(sides), "").status), [0, 1]);
}

#[test]
fn one_list_that_never_repeats_fails_and_names_the_flag_that_passes_it() {
    for pool in [52, 5000] {
        let deck = row(&draw(&mut ChaCha20::new(1), pool, pool as usize)).replace(' ', "\n");
        let run = test(&deck, "");
        assert!(run.status == 1 && run.stdout.contains("--draws"), "{}", run.stdout);
        assert_eq!(test(&deck, "--draws").status, 0);
        assert_eq!(
            test(&lines(pool as usize, |_, at| (at + 9) % pool as usize), "--draws --column 1")
                .status,
            1
        );
    }
}

#[test]
fn a_tally_is_tested_against_equal_or_stated_shares() {
    let peas = "shape,count\nround,5474\nwrinkled,1850\n";
    let found = json(peas, "--expected 3,1");
    assert_eq!((&found["verdict"], &found["values_read"]), (&"pass".into(), &7324.into()));
    assert_eq!(json(peas, "")["verdict"], "fail");
    test(peas, "--test runs-up").refused("no order");
}

#[test]
fn the_batteries_give_the_same_results_on_every_instruction_set() {
    let folder = Sim::new();
    folder.write("dice.txt", lines(20_000, |rng, _| 1 + (rng.uniform() * 6.0) as u8));
    let sources = [
        "xorshift128 -n 2^17",
        "pcg64 -n 2^17 -b quick",
        "mrg32k3a -n 2^15 -b deep",
        "-i dice.txt",
        "mt19937 -n 2^17 -b ent",
    ];
    for source in sources {
        let [best, avx2, portable] = ["", "avx2", "portable"].map(|level| {
            Run::of(folder.command(&format!("test {source} --json")).env("SIM_SIMD", level), b"")
                .json()
        });
        assert!(best["results"].as_array().unwrap().len() > 3);
        assert!(best == avx2 && best == portable, "{source}");
    }
}

/// The pipe stays open, so only the time or the signal can end the run.
#[cfg(unix)]
#[test]
fn time_and_ctrl_c_end_a_silent_pipe_with_a_report() {
    use std::io::Write;
    use std::process::{Command, Stdio};
    let rolls = lines(300, |rng, _| 1 + (rng.uniform() * 6.0) as u8);
    // More than a pipe holds, so that once it is written the command is known to be reading.
    let plenty = lines(600_000, |rng, _| 1 + (rng.uniform() * 6.0) as u8);
    let cases = [
        (&rolls, "--time 1", "out-of-time"),
        (&plenty, "--test value-counts", "interrupted"),
        (&plenty, "-b ent", "interrupted"),
    ];
    for (text, flags, ending) in cases {
        let folder = Sim::new();
        let mut command = folder.command(&format!("test -i - --json {flags}"));
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut pipe = child.stdin.take().unwrap();
        pipe.write_all(text.as_bytes()).unwrap();
        if ending == "interrupted" {
            assert!(
                Command::new("sh")
                    .args(["-c", &format!("kill -INT {}", child.id())])
                    .status()
                    .unwrap()
                    .success()
            );
        }
        let found: Value =
            serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
        assert!(found["ending"] == ending && found["values_read"].as_u64() >= Some(300), "{found}");
    }
}
