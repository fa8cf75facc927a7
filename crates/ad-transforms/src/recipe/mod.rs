//! Recipes: unitary maps as validated plain data.

mod compose;
mod dense;
mod describe;
#[cfg(feature = "linalg")]
mod matrices;
#[cfg(feature = "serde")]
mod stored;

use std::sync::Arc;

pub(crate) use dense::Dense;

use crate::{Error, Kernel};

/// A unitary map of [`len`](Self::len) values, as a tree of kernels, permutations and products.
///
/// With the basis vectors as the columns of `U`, the forward map is `y = Uᴴx`. A recipe is plain
/// data: cheap to clone, comparable, printable on one line and, with the `serde` feature,
/// storable. A [`Plan`](crate::Plan) runs it. Constructors validate and normalise: they drop
/// identities, merge permutations, flatten nests and turn equal summands into a repeat.
///
/// ```
/// use ad_transforms::{Kernel, Recipe};
///
/// let axes = vec![Recipe::kernel(Kernel::Hartley, 2)?, Recipe::kernel(Kernel::Dct2, 3)?];
/// let shuffle = Recipe::permutation(vec![5, 0, 3, 1, 4, 2])?;
/// let recipe = Recipe::sequence(vec![shuffle, Recipe::kronecker(axes)?])?;
/// assert_eq!(recipe.to_string(), "permute, then hartley(2) ⊗ dct2(3)");
/// # Ok::<(), ad_transforms::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Recipe(Arc<Tree>);

#[derive(PartialEq)]
struct Tree {
    len: usize,
    depth: usize,
    size: usize,
    is_real: bool,
    node: Node,
}

#[derive(PartialEq)]
pub(crate) enum Node {
    Kernel(Kernel),
    /// Haar stopped after this many levels, fewer than it has.
    PartialHaar(usize),
    AbelianHartley(Vec<usize>),
    Permutation(Vec<u32>),
    Dense(Dense),
    /// Bases of this size down the diagonal.
    BlockDiagonal(usize, Dense),
    Sequence(Vec<Recipe>),
    Kronecker(Vec<Recipe>),
    DirectSum(Vec<Recipe>),
    /// The inner recipe, then the outer one.
    Wreath([Recipe; 2]),
}

impl Node {
    pub(crate) fn parts(&self) -> &[Recipe] {
        match self {
            Self::Sequence(parts) | Self::Kronecker(parts) | Self::DirectSum(parts) => parts,
            Self::Wreath(parts) => parts,
            _ => &[],
        }
    }
}

impl Recipe {
    /// The greatest length.
    pub const MAX_LEN: usize = 1 << 26;
    /// The greatest length for which a matrix is held or exported.
    pub const MAX_DENSE_LEN: usize = 1 << 14;
    /// The deepest nest of recipes.
    pub const MAX_DEPTH: usize = 56;
    /// The greatest sum of the lengths of all leaves, where a dense block counts its entries.
    pub const MAX_SIZE: usize = 1 << 29;

    /// The named transform of `len` values.
    ///
    /// # Errors
    /// [`Error::Empty`], [`Error::UnsupportedLength`] or [`Error::TooLarge`] for a bad length.
    pub fn kernel(kernel: Kernel, len: usize) -> Result<Self, Error> {
        check_len(len)?;
        if !kernel.supports(len) {
            return Err(Error::UnsupportedLength { kernel, len });
        }
        // One value of a cosine or sine transform still carries a factor in some scalings.
        let is_trivial = len == 1 && !kernel.is_reflected();
        Self::from_node(len, Node::Kernel(if is_trivial { Kernel::Identity } else { kernel }))
    }

    /// The map that changes nothing.
    ///
    /// # Errors
    /// [`Error::Empty`] or [`Error::TooLarge`] for a bad length.
    pub fn identity(len: usize) -> Result<Self, Error> {
        Self::kernel(Kernel::Identity, len)
    }

    /// The finest `depth` levels of [`Kernel::Haar`]: `⌈len / 2^depth⌉` scaled block means, then
    /// the details from coarse to fine, as PyWavelets' `wavedec` orders them.
    ///
    /// # Errors
    /// [`Error::TooManyLevels`] past `⌈log₂ len⌉`; otherwise as [`Recipe::identity`].
    pub fn haar_to_depth(len: usize, depth: usize) -> Result<Self, Error> {
        check_len(len)?;
        let levels = haar_levels(len);
        match depth {
            0 => Self::identity(len),
            _ if depth < levels => Self::from_node(len, Node::PartialHaar(depth)),
            _ if depth == levels => Self::kernel(Kernel::Haar, len),
            _ => Err(Error::TooManyLevels { len, depth, levels }),
        }
    }

    /// The Hartley transform of the group `Z_{n_0} × Z_{n_1} × …` on a row-major array, with
    /// kernel `(cos + sin)(2π Σ k_a j_a / n_a)`.
    ///
    /// It diagonalises every real symmetric matrix that the group's shifts preserve. The Kronecker
    /// product of one-dimensional Hartley transforms needs each axis to be reversible too.
    ///
    /// # Errors
    /// [`Error::Empty`] or [`Error::TooLarge`] for a bad shape.
    pub fn abelian_hartley(shape: &[usize]) -> Result<Self, Error> {
        let len = shape_len(shape)?;
        let shape: Vec<usize> = shape.iter().copied().filter(|&n| n > 1).collect();
        if shape.len() <= 1 {
            Self::kernel(Kernel::Hartley, len)
        } else if shape.iter().all(|&n| n == 2) {
            Self::kernel(Kernel::Wht, len)
        } else {
            Self::from_node(len, Node::AbelianHartley(shape))
        }
    }

    /// The reordering `y[i] = x[source[i]]`.
    ///
    /// # Errors
    /// [`Error::NotAPermutation`]; otherwise as [`Recipe::identity`].
    pub fn permutation(source: Vec<usize>) -> Result<Self, Error> {
        let len = source.len();
        check_len(len)?;
        let mut seen = vec![false; len];
        for &index in &source {
            if index >= len || std::mem::replace(&mut seen[index], true) {
                return Err(Error::NotAPermutation { index, len });
            }
        }
        if source.is_sorted() {
            return Self::identity(len);
        }
        Self::from_node(len, Node::Permutation(source.into_iter().map(|i| i as u32).collect()))
    }

    /// The number of values in a row; never 0.
    #[expect(clippy::len_without_is_empty, reason = "a recipe is never empty")]
    pub fn len(&self) -> usize {
        self.0.len
    }

    /// What [`Recipe::MAX_SIZE`] limits. A plan takes memory in proportion to it.
    pub fn size(&self) -> usize {
        self.0.size
    }

    /// Whether the basis is real, so that real rows stay real.
    pub fn is_real(&self) -> bool {
        self.0.is_real
    }

    pub(crate) fn node(&self) -> &Node {
        &self.0.node
    }

    pub(crate) fn is_identity(&self) -> bool {
        matches!(self.node(), Node::Kernel(Kernel::Identity))
    }

    fn from_node(len: usize, node: Node) -> Result<Self, Error> {
        check_len(len)?;
        let parts = node.parts();
        let depth = 1 + parts.iter().map(|part| part.0.depth).max().unwrap_or(0);
        let (size, is_real) = match &node {
            Node::Dense(dense) => (len * len, dense.imaginary.is_empty()),
            Node::BlockDiagonal(size, dense) => (len * size, dense.imaginary.is_empty()),
            Node::Kernel(Kernel::Dft) => (len, false),
            _ if parts.is_empty() => (len, true),
            _ => (
                parts.iter().map(|part| part.0.size).fold(0, usize::saturating_add),
                parts.iter().all(Self::is_real),
            ),
        };
        Error::check_limit("depth of the recipe", depth, Self::MAX_DEPTH)?;
        Error::check_limit("size of the recipe", size, Self::MAX_SIZE)?;
        Ok(Self(Arc::new(Tree { len, depth, size, is_real, node })))
    }
}

/// The number of levels of the full Haar transform.
pub(crate) fn haar_levels(len: usize) -> usize {
    len.next_power_of_two().ilog2() as usize
}

pub(crate) fn check_len(len: usize) -> Result<(), Error> {
    if len == 0 {
        return Err(Error::Empty);
    }
    Error::check_limit("length", len, Recipe::MAX_LEN)
}

/// The number of values in an array of this shape.
pub(crate) fn shape_len(shape: &[usize]) -> Result<usize, Error> {
    let len = shape.iter().copied().reduce(usize::saturating_mul).unwrap_or(0);
    check_len(len).map(|()| len)
}
