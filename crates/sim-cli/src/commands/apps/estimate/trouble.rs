//! What to say of a model that is very slow, or whose value is not finite.

use crate::commands::apps::setup::{self, Setup, Size};
use crate::document::terminal;
use crate::shard::Shard;
use anyhow::{Result, anyhow};
use sim_apps::quadrature::Integrand;
use sim_expr::{Expression, Model};
use sim_rng::Generator;
use std::time::{Duration, Instant};

/// Speaks up at once for a model so slow that its pilots would pass for a hang.
pub(super) fn forewarn(setup: &Setup, shard: Shard, outcome: &Expression) -> Result<()> {
    const TRIED: usize = 8;
    const SLOW: Duration = Duration::from_millis(1);
    let stride = outcome.dimension().max(1);
    let mut points = vec![0.0; TRIED * stride];
    setup.generator()?.fill_uniform(&mut points);
    let time = |_| {
        let start = Instant::now();
        outcome.evaluate(&points, stride, &mut [0.0; TRIED]);
        start.elapsed() / TRIED as u32
    };
    // A second look tells a slow model from a busy machine.
    let Some(each) = (0..2)
        .map(time)
        .try_fold(Duration::MAX, |least, each| (each > SLOW).then(|| least.min(each)))
    else {
        return Ok(());
    };
    let notice = match setup.size {
        Size::N(samples) => {
            let share = samples.div_ceil(shard.count());
            let seconds = each.as_secs_f64() * share as f64 / rayon::current_num_threads() as f64;
            setup::notice(share, "samples", seconds, setup.may_be_long)?
        }
        Size::Width(_) => Some(format!(
            "a sample takes about {} ms, and the pilot may need tens of thousands",
            each.as_millis()
        )),
    };
    notice.inspect(|text| terminal::message(text));
    Ok(())
}

/// Says where in the text a value stopped being finite.
pub(super) fn explained(
    error: anyhow::Error,
    model: &Model,
    suspects: &[&Expression],
) -> anyhow::Error {
    let Some(sim_apps::Error::NotFinite { inputs, .. }) = error.downcast_ref() else {
        return error;
    };
    let is_bare = |input: &sim_expr::Input| input.name == format!("u{}", input.coordinates.end);
    match suspects.iter().find_map(|suspect| suspect.explain(inputs)) {
        Some(cause) if model.inputs().iter().all(is_bare) => anyhow!("{error}: {cause}"),
        Some(cause) => cause.into(),
        None => error,
    }
}
