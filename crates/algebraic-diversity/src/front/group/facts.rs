//! The object that describes a group in every JSON result.

use serde::Serialize;

use crate::groups::{Group, Permutation};
use crate::{Error, rep};

/// A group with its decomposition. What is past a library's limit on the degree is `None`.
#[derive(Serialize)]
pub(crate) struct GroupFacts<'a> {
    degree: usize,
    name: Option<String>,
    order: String,
    generators: &'a [Permutation],
    orbits: usize,
    pub(crate) orbitals: Option<usize>,
    pub(crate) multiplicity_free: Option<bool>,
    pub(crate) components: Option<Vec<Component>>,
}

#[derive(Serialize, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Component {
    pub(crate) dimension: usize,
    pub(crate) multiplicity: usize,
    pub(crate) indicator: i8,
}

impl<'a> GroupFacts<'a> {
    pub(crate) fn new(group: &'a Group, seed: u64) -> Result<Self, Error> {
        let constituents =
            (group.degree() <= rep::MAX_DEGREE).then(|| rep::constituents(group, seed));
        let constituents = constituents.transpose()?;
        let component = |part: &rep::Constituent| Component {
            dimension: part.dimension(),
            multiplicity: part.multiplicity(),
            indicator: part.indicator(),
        };
        let components: Option<Vec<_>> =
            constituents.map(|parts| parts.iter().map(component).collect());
        Ok(Self {
            degree: group.degree(),
            name: group.name(),
            order: group.order().to_string(),
            generators: group.generators(),
            orbits: group.orbits().len(),
            orbitals: group.orbitals().ok().map(|orbitals| orbitals.count()),
            multiplicity_free: components
                .as_ref()
                .map(|parts| parts.iter().all(|part| part.multiplicity == 1)),
            components,
        })
    }
}
