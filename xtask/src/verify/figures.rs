use super::Row;
use crate::Outcome;

pub(super) fn rows() -> Outcome<Vec<Row>> {
    Ok(Vec::new())
}
