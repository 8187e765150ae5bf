//! Goodness of fit for data that should not be uniform.
