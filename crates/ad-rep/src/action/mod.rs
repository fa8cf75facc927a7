//! Groups that permute sites and turn each.

mod motion;
mod sites;

use ad_groups::Group;
use ad_linalg::{Scalar, SparseMatrix};

use crate::Error;
use crate::error::check_size;
pub use motion::Motion;
pub(crate) use motion::{UNTURNED, turn_of};
pub use sites::{MAX_SITE_SIZE, Sites};

/// The largest entry of `QᴴQ − I` that counts as rounding.
const UNITARITY: f64 = 1e-10;

/// A group that permutes [`Sites`], with a sign, a phase or a unitary on each.
///
/// The group is whatever its [`Motion`]s generate. It need not be finite, and its turns need not
/// follow from the permutations: they may commute only up to a phase, or move no site at all.
///
/// ```
/// use ad_rep::groups::Permutation;
/// use ad_rep::{Action, Mat, Motion, Sites, SplitOptions};
///
/// // The displacements of the four corners of a square, under a quarter turn and a mirror.
/// let motion = |images: Vec<usize>, turn: [[f64; 2]; 2]| {
///     let permutation = Permutation::from_images(images)?;
///     Ok::<_, ad_rep::Error>(Motion::turning(&permutation, |_| Mat::from_fn(2, 2, |i, j| turn[i][j])))
/// };
/// let quarter_turn = motion(vec![1, 2, 3, 0], [[0.0, -1.0], [1.0, 0.0]])?;
/// let mirror = motion(vec![0, 3, 2, 1], [[1.0, 0.0], [0.0, -1.0]])?;
/// let square = Action::new(Sites::uniform(4, 2)?, vec![quarter_turn, mirror])?;
///
/// let split = square.split(&SplitOptions::default())?;
/// let shapes: Vec<_> = split.shapes().iter().map(|shape| (shape.size(), shape.copies())).collect();
/// assert_eq!(shapes, [(1, 1), (1, 1), (1, 1), (1, 1), (2, 2)]);
/// # Ok::<(), ad_rep::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Action<T> {
    pub(crate) sites: Sites,
    pub(crate) generators: Vec<Motion<T>>,
    /// The sector of each site, numbered by first appearance; empty if there is only one.
    pub(crate) sectors: Vec<u32>,
    group: Group,
}

impl<T: Scalar> Action<T> {
    /// The group that some motions generate. There may be none.
    ///
    /// # Errors
    /// [`Error::Groups`] unless each permutes the sites; [`Error::SizeMismatch`] if a site and its
    /// image or its turn differ in size; [`Error::NotUnitary`] past 1e-10.
    pub fn new(sites: Sites, generators: Vec<Motion<T>>) -> Result<Self, Error> {
        let group =
            Group::from_supports(sites.count(), generators.iter().map(|g| g.moves.clone()))?;
        Self::with_group(sites, generators, group)
    }

    /// [`Action::new`] for motions whose permutations are known to generate `group`, which saves
    /// working out its order again.
    ///
    /// # Errors
    /// As [`Action::new`].
    #[doc(hidden)]
    pub fn with_group(
        sites: Sites,
        generators: Vec<Motion<T>>,
        group: Group,
    ) -> Result<Self, Error> {
        check_size("the group's set of points", group.degree(), sites.count())?;
        for (index, motion) in generators.iter().enumerate() {
            let mut entries = 0;
            for &(site, image) in &motion.moves {
                let size = sites.size(site as usize);
                check_size("the image of a site", sites.size(image as usize), size)?;
                entries += size * size;
            }
            if motion.turns.is_empty() {
                continue;
            }
            check_size("the list of turns", motion.turns.len(), entries)?;
            for (site, _, turn) in motion.parts(&sites) {
                let (size, turn) = (sites.size(site), turn_of(sites.size(site), turn));
                let gram = turn.adjoint_times(&turn);
                if !gram.is_scalar(T::ONE, UNITARITY) {
                    let defect = gram.plus(-T::ONE, &turn_of(size, &[])).norm();
                    return Err(Error::NotUnitary { index, defect });
                }
            }
        }
        Ok(Self { sites, generators, sectors: Vec::new(), group })
    }

    /// A permutation group on sites that it does not turn.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] unless it has a point for each site, and keeps their sizes.
    pub fn permuting(group: &Group, sites: Sites) -> Result<Self, Error> {
        let generators = group.supports().map(|moves| Motion::new(moves, Vec::new()));
        Self::with_group(sites, generators.collect(), group.clone())
    }

    /// Adds to the group a sign of its own on each sector: a set of sites that share a number in
    /// `sectors`. They are the parts of a matrix that are not coupled, and cost no generators.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] unless each site has a number under the number of sites, and the
    /// generators map whole sectors onto sectors.
    pub fn with_sectors(self, sectors: &[u32]) -> Result<Self, Error> {
        let count = self.sites.count();
        check_size("the list of sectors", sectors.len(), count)?;
        let (mut numbers, mut sizes) = (vec![u32::MAX; count], Vec::new());
        let mut renumbered = Vec::with_capacity(count);
        for &sector in sectors {
            check_size("the range of the sectors' numbers", count.max(sector as usize + 1), count)?;
            if numbers[sector as usize] == u32::MAX {
                numbers[sector as usize] = sizes.len() as u32;
                sizes.push(0);
            }
            sizes[numbers[sector as usize] as usize] += 1;
            renumbered.push(numbers[sector as usize]);
        }
        if sizes.len() == 1 {
            return Ok(Self { sectors: Vec::new(), ..self });
        }
        for motion in &self.generators {
            let of = |&(site, image): &(u32, u32)| [site, image].map(|s| renumbered[s as usize]);
            let mut leaving: Vec<_> = motion.moves.iter().map(of).filter(|[a, b]| a != b).collect();
            leaving.sort_unstable();
            for run in leaving.chunk_by(|a, b| a == b) {
                run[0].iter().try_for_each(|&sector| {
                    check_size("the image of a sector", run.len(), sizes[sector as usize])
                })?;
            }
        }
        Ok(Self { sectors: renumbered, ..self })
    }

    /// The sites.
    pub fn sites(&self) -> &Sites {
        &self.sites
    }

    /// The generators, without the signs of the sectors.
    pub fn generators(&self) -> &[Motion<T>] {
        &self.generators
    }

    /// The number of sectors; 1 unless [`Action::with_sectors`] gave more.
    pub fn sector_count(&self) -> usize {
        self.sectors.iter().max().map_or(1, |&last| last as usize + 1)
    }

    /// The diagonal matrix of each variable's sector, from 0. It stands for the sectors' signs:
    /// the same matrices commute with both.
    pub fn sector_matrix(&self) -> SparseMatrix<T> {
        let own = self.sectors.iter().enumerate().flat_map(|(site, &sector)| {
            self.sites.range(site).map(move |i| (i, i, T::from_real(sector.into())))
        });
        SparseMatrix::from_entries(self.sites.variables(), own).expect("the sites' variables fit")
    }

    /// The permutations of the sites.
    pub fn group(&self) -> &Group {
        &self.group
    }

    /// Whether the group does nothing but permute.
    pub fn is_plain(&self) -> bool {
        self.sectors.is_empty() && self.generators.iter().all(|motion| motion.turns.is_empty())
    }

    /// The unitary matrix of each generator.
    pub fn matrices(&self) -> impl ExactSizeIterator<Item = SparseMatrix<T>> {
        self.generators.iter().map(|motion| motion.to_matrix(&self.sites))
    }
}
