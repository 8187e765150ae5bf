//! The exercises run, and their numbers agree with the known answers that each lists.

use std::path::Path;
use std::process::{Command, Output};

fn xtask(arguments: &str, target: &Path) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
    command.args(arguments.split_whitespace()).env("XTASK_OUTPUT", target).output().unwrap()
}

fn page(target: &Path, name: &str) -> String {
    std::fs::read_to_string(target.join("exercises").join(name).join("index.html")).unwrap()
}

#[test]
fn every_exercise_agrees_with_its_known_answers() {
    let target = tempfile::tempdir().unwrap();
    let run = xtask("exercises", target.path());
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    let index = page(target.path(), "");
    for name in (1..=16).map(|number| format!("exercise{number}")) {
        assert!(index.contains(&format!("href=\"{name}/index.html\"")));
        let page = page(target.path(), &name);
        for part in
            ["Checked against known answers", "<svg", "class=\"command\"", "href=\"../index.html\""]
        {
            assert!(page.contains(part), "{name} lacks {part}");
        }
        for outside in ["<script", "src=", "href=\"http", "url("] {
            assert!(!page.contains(outside), "{name} is not self-contained");
        }
    }
}

#[test]
fn exercise_1_draws_its_conclusions_from_the_students_generator() {
    let target = tempfile::tempdir().unwrap();
    let run = xtask(
        "exercise1 --generator lcg:a=21,c=1,m=100 --generator chacha20 --seed 7 -n 5000",
        target.path(),
    );
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    let page = page(target.path(), "exercise1").replace("<span>", "").replace("</span>", "");
    assert!(page.contains("yours 1: unfit") && page.contains("only 100 different values"));
    assert!(page.contains("yours 2: passes") && page.contains("chacha20 --seed 7 -n 5000"));

    let refused = xtask("exercise1 --generator lcg:a=5,c=1,m=0", target.path());
    assert_eq!(refused.status.code(), Some(2));
}
