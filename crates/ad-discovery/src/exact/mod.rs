//! The whole matched group of an exact matrix.
