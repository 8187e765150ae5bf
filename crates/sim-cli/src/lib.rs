//! sim-cli
