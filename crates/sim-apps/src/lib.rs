//! sim-apps
