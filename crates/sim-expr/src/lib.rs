//! Monte Carlo models written as text.
