//! The algdiv command: find the symmetry of a data file and apply its fast transform.
