//! The double-commutator generalised eigenproblem.
