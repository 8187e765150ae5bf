//! Stochastic processes, discrete events and queues.
