//! Files whose rows are draws or shuffles.

use super::Args;
use super::subject::{Origin, Subject};
use crate::document::number;
use crate::input::Data;
use anyhow::{Result, ensure};
use sim_tests::rows::{Draws, Mixed, Ranks, Rows};
use sim_tests::{Battery, Resolution, Source};
use std::path::PathBuf;

/// One draw is held in memory.
const LONGEST_DRAW: usize = 1 << 24;

/// How rows are tested that are not independent values as they stand.
pub(super) struct Layout {
    /// It replaces the battery that was asked for.
    pub battery: Option<Battery>,
    description: String,
    note: Option<&'static str>,
}

impl Args {
    /// A file as a subject, with its first rows read ahead if they could be draws.
    pub(super) fn look_ahead(&self, path: PathBuf, data: Data) -> Result<Subject> {
        let rows = match data.row_width() {
            Some(width) if !self.independent => Rows::new(data, width)?,
            None if self.draws => Rows::single(
                data,
                self.size.unwrap_or(u64::MAX).min(LONGEST_DRAW as u64 + 1) as usize,
            )?,
            _ => return Ok(Subject::File(path, data.into())),
        };
        Ok(Subject::Rows(path, rows.into()))
    }

    /// For `what`, which takes values as independent and so would fail fair draws.
    pub(super) fn independent_subject(&self, what: &str) -> Result<Subject> {
        let mut subject = self.subject()?;
        ensure!(
            self.arrange(&mut subject)?.1.is_none(),
            "the rows are draws, shuffles or sorted, which {what} cannot test: use the default battery, or pass --independent"
        );
        Ok(subject)
    }

    /// The source to test, and how, if its rows are draws or have been sorted.
    pub(super) fn arrange<'a>(
        &self,
        subject: &'a mut Subject,
    ) -> Result<(Box<dyn Source + 'a>, Option<Layout>)> {
        let rows = match subject {
            Subject::Rows(_, rows) => rows.as_mut(),
            other => return Ok((Box::new(other.source()), None)),
        };
        let Some(draws) = (if self.draws { Some(rows.as_draws()) } else { rows.recognise() })
        else {
            if !rows.are_sorted() {
                return Ok((Box::new(rows), None));
            }
            let width = rows.width();
            let description = "sorted rows (inferred; or pass --independent)".into();
            let note = Some(
                "The order within a row was lost in sorting, so each is tested in a random order.",
            );
            return Ok((
                Box::new(Mixed::new(rows, width)),
                Some(Layout { battery: None, description, note }),
            ));
        };
        let (pool, size) = (rows.resolution(), draws.size());
        ensure!(size <= LONGEST_DRAW, "one draw may hold up to 2^24 values: choose fewer with -n");
        ensure!(
            size as u128 <= pool.count(),
            "{size} values cannot be drawn without replacement from {}: put each draw on a line of its own",
            pool.count()
        );
        let how = if self.draws { "" } else { " (inferred; or pass --independent)" };
        let description = describe(draws, pool) + how;
        Ok(if self.is_general() && self.repeat.is_none() && draws.fits(pool) {
            let battery = self.limited(Battery::of([Box::new(draws) as _]));
            (Box::new(rows), Some(Layout { battery: Some(battery), description, note: None }))
        } else {
            let note = Some(
                "Each item is tested as a uniform: its rank among the items still in the pool.",
            );
            (Box::new(Ranks::new(rows, draws)), Some(Layout { battery: None, description, note }))
        })
    }
}

impl Layout {
    pub(super) fn describe(&self, origin: &mut Origin) {
        origin.add_to_reading(&self.description);
        self.note.into_iter().for_each(|note| origin.note(note));
    }
}

fn describe(draws: Draws, pool: Resolution) -> String {
    let size = number::count(draws.size() as u64);
    if draws.are_shuffles(pool) {
        return format!("shuffles of {size} items");
    }
    let order = if draws.is_ordered() { "in the order drawn" } else { "sorted" };
    let extras = match draws.extras() {
        0 => "",
        1 => ", leaving out each row's last value, which is not sorted with them",
        _ => ", leaving out each row's last two values, which are not sorted with them",
    };
    format!("draws of {size} from {}, {order}{extras}", pool.count())
}
