//! Which columns are groups, or which holds the values and which their labels.

use super::codes::{self, Look};
use super::long::Long;
use crate::error::{Problem, Result};
use crate::values::grid::{Grid, GridColumn};

/// A column is judged beside so many others, or a wide table would take long.
const MOST_COMPARED: usize = 8;

pub struct Design {
    pub layout: Layout,
    /// The columns that only tell the rows apart.
    pub indexes: Vec<usize>,
}

pub enum Layout {
    /// A group in each of these columns.
    Wide(Vec<usize>),
    Long(Long),
}

/// Whether the groups lie in a few long rows, and if so whether those begin with names.
pub fn rows_have_names(grid: &Grid) -> Option<bool> {
    let ([first, rest @ ..], rows) = (&grid.columns[..], grid.rows()) else { return None };
    let has_names = first.words == rows && first.levels == rows;
    let is_long = match has_names {
        true if grid.has_header => rest.len() > rows && rows == 2,
        true => rest.len() >= rows,
        false => first.words == 0 && grid.columns.len() >= 2 * rows && !grid.has_header,
    };
    let is_open = grid.wanted.is_none() && grid.labels.is_none();
    (is_open
        && rows >= 2
        && is_long
        && rest.iter().all(|column| column.is_numeric() || column.words == 0))
    .then_some(has_names)
}

/// The columns, while their roles are settled.
struct Roles<'a> {
    grid: &'a Grid,
    indexes: Vec<usize>,
    /// Those that may hold labels.
    labels: Vec<usize>,
    /// The other columns of numbers.
    numbers: Vec<usize>,
}

impl Design {
    /// `takes_all` says that every column of numbers but an index is a group.
    pub fn of(grid: &Grid, is_paired: bool, takes_all: bool) -> Result<Self> {
        let mut roles = Roles::of(grid, takes_all);
        let layout = match (grid.wanted.as_deref(), grid.labels) {
            (Some([_, _, ..]), Some(_)) => {
                return Err(Problem::new("beside --group, --column names one column of values"));
            }
            (Some(columns @ [_, _, ..]), None) => Layout::Wide(columns.to_vec()),
            _ => {
                roles.set_counter_aside();
                if roles.labels.is_empty() && !takes_all {
                    roles.find_codes()?;
                }
                roles.layout(is_paired)?
            }
        };
        Ok(Self { layout, indexes: roles.indexes })
    }
}

impl<'a> Roles<'a> {
    fn of(grid: &'a Grid, takes_all: bool) -> Self {
        let mut roles = Self {
            grid,
            indexes: Vec::new(),
            labels: Vec::from_iter(grid.labels),
            numbers: Vec::new(),
        };
        let is_wanted =
            |number: usize| grid.wanted.as_ref().is_some_and(|wanted| wanted.contains(&number));
        for (number, column) in
            grid.columns.iter().enumerate().filter(|(number, _)| grid.labels != Some(*number))
        {
            let has_sibling = || {
                grid.columns.iter().any(|other| {
                    !std::ptr::eq(other, column)
                        && other.is_numeric()
                        && codes::are_siblings(column, other)
                })
            };
            let is_grouping =
                codes::names_grouping(column) && !(column.is_numeric() && has_sibling());
            let is_coded = is_grouping && (1..=grid.rows().div_ceil(2)).contains(&column.levels);
            let is_label = is_coded || !column.is_numeric() && codes::has_levels(column);
            if is_wanted(number) {
                roles.numbers.push(number);
            } else if grid.is_named_index(number) && !is_grouping || codes::is_calendar(column) {
                roles.indexes.push(number);
            } else if is_label && grid.labels.is_none() && !takes_all {
                roles.labels.push(number);
            } else if column.is_numeric() {
                roles.numbers.push(number);
            }
        }
        roles
    }

    fn column(&self, number: usize) -> &'a GridColumn {
        &self.grid.columns[number]
    }

    /// Takes the first column of numbers for an index if it counts the rows and can be spared.
    fn set_counter_aside(&mut self) {
        let [first, second, ..] = self.numbers[..] else { return };
        let (column, next, rows) = (self.column(first), self.column(second), self.grid.rows());
        let rises = |column: &GridColumn| column.steps(|step| step > 0.0);
        let counts = |column: &GridColumn| column.steps(|step| step == 1.0);
        let is_counter =
            counts(column) && !counts(next) && (rows >= 4 || rows >= 2 && column.ends().0 <= 1.0)
                || rows >= 7 && rises(column) && !next.values().is_sorted();
        let is_wanted = self.grid.wanted.as_ref().is_some_and(|wanted| wanted.contains(&first));
        if !is_counter || is_wanted || codes::are_siblings(column, next) {
            return;
        }
        if self.numbers.len() > 2 || !self.labels.is_empty() {
            self.indexes.push(self.numbers.remove(0));
        } else if counts(column) && self.grid.wanted.is_none() {
            let column = self.grid.describe(&[first]);
            self.grid.account.note(format!(
                "The numbers in {column} count up as an index does, but were read as values."
            ));
        }
    }

    /// Finds labels that are numbers, under a name that does not say so.
    fn find_codes(&mut self) -> Result<()> {
        let grid = self.grid;
        let values = grid.wanted.as_ref().unwrap_or(&self.numbers).clone();
        let is_crossed = |number: usize| {
            let crosses =
                |&subjects: &usize| codes::crosses(self.column(number), self.column(subjects));
            match self.numbers.len() {
                2 => self.indexes.iter().any(crosses),
                3 => self.numbers.iter().any(crosses),
                _ => false,
            }
        };
        if let Some(place) =
            self.numbers.iter().position(|&number| is_crossed(number) && values != [number])
        {
            self.labels.push(self.numbers.remove(place));
            return Ok(());
        }
        let look = |number: usize| {
            let others = values.iter().filter(|&&other| other != number).take(MOST_COMPARED);
            let looks = others.map(|&other| codes::look(self.column(number), self.column(other)));
            looks.reduce(|a, b| if b > a { b } else { a }).unwrap_or(Look::Values)
        };
        let suspects = Vec::from_iter(
            self.numbers.iter().copied().filter(|&number| look(number) > Look::Values),
        );
        let Some(&suspect) = suspects.first() else {
            if let [a, b] = values[..]
                && codes::may_hide_codes(self.column(a), self.column(b))
            {
                grid.account.note("Both columns were read as values. If one holds the codes of groups, name it with --group.");
            }
            return Ok(());
        };
        let described = grid.describe(&[suspect]);
        let all =
            Vec::from_iter(self.numbers.iter().map(|number| (number + 1).to_string())).join(",");
        if suspects.len() > 1 || look(suspect) < Look::Codes || values.len() > 2 {
            let group = suspect + 1;
            return Err(Problem::new(format!(
                "{described} may hold the codes of groups, or values; pass --group {group} if it \
                 holds codes, or name the columns to compare, as with --column {all}"
            )));
        }
        grid.account.note(format!(
            "The few whole numbers in {described} were taken for codes of groups. To compare the \
             columns instead, pass --column {all}."
        ));
        self.numbers.retain(|&number| number != suspect);
        self.labels.push(suspect);
        Ok(())
    }

    /// Prefers labels that are named as the treatment, and drops those that name subjects.
    fn narrow_labels(&mut self) {
        let columns = &self.grid.columns;
        if self.labels.iter().any(|&number| codes::names_treatment(&columns[number])) {
            self.labels.retain(|&number| codes::names_treatment(&columns[number]));
        }
        if let Some(fewest) =
            self.labels.iter().map(|&number| &columns[number]).min_by_key(|column| column.levels)
        {
            let is_subjects = |column: &GridColumn| {
                column.levels > fewest.levels && codes::names_subjects(column, fewest)
            };
            self.labels.retain(|&number| !is_subjects(&columns[number]));
        }
    }

    fn layout(&mut self, is_paired: bool) -> Result<Layout> {
        let grid = self.grid;
        self.narrow_labels();
        let subjects = self.labels.first().and_then(|&labels| self.subjects(labels));
        self.numbers.retain(|&number| Some(number) != subjects);
        self.indexes.extend(subjects);
        let values = grid.wanted.as_ref().unwrap_or(&self.numbers);
        // Beside several columns of values, words that seldom recur are remarks.
        if values.len() > 1 && grid.labels.is_none() {
            self.labels.retain(|&number| 2 * grid.columns[number].levels <= grid.rows());
        }
        let refuse = |cause: String| Err(Problem::new(cause));
        match (&self.labels[..], &values[..]) {
            (_, []) => refuse("it has no column of values; --column names one".into()),
            (&[labels], &[values]) => Ok(Layout::Long(Long { labels, values, subjects })),
            ([], [_]) if !is_paired => refuse(format!(
                "it has values only in {}, and no labels of groups; --group names a column of \
                 labels, and --paired takes the values for differences within pairs",
                grid.describe(values)
            )),
            ([], _) => {
                self.doubt_columns(values, is_paired);
                Ok(Layout::Wide(values.clone()))
            }
            (_, &[a, b])
                if is_paired
                    && grid.labels.is_none()
                    && subjects.is_none()
                    && codes::may_be_sides(self.column(a), self.column(b)) =>
            {
                Ok(Layout::Wide(values.clone()))
            }
            (labels, [_]) => refuse(format!(
                "it has labels in {}; choose one with --group",
                grid.describe(labels)
            )),
            (labels, [.., before, last]) => refuse(format!(
                "it has labels in {} and values in {}; compare the groups as with --group {} \
                 --column {}, or the columns as with --column {},{3}",
                grid.describe(labels),
                grid.describe(values),
                labels[0] + 1,
                last + 1,
                before + 1
            )),
        }
    }

    /// Notes what speaks against a group in each of these columns, unless the user chose them.
    fn doubt_columns(&self, values: &[usize], is_paired: bool) {
        let (grid, first) = (self.grid, &self.grid.columns[0]);
        let ([leading, rest @ ..], None) = (values, &grid.wanted) else { return };
        if !is_paired && !grid.has_header && first.words == grid.rows() {
            grid.account.note("Each column was read as a group. If each row is one, turn the table, so that the names head the columns.");
        }
        let (column, (low, high)) = (self.column(*leading), self.column(*leading).ends());
        let lies_apart = |&other: &usize| {
            let (other_low, other_high) = self.column(other).ends();
            low > 2.0 * other_high || 2.0 * high < other_low
        };
        let may_be_index = column.is_whole && column.levels == grid.rows();
        if rest.len() >= 2 && may_be_index && rest.iter().all(lies_apart) {
            let others = Vec::from_iter(rest.iter().map(|number| (number + 1).to_string()));
            grid.account.note(format!(
                "The numbers in {} were read as a group. If they only name the rows, pass --column {}.",
                grid.describe(&[*leading]),
                others.join(",")
            ));
        }
    }

    /// The column that says whose each value is: an index that recurs, or else any that fits.
    fn subjects(&self, labels: usize) -> Option<usize> {
        let fits =
            |&number: &usize| codes::names_subjects(self.column(number), self.column(labels));
        let recurs = |&number: &usize| codes::has_levels(self.column(number));
        let is_spare = |number: &usize| match &self.grid.wanted {
            _ if *number == labels || self.labels.contains(number) => false,
            Some(wanted) => !wanted.contains(number),
            None => self.numbers != [*number],
        };
        let indexes = || self.indexes.iter().copied();
        indexes()
            .find(fits)
            .or_else(|| indexes().find(recurs))
            .or_else(|| (0..self.grid.columns.len()).filter(is_spare).find(fits))
    }
}
