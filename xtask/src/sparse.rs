//! Plot the sample size at which LCGs fail the sparse tests.

use anyhow::{Result, ensure};
use sim_cli::document::{Axis, Document, Plot, Series, Table, number, terminal};
use sim_rng::{ChaCha20, Generator, Lcg};
use sim_tests::cells::{BirthdaySpacings, Grid, Multinomial};
use sim_tests::source::Native;
use sim_tests::{Battery, Test, Verdict};

const LEAST_BITS: u32 = 16;
/// Each sample is this many times the size of the one before.
const GROWTH: f64 = 1.25;
/// The search ends at this many times the root of the period.
const PATIENCE: f64 = 64.0;

/// Plot the sample size at which LCGs fail the sparse tests
#[derive(Debug, clap::Args)]
pub struct Args {
    /// The largest period is 2 to this power
    #[arg(long, default_value_t = 34, value_parser = clap::value_parser!(u32).range(20..=40))]
    max_bits: u32,
    /// Generators for each period
    #[arg(long, default_value_t = 21, value_parser = clap::value_parser!(u32).range(1..=1000))]
    generators: u32,
    /// Seed for the multipliers
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

#[derive(Clone, Copy)]
enum Sparse {
    Collisions,
    BirthdaySpacings,
}

/// The points at which each generator of one period failed, in rising order.
struct Failures {
    bits: u32,
    /// Infinite for a generator that outlasted the search.
    points: Vec<f64>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let mut page = Document::new("Where LCGs fail the sparse tests");
        page.paragraph(format!(
            "For each period m, {} LCGs of full period, with random multipliers, give pairs of \
             values. The sample grows by a quarter at a time until the verdict is `fail`.",
            self.generators
        ));
        let axis = |label| Axis::new(label).logarithmic();
        let mut plot =
            Plot::new("Sample size at failure", axis("period m"), axis("points at failure"));
        let mut table = Table::new(["test", "period", "median points", "times the root of m"]);
        let mut slopes = Vec::new();
        for (colour, test) in [Sparse::Collisions, Sparse::BirthdaySpacings].into_iter().enumerate()
        {
            let study = self.study(test)?;
            let dots = study.iter().flat_map(|row| row.points.iter().map(|&n| (row.period(), n)));
            let medians: Vec<_> = study.iter().map(|row| (row.period(), row.median())).collect();
            plot = plot
                .with(Series::dots(dots).colour(colour))
                .with(Series::line(medians.iter().copied()).colour(colour).named(test.name()));
            for row in &study {
                table.row([
                    test.name().into(),
                    format!("2^{}", row.bits),
                    number::significant(row.median(), 3),
                    format!("{:.1} ({})", row.median() / test.root(row.bits), test.root_name()),
                ]);
            }
            slopes.push((test.name(), slope(&medians)));
        }
        let roots = [LEAST_BITS, self.max_bits].map(|bits| 2f64.powi(bits as i32));
        let plot = plot
            .with(Series::line(roots.map(|m| (m, m.sqrt()))).guide().named("square root of m"))
            .with_caption("A dot is one generator, and a line joins the medians.");
        page.plot(plot).table(table);
        for (name, slope) in slopes {
            page.fact(name, format!("the size at failure grows as m^{slope:.2}"));
        }
        terminal::print(&page)?;
        crate::exercises::write_page(&crate::output_folder("sparse")?, &page)
    }

    fn study(&self, test: Sparse) -> Result<Vec<Failures>> {
        let mut ideal = ChaCha20::new(self.seed);
        let mut study = Vec::new();
        for bits in (LEAST_BITS..=self.max_bits).step_by(2) {
            let mut points = Vec::new();
            for _ in 0..self.generators {
                // Any multiplier that is 5 modulo 8 gives the full period.
                let word = ideal.next_value() << 32 ^ ideal.next_value();
                let multiplier = (word % (1 << bits)) & !7 | 5;
                let lcg = Lcg::new(multiplier.into(), 1, 1 << bits)?;
                points.push(test.points_at_failure(bits, &lcg)?);
            }
            points.sort_by(f64::total_cmp);
            let row = Failures { bits, points };
            ensure!(row.median().is_finite(), "most LCGs of period 2^{bits} pass {}", test.name());
            let control = test.fails(bits, row.median() as u64, &mut ideal)?;
            ensure!(!control, "ChaCha20 fails {} too", test.name());
            study.push(row);
        }
        Ok(study)
    }
}

impl Sparse {
    fn name(self) -> &'static str {
        match self {
            Self::Collisions => "collisions",
            Self::BirthdaySpacings => "birthday spacings",
        }
    }

    fn root_name(self) -> &'static str {
        match self {
            Self::Collisions => "square",
            Self::BirthdaySpacings => "cube",
        }
    }

    /// The root of the period that theory ties the failure to.
    fn root(self, bits: u32) -> f64 {
        match self {
            Self::Collisions => f64::from(bits).exp2().sqrt(),
            Self::BirthdaySpacings => f64::from(bits).exp2().cbrt(),
        }
    }

    fn points_at_failure(self, bits: u32, lcg: &Lcg) -> Result<f64> {
        let mut points = self.root(bits).max(64.0);
        while points <= PATIENCE * self.root(bits) {
            if self.fails(bits, points as u64, &mut lcg.clone())? {
                return Ok(points.floor());
            }
            points *= GROWTH;
        }
        Ok(f64::INFINITY)
    }

    fn fails(self, bits: u32, points: u64, generator: &mut impl Generator) -> Result<bool> {
        let test: Box<dyn Test> = match self {
            // As many cells as the generator has states.
            Self::Collisions => {
                let grid = Grid::new(2).with_bits(bits / 2);
                Box::new(Multinomial::collisions(grid)?.with_points(points)?)
            }
            Self::BirthdaySpacings => {
                let grid = Grid::new(2).with_bits(bits.min(32));
                Box::new(BirthdaySpacings::new(grid)?.with_points(points)?)
            }
        };
        let report = Battery::of([test]).size(2 * points).run_source(Native(generator))?;
        Ok(report.verdict() == Verdict::Fail)
    }
}

impl Failures {
    fn period(&self) -> f64 {
        f64::from(self.bits).exp2()
    }

    fn median(&self) -> f64 {
        self.points[self.points.len() / 2]
    }
}

/// The least-squares slope on logarithmic axes.
fn slope(points: &[(f64, f64)]) -> f64 {
    let centre = points.iter().map(|(x, _)| x.ln()).sum::<f64>() / points.len() as f64;
    let moment = |of: fn(&(f64, f64)) -> f64| -> f64 {
        points.iter().map(|point| (point.0.ln() - centre) * of(point).ln()).sum()
    };
    moment(|point| point.1) / moment(|point| point.0)
}
