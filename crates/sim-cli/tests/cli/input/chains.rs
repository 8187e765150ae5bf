use super::*;

const WEATHER: [[f64; 3]; 3] = [[0.5, 0.5, 0.0], [0.25, 0.0, 0.75], [0.0, 0.125, 0.875]];

/// The names with a space between them, and the matrix.
fn chain(contents: impl AsRef<[u8]>, flags: &str) -> Result<(String, Vec<Vec<f64>>), String> {
    let chain =
        chain_args(flags).chain(file(contents).path()).map_err(|error| error.to_string())?;
    let mut matrix = vec![vec![0.0; chain.states.len()]; chain.states.len()];
    for entry in chain.entries {
        matrix[entry.from as usize][entry.to as usize] = entry.weight;
    }
    Ok((chain.states.join(" "), matrix))
}

#[test]
fn every_form_gives_the_same_chain() {
    let forms = [
        ("1 2 3", "0.5 0.5 0\n0.25 0 0.75\n0 0.125 0.875\n"),
        ("1 2 3", "Chain 7\n\n1/2,1/2,\n1/4,,3/4\n,1/8,7/8\n"),
        ("1 2 3", "0,5 0,5 0\n0,25 0 0,75\n0 0,125 0,875\n"),
        ("1 2 3", "P = [0.5 0.5 0; 0.25 0 0.75; 0 0.125 0.875];"),
        ("1 2 3", "[[0.5,0.5,0],[0.25,0,0.75],[0,0.125,0.875]]"),
        ("1 2 3", "array([[0.5, 0.5,\n 0. ],\n [0.25, 0., 0.75],\n [0., 0.125, 0.875]])\n"),
        (
            "1 2 3",
            "     [,1]  [,2]  [,3]\n[1,] 0.50 0.500 0.000\n[2,] 0.25 0.000 0.750\n[3,] 0.00 0.125 0.875\n",
        ),
        (
            "1 2 3",
            "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0.5,0.5,0\n\"2\",0.25,0,0.75\n\"3\",0,0.125,0.875\n",
        ),
        ("1 2 3", "state,1,2,3\n1,0.5,0.5,0\n2,0.25,0,0.75\n3,0,0.125,0.875\n"),
        ("1 2 3", "3 3 0.875\n1 1 0.5\n1 2 0.5\n2 1 0.25\n2 3 0.75\n3 2 0.125\n"),
        ("0 1 2", ",0,1,2\n0,0.5,0.5,0.0\n1,0.25,0.0,0.75\n2,0.0,0.125,0.875\n"),
        ("0 1 2", "0,1,2\n0.5,0.5,0.0\n0.25,0.0,0.75\n0.0,0.125,0.875\n"),
        (
            "0 1 2",
            "      0     1     2\n0  0.50 0.500 0.000\n1  0.25 0.000 0.750\n2  0.00 0.125 0.875\n",
        ),
        ("a b c", "a,b,c\n0.5,0.5,0\n0.25,0,0.75\n0,0.125,0.875\n"),
        ("a b c", "a 0.5 0.5 0\nb 0.25 0 0.75\nc 0 0.125 0.875\n"),
        ("a b c", "  a b c\na .5 .5 0\nb .25 - .75\nc 0 .125 .875\n"),
        ("a b c", "from\\to,c,a,b\na,,50%,50%\nb,75%,25%,\nc,87.5%,,12.5%\n"),
        (
            "a b c",
            "Weather\nseed;42\n\n;A;B;C;Total\na;0,5;0,5;;1\nb;0,25;;0,75;1\nc;;0,125;0,875;1\nTotal;0,75;0,625;1,625;3\n",
        ),
        ("a b c", ",,a,b,c\n,a,0.5,0.5\n,b,0.25,,0.75\n,c,,0.125,0.875\n"),
        ("a b c", "from,to,p\na,a,0.5\na,b,0.5\nb,a,0.25\nb,c,0.75\nc,b,0.125\nc,c,0.875\n"),
        (
            "a b c",
            ",prob,to,from\n0,0.5,a,a\n1,0.5,b,a\n2,0.25,a,b\n3,0.75,c,b\n4,0.125,b,c\n5,0.875,c,c\n",
        ),
        ("a b c", "a -> a: 1/2\na -> b: 1/2\nb -> a: 1/4\nb -> c: 3/4\nc -> b: 1/8\nc -> c: 7/8\n"),
        (
            "a b c",
            "[('a', 'a', .5), ('a', 'b', .5), ('b', 'a', .25), ('b', 'c', .75), ('c', 'b', .125), ('c', 'c', .875)]",
        ),
        ("a b c", "c,b,a,\n0,0.5,0.5,a\n0.75,0,0.25,b\n0.875,0.125,0,c\n"),
        ("a b c", ",a,b,c,note\na,50,50,0,fine\nb,25,0,75,fine\nc,0,12.5,87.5,wet\n"),
        ("start end x", ",start,end,x\nstart,0.5,0.5,0\nend,0.25,0,0.75\nx,0,0.125,0.875\n"),
    ];
    let expected = |names: &str| Ok((names.into(), WEATHER.map(Vec::from).to_vec()));
    check_all(forms.iter().filter_map(|(names, text)| {
        let read = chain(text, "");
        (read != expected(names)).then(|| format!("{text:?}: {read:?}"))
    }));
    let sheet = "Weather\n\n,,b,a,c\n,a,0.5,0.5\n,b,,0.25,0.75\n,c,0.125,,0.875";
    assert_eq!(chain(xlsx(&[("P", sheet)]), ""), expected("a b c"));
    let doubles: Vec<u8> =
        WEATHER.as_flattened().iter().flat_map(|entry| entry.to_le_bytes()).collect();
    assert_eq!(chain(npy("<f8", "3, 3", false, &doubles), ""), expected("1 2 3"));
}

#[test]
fn small_matrices_are_told_from_lists_of_edges() {
    let swap = vec![vec![0.0, 1.0], vec![1.0, 0.0]];
    for text in
        ["0,1\n1,0\n", ",1\n1,\n", "1 2 1\n2 1 1\n", "1 0 1\n2 1 0\n", ",1,2\n1,0,1\n2,1,0\n"]
    {
        assert_eq!(chain(text, ""), Ok(("1 2".into(), swap.clone())), "{text:?}");
    }
    for text in ["a,0,1\nb,1,0\n", "a b 1\nb a 1\n", ",a,b\na,,1\nb,1,\n"] {
        assert_eq!(chain(text, ""), Ok(("a b".into(), swap.clone())), "{text:?}");
    }
    let cycle = chain("0 1 0\n0 0 1\n1 0 0\n", "");
    assert_eq!(chain("1 2 1\n2 3 1\n3 1 1\n", ""), cycle);
    assert_eq!(chain("1 2 1\n2 3 1\n3 1 1\n", "--layout matrix").unwrap().1[1], [2.0, 3.0, 1.0]);
    assert_eq!(
        chain(",1,\n,,1\n,1,\n", "").unwrap().1,
        [[0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0, 1.0, 0.0]]
    );
    assert_eq!(chain("1\n", "").unwrap().1, [[1.0]]);
}

#[test]
fn a_faulty_chain_is_refused_with_its_line() {
    let cases = [
        ("0.5 0.5 0\n0.25 0.75\n0 0 1\n", "line 2: it has 2 numbers, but the matrix has 3 rows"),
        ("0.5 0.25 0.25\n0.25 0.5 0.25\n", "2 rows and 3 columns"),
        (",a,b\na,oops,0.5\nb,0.5,0.5\n", "line 2: `oops` is not a number"),
        (",a,b\na,1.5,-0.5\nb,0.5,0.5\n", "line 2: `-0.5` is negative"),
        (",a,b\na,0.5,NaN\nb,0.5,0.5\n", "line 2: `NaN`"),
        (",a,c\na,0.5,0.5\nb,0.5,0.5\n", "line 1: column `c` has no row, and row `b` no column"),
        (",a,b,c\na,0.5,0.5,0\nb,0.5,0.5,0\n", "column `c` has no row"),
        (",a,b\na,0.5,0.5\na,0.5,0.5\n", "line 3: `a` has a row already"),
        (
            "a,b,0.5\nb,a,1\na,b,0.5\n",
            "line 3: the edge from `a` to `b` was already given on line 1",
        ),
        ("from,to,p\na,b,half\na,a,0.5\nb,a,1\n", "line 2: `half`"),
        ("a,b\n", "no numbers"),
    ];
    for (text, cause) in cases {
        refused(chain(text, ""), cause);
    }
}

#[test]
fn a_matrix_longer_than_the_head_keeps_its_numbered_labels() {
    let size = 210;
    let states: Vec<usize> = (0..size).collect();
    let row = |from: usize| {
        joined(&states, |to, _| if to == (from + 1) % size { ",1.0000" } else { ",0.0000" }.into())
    };
    let text = joined(&states, |to, _| format!(",{to}"))
        + &joined(&states, |from, _| format!("\n{from}{}", row(from)));
    let chain = chain_args("").chain(file(text).path()).unwrap();
    assert_eq!((chain.states.len(), chain.entries.len()), (size, size));
    assert!(
        chain
            .entries
            .iter()
            .all(|entry| entry.to == (entry.from + 1) % 210
                && entry.line == u64::from(entry.from) + 2)
    );
}

#[test]
fn sequences_of_states() {
    let read = |text: &str, column: Option<&str>| {
        let column = column.map(|column| column.parse().unwrap());
        let sequence = chain_args("")
            .sequence(file(text).path(), column.as_ref())
            .map_err(|error| error.to_string())?;
        Ok(sequence
            .visits
            .iter()
            .map(|&visit| sequence.states[visit as usize].as_str())
            .collect::<Vec<_>>()
            .join("|"))
    };
    let forms = [
        "a b b a c\n",
        "a\nb\nb\na\nc\n",
        "abbac",
        "['a', 'b', 'b', 'a', 'c']",
        "[1] \"a\" \"b\" \"b\"\n[4] \"a\" \"c\"\n",
        "state\na\nb\nb\na\nc\n",
        "\"\",\"x\"\n\"1\",\"a\"\n\"2\",\"b\"\n\"3\",\"b\"\n\"4\",\"a\"\n\"5\",\"c\"\n",
        ",0\n0,a\n1,b\n2,b\n3,a\n4,c\n",
    ];
    for text in forms {
        assert_eq!(read(text, None), Ok("a|b|b|a|c".into()), "{text:?}");
    }
    let table = "day,sky,wind\n1,light rain,low\n2,sun,low\n3,sun,high\n";
    refused(read(table, None), "--column");
    assert_eq!(read(table, Some("sky")), Ok("light rain|sun|sun".into()));
    assert_eq!(read("0,1,1,0,2", None), Ok("0|1|1|0|2".into()));
}
