//! One entry of a library.

use ad_groups::Group;
use ad_transforms::{Kernel, Recipe};

use super::check_size;
use crate::Error;

/// A named class of covariances: those invariant under a group or, if there is no group, those
/// that a fixed transform diagonalises.
///
/// ```
/// use ad_discovery::groups::{Group, Permutation};
/// use ad_discovery::library::{Candidate, Library};
///
/// let mirror = Group::new(5, vec![Permutation::from_cycles(5, &[[0, 3], [1, 4]])?])?;
/// let mut library = Library::standard(5)?;
/// library.push(Candidate::from_group("left and right", mirror))?;
/// assert_eq!(library.candidates().last().unwrap().shape(), [5]);
/// # Ok::<(), ad_discovery::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Candidate {
    name: String,
    shape: Vec<usize>,
    group: Option<Group>,
    transform: Option<(String, Recipe)>,
    kernels: Vec<Kernel>,
}

impl Candidate {
    /// The covariances that are invariant under `group`.
    pub fn from_group(name: impl Into<String>, group: Group) -> Self {
        let (name, shape) = (name.into(), vec![group.degree()]);
        Self { name, shape, group: Some(group), transform: None, kernels: Vec::new() }
    }

    /// The covariances that `recipe` diagonalises. The transform has the same name.
    pub fn from_recipe(name: impl Into<String>, recipe: Recipe) -> Self {
        let (name, shape) = (name.into(), vec![recipe.len()]);
        let transform = Some((name.clone(), recipe));
        Self { name, shape, group: None, transform, kernels: Vec::new() }
    }

    /// Sets the fixed transform that goes with the group, and its name.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] if its length is not the number of columns.
    pub fn with_recipe(self, name: impl Into<String>, recipe: Recipe) -> Result<Self, Error> {
        check_size("the recipe", recipe.len(), self.variables())?;
        Ok(Self { transform: Some((name.into(), recipe)), kernels: Vec::new(), ..self })
    }

    /// Records that the columns form a row-major array of this shape.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] if the sides do not multiply to the number of columns.
    pub fn with_shape(self, shape: &[usize]) -> Result<Self, Error> {
        let cells = shape.iter().fold(1, |cells: usize, &side| cells.saturating_mul(side));
        check_size("the shape", cells, self.variables())?;
        Ok(Self { shape: shape.to_vec(), kernels: Vec::new(), ..self })
    }

    /// The name of the class, such as `dihedral`, `flips 8x8` or `dct2 8x8`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The sides of the array that the columns form, slowest first; one side for a plain list.
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The group, unless the class is that of a transform alone.
    pub fn group(&self) -> Option<&Group> {
        self.group.as_ref()
    }

    /// The fixed transform, if there is one.
    pub fn recipe(&self) -> Option<&Recipe> {
        self.transform.as_ref().map(|(_, recipe)| recipe)
    }

    /// The name of the fixed transform. Built-in names hold the kernels' names, as in `hartley`,
    /// `dct2 8x8` and `dct2 x hartley 4x16`.
    pub fn transform_name(&self) -> Option<&str> {
        self.transform.as_ref().map(|(name, _)| name.as_str())
    }

    /// One kernel per axis of the [`shape`](Self::shape), if the transform is their Kronecker
    /// product; otherwise none.
    pub fn kernels(&self) -> &[Kernel] {
        &self.kernels
    }

    pub(super) fn with_kernels(self, kernels: &[Kernel]) -> Self {
        Self { kernels: kernels.to_vec(), ..self }
    }

    pub(super) fn variables(&self) -> usize {
        self.shape.iter().product()
    }
}
