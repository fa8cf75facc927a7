//! Exact transforms on integers and bits.
