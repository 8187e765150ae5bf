//! Recovering a generator from its output.
