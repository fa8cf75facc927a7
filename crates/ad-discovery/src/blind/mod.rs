//! Blind search for the symmetry of noisy samples.
