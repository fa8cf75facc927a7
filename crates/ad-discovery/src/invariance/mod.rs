//! The test of invariance under a given group.
