//! Find the symmetry of data, a covariance or a graph, and run the fast transform it dictates.
