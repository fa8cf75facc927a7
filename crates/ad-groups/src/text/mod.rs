//! Reading groups and permutations from text.

mod cursor;
mod cycles;
mod expression;
mod words;
