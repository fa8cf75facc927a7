//! A character table stored along the upper central series.
//!
//! The centre `Z` acts in an irreducible by a character `ω`, so `χ(z·g) = ω(z)·χ(g)`, and one
//! value for each class of `G/Z` is enough. Those with trivial `ω` are the characters of `G/Z`.
//! Abelian and extraspecial groups thus need no eigenproblem, and no square table.

use ad_groups::SeededStream;
use ad_linalg::c64;

use super::abelian::Centre;
use super::class_algebra::{Bundles, ClassAlgebra};
use super::quotient::Quotient;
use crate::Error;

#[derive(Debug)]
pub(super) struct Tower {
    centre: Centre,
    bundles: Bundles,
    /// The first rows: each one's `ω`, and its values on the leaders of the bundles.
    own: Vec<(usize, Vec<c64>)>,
    /// The other rows: the table of `G/Z`, unless `Z` is trivial.
    quotient: Option<Box<Tower>>,
}

impl Tower {
    pub(super) fn new(group: &Quotient<'_>, stream: &mut SeededStream) -> Result<Self, Error> {
        let centre = Centre::of(group);
        let bundles = Bundles::new(group, &centre);
        let central_order = centre.elements().len();
        let mut algebra = ClassAlgebra::new(group, &centre, &bundles, stream);
        let mut own = Vec::new();
        for omega in usize::from(central_order > 1)..central_order {
            own.extend(algebra.characters(omega)?.into_iter().map(|values| (omega, values)));
        }
        drop(algebra);
        let mut quotient = None;
        if central_order > 1 {
            let smaller = group.modulo(centre.elements(), |class| bundles.place(class).0);
            quotient = Some(Box::new(Self::new(&smaller, stream)?));
        }
        Ok(Self { centre, bundles, own, quotient })
    }

    pub(super) fn value(&self, row: usize, class: usize) -> c64 {
        let (bundle, shift) = self.bundles.place(class);
        match (row.checked_sub(self.own.len()), &self.quotient) {
            (Some(row), Some(quotient)) => quotient.value(row, bundle),
            _ => self.centre.value(self.own[row].0, shift) * self.own[row].1[bundle],
        }
    }
}
