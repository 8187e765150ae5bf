//! `sim compare`, and the bootstrap in blocks.

use crate::sim::{Run, Sim};
use serde_json::Value;

/// Each `/` in `table` ends a line.
fn compare(table: &str, flags: &str) -> Run {
    let text = table.replace('/', "\n") + "\n";
    Sim::new().pipe(text.as_bytes(), &format!("compare - --json -n 99 {flags}"))
}

/// Each group's name, size and sum.
fn groups(result: &Value) -> String {
    let group = |group: &Value| {
        let size = group["n"].as_f64().unwrap();
        let sum = (group["mean"].as_f64().unwrap() * size * 1e6).round() / 1e6;
        format!("{} {size} {sum}", group["name"].as_str().unwrap())
    };
    Vec::from_iter(result["groups"].as_array().unwrap().iter().map(group)).join(", ")
}

#[test]
#[rustfmt::skip]
fn groups_are_found_in_every_layout() {
    let mut faults = Vec::new();
    for (table, flags, expected) in [
        // A column for each group.
        ("a,b/1,6/2,7/3,8/4,9/5,10", "", "a 5 15, b 5 40"),
        ("12,15/14,18/11,21", "", "column 1 3 37, column 2 3 54"),
        ("old,new/1.5,2/2.5,4/3,/4,/,/", "", "old 4 11, new 2 6"),
        ("old,new/1.5,2/2.5,4/3/4/5/6/7/8", "", "old 8 37, new 2 6"),
        ("1.5,2/2.5,4/3/4/5/6/7/8", "", "column 1 8 37, column 2 2 6"),
        ("old,new/1.5,2/2.5,6/3,4/,4", "", "old 3 7, new 4 16"),
        ("1.5\t2/2.5\t6/\t4/\t5/\t9/\t1", "", "column 1 2 4, column 2 6 27"),
        ("old,new/,2/2.5,NA/3,4/1,-/NaN,7", "", "old 3 6.5, new 3 13"),
        ("old new/1.5 2/2.5 4/3/4/5", "", "old 5 16, new 2 6"),
        ("alt;neu/1,5;2/2,5;4,25/3;/4,5;", "", "alt 4 11.5, neu 2 6.25"),
        ("Trial 7//old,new/1.5,2/2.5,4/5,9/Mean,5//Source: the lab", "", "old 3 9, new 3 15"),
        ("mouse,old,new/1,1.5,2/2,2.5,4/3,5,9/Mean,3,5", "", "old 3 9, new 3 15"),
        ("\"\",\"x\",\"y\"/\"1\",1.5,2/\"2\",2.5,4/\"3\",5,NA", "", "x 3 9, y 2 6"),
        ("year,north,south/2019,5,6/2020,9,4/2021,4,8", "", "north 3 18, south 3 18"),
        ("a,b,c/1,2,7/2,3,9/3,4,8/4,6,", "", "a 4 10, b 4 15, c 3 24"),
        ("treatment,control/1,0/1,0/1,1/0,0/1,0/1,1", "", "treatment 6 5, control 6 2"),
        ("before,after/1,3/1,4/2,5/2,3/1,4/2,6", "", "before 6 9, after 6 25"),
        ("a,b,c/1,2,7/2,3,9", "--column c,a", "c 2 16, a 2 3"),
        // A row for each.
        ("A,1,2,3,4/B,5,6,7", "", "A 4 10, B 3 18"),
        ("A,1,2,3/B,5,6,7/C,9,8,7", "", "A 3 6, B 3 18, C 3 24"),
        ("alt;neu/1,5;2/2;4/3;5/4;5", "", "alt 4 10.5, neu 4 16"),
        ("old: 1.5 2.5 3/new: 5 6 7 8 9", "", "old 3 7, new 5 35"),
        ("1.5 2.5 3 4/5 6 7 8 9", "", "line 1 4 11, line 2 5 35"),
        // A column of labels.
        ("g,v/A,1/A,2/A,3/B,4/B,5/B,6", "", "A 3 6, B 3 15"),
        ("1.5,x/2,y/3,x/4,y/,y", "", "x 2 4.5, y 2 6"),
        ("A 1/A 2/B 4", "", "A 2 3, B 1 4"),
        ("id;Gruppe;Wert/7;K;1,5/9;T;2,5/12;K;3/15;T;4,5", "", "K 2 4.5, T 2 7"),
        ("drug,time/None,1/None,2/low dose,3/low dose,4/high,5/high,9", "", "None 2 3, low dose 2 7, high 2 14"),
        ("dose,y/control,1.5/control,2/10,3/10,4/10,5/20,6/20,9/20,9", "", "control 2 3.5, 10 3 12, 20 3 24"),
        ("name,sex,height/Ann,F,160/Bo,M,180/Cy,M,175/Di,F,171", "", "F 2 331, M 2 355"),
        ("group,score/1,4/2,5/2,3/1,2/2,5/1,1", "", "1 3 7, 2 3 13"),
        ("5.5,0/6.5,1/4,1/3,0/9,1/2,0", "", "0 3 10.5, 1 3 19.5"),
        ("1,120/1,135/1,128/2,140/2,151/2,149", "", "1 3 383, 2 3 440"),
        ("diet,time/1,92/1,65/1,70/0,81/0,62/0,75/0,77", "", "1 3 227, 0 4 295"),
        ("1,1,5.5/2,1,6/3,2,7/4,2,8.5", "", "1 2 11.5, 2 2 15.5"),
        ("year,rain/2019,5/2019,6/2020,7/2020,9", "--group year", "2019 2 11, 2020 2 16"),
        ("g,age,y/A,30,1/A,41,2/B,35,4/B,29,7", "--column y", "A 2 3, B 2 11"),
        ("g,v/A,1/A,inf/,2/B,4/B,5", "--skip-missing", "A 1 1, B 2 9"),
        // Pairs.
        ("id,before,after/7,1,2/9,3,5/4,,/5,6,9", "--paired", "before 3 10, after 3 16"),
        ("sex,before,after/F,1,2/F,3,5/M,6,9/M,1,1", "--paired", "before 4 11, after 4 17"),
        ("a,b/1,2/3,/6,9", "--paired --skip-missing", "a 2 7, b 2 11"),
        ("gain/1.5/-2/3", "--paired", "gain 3 2.5"),
        ("0,5/-0,25/3,5", "--paired", "column 1 3 3.75"),
        ("id,when,v/1,pre,1/2,pre,3/3,pre,7/2,post,5/1,post,2", "--paired --skip-missing", "pre 2 4, post 2 7"),
    ] {
        let run = compare(table, flags);
        let found = if run.status == 0 { groups(&run.json()) } else { run.stderr };
        faults.extend((found != expected).then(|| format!("{table}: {found}")));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
#[rustfmt::skip]
fn doubtful_files_are_refused_with_the_cause_and_the_place() {
    let mut faults = Vec::new();
    for (table, flags, cause) in [
        ("a,b/1,2/3,4x/5,6/7,8", "", "line 3: `4x` is not a number"),
        ("a,b/1,2/3,inf/5,6", "", "line 3: `inf` is not a finite number"),
        ("a,b/1,2/3,4,5/6,7/8,9", "", "line 3: it has 3 cells"),
        ("a b/1 2/3 4/5 6/  7", "", "line 5: it has 1 cell"),
        ("2019,2020/5.1,6.2/4.8,6.6/5.5,7.0", "", "line 1: `2019`"),
        ("v/1/2/3", "", "no labels of groups"),
        ("id,v/1,5/2,7/3,4", "", "no labels of groups"),
        ("old/1/2//new/3/4", "--paired", "line 5: `new` is not a number"),
        ("year,rain/2019,5/2019,6/2020,7/2020,9", "", "pass --group 1"),
        ("1,2/1,1/1,2/2,3/2,1/2,2", "", "may hold the codes of groups"),
        ("g,age,y/A,30,1/A,41,2/B,35,4/B,29,7", "", "--group 1 --column 3"),
        ("sex,diet,y/F,x,1/M,x,2/F,y,4/M,y,7/M,y,8", "", "choose one with --group"),
        ("g,v/A,1/,2/B,4/B,5/A,3", "", "line 3: column `g` is blank"),
        ("group,v/A,1/A,2", "", "1 group"),
        ("g,v/A,1/A,2/B,/B,NA", "", "`B` has no values"),
        ("a,b/1,2/3,4", "--column a,a", "named twice"),
        ("a,b/1,2/3,4", "--test sign", "needs `--paired`"),
        ("a,b/1,2/3,/6,9", "--paired", "line 3: this pair has no value for `b`"),
        ("id,before,after/1,72,/2,80,/3,65,", "--paired", "pairs need two columns"),
        ("mouse,when,v/1,pre,1.5/1,pre,2/1,post,3/2,pre,4/2,post,5/2,post,7", "--paired", "it has labels in column `when`"),
        ("a,b/1,2/3,4/6", "--paired", "line 4: this pair has no value for `b`"),
        ("a,b,c/1,2,7/2,3,9/3,4,8", "--paired", "name the two that are paired"),
        ("g,v/A,1/A,2/B,4/B,5/B,7", "--paired", "2 rows for `A` and 3 rows for `B`"),
        ("id,when,v/1,pre,1/2,pre,3/3,pre,7/2,post,5/1,post,2", "--paired", "line 4: this pair has no value for `post`"),
        ("id,when,v/1,pre,1/1,pre,3/1,post,5/2,post,2", "--paired", "line 3: `1` has a second value for `pre`"),
        ("id,when,v/1,pre,1/2,pre,3/3,pre,4/1,post,5/5,post,2/6,post,2", "--paired", "line 3: this pair has no value"),
    ] {
        let run = compare(table, flags);
        let is_refused = run.status == 2 && run.stderr.contains(cause);
        faults.extend((!is_refused).then(|| format!("{table}: {}{:.300}", run.stderr, run.stdout)));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn pairs_are_matched_by_their_subjects() {
    // The differences are 1, 2 and 3, so 2 of the 8 choices of signs are as extreme.
    for table in [
        "when,id,v/post,a,11/post,b,52/post,c,93/pre,c,90/pre,a,10/pre,b,50",
        "mouse,when,v/7,post,11/3,post,52/5,post,93/5,pre,90/7,pre,10/3,pre,50",
        "mouse,when,v/m7,post,11/m3,post,52/m5,post,93/m5,pre,90/m7,pre,10/m3,pre,50",
        "7,2,11/3,2,52/5,2,93/5,1,90/7,1,10/3,1,50",
        "when,v/post,11/pre,10/post,52/pre,50/post,93/pre,90",
    ] {
        let result = compare(table, "--paired").json();
        assert_eq!([&result["p_value"], &result["difference"]], [0.25, 2.0], "{table}");
    }
}

#[test]
fn the_result_says_what_was_done_and_left_out() {
    // From SciPy's permutation_test: 504 of 1,287.
    let table = "a,b/0.1,0.3/0.2,0.4/0.3,0.6/,0.9/0.7,1.0/2.5,1.2/,3.4/,7.1";
    let result = compare(table, "").json();
    assert!((result["p_value"].as_f64().unwrap() - 504.0 / 1287.0).abs() < 1e-13);
    assert_eq!(result["exact"], true);
    assert_eq!(result["reading"]["notes"][0], "Left out: 1 heading line; 1 missing value.");
    let coarse = compare("1 3/2 1/2 2/1 1/3 2/1 3/3 3/2 1", "").stdout;
    assert!(coarse.contains("If one holds the codes of groups"), "{coarse}");
    let halves = compare("a,b/1,2/3,/6,9", "--paired --skip-missing").stdout;
    assert!(halves.contains("1 pair with one value, on line 3") && halves.contains("few_values"));

    let sim = Sim::new();
    sim.write("far.csv", sim.run("sample --box 0..1,5..6 -n 60").ok());
    let [one, two] = [1, 2].map(|threads| {
        sim.run(&format!("compare far.csv -n 999 --json --threads {threads}")).json()
    });
    assert!(one == two && one["p_value"] == 0.001 && one["exact"] == false);

    sim.write("odd.csv", "<b>x</b>,y\n1,5\n2,7\n4,6\n");
    sim.run("compare odd.csv --report page.html").ok();
    assert!(!sim.read("page.html").contains("<b>x") && sim.read("page.html").contains("<svg"));
}

#[test]
fn a_series_in_time_gets_a_wider_interval_from_blocks() {
    let sim = Sim::new();
    let noise = sim.run("sample normal -n 3000").ok();
    let mut level = 0.0;
    let step = |line: &str| {
        level = 0.8 * level + line.parse::<f64>().unwrap();
        format!("{level}\n")
    };
    sim.write("series.txt", noise.lines().map(step).collect::<String>());
    assert!(sim.run("bootstrap series.txt -n 99").ok().contains("`--block auto`"));
    let blocks = sim.run("bootstrap series.txt -n 999 --block auto --json").json();
    // The mean of this autoregression has the standard error 1 / (0.2 sqrt(n)).
    let ratio = blocks["std_error"].as_f64().unwrap() * 0.2 * 3000_f64.sqrt();
    assert!((0.6..1.4).contains(&ratio) && blocks["warnings"][0].is_null(), "{blocks}");
    sim.run("bootstrap series.txt --block 1000").refused("from 1 to 750");
}

#[test]
fn a_doubtful_layout_names_the_other_reading() {
    for (table, advice) in [
        ("mouse,before,after/101,5,7/105,6,9/103,4,8/110,5,6", "--column 2,3"),
        ("A,5.1,4.8/B,6.2,6.6/C,7,8", "If each row is one"),
    ] {
        let notes = compare(table, "").json()["reading"]["notes"].to_string();
        assert!(notes.contains(advice), "{notes}");
    }
}
