//! Whether groups, or the two sides of pairs, differ by more than chance.
//!
//! | test | null hypothesis |
//! |---|---|
//! | [`Groups::permutation_test`] | all groups have one distribution |
//! | [`Groups::bootstrap_test`] | their means are equal, whatever their spreads |
//! | [`Pairs::permutation_test`] | the differences are symmetric about 0 |
//! | [`Pairs::sign_test`] | their median is 0 |
//! | [`Pairs::bootstrap_test`] | their mean is 0 |
//!
//! A test is exact where its cases can be counted in a fraction of a second. Otherwise it draws as
//! many as the estimator has samples. Decimal data are summed as integers, so sums that are equal
//! on paper count as equal.

mod bootstrap;
mod groups;
mod outcome;
mod pairs;
mod splits;
mod subsets;
mod sums;
mod units;

pub use groups::Groups;
pub use outcome::{Basis, OneSided, Outcome};
pub use pairs::Pairs;
