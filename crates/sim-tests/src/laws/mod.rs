//! Tail probabilities that stay accurate far out.
