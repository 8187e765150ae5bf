//! A comparison as text, plots and JSON.

use super::{Args, Data, Test};
use crate::commands::Context;
use crate::commands::apps::setup::Setup;
use crate::commands::apps::show;
use crate::document::{Document, Table, number};
use crate::{Output, input};
use anyhow::Result;
use serde_json::{Value, json};
use sim_apps::stats::{Interval, Moments};
use sim_dist::PValue;
use sim_infer::compare::{Basis, Outcome};

/// The most groups that are listed and drawn.
pub(super) const LISTED: usize = 30;

pub(super) struct Report<'a> {
    pub args: &'a Args,
    pub file: &'a input::Groups,
    pub data: &'a Data,
    pub outcome: &'a Outcome,
}

impl Report<'_> {
    pub fn output(&self, setup: &Setup, context: Context) -> Result<Output> {
        let Self { args, file, outcome, .. } = *self;
        let moments = Vec::from_iter(file.values.iter().map(|values| Moments::of(values)));
        let warnings = self.warnings(&moments);
        let name = args.file.display().to_string();
        let mut document = Document::new(format!(
            "Comparison of {}",
            if name == "-" { "standard input" } else { &name }
        ));
        document.table(self.table(&moments));
        self.effect_facts(&mut document);
        self.test_facts(&mut document);
        document.fact("read as", &file.reading.summary);
        if !outcome.is_exact() {
            setup.describe(&mut document)?;
        }
        document.paragraph(self.meaning());
        file.reading.notes.iter().for_each(|note| _ = document.paragraph(note));
        show::warnings(&mut document, warnings.iter().map(|(_, message)| message));
        if context.plots {
            self.plots(&mut document, setup)?;
        }
        Ok(Output::new(document, setup.json(self.json(&moments, &warnings))))
    }

    fn table(&self, moments: &[Moments]) -> Table {
        let mut table = Table::new(["group", "n", "mean", "sd"]);
        for (name, moments) in self.file.names.iter().zip(moments).take(LISTED) {
            let sd = if moments.count() > 1 {
                number::significant(moments.std_dev(), 3)
            } else {
                String::new()
            };
            let scale = Interval { low: 0.0, high: moments.std_error() / 5.0 };
            table.row([
                name.clone(),
                number::count(moments.count()),
                show::rounded(moments.mean(), scale),
                sd,
            ]);
        }
        if moments.len() > LISTED {
            table.row([format!("and {} more", moments.len() - LISTED)]);
        }
        table
    }

    /// The difference of two means, and its interval.
    fn effect(&self) -> (Option<f64>, Option<Interval>) {
        let confidence = self.args.run.confidence;
        match self.data {
            Data::Groups(groups) => (groups.difference(), groups.interval(confidence)),
            Data::Pairs(pairs) => (Some(pairs.difference()), pairs.interval(confidence)),
        }
    }

    /// The names with `sign` between them, in a form that does not read as arithmetic.
    fn sides(&self, sign: &str) -> String {
        let side = |name: &String| {
            if name.parse::<f64>().is_ok() { format!("group {name}") } else { name.clone() }
        };
        Vec::from_iter(self.file.names.iter().map(side)).join(sign)
    }

    fn effect_facts(&self, document: &mut Document) {
        let (Some(difference), interval) = self.effect() else { return };
        let scale = Interval { low: 0.0, high: interval.map_or(0.0, Interval::width) / 10.0 };
        let (difference, sides) = (show::rounded(difference, scale), self.sides(" - "));
        document.fact("difference", format!("{difference} ({sides})"));
        if let Some(interval) = interval {
            let method = if self.args.paired { "Student" } else { "Welch" };
            let heading = show::interval_heading(self.args.run.confidence);
            document.fact(heading, format!("{} ({method})", show::range(interval)));
        }
    }

    pub(super) fn statistic_name(&self) -> &'static str {
        match self.args.test {
            Test::Sign => "positive differences",
            _ if self.outcome.one_sided.is_none() => "F",
            Test::Bootstrap => "t",
            Test::Permutation => "difference of means",
        }
    }

    fn test_facts(&self, document: &mut Document) {
        let Outcome { statistic, p_value, one_sided, basis, .. } = self.outcome;
        let (test, noun) = match self.args.test {
            Test::Permutation if self.args.paired => ("paired permutation", "choices of signs"),
            Test::Permutation => ("permutation", "splits"),
            Test::Bootstrap => ("bootstrap", "resamples"),
            Test::Sign => ("sign", "choices of signs"),
        };
        let cases = match basis {
            Basis::MonteCarlo { statistics, .. } => {
                format!("on {} random {noun}", number::count(statistics.len() as u64))
            }
            Basis::Exact { cases: cases @ ..1e15, .. } => {
                format!("exact over {} {noun}", number::count(*cases as u64))
            }
            _ => format!("exact over all {noun}"),
        };
        document.fact("test", format!("{test}, {cases}"));
        match (self.data, self.args.test) {
            (Data::Pairs(pairs), Test::Sign) => {
                let (above, below) = pairs.signs();
                let equal = self.file.values[0].len() - above - below;
                document.fact("signs", format!("{above} positive, {below} negative, {equal} zero"));
            }
            (_, test) if test == Test::Bootstrap || one_sided.is_none() => {
                document.fact(self.statistic_name(), number::significant(*statistic, 4));
            }
            _ => {}
        }
        let sides = if one_sided.is_some() { "two-sided" } else { "upper tail of F" };
        document.fact("p-value", format!("{} ({sides})", probability(*p_value)));
        if let Basis::MonteCarlo { p_interval, .. } = basis {
            let confidence = self.args.run.confidence;
            document.fact(
                "with endless draws",
                format!("{} ({confidence} interval)", show::range(*p_interval)),
            );
        }
        if let Some(sides) = one_sided {
            let (side, p_value) = if sides.less < sides.greater {
                (" < ", sides.less)
            } else {
                (" > ", sides.greater)
            };
            let zero = if self.file.names.len() == 1 { format!("{side}0") } else { String::new() };
            document.fact(
                "one-sided",
                format!("{} (for {}{zero})", probability(p_value), self.sides(side)),
            );
        }
    }

    fn meaning(&self) -> String {
        let p_value = self.outcome.p_value.get();
        let is_bound = match self.outcome.basis {
            Basis::MonteCarlo { p_interval, .. } => p_interval.low == 0.0,
            _ => false,
        };
        let frequency = match p_value {
            _ if is_bound => {
                "too seldom for these draws to show it; a larger `-n` can give a smaller p-value"
                    .into()
            }
            ..1e-6 => "less than once in a million trials".into(),
            ..0.1 => {
                format!("about once in {} trials", number::count(p_value.recip().round() as u64))
            }
            _ => format!("in about {:.0}% of trials", 100.0 * p_value),
        };
        let mut text =
            format!("With no real difference, chance gives a result this extreme {frequency}.");
        if p_value >= 0.1 {
            text += " That does not show that there is none.";
        }
        if let [first, second] = &self.file.values[..]
            && first.len() == second.len()
            && !self.args.paired
        {
            text += " The groups were taken as independent: for pairs, pass `--paired`.";
        }
        text
    }

    /// Each with its kind.
    fn warnings(&self, moments: &[Moments]) -> Vec<(&'static str, String)> {
        let (mut warnings, test) = (Vec::new(), self.args.test);
        let smallest = moments.iter().min_by_key(|group| group.count()).expect("there are groups");
        let largest = moments.iter().max_by_key(|group| group.count()).expect("there are groups");
        if let Basis::Exact { cases: ..40.0, .. } = self.outcome.basis
            && self.outcome.p_value.get() > 0.05
            && test != Test::Bootstrap
        {
            warnings
                .push(("few_values", "so few values could not give a p-value below 0.05.".into()));
        }
        if let Some(lone) =
            moments.iter().position(|group| group.count() == 1).filter(|_| largest.count() > 2)
        {
            let name = &self.file.names[lone];
            warnings.push((
                "lone_value",
                format!("the group `{name}` has one value. Is its label a slip?"),
            ));
        }
        if test == Test::Bootstrap && smallest.count() < 10 {
            let count = smallest.count();
            warnings.push((
                "few_values",
                format!("on only {count} values, the bootstrap's p-value is rough."),
            ));
        }
        // The spreads of a few values often differ twofold by chance.
        let ratio = smallest.std_dev() / largest.std_dev();
        let least_ratio = 1.5_f64.max(1.0 + 3.0 / (smallest.count() as f64 - 1.0).sqrt());
        if test == Test::Permutation
            && 2 * largest.count() >= 3 * smallest.count()
            && ratio.max(ratio.recip()) > least_ratio
        {
            let message = "the groups differ in size and in spread, which can mislead this test about \
                 their means; `--test bootstrap` allows for that.";
            warnings.push(("unequal_spreads", message.into()));
        }
        warnings
    }

    fn json(&self, moments: &[Moments], warnings: &[(&str, String)]) -> Value {
        let Outcome { statistic, p_value, one_sided, basis, .. } = self.outcome;
        let (difference, interval) = self.effect();
        let group = |(name, moments): (&String, &Moments)| {
            let (n, mean, sd) = (moments.count(), moments.mean(), moments.std_dev());
            json!({ "name": name, "n": n, "mean": mean, "sd": sd })
        };
        let warning =
            |(kind, message): &(&str, String)| json!({ "kind": kind, "message": message });
        let (resamples, p_interval) = match basis {
            Basis::MonteCarlo { statistics, p_interval, .. } => (
                Some(statistics.len()),
                json!({ "ci_low": p_interval.low, "ci_high": p_interval.high }),
            ),
            _ => (None, Value::Null),
        };
        json!({
            "p_value": number_of(*p_value),
            "exact": self.outcome.is_exact(),
            "test": self.args.test,
            "paired": self.args.paired,
            "statistic": statistic,
            "p_less": one_sided.map(|sides| number_of(sides.less)),
            "p_greater": one_sided.map(|sides| number_of(sides.greater)),
            "p_absolute": one_sided.map(|sides| number_of(sides.absolute)),
            "resamples": resamples,
            "p_interval": p_interval,
            "difference": difference,
            "ci_low": interval.map(|interval| interval.low),
            "ci_high": interval.map(|interval| interval.high),
            "groups": self.file.names.iter().zip(moments).map(group).collect::<Value>(),
            "warnings": warnings.iter().map(warning).collect::<Value>(),
            "reading": self.file.reading,
        })
    }
}

/// Rounded to 14 digits, so that 1/10 is 0.1 after its way through a logarithm, and never 0.
fn number_of(p_value: PValue) -> f64 {
    format!("{:.13e}", p_value.get()).parse().unwrap_or(f64::NAN).max(f64::MIN_POSITIVE)
}

fn probability(p_value: PValue) -> String {
    if p_value.get() < 1e-4 {
        p_value.to_string()
    } else {
        number::significant(number_of(p_value), 4)
    }
}
