//! Covariance estimation.
