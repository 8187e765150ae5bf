//! sim-theory
