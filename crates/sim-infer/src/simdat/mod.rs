//! Smooth resampling from nearest neighbours.

mod tree;

use crate::error::{Result, require, require_finite};
use sim_apps::sim_rng::Generator;
use sim_apps::stats::Moments;
use std::sync::OnceLock;
use tree::Tree;

const MOST_NEIGHBOURS: usize = 1000;

/// New rows that resemble those of a table, by Taylor and Thompson's SIMDAT (1986).
///
/// A draw picks a row, and mixes it with its nearest neighbours by random weights that add up to 1.
/// The mixture has about the mean and the covariance of that neighbourhood. So new rows follow
/// curves and clusters and keep any linear constraint, without repeating the data. They may lie a
/// little outside the data's range, and vary a little less than the data, the more so the more
/// neighbours and columns there are.
///
/// Distances are in standard deviations of each column, so units do not matter.
#[derive(Clone, Debug)]
pub struct Simdat {
    values: Vec<f64>,
    dimension: usize,
    neighbours: usize,
    tree: Tree,
    /// Each row's neighbours, found when it is first picked.
    nearest: Vec<OnceLock<Box<[usize]>>>,
}

impl Simdat {
    /// Takes rows of `dimension` values, one row after another. A neighbourhood has 5 rows, or half
    /// of fewer than 10.
    ///
    /// # Errors
    ///
    /// If the last row is short, there are fewer than 2 rows, or a value is not finite.
    pub fn new(values: &[f64], dimension: usize) -> Result<Self> {
        require(dimension > 0, "the number of columns", 0, "at least 1")?;
        let (rows, allowed) = (values.len() / dimension, format_args!("a multiple of {dimension}"));
        require(rows * dimension == values.len(), "the number of values", values.len(), allowed)?;
        require(rows >= 2, "the number of rows to resemble", rows, "at least 2")?;
        for (row, number) in values.chunks(dimension).zip(1..) {
            require_finite(row, &format_args!("row {number}"))?;
        }
        let column = |column: usize| standardised(values[column..].iter().step_by(dimension));
        let columns: Vec<Vec<f64>> = (0..dimension).filter_map(column).collect();
        Ok(Self {
            values: values.to_vec(),
            dimension,
            neighbours: (rows / 2).clamp(2, 5),
            tree: Tree::new(&columns, rows),
            nearest: vec![OnceLock::new(); rows],
        })
    }

    /// Sets the rows in a neighbourhood, with the one picked. More of them smooth more, and 1 gives
    /// the ordinary bootstrap.
    ///
    /// # Errors
    ///
    /// If it is 0, more than the rows, or more than 1,000.
    pub fn with_neighbours(self, neighbours: usize) -> Result<Self> {
        let (rows, name) = (self.nearest.len(), "the number of neighbours");
        let most = rows.min(MOST_NEIGHBOURS);
        require(
            (1..=most).contains(&neighbours),
            name,
            neighbours,
            format_args!("from 1 to {most}"),
        )?;
        Ok(Self { neighbours, nearest: vec![OnceLock::new(); rows], ..self })
    }

    /// The rows in a neighbourhood.
    pub fn neighbours(&self) -> usize {
        self.neighbours
    }

    /// A new row, from one uniform and then one for each neighbour.
    pub fn sample<G: Generator + ?Sized>(&self, rng: &mut G) -> Vec<f64> {
        self.mix(&mut || rng.uniform())
    }

    fn mix(&self, uniform: &mut dyn FnMut() -> f64) -> Vec<f64> {
        let (rows, count) = (self.nearest.len(), self.neighbours as f64);
        let picked = ((uniform() * rows as f64) as usize).min(rows - 1);
        let nearest =
            self.nearest[picked].get_or_init(|| self.tree.nearest(picked, self.neighbours));
        // Uniform weights whose variance is (m - 1) / m², moved so that they add up to 1.
        let width = 2.0 * (3.0 * (count - 1.0)).sqrt() / count;
        let weights: Vec<f64> = nearest.iter().map(|_| width * uniform()).collect();
        let shift = (1.0 - weights.iter().sum::<f64>()) / count;
        let row = |row: usize| &self.values[row * self.dimension..][..self.dimension];
        // As steps from the picked row, a constant column stays constant to the bit.
        let mut mixed = row(picked).to_vec();
        for (&neighbour, weight) in nearest.iter().zip(weights) {
            for (mixed, (to, from)) in mixed.iter_mut().zip(row(neighbour).iter().zip(row(picked)))
            {
                *mixed += (weight + shift) * (to - from);
            }
        }
        mixed
    }
}

/// In standard deviations from the mean, unless the column is constant.
fn standardised<'a>(column: impl Iterator<Item = &'a f64> + Clone) -> Option<Vec<f64>> {
    // Otherwise squares could overflow or vanish.
    let largest = column.clone().fold(f64::MIN_POSITIVE, |largest, x| x.abs().max(largest));
    let values: Vec<f64> = column.map(|x| x / largest).collect();
    let moments = Moments::of(&values);
    let standard = |x: &f64| (x - moments.mean()) / moments.std_dev();
    (moments.min() < moments.max()).then(|| values.iter().map(standard).collect())
}
