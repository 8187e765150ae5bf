//! What `sim spectral` shows of a generator that is linear over GF(2).

use crate::document::{Axis, Cell, Document, Plot, Series, Table, Tone};
use serde_json::{Value, json};
use sim_theory::equidistribution::Equidistribution;

pub(super) fn describe(document: &mut Document, found: &Equidistribution) -> Value {
    let accuracies = || (1..).zip(found.dimensions.iter().copied());
    document.paragraph("This generator is linear over GF(2), so its counterpart of the spectral test is equidistribution: in how many dimensions the top v bits of its values take every pattern equally often. The count is exact, and is over all the states that the seed's cycle spans.");
    document.fact("degree", found.degree.to_string());
    if let Some((bits, dimensions)) = accuracies().last() {
        document.fact(
            "at full accuracy",
            format!(
                "{dimensions} dimension{} at {bits} bits",
                if dimensions == 1 { "" } else { "s" }
            ),
        );
    }
    document.fact(
        "total shortfall",
        match found.defect() {
            0 => Cell::toned(Tone::Good, "0: maximally equidistributed"),
            defect => defect.to_string().into(),
        },
    );
    let mut table = Table::new(["bits v", "dimensions", "bound", "shortfall"]);
    for (bits, dimensions) in accuracies() {
        table.row(
            [bits, dimensions, found.bound(bits), found.bound(bits) - dimensions]
                .map(|n| n.to_string()),
        );
    }
    let plot = Plot::new(
        "Equidistribution",
        Axis::new("bits of accuracy").integers(),
        Axis::new("dimensions").logarithmic().range(1.0..=2.0 * found.degree.max(1) as f64),
    )
    .with(
        Series::line(accuracies().map(|(bits, _)| (bits as f64, found.bound(bits) as f64)))
            .guide()
            .named("bound"),
    )
    .with(
        Series::dots(accuracies().map(|(bits, dimensions)| (bits as f64, dimensions as f64)))
            .named("reached"),
    );
    document.plot(plot).table(table);
    let rows = accuracies().map(|(bits, dimensions)| json!({"bits": bits, "dimensions": dimensions, "bound": found.bound(bits)}));
    json!({"degree": found.degree, "defect": found.defect(), "accuracies": rows.collect::<Value>()})
}
