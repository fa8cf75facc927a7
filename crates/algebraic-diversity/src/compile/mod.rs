//! From any permutation group, in any labelling, to a recipe of fast kernels.
//!
//! [`structure`] proposes the fast part from the group's orbits on pairs. The commutant then shows
//! what that leaves coupled, and [`finish`] adds small dense blocks.

mod cartesian;
mod draft;
mod finish;
mod fourier;
pub(crate) mod grid;
pub(crate) mod layered;
pub(crate) mod probe;
mod product;
mod scheme;
pub(crate) mod sparse;
mod structure;
mod subgroup;
mod wreath;

use ad_groups::Group;
use ad_linalg::{MatRef, Scalar, hermitian_eigen, hermitian_part};
use ad_transforms::Recipe;

use crate::{Error, Label};
use draft::Draft;
use finish::Finish;
use scheme::Scheme;
use subgroup::Abelian;

/// The largest residual that a finished transform may leave on its invariant matrix.
const VERIFIED: f64 = 2e-11;
/// A matrix whose largest entry is under this has rounding errors that underflow.
pub(crate) const LEAST_ENTRY: f64 = 1e-290;
/// Random matrices now and then have two eigenvalues too close to separate.
const ATTEMPTS: u64 = 4;
/// Dense operations per point that are not worth a search for a better draft.
const CHEAP_BLOCKS: u64 = 32;

/// A recipe with the meaning of its coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Transform {
    pub(crate) name: String,
    pub(crate) recipe: Recipe,
    pub(crate) labels: Vec<Label>,
    /// The sides of the grid, if the variables are one in their own order.
    pub(crate) shape: Option<Vec<usize>>,
    pub(crate) is_klt: bool,
}

impl Transform {
    pub(crate) fn new(name: String, recipe: Recipe, labels: Vec<Label>) -> Self {
        Self { name, recipe, labels, shape: None, is_klt: false }
    }

    /// A transform that no group dictates: each coefficient is its own component.
    pub(crate) fn fixed(
        name: String,
        recipe: Recipe,
        mut labels: Vec<Label>,
        shape: &[usize],
    ) -> Self {
        labels.iter_mut().enumerate().for_each(|(index, label)| label.component = index);
        Self {
            name,
            recipe,
            labels,
            shape: (shape.len() > 1).then(|| shape.to_vec()),
            is_klt: false,
        }
    }

    pub(crate) fn none(len: usize) -> Result<Self, Error> {
        Ok(Self::new("none".into(), Recipe::identity(len)?, vec![Label::default(); len]))
    }

    fn of_fixed_draft(draft: Draft) -> Result<Self, Error> {
        let recipe = draft.recipe()?;
        Ok(Self::fixed(recipe.kernel_names().join(" + "), recipe, draft.labels, &[]))
    }

    fn of_draft(draft: Draft, with_klt: bool) -> Result<Self, ad_transforms::Error> {
        let recipe = draft.recipe()?;
        let mut names = recipe.kernel_names();
        // Blocks that cost as much as one dense matrix are the KLT of the averaged matrix.
        let is_klt =
            with_klt && recipe.operations() >= dense_operations(recipe.len(), !recipe.is_real());
        if is_klt {
            names = vec!["klt"];
        } else if with_klt {
            names.retain(|&name| name != "dense");
            names.push("block klt");
        }
        let (mut labels, mut numbers) = (draft.labels, std::collections::BTreeMap::new());
        for label in &mut labels {
            let next = numbers.len();
            label.component = *numbers.entry(label.component).or_insert(next);
        }
        Ok(Self { name: names.join(" + "), recipe, labels, shape: None, is_klt })
    }
}

/// A group, compiled for real symmetric (`f64`) or Hermitian (`c64`) matrices.
pub(crate) struct Compiled<T> {
    degree: usize,
    /// `None` for the trivial group, whose transform is the KLT.
    parts: Option<(Scheme, Finish<T>)>,
}

impl<T: Scalar> Compiled<T> {
    /// `guide`, if any, only chooses among equally valid recipes.
    pub(crate) fn new(group: &Group, guide: Option<MatRef<'_, T>>) -> Result<Self, Error> {
        let degree = group.degree();
        if degree > crate::MAX_VARIABLES {
            let (what, limit) = ("the degree of the group", crate::MAX_VARIABLES);
            return Err(ad_discovery::Error::TooLarge { what, found: degree, limit }.into());
        }
        if group.is_trivial() {
            return Ok(Self { degree, parts: None });
        }
        let scheme = Scheme::new(group, guide)?;
        let blocks = find_blocks(&scheme, 0)?;
        Ok(Self { degree, parts: Some((scheme, blocks)) })
    }

    /// Whether one transform diagonalises every invariant matrix.
    pub(crate) fn is_fixed(&self) -> bool {
        self.parts.as_ref().map_or(self.degree == 1, |(_, blocks)| blocks.is_fixed())
    }

    /// Whether the blocks left to the matrix are too small for another transform to be cheaper.
    pub(crate) fn is_nearly_fixed(&self) -> bool {
        let is_small =
            |(_, blocks): &(_, Finish<T>)| blocks.dense_operations() <= self.degree as u64;
        self.is_fixed() || self.parts.as_ref().is_some_and(is_small)
    }

    /// The transform that the group alone dictates.
    pub(crate) fn adapted(&self) -> Result<Transform, Error> {
        let draft = match &self.parts {
            Some((_, blocks)) => blocks.draft(None)?,
            None => Draft::kernel(ad_transforms::Kernel::Identity, self.degree)?,
        };
        Ok(Transform::of_draft(draft, false)?)
    }

    /// A recipe that diagonalises the group's average of `matrix`, not yet verified.
    pub(crate) fn recipe_for(&self, matrix: MatRef<'_, T>) -> Result<Recipe, ad_transforms::Error> {
        match &self.parts {
            Some((scheme, blocks)) => blocks.draft(Some(&scheme.nearest(matrix)))?.recipe(),
            None => Recipe::klt(matrix),
        }
    }

    /// The verified transform that diagonalises the group's average of `matrix`, and the eigenvalues.
    pub(crate) fn complete(&self, matrix: MatRef<'_, T>) -> Result<(Transform, Vec<f64>), Error> {
        let Some((scheme, blocks)) = &self.parts else { return klt(matrix) };
        let average = scheme.nearest(matrix);
        let (mut attempt, mut retried) = (1, None);
        loop {
            let blocks = retried.as_ref().unwrap_or(blocks);
            let transform = Transform::of_draft(blocks.draft(Some(&average))?, !blocks.is_fixed())?;
            let (diagonal, residual) = probe::diagonal(&transform.recipe, |z| average.times(z))?;
            if residual <= VERIFIED {
                return Ok((transform, diagonal));
            }
            if attempt == ATTEMPTS {
                return Err(Error::Unverified { residual });
            }
            retried = Some(find_blocks(scheme, attempt)?);
            attempt += 1;
        }
    }
}

/// Refuses a matrix whose eigenvalues could overflow, or whose rounding errors would underflow.
pub(crate) fn check_range<T: Scalar>(matrix: MatRef<'_, T>) -> Result<(), Error> {
    check_largest(ad_linalg::largest_magnitude(matrix))
}

pub(crate) fn check_largest(largest: f64) -> Result<(), Error> {
    if largest == 0.0 || !largest.is_finite() || (LEAST_ENTRY..=1e300).contains(&largest) {
        return Ok(());
    }
    let (name, expected) = ("the largest entry", "a matrix rescaled into 1e-290 to 1e300");
    Err(Error::InvalidArgument { name, value: format!("{largest:e}"), expected })
}

/// The Karhunen-Loève transform of a Hermitian matrix, and its eigenvalues.
pub(crate) fn klt<T: Scalar>(matrix: MatRef<'_, T>) -> Result<(Transform, Vec<f64>), Error> {
    let eigen = hermitian_eigen(hermitian_part(matrix).as_ref())?;
    let labels = vec![Label::default(); matrix.nrows()];
    let transform = Transform {
        name: "klt".into(),
        recipe: Recipe::dense(eigen.vectors())?,
        labels,
        shape: None,
        is_klt: true,
    };
    Ok((transform, eigen.into_parts().0))
}

fn find_blocks<T: Scalar>(scheme: &Scheme, seed: u64) -> Result<Finish<T>, Error> {
    let orbits = scheme.group()?.orbits();
    if orbits.len() == 1 {
        return Finish::find(scheme, structure::propose_orbit(scheme, seed)?, seed);
    }
    // The orbits' constants form one block whatever the draft.
    let cheap = 2 * (orbits.len() as u64).pow(2) + CHEAP_BLOCKS * scheme.degree() as u64;
    let separate = Finish::find(scheme, structure::propose_orbits(scheme, orbits, seed)?, seed)?;
    if separate.dense_operations() <= cheap || scheme.group()?.order() == 2u32.into() {
        return Ok(separate);
    }
    let draft = fourier::along_orbits(scheme, &Abelian::of_scheme(scheme, seed)?)?;
    let together = Finish::find(scheme, draft, seed)?;
    let cost = |blocks: &Finish<T>| blocks.fast_operations() + blocks.dense_operations();
    Ok(if cost(&together) < cost(&separate) { together } else { separate })
}

/// The real additions and multiplications in a product with a dense matrix.
pub(crate) fn dense_operations(len: usize, is_complex: bool) -> u64 {
    (len as u64).pow(2) * if is_complex { 8 } else { 2 }
}
