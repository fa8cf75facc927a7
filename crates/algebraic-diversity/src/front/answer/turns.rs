//! What signs and turns add to the answer for an exact matrix, or would.

use super::Answer;
use crate::discovery::matrices::{ActionOptions, matched_action};
use crate::front::names::number;
use crate::{Input, Scalar, SparseMatrix};

/// A second search is made only if the matrix has no more entries than this, and is given this work.
const MAX_ENTRIES: usize = 1 << 20;
const WORK_LIMIT: u64 = 200_000_000;

pub(super) fn advice<T: Scalar>(answer: &Answer<T>) -> Option<String> {
    let (fit, turns) = (&answer.fit, if T::IS_COMPLEX { "phases" } else { "signs" });
    if fit.action().is_some_and(|action| !action.is_plain()) {
        return Some(format!(
            "The permutations come with {turns} or turns; `algdiv blocks` lists the blocks."
        ));
    }
    let is_whole = fit.input() == Input::Matrix && fit.is_complete() && !answer.may_turn;
    let entries = fit.sparse_matrix().map_or(fit.variables().pow(2), SparseMatrix::entry_count);
    (is_whole && entries <= MAX_ENTRIES).then_some(())?;
    let matrix =
        fit.sparse_matrix().cloned().or_else(|| SparseMatrix::from_dense(fit.matrix()).ok())?;
    let found = matched_action(&[matrix], &ActionOptions::default().work_limit(WORK_LIMIT)).ok()?;
    let (order, sectors) = (found.action().group().order(), found.action().sector_count());
    let vectors = "If the variables are the components of vectors, try `algdiv blocks --sites N`.";
    if order > fit.group().order() {
        Some(format!(
            "With {turns} there are {} permutations; `algdiv blocks` uses them. {vectors}",
            number(&order)
        ))
    } else if sectors > 1 {
        Some(format!(
            "A sign on each of {sectors} uncoupled parts is a symmetry too; `algdiv blocks` uses them."
        ))
    } else {
        fit.group().is_trivial().then(|| format!("They add nothing. {vectors}"))
    }
}
