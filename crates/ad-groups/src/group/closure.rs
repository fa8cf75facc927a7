//! The largest groups with the same invariant matrices.

use num_bigint::BigUint;

use crate::action::Action;
use crate::{Colouring, Error, Group, SearchOptions, automorphisms};

impl Group {
    /// The 2-closure: every permutation that keeps each orbital. It is the symmetry group of a
    /// generic complex matrix that commutes with this group.
    ///
    /// ```
    /// use ad_groups::Group;
    ///
    /// assert_eq!(Group::alternating(4)?.closure()?, Group::symmetric(4)?);
    /// assert_eq!(Group::cyclic(8)?.closure()?, Group::cyclic(8)?);
    /// assert_eq!(Group::cyclic(8)?.symmetric_closure()?, Group::dihedral(8)?);
    /// # Ok::<(), ad_groups::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the degree is past [`MAX_DENSE_DEGREE`](crate::MAX_DENSE_DEGREE), or the search passes
    /// the default work limit.
    pub fn closure(&self) -> Result<Self, Error> {
        self.preserving(self.orbitals()?.into_labels(), &SearchOptions::default())
    }

    /// Every permutation that keeps each orbit on unordered pairs: the symmetry group of a generic
    /// real symmetric matrix that commutes with this group.
    ///
    /// # Errors
    /// As [`closure`](Self::closure).
    pub fn symmetric_closure(&self) -> Result<Self, Error> {
        let orbitals = self.orbitals()?;
        let merged: Vec<u32> = (0..orbitals.count())
            .map(|label| label.min(orbitals.transpose(label)) as u32)
            .collect();
        let mut colours = orbitals.into_labels();
        colours.iter_mut().for_each(|colour| *colour = merged[*colour as usize]);
        self.preserving(colours, &SearchOptions::default())
    }

    fn preserving(&self, colours: Vec<u32>, options: &SearchOptions) -> Result<Self, Error> {
        let found = automorphisms(&Colouring::dense(self.degree(), colours)?, options);
        if !found.is_complete() {
            return Err(Error::WorkLimit { work: found.work() });
        }
        Ok(found.into_group())
    }
}

/// The order of the 2-closure, if it can be had for a fraction of `work`. The symmetry group of
/// any matrix or graph equals its closure, so for those this bound is the order itself.
pub(super) fn closure_order(action: &Action, work: u64) -> Option<BigUint> {
    let passes = 8 + action.moves().iter().map(|step| step.cost()).sum::<usize>() / action.degree();
    if work / 4 < (passes * action.degree().pow(2)) as u64 {
        return None;
    }
    let group = Group::from_action(action.clone(), None);
    let options = SearchOptions::default().work_limit(work / 4);
    Some(group.preserving(group.orbitals().ok()?.into_labels(), &options).ok()?.order())
}
