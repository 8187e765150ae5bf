//! Lenstra's elliptic curve method, on Montgomery curves with Suyama's parameters.

use super::montgomery::{Montgomery, Residue, stored};
use super::prime::sieve;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;
use rayon::prelude::*;
use std::sync::OnceLock;

/// The first-stage bound of each level, and its curves. The levels suit factors of
/// about 7, 11, 15, 20, 25 and 30 digits; the last one goes on until the work runs out.
const LEVELS: [(usize, u64); 6] =
    [(100, 8), (500, 16), (2_000, 32), (11_000, 112), (50_000, 320), (250_000, u64::MAX)];
/// Its bound suits the 64-bit factors of a 128-bit number.
const LAST_LEVEL_OF_TWO_WORDS: usize = 3;
const SECOND_STAGE_REACH: usize = 64;
/// Curves tried at once. It is fixed, so that the threads do not change the outcome.
const BATCH: u64 = 8;

/// A proper factor of the odd composite `n`, if `work` (in products of words) is enough.
///
/// `tried` counts the curves that have failed on `n` or on a multiple of it.
pub(super) fn find_factor(n: &BigUint, tried: &mut u64, work: &mut u64) -> Option<BigUint> {
    match n.bits().div_ceil(64) {
        0..=2 => search::<2>(n, tried, work),
        3 => search::<3>(n, tried, work),
        4 => search::<4>(n, tried, work),
        5..=6 => search::<6>(n, tried, work),
        7..=10 => search::<10>(n, tried, work),
        11..=20 => search::<20>(n, tried, work),
        21..=36 => search::<36>(n, tried, work),
        37..=65 => search::<65>(n, tried, work),
        _ => None,
    }
}

fn search<const N: usize>(n: &BigUint, tried: &mut u64, work: &mut u64) -> Option<BigUint> {
    let ring = Montgomery::<N>::new(n);
    // A curve that finds every factor at once was too strong: the next batch is weaker.
    let last = if N == 2 { LAST_LEVEL_OF_TWO_WORDS } else { LEVELS.len() - 1 };
    let mut highest = last;
    loop {
        let level = level_after(*tried).min(highest);
        let products = 25 * LEVELS[level].0 as u64;
        *work = work.checked_sub(BATCH * products * (2 * N * N + 4) as u64)?;
        let plan = Plan::of(level);
        let gcds: Vec<_> = (*tried..*tried + BATCH)
            .into_par_iter()
            .map(|i| try_curve(&ring, plan, i + 6))
            .collect();
        *tried += BATCH;
        if let Some(factor) = gcds.iter().find(|&gcd| !gcd.is_one() && gcd != n) {
            return Some(factor.clone());
        }
        highest = if gcds.contains(n) { level.saturating_sub(1) } else { last.min(level + 1) };
    }
}

fn level_after(tried: u64) -> usize {
    let mut left = tried;
    let unfinished =
        |&(_, curves): &(usize, u64)| left.checked_sub(curves).map(|l| left = l).is_none();
    LEVELS.iter().position(unfinished).unwrap_or(LEVELS.len() - 1)
}

/// What all the curves of a level share.
struct Plan {
    /// The product of all prime powers up to the first bound.
    scalar: BigUint,
    stride: usize,
    /// For giant step `g + 1`, each `j / 2` for which `(g + 1) × stride ± j` is a prime.
    babies: Vec<Vec<u16>>,
}

impl Plan {
    fn of(level: usize) -> &'static Self {
        static PLANS: [OnceLock<Plan>; LEVELS.len()] = [const { OnceLock::new() }; LEVELS.len()];
        PLANS[level].get_or_init(|| Self::new(LEVELS[level].0))
    }

    fn new(bound: usize) -> Self {
        let stride = if bound < 10_000 { 210 } else { 2310 };
        let giants = bound * SECOND_STAGE_REACH / stride;
        let is_prime = sieve((giants + 1) * stride);
        let powers = (2..=bound).filter(|&p| is_prime[p]).map(|p| p.pow(bound.ilog(p)));
        let near = |centre: usize| {
            let odd = (1..stride / 2).step_by(2);
            odd.filter(|j| is_prime[centre - j] || is_prime[centre + j])
                .map(|j| j as u16 / 2)
                .collect()
        };
        let babies = (1..=giants).map(|giant| near(giant * stride)).collect();
        Self { scalar: powers.map(BigUint::from).product(), stride, babies }
    }
}

#[derive(Clone, Copy)]
struct Point<const N: usize> {
    x: Residue<N>,
    z: Residue<N>,
}

struct Curve<'a, const N: usize> {
    ring: &'a Montgomery<'a, N>,
    /// (A + 2) / 4, for the curve y^2 = x^3 + A x^2 + x.
    shape: Residue<N>,
}

/// The divisor of the modulus that one curve finds, which may be 1 or the modulus.
fn try_curve<const N: usize>(ring: &Montgomery<N>, plan: &Plan, sigma: u64) -> BigUint {
    let n = ring.modulus;
    let (u, v) = (BigUint::from(sigma).pow(2) - 5u8, BigUint::from(sigma) * 4u8);
    let denominator = u.pow(3) * &v * 16u8 % n;
    let Some(inverse) = denominator.modinv(n) else { return denominator.gcd(n) };
    // Sigma is at least 6, so u > v.
    let shape = n - (&u - &v).pow(3) * (&u * 3u8 + &v) * inverse % n;
    let curve = Curve { ring, shape: ring.residue(&shape) };
    let start = Point { x: ring.residue(&u.pow(3)), z: ring.residue(&v.pow(3)) };
    let point = curve.times(&start, &plan.scalar);
    match stored(&point.z).gcd(n) {
        gcd if gcd.is_one() => stored(&curve.second_stage(&point, plan)).gcd(n),
        gcd => gcd,
    }
}

impl<const N: usize> Curve<'_, N> {
    /// A product that is zero modulo each prime where the order of `point` is one prime in reach.
    fn second_stage(&self, point: &Point<N>, plan: &Plan) -> Residue<N> {
        let ring = self.ring;
        let twice = self.double(point);
        let mut odd = vec![*point, self.add(&twice, point, point)];
        for i in 2..=plan.stride / 4 {
            odd.push(self.add(&odd[i - 1], &twice, &odd[i - 2]));
        }
        let odd_products: Vec<_> = odd.iter().map(|p| ring.multiply(&p.x, &p.z)).collect();
        let step = self.times(point, &plan.stride.into());
        let (mut giant, mut next) = (step, self.double(&step));
        let mut product = point.z;
        for babies in &plan.babies {
            let giant_product = ring.multiply(&giant.x, &giant.z);
            for j in babies.iter().map(|&j| usize::from(j)) {
                // X z - x Z, with one multiplication.
                let (left, right) =
                    (ring.subtract(&giant.x, &odd[j].x), ring.add(&giant.z, &odd[j].z));
                let excess = ring.subtract(&giant_product, &odd_products[j]);
                product =
                    ring.multiply(&product, &ring.subtract(&ring.multiply(&left, &right), &excess));
            }
            (giant, next) = (next, self.add(&next, &step, &giant));
        }
        product
    }

    fn times(&self, point: &Point<N>, scalar: &BigUint) -> Point<N> {
        let mut pair = [*point, self.double(point)];
        for i in (0..scalar.bits() - 1).rev() {
            let bit = usize::from(scalar.bit(i));
            let sum = self.add(&pair[0], &pair[1], point);
            pair[bit] = self.double(&pair[bit]);
            pair[1 - bit] = sum;
        }
        pair[0]
    }

    fn add(&self, p: &Point<N>, q: &Point<N>, difference: &Point<N>) -> Point<N> {
        let ring = self.ring;
        let u = ring.multiply(&ring.subtract(&p.x, &p.z), &ring.add(&q.x, &q.z));
        let v = ring.multiply(&ring.add(&p.x, &p.z), &ring.subtract(&q.x, &q.z));
        let (plus, minus) = (ring.add(&u, &v), ring.subtract(&u, &v));
        Point {
            x: ring.multiply(&difference.z, &ring.multiply(&plus, &plus)),
            z: ring.multiply(&difference.x, &ring.multiply(&minus, &minus)),
        }
    }

    fn double(&self, p: &Point<N>) -> Point<N> {
        let ring = self.ring;
        let (plus, minus) = (ring.add(&p.x, &p.z), ring.subtract(&p.x, &p.z));
        let (plus, minus) = (ring.multiply(&plus, &plus), ring.multiply(&minus, &minus));
        let four_xz = ring.subtract(&plus, &minus);
        let inner = ring.add(&minus, &ring.multiply(&self.shape, &four_xz));
        Point { x: ring.multiply(&plus, &minus), z: ring.multiply(&four_xz, &inner) }
    }
}
