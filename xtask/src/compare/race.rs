//! How long each suite takes to catch each generator.

use super::flawed::{Fill, GROUPS, Seeder};
use super::suites::{self, RACERS, Suite, Trial};
use anyhow::{Context, Result, ensure};
use sim_cli::document::{Axis, Document, Plot, Series, Table};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// Time the suites until they catch each flawed generator, and draw the result
///
/// The suites are `deep` to 16 GiB, and those of `compare` that are on PATH, with PractRand to
/// 1 GiB.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// Programs that write raw words without end, a line each: the word size, 32 or 64, a name and
    /// the command [default: the flawed generators of `compare`]
    #[arg(long, value_name = "FILE")]
    generators: Option<PathBuf>,
}

struct Entrant {
    name: String,
    bits: u32,
    words: Words,
}

enum Words {
    Ours(fn(Seeder) -> Fill),
    Program(Vec<String>),
}

impl Args {
    pub fn run(self) -> Result<()> {
        let entrants = self.generators.as_deref().map_or_else(|| Ok(ours()), listed)?;
        let sim = suites::build_sim()?;
        let titles = RACERS.iter().map(|suite| suite.title.replace('`', ""));
        let mut table = Table::new(["generator".into()].into_iter().chain(titles.clone()));
        let mut trials = vec![Vec::new(); RACERS.len()];
        for entrant in &entrants {
            let mut row = vec![entrant.name.clone()];
            for (suite, trials) in RACERS.iter().zip(&mut trials) {
                let program = if suite.is_ours() { &sim } else { Path::new(suite.program) };
                let trial = entrant.meet(suite, program).with_context(|| entrant.name.clone())?;
                row.push(match &trial {
                    None => "not on PATH".into(),
                    Some(Trial { caught: true, seconds, .. }) => format!("{seconds:.2}"),
                    Some(_) => "-".into(),
                });
                trials.extend(trial);
            }
            println!("{}", row.join("\t"));
            table.row(row);
        }
        let axes = (
            Axis::new("seconds of CPU").logarithmic(),
            Axis::new("generators caught").range(0.0..=entrants.len() as f64 + 0.5).integers(),
        );
        let plot = Plot::new(format!("Of {} flawed generators", entrants.len()), axes.0, axes.1);
        let lines = titles.zip(&trials).filter(|(_, trials)| !trials.is_empty());
        let mut page = Document::new("Time to detection");
        page.plot(lines.fold(plot, |plot, (title, trials)| plot.with(curve(trials).named(title))));
        page.paragraph("Seconds of the suite's own CPU time, on one thread. A dash is a pass.");
        page.table(table);
        xtask_light::write_page(&crate::output_folder("race")?, &page)
    }
}

/// How many were caught within each time, up to the longest run.
fn curve(trials: &[Trial]) -> Series {
    let mut times: Vec<f64> = trials.iter().filter(|it| it.caught).map(|it| it.seconds).collect();
    times.sort_by(f64::total_cmp);
    let all = || trials.iter().map(|trial| trial.seconds);
    let (start, end) =
        ((all().fold(f64::MAX, f64::min), 0.0), (all().fold(0.0, f64::max), times.len() as f64));
    let catches = times.into_iter().zip(1u32..).map(|(time, count)| (time, count.into()));
    Series::steps([start].into_iter().chain(catches).chain([end]))
}

fn ours() -> Vec<Entrant> {
    let flawed = GROUPS.iter().filter(|group| group.0 != "good").flat_map(|group| group.1);
    flawed
        .map(|it| Entrant { name: it.name.into(), bits: it.bits, words: Words::Ours(it.start) })
        .collect()
}

fn listed(path: &Path) -> Result<Vec<Entrant>> {
    let text = std::fs::read_to_string(path)
        .with_context(|| format!("cannot read `{}`", path.display()))?;
    let entrant = |line: &str| match &shlex::split(line)?[..] {
        [bits, name, command @ ..] if !command.is_empty() => Some(Entrant {
            name: name.clone(),
            bits: bits.parse().ok().filter(|bits| [32, 64].contains(bits))?,
            words: Words::Program(command.into()),
        }),
        _ => None,
    };
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    let read = |(number, line): (u32, &str)| {
        entrant(line)
            .with_context(|| format!("line {number} is not 32 or 64, a name and a command"))
    };
    lines.map(read).collect()
}

impl Entrant {
    fn meet(&self, suite: &Suite, program: &Path) -> Result<Option<Trial>> {
        let command = match &self.words {
            Words::Ours(start) => return suite.run(program, self.bits, start(Seeder(1))),
            Words::Program(command) => command,
        };
        let mut child = Command::new(&command[0])
            .args(&command[1..])
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .with_context(|| format!("cannot run `{}`", command[0]))?;
        let mut pipe = child.stdout.take().context("the pipe is missing")?;
        let (ended, has_ended) = std::sync::mpsc::channel();
        let fill: Fill = Box::new(move |out| {
            if pipe.read_exact(out).is_err() {
                let _ = ended.send(());
            }
        });
        // The child is waited for only afterwards, so that its time is not taken for the suite's.
        let trial = suite.run(program, self.bits, fill);
        child.kill()?;
        child.wait()?;
        ensure!(has_ended.try_recv().is_err(), "`{}` ended before the suite did", command[0]);
        trial
    }
}
