//! `sim compare`.

mod pictures;
mod report;

use super::Context;
use super::setup::{RunArgs, Setup, Size};
use crate::args::count_in;
use crate::{Output, input};
use anyhow::{Result, bail};
use report::Report;
use sim_apps::Estimator;
use sim_infer::compare::{Groups, Outcome, Pairs};
use std::path::PathBuf;

/// With more values than this, the default number of resamples is a tenth as large.
const MANY_VALUES: usize = 2000;

/// Test whether two or more groups of data differ by more than chance
///
/// The file has a column for each group, or a column of values beside a column of labels. The
/// p-value is two-sided, and exact where all cases can be counted.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  printf 'before,after\\n72,68\\n80,77\\n65,66\\n91,84\\n77,71\\n83,80\\n' > pulse.csv
  sim compare pulse.csv --paired
  printf 'diet,gain\\nA,3.1\\nA,2.7\\nA,3.6\\nA,2.9\\nB,4.0\\nB,3.8\\nB,4.4\\nB,3.5\\nB,4.9\\n' > diets.csv
  sim compare diets.csv
  sim compare diets.csv --test bootstrap --report diets.html")]
pub(crate) struct Args {
    /// A table, or - for standard input
    file: PathBuf,
    /// The values come in pairs, such as each subject before and after
    #[arg(long)]
    paired: bool,
    /// Which test to make
    #[arg(long, value_enum, value_name = "NAME", default_value_t = Test::Permutation)]
    test: Test,
    /// The number of resamples, where they cannot all be counted [default: 99999, or 9999 for over 2,000 values]
    #[arg(short, value_name = "N", value_parser = count_in(1..=100_000_000))]
    n: Option<u64>,
    /// The column of labels [default: detected]
    #[arg(long, value_name = "NAME|NUMBER")]
    group: Option<input::Column>,
    /// The column of values, or the columns to compare, such as a,b or 2-4 [default: detected]
    #[arg(long, value_name = "NAME|NUMBER")]
    column: Option<input::Column>,
    /// Leave out half pairs, values without a label, infinities and errors, and count them
    #[arg(long)]
    skip_missing: bool,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    table: input::TableArgs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
enum Test {
    /// Whether the groups have one distribution, judged by their means
    Permutation,
    /// Whether the means are equal, even if the spreads are not
    Bootstrap,
    /// Whether either side of a pair is as likely to be the larger
    Sign,
}

enum Data {
    Groups(Groups),
    Pairs(Pairs),
}

impl Args {
    pub(crate) fn run(self, context: Context) -> Result<Output> {
        if self.test == Test::Sign && !self.paired {
            bail!("the sign test is for pairs, so it needs `--paired`");
        }
        let (file, data) = self.read()?;
        let count: usize = file.values.iter().map(Vec::len).sum();
        let resamples = self.n.unwrap_or(if count > MANY_VALUES { 9999 } else { 99_999 });
        let setup = self.run.setup(Size::N(resamples))?;
        let outcome = inferred(&setup, |estimator| data.test(self.test, &estimator))?;
        let report = Report { args: &self, file: &file, data: &data, outcome: &outcome };
        report.output(&setup, context)
    }

    fn read(&self) -> Result<(input::Groups, Data)> {
        let (column, table) = (self.column.clone(), self.table.clone());
        let options =
            input::Args { column, table, skip_missing: self.skip_missing, ..Default::default() }
                .options();
        let file = match self.paired {
            true => options.paired_groups(&self.file, self.group.as_ref())?,
            false => options.groups(&self.file, self.group.as_ref())?,
        };
        let groups = Vec::from_iter(file.values.iter().map(Vec::as_slice));
        let data = match groups[..] {
            [differences] => Data::Pairs(Pairs::new(differences, &vec![0.0; differences.len()])?),
            [first, second] if self.paired => Data::Pairs(Pairs::new(first, second)?),
            _ => Data::Groups(Groups::new(&groups)?),
        };
        Ok((file, data))
    }
}

impl Data {
    fn test(&self, test: Test, estimator: &Estimator) -> sim_infer::Result<Outcome> {
        match (self, test) {
            (Self::Groups(groups), Test::Bootstrap) => groups.bootstrap_test(estimator),
            (Self::Groups(groups), _) => groups.permutation_test(estimator),
            (Self::Pairs(pairs), Test::Permutation) => pairs.permutation_test(estimator),
            (Self::Pairs(pairs), Test::Bootstrap) => pairs.bootstrap_test(estimator),
            (Self::Pairs(pairs), Test::Sign) => Ok(pairs.sign_test()),
        }
    }

    fn random_permutations(&self, estimator: &Estimator) -> sim_infer::Result<Outcome> {
        match self {
            Self::Groups(groups) => groups.random_permutation_test(estimator),
            Self::Pairs(pairs) => pairs.random_permutation_test(estimator),
        }
    }
}

/// [`Setup::run`] for a job of `sim-infer`.
pub(super) fn inferred<T>(
    setup: &Setup,
    job: impl FnOnce(Estimator) -> sim_infer::Result<T>,
) -> Result<T> {
    // Only the estimator's own error lets the setup say why it stopped a run.
    let result = setup.run(|estimator| match job(estimator) {
        Err(sim_infer::Error::Estimator(error)) => Err(error),
        other => Ok(other),
    });
    Ok(result??)
}
