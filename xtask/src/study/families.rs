//! Covariances with a planted symmetry.

use algebraic_diversity::groups::{Group, SeededStream};
use algebraic_diversity::linalg::{Mat, Scalar, c64, hermitian_eigen, product_adjoint};
use algebraic_diversity::rep::{random_invariant_covariance, reynolds};

use crate::Outcome;

pub(super) type Matrix = Mat<f64>;

pub(super) enum Covariance {
    Real(Mat<f64>),
    Complex(Mat<c64>),
}

pub(super) struct Family {
    pub(super) name: &'static str,
    pub(super) build: fn(&mut SeededStream) -> Outcome<Covariance>,
}

macro_rules! families {
    ($($name:literal, |$stream:pat_param| $build:expr;)*) => {
        &[$(Family { name: $name, build: |$stream| Ok($build.into()) }),*]
    };
}
pub(super) use families;

/// The families that the search was developed on.
pub(super) const FIRST: &[Family] = families! {
    // Ring, correlation 0.7 a step.
    "ring16", |_| ring(16, 0.7);
    // The same on 64 points.
    "ring64", |_| ring(64, 0.7);
    // Product of two rings.
    "torus6x8", |_| kronecker(&ring(6, 0.5), &ring(8, 0.7));
    // Hypercube, 0.5 a step.
    "cube5", |_| hamming(2, 5, 0.5);
    // Binary tree, one effect a level.
    "haar32", |_| tree(&[2; 5]);
    // Tree of mixed branching.
    "tree3x2x4", |_| tree(&[3, 2, 4]);
    // Four exchangeable rings.
    "hybrid8x4", |_| exchangeable(4, &ring(8, 0.7));
    // Diffusion on the Petersen graph.
    "petersen", |_| petersen()?;
    // Generic, with a left and a right.
    "mirror24", |stream| mirror(12, stream)?;
    // Generic, four rings turning together.
    "rings6x4", |stream| rings(6, 4, stream)?;
    // Clusters of 4, 6 and 10.
    "clusters", |_| clusters(&[4, 6, 10]);
    // Autoregression, 16 steps.
    "ar1", |_| path(16, 0.8);
    // Generic, no symmetry.
    "none24", |stream| generic(24, stream)?;
    // Complex, generic circular array.
    "array12", |stream| invariant::<c64>(Group::cyclic(12)?, stream)?;
    // Separable square patch.
    "grid6x6", |_| kronecker(&path(6, 0.7), &path(6, 0.7));
    // Exchangeable rows and columns.
    "rook4x5", |_| kronecker(&clusters(&[4]), &clusters(&[5]));
    // Independent, equal variances.
    "white12", |_| Matrix::identity(12, 12);
    // Generic, with a left and a right.
    "mirror48", |stream| mirror(24, stream)?;
    // Generic, three exchangeable sets of 7.
    "triple21", |stream| {
        invariant::<f64>(Group::symmetric(3)?.diagonal(7)?, stream)?
    };
};

/// Families that came later.
pub(super) const SECOND: &[Family] = families! {
    // Words of 3 letters out of 3.
    "hamming3x3", |_| hamming(3, 3, 0.4);
    // Tree of mixed branching.
    "tree4x3x3", |_| tree(&[4, 3, 3]);
    // Ring times path.
    "cylinder7x4", |_| kronecker(&ring(7, 0.6), &path(4, 0.6));
    // Binary tree times ring.
    "treexring", |_| kronecker(&tree(&[2, 2]), &ring(9, 0.6));
    // Diffusion on the Paley graph.
    "paley13", |_| {
        diffusion(13, |i, j| [1, 3, 4, 9, 10, 12].contains(&((13 + i - j) % 13)), 0.25)?
    };
    // Three exchangeable autoregressions.
    "paths3x7", |_| exchangeable(3, &path(7, 0.7));
    // Clusters of 1, 2, 3, 5 and 8.
    "uneven", |_| clusters(&[1, 2, 3, 5, 8]);
    // Generic, three regular pentagons.
    "pentagons", |stream| {
        invariant::<f64>(Group::dihedral(5)?.diagonal(3)?, stream)?
    };
    // Generic, 7 pairs and 3 fixed points.
    "midline17", |stream| {
        let group = Group::cyclic(2)?.diagonal(7)?.direct_sum(&Group::trivial(3)?)?;
        invariant::<f64>(group, stream)?
    };
    // Complex, generic periodic array.
    "planar4x5", |stream| {
        invariant::<c64>(Group::abelian(&[4, 5])?, stream)?
    };
    // Generic, no symmetry.
    "none40", |stream| generic(40, stream)?;
};

impl From<Mat<f64>> for Covariance {
    fn from(matrix: Mat<f64>) -> Self {
        Self::Real(matrix)
    }
}

impl From<Mat<c64>> for Covariance {
    fn from(matrix: Mat<c64>) -> Self {
        Self::Complex(matrix)
    }
}

pub(super) fn square(size: usize, entry: impl Fn(usize, usize) -> f64) -> Matrix {
    Mat::from_fn(size, size, entry)
}

fn path(size: usize, correlation: f64) -> Matrix {
    square(size, |i, j| correlation.powi(i.abs_diff(j) as i32))
}

fn ring(size: usize, correlation: f64) -> Matrix {
    square(size, |i, j| correlation.powi(i.abs_diff(j).min(size - i.abs_diff(j)) as i32))
}

fn kronecker(a: &Matrix, b: &Matrix) -> Matrix {
    let inner = b.nrows();
    square(a.nrows() * inner, |i, j| a[(i / inner, j / inner)] * b[(i % inner, j % inner)])
}

fn hamming(letters: usize, length: usize, correlation: f64) -> Matrix {
    let letter = square(letters, |i, j| if i == j { 1.0 } else { correlation });
    (1..length).fold(letter.clone(), |words, _| kronecker(&words, &letter))
}

/// Each node adds an effect of variance 1 to the leaves under it. The root's branching is first.
fn tree(branching: &[usize]) -> Matrix {
    let leaves = |level: usize| branching[level..].iter().product::<usize>();
    let shared = |i, j| (1..=branching.len()).filter(|&l| i / leaves(l) == j / leaves(l)).count();
    square(leaves(0), |i, j| shared(i, j) as f64)
}

fn exchangeable(copies: usize, block: &Matrix) -> Matrix {
    let blocks = kronecker(&Matrix::identity(copies, copies), block);
    square(blocks.nrows(), |i, j| blocks[(i, j)] + 0.2)
}

fn clusters(sizes: &[usize]) -> Matrix {
    let labels: Vec<usize> =
        sizes.iter().enumerate().flat_map(|(label, &size)| vec![label; size]).collect();
    let shared = |i: usize, j: usize| f64::from(labels[i] == labels[j]);
    square(labels.len(), |i, j| f64::from(i == j) + shared(i, j) * (0.6 + 0.4 * labels[i] as f64))
}

fn petersen() -> Outcome<Matrix> {
    let pairs: Vec<u32> = (0..32u32).filter(|set| set.count_ones() == 2).collect();
    diffusion(10, |i, j| pairs[i] & pairs[j] == 0, 0.5)
}

pub(super) fn laplacian(size: usize, is_edge: impl Fn(usize, usize) -> bool) -> Matrix {
    let degree = |i| (0..size).filter(|&j| is_edge(i, j)).count() as f64;
    square(size, |i, j| if i == j { degree(i) } else { -f64::from(is_edge(i, j)) })
}

/// The heat kernel of a graph after `time`.
pub(super) fn diffusion(
    size: usize,
    is_edge: impl Fn(usize, usize) -> bool,
    time: f64,
) -> Outcome<Matrix> {
    let eigen = hermitian_eigen(laplacian(size, is_edge).as_ref())?;
    let half =
        square(size, |i, k| eigen.vectors()[(i, k)] * (-time * eigen.values()[k] / 2.0).exp());
    Ok(product_adjoint(half.as_ref(), half.as_ref())?)
}

/// `A·Aᵀ` for a Gaussian `A` with `rank` columns and entries of the given variance.
pub(super) fn wishart(
    size: usize,
    rank: usize,
    variance: f64,
    stream: &mut SeededStream,
) -> Outcome<Matrix> {
    let entry = |_, _| variance.sqrt() * f64::standard_normal(|| stream.next_u64());
    let factor = Mat::from_fn(size, rank, entry);
    Ok(product_adjoint(factor.as_ref(), factor.as_ref())?)
}

fn generic(size: usize, stream: &mut SeededStream) -> Outcome<Matrix> {
    wishart(size, 2 * size, 0.5 / size as f64, stream)
}

fn mirror(half: usize, stream: &mut SeededStream) -> Outcome<Matrix> {
    let (even, odd) = (generic(half, stream)?, generic(half, stream)?);
    let sign = |i: usize, j: usize| if i / half == j / half { 0.3 } else { -0.3 };
    Ok(square(2 * half, |i, j| even[(i % half, j % half)] + sign(i, j) * odd[(i % half, j % half)]))
}

fn rings(sectors: usize, rings: usize, stream: &mut SeededStream) -> Outcome<Matrix> {
    let signal = wishart(sectors * rings, 6, 1.0, stream)?;
    let average = reynolds(&Group::cyclic(sectors)?.diagonal(rings)?, signal.as_ref())?;
    Ok(square(sectors * rings, |i, j| average[(i, j)] + 0.5 * f64::from(i == j)))
}

fn invariant<T: Scalar>(group: Group, stream: &mut SeededStream) -> Outcome<Mat<T>> {
    Ok(random_invariant_covariance(&group, stream.next_u64())?)
}
