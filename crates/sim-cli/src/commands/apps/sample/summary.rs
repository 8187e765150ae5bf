//! Samples summed up, for `--summary`, `--json` and `--report`.

use super::Method;
use super::sampler::Acceptance;
use super::source::Source;
use crate::Output;
use crate::commands::Context;
use crate::commands::apps::plots::{self, Histogram};
use crate::commands::apps::setup::Setup;
use crate::commands::apps::show;
use crate::document::{Axis, Cell, Document, Plot, Series, Table, number};
use anyhow::Result;
use serde_json::{Value, json};
use sim_apps::Observations;
use sim_apps::stats::{Confidence, Interval, Moments};

pub(super) struct Summary<'a> {
    source: &'a Source,
    method: Method,
    coordinates: Vec<Observations>,
    /// How often each of weighted outcomes came.
    counts: Vec<u64>,
    /// The first values of the first two coordinates, for the plots.
    first: [Vec<f64>; 2],
    values: Option<Vec<Value>>,
}

impl<'a> Summary<'a> {
    pub(super) fn new(source: &'a Source, method: Method, lists_values: bool) -> Self {
        let outcomes = if let Source::Weights { weights, .. } = source { weights.len() } else { 0 };
        Self {
            source,
            method,
            coordinates: vec![Observations::default(); source.dimension()],
            counts: vec![0; outcomes],
            first: Default::default(),
            values: lists_values.then(Vec::new),
        }
    }

    /// Adds samples that stand one after another.
    pub(super) fn add(&mut self, points: &[f64]) {
        let samples = || points.chunks(self.source.dimension());
        match &mut self.coordinates[..] {
            [only] if self.method != Method::Inversion => only.push_block(points),
            // One by one, which is how inversion's seeded results are rounded.
            all => samples()
                .for_each(|point| all.iter_mut().zip(point).for_each(|(seen, &x)| seen.push(x))),
        }
        if !self.counts.is_empty() {
            points.iter().for_each(|&outcome| self.counts[outcome as usize - 1] += 1);
        }
        for point in samples().take(plots::HISTOGRAM_VALUES - self.first[0].len()) {
            self.first.iter_mut().zip(point).for_each(|(first, &x)| first.push(x));
        }
        let number =
            |(i, &x): (usize, &f64)| self.source.integer(i, x).map_or(x.into(), Value::from);
        if let Some(values) = &mut self.values {
            values.extend(samples().map(|point| match (point, self.source.name_of(point[0])) {
                (_, Some(name)) => name.into(),
                ([x], _) => number((0, x)),
                _ => point.iter().enumerate().map(number).collect(),
            }));
        }
    }

    pub(super) fn finish(
        mut self,
        setup: &Setup,
        confidence: Confidence,
        acceptance: Option<Acceptance>,
        context: Context,
    ) -> Result<Output> {
        let count = self.count();
        let origin = match self.source {
            Source::Distribution(distribution) => format!("from {distribution}"),
            Source::Vectors(_, name) | Source::Data { origin: name, .. } => format!("from {name}"),
            Source::Like { origin, .. } => format!("like {origin}"),
            Source::Points(points) => format!("from {}", points.name),
            Source::Weights { .. } => "from weights".into(),
            Source::Cdfs(_) => "by inversion".into(),
            Source::Region { condition: None, .. } => "from a box".into(),
            Source::Region { .. } => "from a region, by rejection".into(),
        };
        let mut document = Document::new(format!("{} samples {origin}", number::count(count)));
        let mut json = json!({ "n": count, "method": self.method });
        match self.source {
            Source::Weights { weights, .. } => {
                json["shares"] = self.shares(&mut document, weights, confidence)
            }
            _ => json["means"] = self.means(&mut document, confidence),
        }
        if let Some(acceptance) = acceptance {
            let Acceptance { rate, interval, attempts, box_volume } = acceptance;
            let volume =
                Interval { low: interval.low * box_volume, high: interval.high * box_volume };
            let size =
                format!("{} ({})", show::rounded(rate * box_volume, volume), show::range(volume));
            document
                .fact("acceptance rate", acceptance.describe())
                .fact("volume of the region", size);
            json["acceptance"] = show::interval_json(rate, interval);
            json["acceptance"]["n"] = attempts.into();
            json["volume"] = show::interval_json(rate * box_volume, volume);
        }
        if let Source::Like { simdat, table, .. } = self.source {
            document.fact("neighbours", simdat.neighbours().to_string());
            (json["neighbours"], json["columns"]) =
                (simdat.neighbours().into(), json!(table.header));
        }
        if let Some(reading) = self.source.reading() {
            document.fact("read as", &reading.summary);
            reading.notes.iter().for_each(|note| _ = document.paragraph(note));
            json["reading"] = json!(reading);
        }
        setup.describe(&mut document)?;
        show::warnings(&mut document, self.doubt());
        if context.plots {
            self.plots(&mut document);
        }
        if let Some(values) = self.values.take() {
            json["values"] = values.into();
        }
        Ok(Output::new(document, setup.json(json)))
    }

    fn count(&self) -> u64 {
        self.coordinates[0].moments().count()
    }

    /// The first reason not to trust the interval of a mean.
    fn doubt(&self) -> Option<String> {
        match self.source {
            Source::Weights { .. } => None,
 Source::Points(_) => Some("these points are not independent, so the intervals are far too wide; `sim estimate --qmc` \
      gives one that holds.".into()),
            Source::Distribution(it) if it.family().is_some() && it.variance().is_none() => {
                Some("this distribution has no variance, so the interval does not hold.".into())
            }
            _ => self.coordinates.iter().find_map(Observations::caution).map(|c| c.to_string()),
        }
    }

    fn label(&self, coordinate: usize) -> String {
        if let Some(names) = self.source.header() {
            return names[coordinate].clone();
        }
        match self.coordinates.len() {
            ..=3 => ["x", "y", "z"][coordinate].into(),
            _ => format!("x{}", coordinate + 1),
        }
    }

    fn means(&self, document: &mut Document, confidence: Confidence) -> Value {
        let heading = show::interval_heading(confidence);
        let exact = |coordinate: usize| match self.source {
            Source::Distribution(distribution) => distribution.mean(),
            Source::Data { values, .. } => Some(Moments::of(values).mean()),
            Source::Points(_) => Some(0.5),
            Source::Vectors(vectors, _) => vectors.mean(coordinate),
            Source::Region { sides, condition: None } => {
                Some(sides[coordinate].0.midpoint(sides[coordinate].1))
            }
            _ => None,
        };
        let in_data = |coordinate: usize| {
            let Source::Like { table, .. } = self.source else { return None };
            Some(Moments::of(&Vec::from_iter(
                table.values.chunks(table.width).map(|row| row[coordinate]),
            )))
        };
        let header = ["", "sd", "mean", &heading].into_iter().chain(exact(0).map(|_| "exact"));
        let header =
            header.chain(in_data(0).into_iter().flat_map(|_| ["data's mean", "data's sd"]));
        let (mut table, mut json) = (Table::new(header), Vec::new());
        for (coordinate, seen) in self.coordinates.iter().enumerate() {
            let moments = seen.moments();
            let (mean, interval) = (moments.mean(), Interval::student(moments, confidence));
            let texts = [
                self.label(coordinate),
                number::figure(moments.std_dev()),
                show::rounded(mean, interval),
                show::range(interval),
            ];
            let truth = exact(coordinate).map(|truth| show::exact(truth, interval));
            let of_data = |data: Moments| [data.mean(), data.std_dev()].map(number::figure);
            let texts = texts.into_iter().chain(in_data(coordinate).into_iter().flat_map(of_data));
            table.row(texts.map(Cell::from).chain(truth));
            let mut fields = show::interval_json(mean, interval);
            (fields["exact"], fields["sd"]) = (exact(coordinate).into(), moments.std_dev().into());
            fields["warnings"] = seen.caution().iter().map(show::caution_json).collect();
            json.push(fields);
        }
        document.table(table);
        json.into()
    }

    fn shares(&self, document: &mut Document, weights: &[f64], confidence: Confidence) -> Value {
        let (samples, total) = (self.count(), weights.iter().sum::<f64>());
        let mut table =
            Table::new(["outcome", "share", &show::interval_heading(confidence), "exact"]);
        let mut json = Vec::new();
        for ((&count, weight), outcome) in self.counts.iter().zip(weights).zip(1..) {
            let (share, interval) =
                (count as f64 / samples as f64, Interval::proportion(count, samples, confidence));
            let name =
                self.source.name_of(outcome.into()).map_or(u32::to_string(&outcome), str::to_owned);
            table.row(show::row(name, share, interval, Some(weight / total)));
            let mut fields = show::interval_json(share, interval);
            fields["exact"] = (weight / total).into();
            json.push(fields);
        }
        document.table(table);
        json.into()
    }

    fn plots(&self, document: &mut Document) {
        let [xs, ys] = &self.first;
        if !ys.is_empty() {
            let axis = |coordinate: usize| match self.source {
                Source::Region { sides, .. } => Axis::new(self.label(coordinate))
                    .range(sides[coordinate].0..=sides[coordinate].1),
                _ => Axis::new(self.label(coordinate)),
            };
            let points = xs.iter().copied().zip(ys.iter().copied()).take(plots::DOTS);
            let title = format!("The first {} points", number::count(points.len() as u64));
            let mut plot = Plot::new(title, axis(0), axis(1)).with(Series::dots(points)).square();
            if let Source::Like { table, .. } = self.source {
                let rows = table.values.chunks(table.width).take(plots::DOTS);
                plot = plot.with(Series::dots(rows.map(|row| (row[0], row[1]))).named("the data"));
            }
            document.plot(plot);
        }
        let cdf: Option<Box<dyn Fn(f64) -> f64>> = match self.source {
            Source::Distribution(distribution) => Some(Box::new(|x| distribution.cdf(x))),
            Source::Cdfs(cdfs) => {
                Some(Box::new(|x| cdfs[0].0.at(&[x.clamp(cdfs[0].1.0, cdfs[0].1.1)])))
            }
            _ => None,
        };
        let label = if self.counts.is_empty() { self.label(0) } else { "outcome".into() };
        document.plot(Histogram::new(xs).plot(
            &format!("The distribution of {label}"),
            &label,
            cdf.as_deref(),
        ));
    }
}
