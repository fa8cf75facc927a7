use ad_groups::Permutation;
use ad_linalg::{Mat, Scalar, Small, SparseMatrix};

use super::Sites;
use crate::Error;
use crate::error::check_size;

/// A turn this near to the identity is the identity.
pub(crate) const UNTURNED: f64 = 2e-13;

/// A permutation `π` of sites with a unitary `Q_i` on each: it takes the vector `x` on site `i` to
/// `Q_i·x` on site `π(i)`. Only the sites that move or turn are stored.
///
/// [`Action::new`](super::Action::new) checks it.
#[derive(Clone, Debug, PartialEq)]
pub struct Motion<T> {
    pub(crate) moves: Vec<(u32, u32)>,
    pub(crate) turns: Vec<T>,
}

impl<T: Scalar> Motion<T> {
    /// From `(site, image)` for each site that moves or turns, and their turns end to end, each by
    /// columns. Give no turns if all are the identity.
    pub fn new(moves: Vec<(u32, u32)>, turns: Vec<T>) -> Self {
        Self { moves, turns }
    }

    /// From a permutation of the sites and the turn of each.
    pub fn turning(permutation: &Permutation, mut turn: impl FnMut(usize) -> Mat<T>) -> Self {
        let part = |site: usize| {
            let turn = turn(site);
            let turn = Small::from_fn(turn.nrows(), turn.ncols(), |i, j| turn[(i, j)]);
            (site as u32, permutation.image(site) as u32, turn)
        };
        Self::of_parts((0..permutation.degree()).map(part))
    }

    /// From its matrix, whose columns for each site are not zero in the rows of just one site.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] for another size; [`Error::NotAMotion`] if a site is torn apart.
    pub fn from_matrix(matrix: &SparseMatrix<T>, sites: &Sites) -> Result<Self, Error> {
        check_size("the generator", matrix.size(), sites.variables())?;
        let (columns, owners) = (matrix.adjoint(), sites.owners());
        let part = |site: usize| {
            let from = sites.range(site);
            let mut targets =
                from.clone().flat_map(|j| columns.row(j).0).map(|&i| owners[i as usize]);
            let image = targets.next().filter(|&first| targets.all(|other| other == first));
            let image = image.filter(|&image| sites.size(image as usize) == from.len());
            let (image, size) = (image.ok_or(Error::NotAMotion { site })?, from.len());
            let top = sites.range(image as usize).start;
            Ok((
                site as u32,
                image,
                Small::from_fn(size, size, |i, j| matrix.get(top + i, from.start + j)),
            ))
        };
        Ok(Self::of_parts(
            (0..sites.count()).map(part).collect::<Result<Vec<_>, Error>>()?.into_iter(),
        ))
    }

    /// From `(site, image, turn)`, leaving out what does nothing.
    #[doc(hidden)]
    pub fn of_parts(parts: impl Iterator<Item = (u32, u32, Small<T>)>) -> Self {
        let (mut motion, mut is_turned) = (Self::new(Vec::new(), Vec::new()), false);
        for (site, image, turn) in parts {
            let turns = !turn.is_scalar(T::ONE, UNTURNED);
            if turns || site != image {
                motion.moves.push((site, image));
                motion.turns.extend(turn.entries());
                is_turned |= turns;
            }
        }
        Self { turns: if is_turned { motion.turns } else { Vec::new() }, ..motion }
    }

    /// `(site, image)` for each site that moves or turns.
    pub fn moves(&self) -> &[(u32, u32)] {
        &self.moves
    }

    /// The turns of those sites, as in [`Motion::new`].
    pub fn turns(&self) -> &[T] {
        &self.turns
    }

    /// `(site, image, turn)`, with an empty turn if the motion has none.
    #[doc(hidden)]
    pub fn parts<'a>(&'a self, sites: &'a Sites) -> impl Iterator<Item = (usize, usize, &'a [T])> {
        let mut rest = &self.turns[..];
        self.moves.iter().map(move |&(site, image)| {
            let len = if rest.is_empty() { 0 } else { sites.size(site as usize).pow(2) };
            (site as usize, image as usize, rest.split_off(..len).unwrap_or_default())
        })
    }

    pub(crate) fn to_matrix(&self, sites: &Sites) -> SparseMatrix<T> {
        let (mut entries, mut is_still) = (Vec::new(), vec![true; sites.variables()]);
        for (site, image, turn) in self.parts(sites) {
            let (from, to) = (sites.range(site), sites.range(image));
            is_still[from.clone()].fill(false);
            if turn.is_empty() {
                entries.extend(to.clone().zip(from.clone()).map(|(i, j)| (i, j, T::ONE)));
            }
            let places = from.flat_map(|j| to.clone().map(move |i| (i, j)));
            entries.extend(places.zip(turn).map(|((i, j), &entry)| (i, j, entry)));
        }
        entries.extend((0..is_still.len()).filter(|&i| is_still[i]).map(|i| (i, i, T::ONE)));
        SparseMatrix::from_entries(is_still.len(), entries.iter().copied())
            .expect("a checked motion is finite, and within its sites")
    }
}

/// A turn as [`Motion::parts`] gives it.
pub(crate) fn turn_of<T: Scalar>(size: usize, turn: &[T]) -> Small<T> {
    if turn.is_empty() { Small::identity(size) } else { Small::new(size, turn) }
}
