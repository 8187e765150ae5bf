//! What theory says of three multipliers for the modulus 2^31 - 1.

use sim_theory::sim_rng::Lcg;
use sim_theory::{period, spectral};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for multiplier in [7, 16_807, 48_271] {
        let rng = Lcg::new(multiplier, 0, (1 << 31) - 1)?.with_seed(1)?;
        let (proof, lattice) = (period(&rng)?, spectral(&rng, 2..=8)?);
        if let Some((length, worst)) = proof.length.exact().zip(lattice.worst()) {
            let merit = worst.merit().to_f64();
            println!("a = {multiplier}: period {length}, least merit {merit:.4}");
        }
    }
    Ok(())
}
