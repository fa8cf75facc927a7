//! From an action to its isotypic components, with nothing of the size of the degree squared.
//!
//! Three reductions take turns. Each leaves smaller actions, and knows how a matrix follows:
//! - [`sectors`] that the group tells apart need only one of each orbit to be split;
//! - [`bunches`] of interchangeable branches, which make networks' groups huge, give a Helmert step;
//! - what is left has short [`orbits`] of few types, which [`irreducibles`] splits densely.

mod assembly;
mod bunches;
mod frames;
mod generated;
mod irreducibles;
mod orbits;
mod pieces;
mod sectors;
mod steps;
mod swaps;
mod words;

use std::ops::Range;

use ad_linalg::{Mat, Scalar, SparseMatrix, c64};

use crate::error::{check_limit, check_size};
use crate::{Action, Error, Kind, MAX_DEGREE, Motion, Sites};
pub use generated::MAX_GENERATED_SIZE;
use steps::Layers;
pub use steps::Step;

/// Options of [`Action::split`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SplitOptions {
    seed: u64,
    real: bool,
    max_orbit: usize,
    noise: f64,
}

impl Default for SplitOptions {
    fn default() -> Self {
        Self { seed: 0, real: false, max_orbit: MAX_DEGREE, noise: 0.0 }
    }
}

impl SplitOptions {
    /// Chooses the basis within each component, and never their shapes; 0 by default.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Keeps the basis of a real action real. An irreducible of complex or quaternionic type then
    /// leaves one real block, of two or four times the size. Off by default.
    #[must_use]
    pub fn real(self, real: bool) -> Self {
        Self { real, ..self }
    }

    /// Refuses an orbit of more variables, if it would take a dense eigendecomposition;
    /// [`MAX_DEGREE`] by default.
    #[must_use]
    pub fn max_orbit(self, max_orbit: usize) -> Self {
        Self { max_orbit, ..self }
    }

    /// The error of the matrices given to [`Split::of_matrices`] or [`Split::of_symmetries`],
    /// relative to each in Frobenius norm. It is never taken to be under 1e-11.
    #[must_use]
    pub fn noise(self, noise: f64) -> Self {
        Self { noise, ..self }
    }
}

/// What one irreducible leaves of an invariant matrix: `I_copies ⊗ B`, with `B` of `size` rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    size: usize,
    copies: usize,
    kind: Kind,
}

impl Shape {
    /// The rows of the block: how often the irreducible occurs.
    pub fn size(&self) -> usize {
        self.size
    }

    /// How often the block is repeated: the irreducible's dimension.
    pub fn copies(&self) -> usize {
        self.copies
    }

    /// The type of the irreducible; always [`Kind::Complex`] for a complex action. The basis
    /// vectors are real for the real type, and with [`SplitOptions::real`] for all.
    pub fn kind(&self) -> Kind {
        self.kind
    }
}

/// A unitary basis `U` in which every matrix that commutes with an [`Action`] is `⊕ I_copies ⊗ B`,
/// with one block for each complex irreducible that occurs.
///
/// The coefficients run block by block and, within a block, copy by copy. `Uᴴ` is held as a few
/// [`layers`](Self::layers) of small unitaries, followed by a reordering.
#[derive(Clone, Debug)]
pub struct Split<T> {
    shapes: Vec<Shape>,
    layers: Vec<Vec<Step>>,
    order: Vec<u32>,
    root: Node<T>,
}

/// An action on some coefficients, repeated on several copies of them.
struct Problem<'a, T> {
    sites: &'a Sites,
    generators: &'a [Motion<T>],
    /// Where each variable's value is kept, copy by copy.
    slots: Vec<u32>,
    /// The first layer that is free for these slots.
    layer: usize,
}

impl<T> Problem<'_, T> {
    fn copies(&self) -> std::slice::ChunksExact<'_, u32> {
        self.slots.chunks_exact(self.sites.variables())
    }
}

/// How the matrix of a problem becomes the blocks of some components.
#[derive(Clone, Debug)]
struct Node<T> {
    components: Range<usize>,
    /// The matrix `A` is first replaced by `FᴴAF`.
    frames: Option<Box<SparseMatrix<T>>>,
    reduction: Option<Box<Reduction<T>>>,
}

#[derive(Clone, Debug)]
enum Reduction<T> {
    Sectors(sectors::Sectors<T>),
    Bunches(bunches::Bunches<T>),
    Orbits(orbits::Orbits),
    Dense(generated::Dense),
}

/// The blocks that are asked for, by ascending component.
struct Request<'a> {
    wanted: &'a [usize],
    is_invariant: bool,
    blocks: Vec<SparseMatrix<c64>>,
}

impl Request<'_> {
    fn within(&self, components: &Range<usize>) -> &[usize] {
        let at = |bound: usize| self.wanted.partition_point(|&index| index < bound);
        &self.wanted[at(components.start)..at(components.end)]
    }
}

impl<T: Scalar> Node<T> {
    fn reduce(&self, matrix: &SparseMatrix<T>, request: &mut Request<'_>) -> Result<(), Error> {
        if request.within(&self.components).is_empty() {
            return Ok(());
        }
        let in_frames =
            |frames: &SparseMatrix<T>| frames.adjoint().product(&matrix.product(frames)?);
        let turned = self.frames.as_deref().map(in_frames).transpose()?;
        let matrix = turned.as_ref().unwrap_or(matrix);
        match self.reduction.as_deref() {
            Some(Reduction::Sectors(sectors)) => sectors.reduce(matrix, request),
            Some(Reduction::Bunches(bunches)) => bunches.reduce(matrix, request),
            Some(Reduction::Orbits(orbits)) => orbits.reduce(matrix, &self.components, request),
            Some(Reduction::Dense(dense)) => dense.reduce(matrix, request),
            None => {
                request.blocks.push(matrix.map(|_, _, entry| entry.to_c64())?);
                Ok(())
            }
        }
    }
}

fn constants_kind<T: Scalar>() -> Kind {
    if T::IS_COMPLEX { Kind::Complex } else { Kind::Real }
}

struct Builder<'a> {
    options: &'a SplitOptions,
    shapes: Vec<Shape>,
    layers: Layers,
    order: Vec<u32>,
}

impl Builder<'_> {
    fn split<T: Scalar>(&mut self, problem: Problem<'_, T>) -> Result<Node<T>, Error> {
        if problem.generators.is_empty() {
            let (size, copies) = (problem.sites.variables(), problem.copies().len());
            let components = self.shapes.len()..self.shapes.len() + 1;
            self.shapes.push(Shape { size, copies, kind: constants_kind::<T>() });
            self.order.extend(problem.slots);
            return Ok(Node { components, frames: None, reduction: None });
        }
        match bunches::find(&problem) {
            Some(found) => bunches::split(self, problem, found),
            None => orbits::split(self, problem),
        }
    }

    fn node<T>(
        &self,
        first: usize,
        frames: Option<SparseMatrix<T>>,
        reduction: Reduction<T>,
    ) -> Node<T> {
        let (frames, reduction) = (frames.map(Box::new), Some(Box::new(reduction)));
        Node { components: first..self.shapes.len(), frames, reduction }
    }
}

impl<T: Scalar> Action<T> {
    /// The basis that splits every commuting matrix into its smallest blocks.
    ///
    /// Time and memory are about linear in the sizes of the generators, plus one dense
    /// eigendecomposition for each type of orbit that interchangeable branches do not explain.
    ///
    /// # Errors
    /// [`Error::TooLarge`] past [`SplitOptions::max_orbit`]; [`Error::Unverified`] if no attempt
    /// passed its check.
    pub fn split(&self, options: &SplitOptions) -> Result<Split<T>, Error> {
        let (sites, generators) = (&self.sites, &self.generators[..]);
        let (shapes, layers, order) = Default::default();
        let mut builder = Builder { options, shapes, layers, order };
        let slots = (0..sites.variables() as u32).collect();
        let problem = Problem { sites, generators, slots, layer: 0 };
        let root = match self.sectors.is_empty() {
            true => builder.split(problem)?,
            false => sectors::split(&mut builder, problem, &self.sectors)?,
        };
        let Builder { shapes, layers, order, .. } = builder;
        Ok(Split { shapes, layers: layers.finish(), order, root })
    }
}

impl<T: Scalar> Split<T> {
    /// The shape of each block.
    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// The steps that take a vector to its coefficients, in place. Those of a layer are disjoint.
    pub fn layers(&self) -> &[Vec<Step>] {
        &self.layers
    }

    /// Where each coefficient lies after the last layer.
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// The blocks of the average of `matrix` over the group, for the ascending indices `wanted`.
    /// If it `is_invariant` already, only one row of each orbit is read.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] for a matrix of another size, or indices that are not ascending or
    /// not those of blocks.
    pub fn blocks(
        &self,
        matrix: &SparseMatrix<T>,
        wanted: &[usize],
        is_invariant: bool,
    ) -> Result<Vec<SparseMatrix<c64>>, Error> {
        check_size("the matrix", matrix.size(), self.order.len())?;
        let valid =
            wanted.iter().copied().zip(wanted.iter().copied().skip(1).chain([self.shapes.len()]));
        let valid = valid.filter(|(index, next)| index < next).count();
        check_size("the ascending list of blocks", wanted.len(), valid)?;
        let mut request = Request { wanted, is_invariant, blocks: Vec::new() };
        self.root.reduce(matrix, &mut request)?;
        Ok(request.blocks)
    }

    /// The basis vectors, as columns.
    ///
    /// # Errors
    /// [`Error::TooLarge`] past [`MAX_DEGREE`].
    pub fn basis(&self) -> Result<Mat<c64>, Error> {
        let n = self.order.len();
        check_limit("the degree", n, MAX_DEGREE)?;
        let mut adjoint = Mat::<c64>::identity(n, n);
        for step in self.layers.iter().flatten() {
            (0..n).for_each(|column| step.apply(adjoint.col_as_slice_mut(column)));
        }
        Ok(Mat::from_fn(n, n, |i, k| adjoint[(self.order[k] as usize, i)].conj()))
    }
}

/// Items sorted by a key under some count, with the span of each key.
struct Grouped<I> {
    starts: Vec<usize>,
    items: Vec<I>,
}

impl<I: Copy + Default> Grouped<I> {
    fn new(count: usize, keyed: impl Iterator<Item = (usize, I)> + Clone) -> Self {
        let mut starts = vec![0; count + 2];
        keyed.clone().for_each(|(key, _)| starts[key + 2] += 1);
        (2..count + 2).for_each(|key| starts[key] += starts[key - 1]);
        let mut items = vec![I::default(); starts.pop().unwrap_or(0)];
        keyed.for_each(|(key, item)| {
            items[starts[key + 1]] = item;
            starts[key + 1] += 1;
        });
        Self { starts, items }
    }

    fn of(&self, key: usize) -> &[I] {
        &self.items[self.starts[key]..self.starts[key + 1]]
    }
}
