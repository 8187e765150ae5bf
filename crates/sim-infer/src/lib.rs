//! Inference by simulation: resampling tests, MCMC and fitting a simulator.
