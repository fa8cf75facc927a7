//! The Fourier transform on a finite group.

use ad_linalg::{Mat, c64, check_finite};

use super::Irreps;
use crate::Error;
use crate::error::{check_size, check_square};

impl Irreps {
    /// The unitary Fourier transform: `f̂(ρ)ᵢⱼ = √(d/|G|) · Σ f(g)·conj(ρ(g)ᵢⱼ)` for each row.
    ///
    /// `signal[k]` is the value on element `k` of the table's
    /// [`elements`](crate::CharacterTable::elements). The convolution `Σ f(y)·h(y⁻¹x)` has the
    /// transform `√(|G|/d) · f̂(ρ)·ĥ(ρ)`. This is the direct sum, at a cost of `|G|·Σd³`.
    ///
    /// ```
    /// use ad_rep::{CharacterTable, Irreps, c64};
    ///
    /// let irreps = Irreps::new(&CharacterTable::new(&ad_rep::groups::Group::dihedral(8)?)?, 0)?;
    /// let spectrum = irreps.forward(&[c64::new(1.0, 0.0); 16])?;
    /// assert!((spectrum[0][(0, 0)] - 4.0).norm() < 1e-14);
    /// assert!((irreps.inverse(&spectrum)?[5] - 1.0).norm() < 1e-14);
    /// # Ok::<(), ad_rep::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] unless there is one value for each element; [`Error::Linalg`] if one
    /// is not finite.
    pub fn forward(&self, signal: &[c64]) -> Result<Vec<Mat<c64>>, Error> {
        let order = self.table.elements().len();
        check_size("the signal", signal.len(), order)?;
        check_finite(ad_linalg::MatRef::from_column_major_slice(signal, order, 1))?;
        let coefficients = self.representations.iter().map(|irrep| {
            let d = irrep.degree();
            let mut sums = vec![c64::default(); d * d];
            self.words.walk(irrep, d, |g, matrix| {
                sums.iter_mut().zip(matrix).for_each(|(sum, x)| *sum += signal[g] * x.conj());
            });
            Mat::from_fn(d, d, |i, j| sums[j * d + i] * (d as f64 / order as f64).sqrt())
        });
        Ok(coefficients.collect())
    }

    /// The inverse of [`forward`](Self::forward): `f(g) = Σ √(d/|G|) · f̂(ρ)ᵢⱼ·ρ(g)ᵢⱼ`.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] unless there is one matrix for each row, of its dimension;
    /// [`Error::Linalg`] unless they are square and finite.
    pub fn inverse(&self, spectrum: &[Mat<c64>]) -> Result<Vec<c64>, Error> {
        check_size("the list of coefficients", spectrum.len(), self.representations.len())?;
        let order = self.table.elements().len();
        let mut signal = vec![c64::default(); order];
        for (irrep, block) in self.representations.iter().zip(spectrum) {
            let d = irrep.degree();
            check_square(block.as_ref(), d)?;
            check_finite(block.as_ref())?;
            let weight = (d as f64 / order as f64).sqrt();
            let entries: Vec<c64> = (0..d * d).map(|k| block[(k % d, k / d)] * weight).collect();
            self.words.walk(irrep, d, |g, matrix| {
                signal[g] += entries.iter().zip(matrix).map(|(a, b)| a * b).sum::<c64>();
            });
        }
        Ok(signal)
    }
}
