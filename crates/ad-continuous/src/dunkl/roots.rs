//! Root systems and their reflection groups.

use std::f64::consts::PI;

use ad_groups::{Group, Permutation};
use ad_linalg::MatRef;

use super::chamber::Chamber;
use super::check_multiplicity;
use crate::error::{Error, Result, check_count, check_len, check_positive, invalid};

/// Unit vectors this close are one, and a coordinate this small is 0.
const SAME: f64 = 1e-9;

/// The mirrors of a finite reflection group, with a multiplicity `k` for each orbit of them.
///
/// Its weight is `w(x) = Π |α·x|^{2k(α)}`, over one unit root `α` for each mirror, and its Dunkl
/// operators are `T_j f = ∂_j f + Σ k(α)·α_j·(f(x) − f(σ_α x))/(α·x)`.
///
/// ```
/// let cube = ad_continuous::RootSystem::b(3, [0.6, 1.3])?;
/// assert_eq!((cube.roots().len(), cube.group().order()), (9, 48u32.into()));
/// # Ok::<(), ad_continuous::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct RootSystem {
    roots: Vec<Vec<f64>>,
    multiplicities: Vec<f64>,
}

impl RootSystem {
    /// The most mirrors.
    pub const MAX_ROOTS: usize = 256;
    /// The most coordinates of a root.
    pub const MAX_DIMENSION: usize = 16;

    /// The system that some roots generate: one to a row, of any length, each with its
    /// multiplicity. The simple roots are enough, and they need not span the space.
    ///
    /// # Errors
    /// If a root is 0 or not finite, a multiplicity is out of range or differs within an orbit, or
    /// a limit is passed; [`Error::InfiniteGroup`].
    pub fn new(roots: MatRef<'_, f64>, multiplicities: &[f64]) -> Result<Self> {
        check_count("dimension", roots.ncols(), 1..=Self::MAX_DIMENSION)?;
        check_count("number of roots", roots.nrows(), 1..=2 * Self::MAX_ROOTS)?;
        check_len("list of multiplicities", multiplicities.len(), roots.nrows())?;
        let rows = roots.row_iter().map(|row| row.iter().copied().collect());
        Self::generated(rows.zip(multiplicities.iter().copied()))
    }

    /// `A_rank`, whose group permutes `rank + 1` things. Its roots `e_i − e_j` are written in
    /// Helmert's basis of the vectors that sum to 0, so the dimension is `rank`.
    ///
    /// # Errors
    /// If the rank is 0 or past [`MAX_DIMENSION`](Self::MAX_DIMENSION), or the multiplicity is
    /// out of range.
    pub fn a(rank: usize, multiplicity: f64) -> Result<Self> {
        check_count("rank", rank, 1..=Self::MAX_DIMENSION)?;
        let helmert = |i: usize, j: usize| {
            (f64::from(i < j) - f64::from(i == j) * j as f64) / ((j * j + j) as f64).sqrt()
        };
        let root = |i: usize| (1..=rank).map(|j| helmert(i, j) - helmert(i + 1, j)).collect();
        Self::generated((0..rank).map(|i| (root(i), multiplicity)))
    }

    /// `B_rank`, whose group permutes the coordinates and changes their signs. The multiplicities
    /// are those of the roots `e_i ± e_j` and of the roots `e_i`.
    ///
    /// # Errors
    /// As for [`a`](Self::a).
    pub fn b(rank: usize, [of_pairs, of_axes]: [f64; 2]) -> Result<Self> {
        check_count("rank", rank, 1..=Self::MAX_DIMENSION)?;
        let axis = (0..rank).map(|j| f64::from(j == 0)).collect();
        let swaps = (1..rank).map(|i| (neighbours(rank, i, -1.0), of_pairs));
        Self::generated(swaps.chain([(axis, of_axes)]))
    }

    /// `D_rank`, with the roots `e_i ± e_j`.
    ///
    /// # Errors
    /// As for [`a`](Self::a), but the rank is at least 2.
    pub fn d(rank: usize, multiplicity: f64) -> Result<Self> {
        check_count("rank", rank, 2..=Self::MAX_DIMENSION)?;
        let roots = (1..rank).map(|i| neighbours(rank, i, -1.0)).chain([neighbours(rank, 1, 1.0)]);
        Self::generated(roots.map(|root| (root, multiplicity)))
    }

    /// `I₂(mirrors)`, whose group is that of a regular polygon. Root `j` lies at the angle
    /// `πj/mirrors`, and the multiplicities are those of even and of odd `j`.
    ///
    /// # Errors
    /// If there is no mirror or more than [`MAX_ROOTS`](Self::MAX_ROOTS), a multiplicity is out of
    /// range, or the two differ although an odd number of mirrors is one orbit.
    pub fn dihedral(mirrors: usize, multiplicities: [f64; 2]) -> Result<Self> {
        check_count("number of mirrors", mirrors, 1..=Self::MAX_ROOTS)?;
        Self::generated((0..mirrors).map(|j| {
            let (sin, cos) = (PI * j as f64 / mirrors as f64).sin_cos();
            (vec![cos, sin], multiplicities[j % 2])
        }))
    }

    fn generated(given: impl Iterator<Item = (Vec<f64>, f64)>) -> Result<Self> {
        let mut system = Self { roots: Vec::new(), multiplicities: Vec::new() };
        for (root, multiplicity) in given {
            check_multiplicity(multiplicity)?;
            check_positive("length of a root", dot(&root, &root).sqrt())?;
            system.insert(root, multiplicity)?;
        }
        let (generators, mut done) = (system.roots.len(), 0);
        while done < system.roots.len() {
            for mirror in 0..generators {
                let image = reflected(&system.roots[done], &system.roots[mirror]);
                system.insert(image, system.multiplicities[done])?;
            }
            done += 1;
        }
        Ok(system)
    }

    fn insert(&mut self, root: Vec<f64>, multiplicity: f64) -> Result<()> {
        let mut root = unit(root);
        if !is_positive(&root) {
            root.iter_mut().for_each(|x| *x = -*x);
        }
        match self.find(&root).map(|index| self.multiplicities[index % self.roots.len()]) {
            Some(known) if known == multiplicity => Ok(()),
            Some(known) => {
                let expected = format!("{known:?}, as the other roots of its orbit have");
                Err(invalid("multiplicity of a root", multiplicity, expected))
            }
            None if self.roots.len() == Self::MAX_ROOTS => {
                Err(Error::InfiniteGroup { limit: Self::MAX_ROOTS })
            }
            None => {
                self.roots.push(root);
                self.multiplicities.push(multiplicity);
                Ok(())
            }
        }
    }

    /// The place of a unit vector among the roots and then their negatives.
    fn find(&self, vector: &[f64]) -> Option<usize> {
        let signed = [1.0, -1.0].into_iter().flat_map(|s| self.roots.iter().map(move |r| (s, r)));
        signed.into_iter().position(|(sign, root)| {
            root.iter().zip(vector).all(|(a, b)| (sign * a - b).abs() < SAME)
        })
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.roots[0].len()
    }

    /// One unit root for each mirror, with its first coordinate that is not 0 positive.
    pub fn roots(&self) -> &[Vec<f64>] {
        &self.roots
    }

    /// The multiplicity of each root.
    pub fn multiplicities(&self) -> &[f64] {
        &self.multiplicities
    }

    /// The reflection group, as it permutes the roots and then their negatives. Its generators are
    /// the simple reflections.
    pub fn group(&self) -> Group {
        const CLOSED: &str = "reflections permute the roots";
        let count = self.roots.len();
        let reflection = |&mirror: &usize| {
            let image = |root: &Vec<f64>| self.find(&reflected(root, &self.roots[mirror]));
            let images: Vec<usize> = self.roots.iter().map(|r| image(r).expect(CLOSED)).collect();
            let opposite = images.iter().map(|image| (image + count) % (2 * count));
            Permutation::from_images(images.iter().copied().chain(opposite).collect())
                .expect(CLOSED)
        };
        Group::new(2 * count, self.simple().iter().map(reflection).collect()).expect(CLOSED)
    }

    /// The Macdonald-Mehta integral `∫ w(x)·e^{−|x|²/2} dx`, by quadrature. The transform divides
    /// by it.
    ///
    /// # Errors
    /// Past the limits that [`DunklTransform::with_roots`](super::DunklTransform::with_roots) sets
    /// on the dimension and the multiplicities.
    pub fn gaussian_integral(&self) -> Result<f64> {
        Ok(Chamber::new(self)?.sphere_mass() * super::polar::radial_mass(self.index()))
    }

    /// `w(x)`.
    pub(super) fn weight(&self, point: &[f64]) -> f64 {
        let logarithms = self.roots.iter().zip(&self.multiplicities).filter(|(_, k)| **k > 0.0);
        logarithms.map(|(root, k)| 2.0 * k * dot(root, point).abs().ln()).sum::<f64>().exp()
    }

    /// `λ = Σ k + d/2 − 1`: radial functions transform by Bessel functions of this order.
    pub(super) fn index(&self) -> f64 {
        self.multiplicities.iter().sum::<f64>() + self.dimension() as f64 / 2.0 - 1.0
    }

    /// The roots whose reflection makes no other one negative.
    pub(super) fn simple(&self) -> Vec<usize> {
        let flipped = |mirror: &[f64]| {
            self.roots.iter().filter(|root| !is_positive(&reflected(root, mirror))).count()
        };
        (0..self.roots.len()).filter(|&index| flipped(&self.roots[index]) == 1).collect()
    }
}

/// `e_{i−1} + sign·e_i`.
fn neighbours(dimension: usize, i: usize, sign: f64) -> Vec<f64> {
    (0..dimension).map(|j| f64::from(j + 1 == i) + sign * f64::from(j == i)).collect()
}

fn is_positive(vector: &[f64]) -> bool {
    vector.iter().find(|x| x.abs() > SAME).is_some_and(|&x| x > 0.0)
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub(super) fn unit(mut vector: Vec<f64>) -> Vec<f64> {
    let length = dot(&vector, &vector).sqrt();
    vector.iter_mut().for_each(|x| *x /= length);
    vector
}

pub(super) fn reflected(point: &[f64], unit_root: &[f64]) -> Vec<f64> {
    let twice = 2.0 * dot(point, unit_root);
    point.iter().zip(unit_root).map(|(x, a)| x - twice * a).collect()
}
