//! The `sim` binary, run as its users run it.

mod apps;
mod fuzz;
mod generate;
mod identify;
mod input;
mod sim;
mod theory;
