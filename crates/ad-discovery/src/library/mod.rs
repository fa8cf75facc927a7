//! Candidate symmetries in the order of the columns.
