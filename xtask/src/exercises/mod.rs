//! The course's exercises, each a page with its question and a computed answer.

mod commands;
mod exercise10;
mod exercise11;
mod exercise12;
mod exercise13;
mod exercise14;
mod exercise15;
mod exercise16;
mod exercise2;
mod exercise3;
mod exercise4;
mod exercise5;
mod exercise6;
mod exercise7;
mod exercise8;
mod exercise9;

use anyhow::Result;
use sim_cli::document::{Document, Link};
pub use xtask_light::write_page;
use xtask_light::{Exercise, Page, exercise1, verdict_cell};

const EXERCISES: [Exercise; 16] = [
    exercise1::EXERCISE,
    exercise2::EXERCISE,
    exercise3::EXERCISE,
    exercise4::EXERCISE,
    exercise5::EXERCISE,
    exercise6::EXERCISE,
    exercise7::EXERCISE,
    exercise8::EXERCISE,
    exercise9::EXERCISE,
    exercise10::EXERCISE,
    exercise11::EXERCISE,
    exercise12::EXERCISE,
    exercise13::EXERCISE,
    exercise14::EXERCISE,
    exercise15::EXERCISE,
    exercise16::EXERCISE,
];

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Run every exercise, and write a linked set of pages
    Exercises,
    #[command(about = EXERCISES[0].title)]
    Exercise1(exercise1::Args),
    #[command(about = EXERCISES[1].title)]
    Exercise2,
    #[command(about = EXERCISES[2].title)]
    Exercise3,
    #[command(about = EXERCISES[3].title)]
    Exercise4,
    #[command(about = EXERCISES[4].title)]
    Exercise5,
    #[command(about = EXERCISES[5].title)]
    Exercise6,
    #[command(about = EXERCISES[6].title)]
    Exercise7,
    #[command(about = EXERCISES[7].title)]
    Exercise8,
    #[command(about = EXERCISES[8].title)]
    Exercise9,
    #[command(about = EXERCISES[9].title)]
    Exercise10,
    #[command(about = EXERCISES[10].title)]
    Exercise11,
    #[command(about = EXERCISES[11].title)]
    Exercise12,
    #[command(about = EXERCISES[12].title)]
    Exercise13,
    #[command(about = EXERCISES[13].title)]
    Exercise14,
    #[command(about = EXERCISES[14].title)]
    Exercise15,
    #[command(about = EXERCISES[15].title)]
    Exercise16,
}

impl Command {
    pub fn run(self) -> Result<()> {
        let number = match self {
            Self::Exercises => return run_all(),
            Self::Exercise1(args) => return args.run(),
            Self::Exercise2 => 2,
            Self::Exercise3 => 3,
            Self::Exercise4 => 4,
            Self::Exercise5 => 5,
            Self::Exercise6 => 6,
            Self::Exercise7 => 7,
            Self::Exercise8 => 8,
            Self::Exercise9 => 9,
            Self::Exercise10 => 10,
            Self::Exercise11 => 11,
            Self::Exercise12 => 12,
            Self::Exercise13 => 13,
            Self::Exercise14 => 14,
            Self::Exercise15 => 15,
            Self::Exercise16 => 16,
        };
        EXERCISES[number - 1].page()?.print()
    }
}

fn run_all() -> Result<()> {
    let label = |number: usize| format!("Exercise {number}: {}", EXERCISES[number - 1].title);
    let address = |number: usize| format!("exercise{number}/index.html");
    let numbers = 1..=EXERCISES.len();
    for number in numbers.clone() {
        let mut page = EXERCISES[number - 1].page()?;
        page.navigation(Link::new("../index.html", "All exercises"));
        for other in [number - 1, number + 1].into_iter().filter(|other| numbers.contains(other)) {
            page.navigation(Link::new(format!("../{}", address(other)), label(other)));
        }
        page.finish()?;
    }
    let mut index = Document::new("Stochastic simulation in sixteen exercises");
    index.paragraph("Each page states a question, computes the answer, and shows the `sim` commands that repeat it.");
    index.links(numbers.map(|number| {
        Link::new(address(number), label(number)).described(EXERCISES[number - 1].question)
    }));
    write_page(&crate::output_folder("exercises")?, &index)
}
