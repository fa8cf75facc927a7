//! The object that describes a group in every JSON result.

use serde::Serialize;

use crate::groups::{Group, Permutation};
use crate::model::has_short_generators;
use crate::rep::{Action, Kind, Sites, SplitOptions};
use crate::{Error, rep};

/// A group with its decomposition. What is past a library's limit on the degree is `None`.
#[derive(Serialize)]
pub(crate) struct GroupFacts<'a> {
    degree: usize,
    name: Option<String>,
    order: String,
    generators: Option<&'a [Permutation]>,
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
    /// Without the decomposition.
    pub(crate) fn brief(group: &'a Group) -> Self {
        Self {
            degree: group.degree(),
            name: group.name(),
            order: group.order().to_string(),
            generators: (group.degree() <= rep::MAX_DEGREE || has_short_generators(group))
                .then(|| group.generators()),
            orbits: group.orbits().len(),
            orbitals: None,
            multiplicity_free: None,
            components: None,
        }
    }

    pub(crate) fn new(group: &'a Group, seed: u64) -> Result<Self, Error> {
        let components = components(group, seed)?;
        let multiplicities =
            || components.as_ref().map(|parts| parts.iter().map(|part| part.multiplicity));
        Ok(Self {
            orbitals: match multiplicities() {
                Some(all) => Some(all.map(|count| count * count).sum()),
                None => group.orbitals().ok().map(|orbitals| orbitals.count()),
            },
            multiplicity_free: multiplicities().map(|mut all| all.all(|count| count == 1)),
            components,
            ..Self::brief(group)
        })
    }
}

/// From the split, if the orbits are many and short; otherwise from the orbits on pairs.
fn components(group: &Group, seed: u64) -> Result<Option<Vec<Component>>, Error> {
    const SHORT_ORBIT: usize = 256;
    if group.degree() > SHORT_ORBIT {
        let action = Action::<f64>::permuting(group, Sites::uniform(group.degree(), 1)?)?;
        if let Ok(split) = action.split(&SplitOptions::default().seed(seed).max_orbit(SHORT_ORBIT))
        {
            let component = |shape: &rep::Shape| Component {
                dimension: shape.copies(),
                multiplicity: shape.size(),
                indicator: i8::from(shape.kind() == Kind::Real)
                    - i8::from(shape.kind() == Kind::Quaternionic),
            };
            let mut components: Vec<_> = split.shapes().iter().map(component).collect();
            components.sort_unstable();
            return Ok(Some(components));
        }
    }
    let component = |part: &rep::Constituent| Component {
        dimension: part.dimension(),
        multiplicity: part.multiplicity(),
        indicator: part.indicator(),
    };
    let constituents = (group.degree() <= rep::MAX_DEGREE).then(|| rep::constituents(group, seed));
    Ok(constituents.transpose()?.map(|parts| parts.iter().map(component).collect()))
}
