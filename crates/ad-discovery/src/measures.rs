//! Measures of symmetry and decorrelation.
