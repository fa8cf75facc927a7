//! The saved form of a model. A file of any earlier version must keep opening.

use std::fmt::Display;
use std::sync::Arc;

use ad_groups::{Group, MAX_DEGREE, MAX_SPARSE_DEGREE, Permutation};
use ad_linalg::c64;
use ad_transforms::Recipe;
use serde::{Deserialize, Serialize};

use super::Model;
use super::lists::Lists;
use crate::{Error, Label};

const FORMAT: &str = "algebraic-diversity-model";
const VERSION: u64 = 2;

/// What every version starts with.
#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

/// Version 2 only adds to version 1, so one form reads both.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Saved {
    format: String,
    version: u64,
    name: String,
    variables: usize,
    variable_names: Option<Vec<String>>,
    shape: Option<Vec<usize>>,
    /// As cycles, so that many small generators take little room.
    generators: Vec<Lists>,
    recipe: Recipe,
    components: Vec<usize>,
    frequencies: Lists,
    scales: Lists,
    eigenvalues: Option<Vec<f64>>,
    standard_deviations: Option<Vec<f64>>,
    /// Each as its real and imaginary part.
    mean: Option<Vec<c64>>,
}

/// Up to this many images, generators are worth holding point by point.
const SPELLED_IMAGES: usize = 1 << 20;

/// Whether [`Group::generators`] is quick. For a large group it looks long for a short list.
pub(crate) fn has_short_generators(group: &Group) -> bool {
    group.degree() <= MAX_DEGREE && group.supports().len() * group.degree() <= SPELLED_IMAGES
}

/// The cycles of a permutation that is given by its ascending support.
pub(crate) fn cycles_of(moves: &[(u32, u32)]) -> Lists {
    let (mut cycles, mut is_seen) = (Lists::default(), vec![false; moves.len()]);
    // A table spares a large support its searches.
    let span = moves.last().map_or(0, |last| last.0 as usize + 1);
    let mut table = vec![0; if span <= 8 * moves.len() { span } else { 0 }];
    for (index, step) in (0u32..).zip(moves).take(table.len()) {
        table[step.0 as usize] = index;
    }
    let search = |point: u32| moves.partition_point(|step| step.0 < point);
    let index_of = |point: u32| {
        table.get(point as usize).map_or_else(|| search(point), |&index| index as usize)
    };
    for first in 0..moves.len() {
        if !is_seen[first] {
            let indices =
                std::iter::successors(Some(first), |&index| Some(index_of(moves[index].1)));
            let fresh = indices.take_while(|&index| !std::mem::replace(&mut is_seen[index], true));
            cycles.push(fresh.map(|index| moves[index].0 as usize));
        }
    }
    cycles
}

fn damaged(reason: impl Display) -> Error {
    Error::DamagedModel { reason: reason.to_string() }
}

impl Model {
    /// The model as JSON, with a format version. Numbers read back exactly.
    ///
    /// ```
    /// use algebraic_diversity::{Group, Model};
    ///
    /// let model = Model::from_group(&Group::dihedral(8)?)?;
    /// assert_eq!(Model::from_json(&model.to_json())?, model);
    /// # Ok::<(), algebraic_diversity::Error>(())
    /// ```
    pub fn to_json(&self) -> String {
        let file = Saved {
            format: FORMAT.into(),
            version: VERSION,
            name: self.name.clone(),
            variables: self.len(),
            variable_names: self.variable_names.clone(),
            shape: self.shape.clone(),
            generators: match has_short_generators(&self.group) {
                true => self
                    .group
                    .generators()
                    .iter()
                    .map(|g| g.cycles().iter().map(Vec::as_slice).collect())
                    .collect(),
                false => self.group.supports().map(|moves| cycles_of(&moves)).collect(),
            },
            recipe: self.recipe.clone(),
            components: self.labels.iter().map(Label::component).collect(),
            frequencies: self.labels.iter().map(Label::frequency).collect(),
            scales: self.labels.iter().map(Label::scale).collect(),
            eigenvalues: self.eigenvalues.clone(),
            standard_deviations: self.standard_deviations.clone(),
            mean: self.mean.clone(),
        };
        serde_json::to_string(&file).expect("plain data has a JSON form") + "\n"
    }

    /// Reads what [`Model::to_json`] of this or any earlier release wrote.
    ///
    /// # Errors
    /// [`Error::NewerModel`] for a later format; [`Error::DamagedModel`] for text that is cut
    /// short, inconsistent, or not a model.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let header: Header = serde_json::from_str(text).map_err(damaged)?;
        if header.format != FORMAT {
            return Err(damaged(format_args!("its format is {:?}, not {FORMAT:?}", header.format)));
        }
        match header.version {
            1..=VERSION => serde_json::from_str::<Saved>(text)
                .map_err(damaged)?
                .into_model()
                .and_then(|model| model.check_expansion(text.len())),
            0 => Err(damaged("there is no format version 0")),
            found => Err(Error::NewerModel { found, supported: VERSION }),
        }
    }

    /// A few bytes name a long kernel, so a short text could ask for a plan that fills the memory.
    /// What is compiled passes each value through a few kernels, and spells out all else.
    fn check_expansion(self, text_len: usize) -> Result<Self, Error> {
        const MOST_PASSES: usize = 128;
        let (size, limit) = (self.recipe.size(), MOST_PASSES * self.len() + text_len);
        match size > limit {
            true => Err(damaged(format_args!(
                "its recipe expands to {size} values, past the limit of {limit}"
            ))),
            false => Ok(self),
        }
    }
}

impl Saved {
    fn into_model(self) -> Result<Model, Error> {
        self.check()?;
        let group = self.group().map_err(damaged)?;
        let labels =
            self.components.into_iter().zip(self.frequencies.iter()).zip(self.scales.iter());
        let label = |((component, frequency), scale): ((_, &[usize]), &[usize])| Label {
            component,
            frequency: frequency.into(),
            scale: scale.into(),
        };
        Ok(Model {
            name: self.name,
            recipe: self.recipe,
            group,
            labels: Arc::new(labels.map(label).collect()),
            mean: self.mean,
            eigenvalues: self.eigenvalues,
            shape: self.shape,
            standard_deviations: self.standard_deviations,
            variable_names: self.variable_names,
        })
    }

    fn group(&self) -> Result<Group, ad_groups::Error> {
        if self.generators.len().saturating_mul(self.variables) <= SPELLED_IMAGES {
            let generator = |cycles: &Lists| {
                Permutation::from_cycles(self.variables, &Vec::from_iter(cycles.iter()))
            };
            return Group::new(
                self.variables,
                self.generators.iter().map(generator).collect::<Result<_, _>>()?,
            );
        }
        let point = |&point: &usize| u32::try_from(point).unwrap_or(u32::MAX);
        let moves = |cycles: &Lists| {
            let steps =
                cycles.iter().flat_map(|cycle| cycle.iter().zip(cycle.iter().cycle().skip(1)));
            steps.map(|(from, to)| (point(from), point(to))).collect()
        };
        Group::from_supports(self.variables, self.generators.iter().map(moves))
    }

    fn check(&self) -> Result<(), Error> {
        let variables = self.variables;
        if variables > MAX_SPARSE_DEGREE {
            return Err(damaged(format_args!(
                "{variables} variables are past the limit of {MAX_SPARSE_DEGREE}"
            )));
        }
        let cells = |shape: &Vec<usize>| {
            shape.iter().fold(1, |cells: usize, &side| cells.saturating_mul(side))
        };
        let sizes = [
            ("recipe", Some(self.recipe.len())),
            ("components", Some(self.components.len())),
            ("frequencies", Some(self.frequencies.iter().len())),
            ("scales", Some(self.scales.iter().len())),
            ("shape", self.shape.as_ref().map(cells)),
            ("eigenvalues", self.eigenvalues.as_ref().map(Vec::len)),
            ("standard_deviations", self.standard_deviations.as_ref().map(Vec::len)),
            ("mean", self.mean.as_ref().map(Vec::len)),
            ("variable_names", self.variable_names.as_ref().map(Vec::len)),
        ];
        for (key, size) in sizes {
            if let Some(size) = size.filter(|&size| size != variables) {
                return Err(damaged(format_args!(
                    "\"{key}\" has size {size}, for {variables} variables"
                )));
            }
        }
        if let Some(component) = self.components.iter().find(|&&component| component >= variables) {
            return Err(damaged(format_args!("there is no component {component}")));
        }
        match self.standard_deviations.iter().flatten().find(|&&s| s < f64::MIN_POSITIVE) {
            Some(deviation) => Err(damaged(format_args!("a standard deviation is {deviation}"))),
            None => Ok(()),
        }
    }
}
