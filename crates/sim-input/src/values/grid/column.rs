//! A column's cells, and what can be told from them and from its name.

use crate::table::names_count;
use crate::text::marks;
use std::collections::HashSet;

/// Names for whoever or whatever a row is about.
const SUBJECTS: [&str; 16] = [
    "id",
    "index",
    "row",
    "#",
    "no",
    "nr",
    "unnamed",
    "subject",
    "subj",
    "pair",
    "patient",
    "participant",
    "person",
    "student",
    "case",
    "name",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Cell {
    Blank,
    Number(f64),
    /// The number of a text. Equal texts have one number.
    Text(u32),
}

impl Cell {
    pub fn number(self) -> Option<f64> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    /// What equal cells share.
    pub fn key(self) -> Option<(bool, u64)> {
        match self {
            Self::Blank => None,
            Self::Number(number) => Some((true, number.to_bits())),
            Self::Text(text) => Some((false, text.into())),
        }
    }
}

#[derive(Default)]
pub struct GridColumn {
    pub name: String,
    pub cells: Vec<Cell>,
    pub numbers: usize,
    /// The texts, apart from marks of missing values.
    pub words: usize,
    /// Whether all its numbers are whole.
    pub is_whole: bool,
    /// How many different cells it has, apart from blanks.
    pub levels: usize,
}

impl GridColumn {
    pub fn of(name: String, cells: Vec<Cell>, texts: &[Vec<u8>]) -> Self {
        let mut column = Self { name, cells, ..Self::default() };
        column.survey(texts);
        column
    }

    pub fn survey(&mut self, texts: &[Vec<u8>]) {
        let count = |holds: &dyn Fn(&[u8]) -> bool| {
            let is_counted =
                |cell: &&Cell| matches!(cell, Cell::Text(text) if holds(&texts[*text as usize]));
            self.cells.iter().filter(is_counted).count()
        };
        self.numbers = self.values().count();
        // Among words, "none" is one more.
        self.words = count(&|text| {
            if self.numbers > 0 { !marks::is_missing(text) } else { !marks::is_gap(text) }
        });
        let is_whole = self.values().all(|value| value.fract() == 0.0);
        self.is_whole = is_whole;
        self.levels = self.cells.iter().filter_map(|cell| cell.key()).collect::<HashSet<_>>().len();
    }

    pub fn values(&self) -> impl Iterator<Item = f64> + Clone {
        self.cells.iter().filter_map(|cell| cell.number())
    }

    /// The smallest and the largest number.
    pub fn ends(&self) -> (f64, f64) {
        self.values()
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)))
    }

    /// A word among mostly numbers is a fault, which reading the column will show.
    pub fn is_numeric(&self) -> bool {
        self.numbers > 0 && self.numbers >= self.words
    }

    /// The words of the name in lower case: those of `Subject_ID` and `subjectId` are the same.
    pub fn name_words(&self) -> Vec<String> {
        let (mut spaced, mut follows_lower) = (String::new(), false);
        for letter in self.name.chars() {
            spaced.extend((follows_lower && letter.is_uppercase()).then_some(' '));
            spaced.extend(letter.to_lowercase());
            follows_lower = letter.is_lowercase();
        }
        let words = spaced.split(|letter: char| !letter.is_alphanumeric() && letter != '#');
        words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
    }

    /// Whether each step from row to row is as `holds` wants, in a full column of whole numbers.
    pub fn steps(&self, holds: impl Fn(f64) -> bool) -> bool {
        let values = self.values();
        self.is_whole
            && self.numbers == self.cells.len()
            && values.clone().zip(values.skip(1)).all(|(a, b)| holds(b - a))
    }

    /// Whether its name says that it tells the rows, or their subjects, apart.
    pub(super) fn is_named_index(&self) -> bool {
        let words = self.name_words();
        let is_subject = |word: &String| SUBJECTS.contains(&word.as_str());
        let is_named = match &words[..] {
            // Unlike an answer, a row's number does not come twice.
            [only] if only == "no" || only == "case" => self.levels == self.cells.len(),
            [only] => is_subject(only),
            [.., last] if last == "id" => true,
            [first, second] => {
                is_subject(first)
                    && (["number", "0"].contains(&second.as_str()) || is_subject(second))
            }
            _ => false,
        };
        self.is_whole && is_named || names_count(&words.join(" ")) && self.steps(|step| step == 1.0)
    }
}
