//! Closed-form spectra of invariant matrices.
