//! Cuts a space into the smallest pieces that an algebra can tell apart.
//!
//! The projector onto each piece lies in the algebra, since it comes from the eigenspaces of an
//! element. So once every block between two pieces is a scalar, the algebra is a full matrix
//! algebra on each set of coupled pieces, and no finer form exists. Only blocks of the given
//! elements are multiplied, never long words, which keeps their noise small.

use std::ops::Range;

use ad_groups::{SeededStream, strongest_forest};
use ad_linalg::{Eigen, Mat, MatRef, Scalar, hermitian_eigen, hermitian_part};

use super::irreducibles::{Aligned, Family, UNVERIFIED};
use crate::Error;
use crate::dense::{add_multiple, adjoint_times, clusters, compress, distance, energy, gaussian};
use crate::dense::{scale, times, times_adjoint, unitary_factor};

/// A cut is only as sharp as its gap, so one that is this much weaker than another waits.
const WEAKER: f64 = 1e-2;

pub(super) struct Pieces<T> {
    basis: Mat<T>,
    /// In that basis, with singular values of about 1.
    elements: Vec<Mat<T>>,
    /// The columns of each piece.
    pieces: Vec<Range<usize>>,
    /// The sets of coupled pieces.
    families: Vec<Vec<usize>>,
    /// What is smaller than this is noise.
    floor: f64,
}

fn spread<T: Scalar>(eigen: &Eigen<T>) -> f64 {
    eigen.values()[0] - eigen.values()[eigen.values().len() - 1]
}

/// The root mean square of the singular values.
fn strength<T: Scalar>(block: MatRef<'_, T>) -> f64 {
    (energy(block) / block.nrows().min(block.ncols()) as f64).sqrt()
}

impl<T: Scalar> Pieces<T> {
    pub(super) fn new(size: usize, floor: f64) -> Self {
        let (basis, pieces) = (Mat::identity(size, size), vec![0..size; 1]);
        Self { basis, elements: Vec::new(), pieces, families: Vec::new(), floor }
    }

    pub(super) fn add(&mut self, element: Mat<T>) {
        let is_untouched = self.pieces.len() == 1;
        self.elements.push(if is_untouched {
            element
        } else {
            compress(element.as_ref(), self.basis.as_ref())
        });
    }

    /// Cuts until the elements so far have their finest form. Returns the numbers of pieces, of
    /// families, and of imaginary units that those have.
    pub(super) fn settle(&mut self, stream: &mut SeededStream) -> Result<[usize; 3], Error> {
        loop {
            while self.cut_by_blocks(stream)? {}
            self.align()?;
            let (mut cuts, mut units) = (Vec::new(), 0);
            for family in &self.families {
                let Some((noise, [a, b, c])) = self.loops(family, stream) else { continue };
                // Over the reals, skew loops may hide their cut in a product of two or three.
                let mut word = times(a.as_ref(), b.as_ref());
                let longer = times(word.as_ref(), c.as_ref());
                add_multiple(&mut word, T::ONE, longer.as_ref());
                add_multiple(&mut word, T::ONE, a.as_ref());
                let eigen = hermitian_eigen(hermitian_part(word.as_ref()).as_ref())?;
                if spread(&eigen) > noise {
                    cuts.push((family[0], eigen));
                } else {
                    units += crate::engine::imaginary_units(a.as_ref(), noise, || Ok(b))?.len();
                }
            }
            if cuts.is_empty() {
                return Ok([self.pieces.len(), self.families.len(), units]);
            }
            self.cut(cuts);
        }
    }

    fn block<'a>(&self, element: &'a Mat<T>, to: usize, from: usize) -> MatRef<'a, T> {
        let (rows, columns) = (&self.pieces[to], &self.pieces[from]);
        element.submatrix(rows.start, columns.start, rows.len(), columns.len())
    }

    /// Cuts the pieces on which their own blocks, or `BBᴴ` for a block `B` to another piece, are no
    /// scalars. Returns whether there were any.
    fn cut_by_blocks(&mut self, stream: &mut SeededStream) -> Result<bool, Error> {
        let mut cuts = Vec::new();
        for piece in (0..self.pieces.len()).filter(|&piece| self.pieces[piece].len() > 1) {
            let (own, n) = (&self.pieces[piece], self.basis.nrows());
            let mut sum = Mat::<T>::zeros(own.len(), own.len());
            for element in &self.elements {
                add_multiple(&mut sum, gaussian(stream), self.block(element, piece, piece));
                if self.pieces.len() == 1 {
                    continue;
                }
                let columns = element.subcols(own.start, own.len());
                let adjoint = Mat::from_fn(own.len(), n, |i, j| columns[(j, i)].conj());
                for band in [element.subrows(own.start, own.len()), adjoint.as_ref()] {
                    let mut weighted = Mat::<T>::zeros(own.len(), n);
                    for other in self.pieces.iter().filter(|&other| other != own) {
                        // Dividing by its size keeps a weak block from vanishing in the square.
                        let size = energy(band.subcols(other.start, other.len())).sqrt();
                        let weight = if size > self.floor {
                            gaussian::<f64>(stream) / size
                        } else {
                            continue;
                        };
                        for (i, j) in
                            other.clone().flat_map(|j| (0..own.len()).map(move |i| (i, j)))
                        {
                            weighted[(i, j)] = band[(i, j)] * weight;
                        }
                    }
                    add_multiple(&mut sum, T::ONE, times_adjoint(weighted.as_ref(), band).as_ref());
                }
            }
            cuts.push((piece, hermitian_eigen(hermitian_part(sum.as_ref()).as_ref())?));
        }
        let widest = cuts.iter().map(|(_, eigen)| spread(eigen)).fold(0.0, f64::max);
        cuts.retain(|(_, eigen)| spread(eigen) > self.floor.max(WEAKER * widest));
        let is_cut = !cuts.is_empty();
        self.cut(cuts);
        Ok(is_cut)
    }

    /// Parts each piece where its eigenvalues have more than their mean gap.
    fn cut(&mut self, cuts: Vec<(usize, Eigen<T>)>) {
        for (piece, eigen) in cuts {
            let own = self.pieces[piece].clone();
            self.turn(&own, eigen.vectors());
            let runs = clusters(eigen.values(), spread(&eigen) / own.len() as f64);
            let mut parts = runs.into_iter().map(|run| own.start + run.start..own.start + run.end);
            self.pieces[piece] = parts.next().expect("a piece is not empty");
            self.pieces.extend(parts);
        }
    }

    /// Changes the basis of one piece.
    fn turn(&mut self, own: &Range<usize>, unitary: MatRef<'_, T>) {
        for matrix in self.elements.iter_mut().chain([&mut self.basis]) {
            let turned = times(matrix.subcols(own.start, own.len()), unitary);
            matrix.subcols_mut(own.start, own.len()).copy_from(&turned);
        }
        for element in &mut self.elements {
            let turned = adjoint_times(unitary, element.subrows(own.start, own.len()));
            element.subrows_mut(own.start, own.len()).copy_from(&turned);
        }
    }

    /// The strongest block between two pieces: its strength, its element, and whether it maps
    /// `from` to `to` and not back.
    fn link(&self, to: usize, from: usize) -> (f64, usize, bool) {
        let links = self.elements.iter().enumerate().flat_map(|(index, element)| {
            [(to, from), (from, to)]
                .map(|(a, b)| (strength(self.block(element, a, b)), index, a == to))
        });
        links.fold((0.0, 0, true), |best, link| if link.0 > best.0 { link } else { best })
    }

    /// Gathers the families, and turns each piece so that its strongest link is a scalar.
    fn align(&mut self) -> Result<(), Error> {
        const STEPS: usize = 30;
        let forest = strongest_forest(self.pieces.len(), self.floor, |to, from| {
            if self.pieces[to].len() == self.pieces[from].len() {
                self.link(to, from).0
            } else {
                0.0
            }
        });
        let trees = forest.chunk_by(|_, (_, parent)| parent.is_some());
        self.families = trees.map(|tree| tree.iter().map(|&(piece, _)| piece).collect()).collect();
        for (piece, parent) in forest {
            let own = self.pieces[piece].clone();
            let Some(parent) = parent.filter(|_| own.len() > 1) else { continue };
            let (_, index, is_inward) = self.link(piece, parent);
            let (element, identity) = (&self.elements[index], Mat::identity(own.len(), own.len()));
            let link = match is_inward {
                true => self.block(element, piece, parent).to_owned(),
                false => adjoint_times(self.block(element, parent, piece), identity.as_ref()),
            };
            let is_unitary = |u: &Mat<T>| {
                distance(adjoint_times(u.as_ref(), u.as_ref()).as_ref(), identity.as_ref())
                    < 1e-14 * own.len() as f64
            };
            let steps = std::iter::successors(Some(link), |u| Some(unitary_factor(u.clone())));
            self.turn(&own, steps.take(STEPS).find(is_unitary).ok_or(UNVERIFIED)?.as_ref());
        }
        Ok(())
    }

    /// Three random mixtures of what an aligned family's blocks have beyond scalars, of strength 1,
    /// with their noise; `None` if they have nothing. Each is the product round a closed path.
    fn loops(&self, family: &[usize], stream: &mut SeededStream) -> Option<(f64, [Mat<T>; 3])> {
        let size = self.pieces[family[0]].len();
        if size == 1 {
            return None;
        }
        let pairs = || family.iter().flat_map(|&to| family.iter().map(move |&from| (to, from)));
        let excesses =
            || {
                let blocks =
                    self.elements.iter().flat_map(|e| pairs().map(|(a, b)| self.block(e, a, b)));
                blocks.map(|block| {
                    let mean = (0..size).map(|i| block[(i, i)]).sum::<T>() / size as f64;
                    Mat::from_fn(size, size, |i, j| {
                        if i == j { block[(i, j)] - mean } else { block[(i, j)] }
                    })
                })
            };
        let (mut loops, mut weights) = ([(); 3].map(|()| Mat::<T>::zeros(size, size)), [0.0; 3]);
        for excess in excesses().filter(|excess| strength(excess.as_ref()) > self.floor) {
            for (sum, total) in loops.iter_mut().zip(&mut weights) {
                let weight: T = gaussian(stream);
                add_multiple(sum, weight, excess.as_ref());
                *total += weight.norm_sqr();
            }
        }
        let mut noise = 0.0;
        for (sum, weight) in loops.iter_mut().zip(weights) {
            let size = Some(strength(sum.as_ref())).filter(|&size| size > 0.0)?;
            scale(sum, T::from_real(size.recip()));
            noise += self.floor * weight.sqrt() / size;
        }
        Some((noise.min(0.1), loops))
    }

    /// The families over the complex numbers, once the pieces have settled.
    pub(super) fn into_families(self, stream: &mut SeededStream) -> Result<Vec<Family>, Error> {
        let mut all = Vec::new();
        for family in &self.families {
            let vectors = |&piece: &usize| {
                self.basis.subcols(self.pieces[piece].start, self.pieces[piece].len()).to_owned()
            };
            let aligned = Aligned(vec![(0, family.iter().map(vectors).collect())]);
            let halves = match self.loops(family, stream) {
                Some((noise, loops)) => {
                    aligned.over_complex(|which, _, _| loops[which].clone(), noise)?
                }
                None => Vec::new(),
            };
            if halves.is_empty() {
                all.push(aligned.into_family());
            }
            all.extend(halves);
        }
        Ok(all)
    }
}
