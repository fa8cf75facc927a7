//! Find the permutation symmetry of a matrix, a graph or noisy samples.
