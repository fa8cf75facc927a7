//! Pieces of the text and JSON that several commands print.

mod group;
pub(crate) mod json;
mod page;

pub(crate) use group::{Names, headline, order};
pub(crate) use page::{Page, figure, shell_word};
