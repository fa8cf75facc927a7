//! Permutation groups, their constructions, and automorphisms of coloured graphs.
