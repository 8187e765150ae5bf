//! Which columns of a table are the data.

use super::shape::Shape;
use super::{Choice, Head};
use crate::input::Column;
use crate::input::error::{Problem, Quoted, Result, listed};
use crate::input::numbers::Number;

pub struct Columns {
    /// `None` for every number in the text, in order.
    pub chosen: Option<Vec<usize>>,
    pub description: Option<String>,
}

pub fn choose(head: &Head, shape: &Shape, choice: Choice) -> Result<Columns> {
    let is_open = !choice.is_named() && !choice.is_pair;
    if shape.is_list && (is_open || head.is_cut) {
        let no_columns = || {
            Problem::at(
                shape.first_line,
                "it is too long for a row of a table, so it has no columns",
            )
        };
        return is_open
            .then_some(Columns { chosen: None, description: None })
            .ok_or_else(no_columns);
    }
    let numeric: Vec<usize> = (0..shape.width).filter(|&column| shape.numeric[column]).collect();
    let data: Vec<usize> =
        numeric.iter().copied().filter(|&column| !is_index(shape, &numeric, column)).collect();
    let data = if data.is_empty() && numeric.len() > 1 && !shape.has_header {
        numeric.clone()
    } else {
        data
    };
    let find = |column: Option<&Column>| column.map(|name| find(shape, name, &data)).transpose();
    let (first, second) = (find(choice.first.filter(|_| !choice.is_all()))?, find(choice.second)?);

    let chosen = if data.is_empty() && first.is_none() {
        return Err(Problem::new(
            "its only numbers are an index; --column reads a column all the same",
        ));
    } else if choice.is_pair {
        pair(shape, &data, first, second)?
    } else if let Some(first) = first {
        vec![first]
    } else if data.len() == 1 || choice.is_all() || !shape.has_header && are_alike(shape, &data) {
        data.clone()
    } else {
        return Err(Problem::new(format!(
            "it has numbers in columns {}; choose one with --column, or read them all, row by row, \
             with --column all",
            choices(shape, &data)
        )));
    };

    let is_all = chosen.len() > 1 && !choice.is_pair;
    let mut description = describe(shape, &chosen, is_all);
    if is_all && chosen.len() < shape.width && data.len() < numeric.len() {
        description = description.map(|text| text + " beside an index");
    }
    let is_plain = is_all && chosen.len() == shape.width && !shape.has_header;
    Ok(Columns { chosen: (!is_plain).then_some(chosen), description })
}

/// Two columns: those that were named, and the rest of `data` where that leaves no doubt.
fn pair(
    shape: &Shape,
    data: &[usize],
    first: Option<usize>,
    second: Option<usize>,
) -> Result<Vec<usize>> {
    let other = |taken: usize| {
        let mut others = data.iter().copied().filter(|&column| column != taken);
        others.next().filter(|_| others.next().is_none())
    };
    let first =
        first.or(second.and_then(other)).or(data.first().copied().filter(|_| data.len() == 2));
    match (first, second.or(first.and_then(other))) {
        (Some(first), Some(second)) => Ok(vec![first, second]),
        _ if data.len() < 2 => {
            Err(Problem::new("two columns of numbers are needed, and it has one"))
        }
        _ => Err(Problem::new(format!(
            "it has columns {}; name the two to read, starting with --column",
            choices(shape, data)
        ))),
    }
}

/// The chosen columns in words, unless there is nothing else that they could be.
fn describe(shape: &Shape, chosen: &[usize], is_all: bool) -> Option<String> {
    match chosen.len() {
        _ if is_all && shape.rows.len() == 1 => None,
        count if is_all => Some(format!("{count} numbers a row")),
        _ if shape.width == 1 && !shape.has_header => None,
        count => {
            let titles = listed(chosen.iter().map(|&column| title(shape, column, false)));
            Some(format!("column{} {titles}", if count > 1 { "s" } else { "" }))
        }
    }
}

fn choices(shape: &Shape, data: &[usize]) -> String {
    listed(data.iter().map(|&column| title(shape, column, true)))
}

fn title(shape: &Shape, column: usize, with_number: bool) -> String {
    match shape.name(column) {
        "" => (column + 1).to_string(),
        name if with_number => format!("{} ({})", column + 1, Quoted(name)),
        name => Quoted(name).to_string(),
    }
}

/// By name, then by name in any case, then by number.
fn find(shape: &Shape, wanted: &Column, data: &[usize]) -> Result<usize> {
    let folded =
        |name: &str| super::number::tidied(name.as_bytes()).trim().to_lowercase().replace('_', " ");
    let matching = |matches: &dyn Fn(&str) -> bool| {
        let in_row = |names: &Vec<String>| -> Vec<usize> {
            (0..names.len()).filter(|&column| matches(&names[column])).collect()
        };
        shape.names.iter().map(in_row).find(|found| !found.is_empty())
    };
    let named = matching(&|name| name == wanted.0)
        .or_else(|| matching(&|name| folded(name) == folded(&wanted.0)));
    let choices = choices(shape, data);
    let refuse =
        |cause: String| Err(Problem::new(format!("{cause}; its numbers are in column {choices}")));
    let width = shape.names.iter().map(Vec::len).fold(shape.width, usize::max);
    match (named.as_deref(), wanted.0.parse::<usize>()) {
        (Some(&[column]), _) => Ok(column),
        (Some(_), _) => {
            refuse(format!("several columns are named {}, so give a number", Quoted(&wanted.0)))
        }
        (None, Ok(1))
            if shape.has_header
                && shape.name(0).is_empty()
                && !data.contains(&0)
                && !data.is_empty() =>
        {
            refuse("column 1 is an index, not data".into())
        }
        (None, Ok(number)) if (1..=width).contains(&number) => Ok(number - 1),
        _ => refuse(format!("it has no column {}", Quoted(&wanted.0))),
    }
}

fn values<'a>(shape: &'a Shape, column: usize) -> impl Iterator<Item = Number> + Clone + 'a {
    shape.rows.iter().filter_map(move |row| row.number(column))
}

/// Whether a column only counts, names or times the rows.
fn is_index(shape: &Shape, numeric: &[usize], column: usize) -> bool {
    let steps = |column: usize| {
        let values = values(shape, column).map(Number::real);
        values.clone().zip(values.skip(1)).map(|(before, after)| after - before)
    };
    let is_whole = |column: usize| values(shape, column).all(|number| number.whole().is_some());
    let (rows, name) = (values(shape, column).count(), shape.name(column).to_lowercase());
    let counts_by = |by: f64| is_whole(column) && steps(column).all(|step| step == by);
    let plainly_counts = rows >= 8 && (counts_by(1.0) || counts_by(-1.0));
    let is_named =
        ["index", "id", "row", "#", "unnamed: 0"].contains(&name.as_str()) && is_whole(column);
    let [first, _, ..] = *numeric else {
        // The only numbers are the data, be they a counter's, unless the table says otherwise.
        return plainly_counts && (is_named || column == 0 && shape.width > 1);
    };
    if is_named || plainly_counts || column != first {
        return is_named || plainly_counts;
    }
    let is_unnamed = shape.has_header && column == 0 && name.is_empty();
    let starts_low =
        values(shape, column).next().is_some_and(|first| matches!(first.real(), 0.0 | 1.0));
    let stands_out = shape.has_header || !numeric[1..].iter().all(|&other| is_whole(other));
    // Sorted data rise too, but by uneven steps that are not whole.
    let rises = |column: usize| rows >= 20 && steps(column).all(|step| step > 0.0);
    let is_even = steps(column).zip(steps(column).skip(1)).all(|(a, b)| (a - b).abs() < 0.01 * a);
    let is_time =
        rises(column) && (is_whole(column) || is_even || name == "t" || name.contains("time"));
    is_unnamed
        || rows >= 2 && counts_by(1.0) && starts_low && stands_out
        || is_time && !numeric[1..].iter().all(|&other| rises(other))
}

/// Whether unnamed columns look like one sequence that was broken into lines.
fn are_alike(shape: &Shape, columns: &[usize]) -> bool {
    let mean = |column: usize, of: &dyn Fn(Number) -> f64| {
        values(shape, column).map(of).sum::<f64>() / values(shape, column).count().max(1) as f64
    };
    let extremes = |of: &dyn Fn(Number) -> f64| {
        let means = columns.iter().map(|&column| mean(column, of));
        (means.clone().fold(f64::INFINITY, f64::min), means.fold(0.0, f64::max))
    };
    let (fewest_whole, most_whole) =
        extremes(&|number| f64::from(u8::from(number.whole().is_some())));
    let (smallest, largest) = extremes(&|number| number.real().abs().ln_1p());
    let rows = shape.rows.len();
    // Uniforms from a short cycle can put nothing but 0 in one column.
    largest <= 2f64.ln()
        || !(rows >= 4 && most_whole == 1.0 && fewest_whole < 0.25
            || rows >= 20 && largest > smallest + 2.0)
}
