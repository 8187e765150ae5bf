use super::*;

/// Spells a list of numbers as a whole file.
type Form = fn(&[f64]) -> String;

fn each(values: &[f64], row: impl Fn(usize, f64) -> String) -> String {
    joined(values, |index, value| row(index, value) + "\n")
}

fn wrapped(values: &[f64], start: impl Fn(usize) -> String, separator: &str) -> String {
    let rows: Vec<&[f64]> = values.chunks(7).collect();
    joined(&rows, |index, row| start(7 * index) + &listed(row, separator) + "\n")
}

fn listed(values: &[f64], separator: &str) -> String {
    values.iter().map(f64::to_string).collect::<Vec<_>>().join(separator)
}

fn comma(value: f64) -> String {
    value.to_string().replace('.', ",")
}

const FORMS: [(&str, Form); 46] = [
    ("a number a line", |x| listed(x, "\n")),
    ("CRLF", |x| listed(x, "\r\n")),
    ("CR", |x| listed(x, "\r")),
    ("byte-order mark", |x| format!("\u{feff}{}", listed(x, "\n"))),
    ("one line of spaces", |x| listed(x, " ")),
    ("one line of commas", |x| listed(x, ",")),
    ("wrapped with tabs", |x| wrapped(x, |_| String::new(), "\t")),
    ("wrapped with semicolons", |x| wrapped(x, |_| String::new(), "; ")),
    ("wrapped with commas", |x| wrapped(x, |_| String::new(), ",").replace('\n', ",\n")),
    ("no-break spaces", |x| wrapped(x, |_| String::new(), "\u{a0}")),
    ("decimal commas", |x| each(x, |_, x| comma(x))),
    ("decimal commas on one line", |x| listed(x, " ").replace('.', ",")),
    ("decimal commas, wrapped", |x| wrapped(x, |_| String::new(), ";").replace('.', ",")),
    ("decimal commas in quotes", |x| {
        "i,x\n".to_owned() + &each(x, |i, x| format!("{i},\"{}\"", comma(x)))
    }),
    ("Fortran", |x| each(x, |_, x| format!("  {x:e}").replace('e', "D"))),
    ("percentages", |x| each(x, |_, x| format!("{:.4}%", 100.0 * x))),
    ("title and comments", |x| {
        format!("Run 7 of 2024, seed 42\n\n# 0.5\nu\n{}\n\n# end\n", listed(x, "\n\n"))
    }),
    ("settings above", |x| "seed,42\n\nname,x\n".to_owned() + &each(x, |_, x| format!("a b,{x}"))),
    ("write.csv", |x| "\"\",\"x\"\n".to_owned() + &each(x, |i, x| format!("\"{}\",{x}", i + 1))),
    ("write.csv2", |x| {
        "\"\";\"x\"\n".to_owned() + &each(x, |i, x| format!("\"{}\";{}", i + 1, comma(x)))
    }),
    ("write.table", |x| "\"x\"\n".to_owned() + &each(x, |i, x| format!("\"{}\" {x}", i + 1))),
    ("pandas Series", |x| ",0\n".to_owned() + &each(x, |i, x| format!("{i},{x}"))),
    ("pandas without index", |x| format!("0\n{}", listed(x, "\n"))),
    ("pandas shuffled", |x| {
        ",u\n".to_owned() + &each(x, |i, x| format!("{},{x}", i * 7919 % 100_003))
    }),
    ("pandas printed", |x| each(x, |i, x| format!("{i:<6} {x}")) + "dtype: float64\n"),
    ("index without header", |x| each(x, |i, x| format!("{}\t{x}", i + 1))),
    ("index last", |x| "u,trial\n".to_owned() + &each(x, |i, x| format!("{x},{i}"))),
    ("times", |x| "t;u\n".to_owned() + &each(x, |i, x| format!("{};{x}", i as f64 / 4.0))),
    ("dates", |x| each(x, |i, x| format!("{:02}.03.2024;{}", i % 28 + 1, comma(x)))),
    ("units and total", |x| {
        format!("n,u\n,(m)\n{}Total,9.5\n,\n", each(x, |i, x| format!("{i},{x}")))
    }),
    ("labels in quotes", |x| {
        "note,u\n".to_owned() + &each(x, |_, x| format!("\"a, \"\"b\"\"\nc\",{x}"))
    }),
    ("sep line", |x| "sep=;\nn;u;\n".to_owned() + &each(x, |i, x| format!("{i};{x};"))),
    ("Markdown", |x| {
        "| n | u |\n|---|---|\n".to_owned() + &each(x, |i, x| format!("| {i} | {x} |"))
    }),
    ("numbered lines", |x| wrapped(x, |i| format!("{:05}  ", i / 7), " ")),
    ("R", |x| {
        "> runif(500)\n".to_owned()
            + &wrapped(x, |i| format!("{:>8} ", format!("[{}]", i + 1)), " ")
    }),
    ("R's dput", |x| {
        format!("x <- c({})", wrapped(x, |_| String::new(), ", ").replace('\n', ",\n"))
    }),
    ("Python", |x| format!("{x:?}")),
    ("NumPy's repr", |x| {
        format!("array([{}],\n dtype=float32)", wrapped(x, |_| "  ".into(), ", "))
    }),
    ("NumPy's scalars", |x| format!("[{}]", joined(x, |_, x| format!("np.float64({x}), ")))),
    ("JSON, indented", |x| format!("[\n  {}\n]\n", listed(x, ",\n  "))),
    ("JSON object", |x| format!("{{\"seed\": 42, \"name\": \"a\", \"values\": {x:?}}}")),
    ("JSON lines", |x| each(x, |i, x| format!("{{\"i\":{i},\"u\":{x}}}"))),
    ("MATLAB's source", |x| {
        format!("x = [{}];", wrapped(x, |_| String::new(), " ").replace('\n', " ...\n"))
    }),
    ("MATLAB's column", |x| format!("x = [{}];", listed(x, "; "))),
    ("MATLAB's display", |x| {
        "ans =\n\n".to_owned()
            + &wrapped(x, |i| format!("  Columns {} through {}\n\n   ", i + 1, i + 7), "   ")
    }),
    ("code fence", |x| format!("```text\n{}\n```\n", listed(x, "\n"))),
];

fn six_decimals(count: usize) -> Vec<f64> {
    uniforms(count as u64, count).iter().map(|u| (u * 1e6).round() / 1e6).collect()
}

#[test]
fn every_form_gives_the_same_numbers() {
    // A form of each kind is also read at a size beyond the head and the buffers.
    let long = [
        "CRLF",
        "one line of commas",
        "decimal commas on one line",
        "write.csv2",
        "labels in quotes",
        "R",
        "JSON object",
    ];
    for count in [40, 500, 33_000] {
        let values = six_decimals(count);
        let forms = FORMS.iter().filter(|(name, _)| count <= 500 || long.contains(name));
        check_all(forms.filter_map(|(name, form)| match reals(form(&values), "") {
            Ok(read) if read == values => None,
            other => Some(format!("{name}, {count} values: {:.200}", format!("{other:?}"))),
        }));
    }
}

#[test]
fn a_bad_value_is_refused_in_every_form_and_place() {
    let mut faults = Vec::new();
    for (place, bad) in [(0, "NaN"), (1, "0.5x"), (17, "oops"), (59, "inf")] {
        let mut values = six_decimals(60);
        values[place] = 0.987654;
        for (name, form) in FORMS {
            let clean = form(&values);
            let spellings = ["0.987654", "0,987654", "9.87654D-1", "98.7654%"];
            let text = spellings.iter().fold(clean, |text, good| text.replace(good, bad));
            let line =
                text[..text.find(bad).unwrap()].replace("\r\n", "\n").matches(['\n', '\r']).count()
                    + 1;
            let line = line - usize::from(name == "labels in quotes");
            match reals(text, "") {
                Err(error) if error.contains(&format!("line {line}: `{bad}")) => {}
                other => faults.push(format!("{name}, {bad}: {:.200}", format!("{other:?}"))),
            }
        }
    }
    check_all(faults.into_iter());
}

#[test]
fn any_encoding_and_container_gives_the_same_numbers() {
    let values = six_decimals(300);
    let text = format!("Größe\r\n{}\r\n", listed(&values, "\r\n"));
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let files = [
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        text.chars().map(|letter| letter as u8).collect(),
        gzip(text.as_bytes()),
        gzip(&utf16("\u{feff}", u16::to_le_bytes)),
        xlsx(&[("Read me", "Made in 2024"), ("Data", &text)]),
    ];
    for contents in files {
        assert_eq!(reals(contents, "--column größe").as_ref(), Ok(&values));
    }
    assert_eq!(reals(b"a,\xf7\n1,2\n3,5\n", "--encoding cp1251 --column ч"), Ok(vec![2.0, 5.0]));
}

#[test]
fn columns_are_chosen_or_asked_for() {
    let table = "\"\",\"a\",\"b\"\n\"1\",0.5,7\n\"2\",0.25,-3\n\"3\",0.75,\n";
    refused(reals(table, ""), "columns 2 (`a`) and 3 (`b`); choose one with --column");
    assert_eq!(reals(table, "--column A"), Ok(vec![0.5, 0.25, 0.75]));
    assert_eq!(reals(table, "--column 3"), Ok(vec![7.0, -3.0]));
    assert_eq!(reals(table, "--column all"), Ok(vec![0.5, 7.0, 0.25, -3.0, 0.75]));
    refused(reals(table, "--column 1"), "column 1 is an index");
    refused(reals(table, "--column c"), "no column `c`");
    assert_eq!(reals("0,1\n0.5,0.25\n0.75,0.125\n", "--column 1"), Ok(vec![0.25, 0.125]));
    assert_eq!(reals("# x y\n1.5 2.5\n3.5 4.5\n", "--column y"), Ok(vec![2.5, 4.5]));
    for heading in ["name,trial 1\n", "name,trial 1\n-,per 100 g\n"] {
        let table = format!("{heading}a,71\nb,15\nc,32\n");
        assert_eq!(reals(table, ""), Ok(vec![71.0, 15.0, 32.0]));
    }
    refused(reals("4 0.5\n9 0.25\n2 0.75\n4 0.125\n", ""), "--column");
    refused(reals(r#"{"a": [1, 5, 2], "b": [4, 4, 0]}"#, ""), "keys `a` and `b`");
    refused(reals(xlsx(&[("a", "1\n2"), ("b", "3\n4")]), ""), "--sheet");
    assert_eq!(reals(xlsx(&[("a", "1\n2"), ("b", "\n,3\n,5")]), "--sheet 2"), Ok(vec![3.0, 5.0]));

    let file = file("n,x,y\n1,0.5,7\n2,0.25,-3\n");
    let pairs = args("--column y").pairs(file.path(), None).unwrap().all(10).unwrap();
    assert_eq!(pairs, [7.0, 0.5, -3.0, 0.25]);
}

#[test]
fn a_comma_is_read_only_where_its_meaning_is_plain() {
    refused(reals("3,5\n2,25\n6,1\n4,4\n", ""), "--decimal");
    refused(reals("1,234\n12,500\n7,125\n", ""), "--decimal");
    assert_eq!(reals("3,5\n2,25\n", "--decimal comma"), Ok(vec![3.5, 2.25]));
    assert_eq!(reals("3,5\n2,25\n", "--decimal point"), Ok(vec![3.0, 5.0, 2.0, 25.0]));
    assert_eq!(reals("3,5\n2,05\n", ""), Ok(vec![3.5, 2.05]));
    assert_eq!(reals("n,die\n1,5\n2,2\n3,6\n", ""), Ok(vec![5.0, 2.0, 6.0]));
    assert_eq!(
        reals("12.5\n1,234.5\n7.5\n2,000,001.5\n", ""),
        Ok(vec![12.5, 1234.5, 7.5, 2000001.5])
    );
    assert_eq!(reals("3,1,4,1,5,9", ""), Ok(vec![3.0, 1.0, 4.0, 1.0, 5.0, 9.0]));
    refused(reals("0.5\n".repeat(30) + "0,5\n0.5\n", ""), "line 31");
}

#[test]
fn what_cannot_be_read_is_named() {
    let cases = [
        ("", "it is empty"),
        ("\n\n# nothing\n", "no numbers"),
        ("x,y\n", "no numbers"),
        ("x\n0.5\n\"\"\n0.25\n", "line 3: a value is missing"),
        (",x\n0,0.5\n1,\n2,0.25\n", "line 3: a value is missing"),
        ("x\n\"\"\n0.5\n0.25\n", "line 2: a value is missing"),
        ("name,x\na,\nb,71\nc,15\nd,32\n", "line 2: a value is missing"),
        ("1.234.567\n7.654.321\n", "pass --decimal comma"),
        ("die\nabout 3\n5\n2\n6\n1\n", "line 2: `about`"),
        ("name,x\na,about 123\nb,71\nc,15\nd,32\n", "line 2: `about 123`"),
        ("name,x\na,~0.5\nb,0.75\nc,0.125\nd,0.25\n", "line 2: `~0.5`"),
        ("id\n1\n2\n3\n4\n5\n6\n7\n8\n", "only numbers are an index"),
        ("x\n0.5\n#DIV/0!\n0.25\n", "line 3: `#DIV/0!` is not a finite number"),
        ("[0.1 0.2 0.3 ... 0.7 0.8 0.9]", "left values out"),
        ("x =\n\n   1.0e+03 *\n\n    1.25   3.5\n", "line 3: `1.0e+03 *` is MATLAB's factor"),
        ("1.5\n(2.5)\n3.5\n", "line 2: `(2.5)`"),
        ("00000000: 1a2b 3c4d  ....\n00000010: 5e6f 7a8b  ....\n", "a dump with offsets"),
        ("1\n2\n\u{1b}]0;x\u{7}\n4\n5\n6\n7\n", "`\\u{1b}`"),
    ];
    for (text, cause) in cases {
        refused(reals(text, ""), cause);
    }
    refused(reals(b"\xFD7zXZ\0\0\x04\xe6\xd6\xb4\x46", ""), "xz -dc");
    let packed = gzip(listed(&six_decimals(5000), "\n").as_bytes());
    refused(reals(&packed[..packed.len() - 100], ""), "damaged or cut short");
}

#[test]
fn limits_are_stated() {
    refused(
        reals("a,b\n1,2\n".to_owned() + &"3,4\n".repeat(9) + &"x".repeat(5 << 20), "--column a"),
        "line 12: it is longer than 4 MiB",
    );
    let comments = gzip(format!("#{}\n", "x".repeat(1 << 16)).as_bytes());
    let bomb =
        [gzip("0.123456789012345\n".repeat(15_000).as_bytes()), comments.repeat(4000)].concat();
    refused(reals(bomb, ""), "unpacks to more than 128 MiB");
    refused(reals(xlsx(&[("a", &"x".repeat(17 << 20))]), ""), "limit for a workbook");
}
