//! A report of your own, made of `sim`'s results, as `target/multipliers.html`.

use sim_cli::document::{Document, html};

fn main() -> anyhow::Result<()> {
    let mut report = Document::new("Two multipliers modulo 2^31 - 1");
    for generator in ["minstd", "minstd48271"] {
        let output = sim_cli::execute(["spectral", generator])?;
        report.heading(generator).embed(output.document().cloned().unwrap_or_default());
    }
    std::fs::create_dir_all("target")?;
    Ok(std::fs::write("target/multipliers.html", html::render(&report))?)
}
