//! Unitary matrices for the irreducibles of a listed group, and what they are used for.

mod fourier;
mod ideal;
mod matrix_elements;
mod words;

use ad_groups::Permutation;
use ad_linalg::{Mat, c64};

use crate::error::check_limit;
use crate::{CharacterTable, Error, Representation};
use ideal::RegularRepresentation;
use words::Words;

/// The largest order for which [`Irreps`] are built.
pub const MAX_IRREPS_ORDER: usize = 1 << 15;

/// One unitary matrix representation for each row of a character table, with `ρ(a∘b) = ρ(a)·ρ(b)`.
///
/// Only the generators' matrices are stored. The methods that take a row panic, like indexing, if
/// the table has no such row.
///
/// ```
/// use ad_rep::groups::{Group, Permutation};
/// use ad_rep::{CharacterTable, Irreps};
///
/// let irreps = Irreps::new(&CharacterTable::new(&Group::symmetric(3)?)?, 0)?;
/// let turn = irreps.matrix(2, &Permutation::from_images(vec![1, 2, 0])?)?;
/// assert!((turn[(0, 0)] + turn[(1, 1)] + 1.0).norm() < 1e-14);
/// # Ok::<(), ad_rep::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Irreps {
    table: CharacterTable,
    representations: Vec<Representation<c64>>,
    words: Words,
}

impl Irreps {
    /// Finds each irreducible inside the regular representation, without forming a matrix of the
    /// group's size. The seed chooses the basis of each.
    ///
    /// # Errors
    /// [`Error::TooLarge`] past [`MAX_IRREPS_ORDER`]; [`Error::Unverified`] if no attempt passed.
    pub fn new(table: &CharacterTable, seed: u64) -> Result<Self, Error> {
        check_limit("the group's order", table.elements().len(), MAX_IRREPS_ORDER)?;
        let mut regular = RegularRepresentation::new(table, seed);
        let representations = (0..table.class_count())
            .map(|row| Representation::new(regular.irreducible(row)?))
            .collect::<Result<_, _>>()?;
        Ok(Self { table: table.clone(), representations, words: Words::new(table.elements()) })
    }

    /// The character table.
    pub fn table(&self) -> &CharacterTable {
        &self.table
    }

    /// The matrices of the group's generators, in their order; of the identity if there are none.
    pub fn representation(&self, row: usize) -> &Representation<c64> {
        &self.representations[row]
    }

    /// The matrix of any element.
    ///
    /// # Errors
    /// [`Error::NotInGroup`].
    pub fn matrix(&self, row: usize, element: &Permutation) -> Result<Mat<c64>, Error> {
        let index = self.table.elements().index_of(element).ok_or(Error::NotInGroup)?;
        Ok(self.words.evaluate(&self.representations[row], index))
    }
}
