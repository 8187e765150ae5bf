//! The `sim` binary, run as its users run it.

mod apps;
mod compare;
mod deep;
mod docs;
mod fairness;
mod fuzz;
mod generate;
mod identify;
mod input;
mod model;
mod nist;
mod output;
mod points;
mod processes;
mod shards;
mod sim;
mod testing;
mod theory;
mod variates;
