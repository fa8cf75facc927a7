//! Looks at a matrix through a few random vectors.

use ad_groups::SeededStream;
use ad_linalg::{Mat, MatRef, Scalar, largest_magnitude};

const VECTORS: usize = 8;

/// Fixed random vectors `z` and their images `Rz`, which show how nearly any basis diagonalises `R`
/// for the price of transforming 16 vectors.
///
/// ```
/// use ad_rep::linalg::{Error, product};
/// use ad_rep::{Mat, Probe};
///
/// let r = Mat::from_fn(3, 3, |i, j| if i == j { i as f64 } else { 0.0 });
/// let probe = Probe::new(3, |z| product(r.as_ref(), z))?;
/// let (diagonal, residual) = probe.diagonal(|_| Ok::<_, Error>(()))?;
/// assert!((diagonal[2] - 2.0).abs() < 1e-14 && residual < 1e-14);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Probe<T> {
    /// The vectors, then their images over `unit`, end to end.
    vectors: Vec<T>,
    unit: f64,
}

impl<T: Scalar> Probe<T> {
    /// Probes the matrix of `degree` rows that `times` multiplies columns by.
    ///
    /// # Errors
    /// Those of `times`.
    pub fn new<E>(
        degree: usize,
        times: impl FnOnce(MatRef<'_, T>) -> Result<Mat<T>, E>,
    ) -> Result<Self, E> {
        let mut stream = SeededStream::new(0);
        let draw = |word: u64| {
            let uniform = |bits: u64| f64::from(bits as i32) / -f64::from(i32::MIN);
            T::from_parts(uniform(word), uniform(word >> 32))
        };
        let mut vectors = Vec::with_capacity(2 * VECTORS * degree);
        vectors.extend((0..VECTORS * degree).map(|_| stream.next_u64()).map(draw));
        let images = times(MatRef::from_column_major_slice(&vectors, degree, VECTORS))?;
        let unit = largest_magnitude(images.as_ref()).max(f64::MIN_POSITIVE);
        (0..VECTORS).for_each(|k| vectors.extend(images.col_as_slice(k).iter().map(|&x| x / unit)));
        Ok(Self { vectors, unit })
    }

    /// The diagonal of `UᴴRU`, and an estimate of the norm of what is off it over the norm of the
    /// whole, which is also the diagonal's error. `forward` replaces each `x` by `Uᴴx`.
    ///
    /// # Errors
    /// Those of `forward`.
    pub fn diagonal<E>(
        &self,
        forward: impl FnOnce(&mut [T]) -> Result<(), E>,
    ) -> Result<(Vec<f64>, f64), E> {
        let mut all = self.vectors.clone();
        forward(&mut all)?;
        let (vectors, images) = all.split_at(all.len() / 2);
        let (degree, mut off) = (vectors.len() / VECTORS, 0.0);
        let mut slope = |k: usize| {
            let pairs = || (0..VECTORS).map(|p| (vectors[p * degree + k], images[p * degree + k]));
            let length: f64 = pairs().map(|(z, _)| z.norm_sqr()).sum();
            let slope = pairs().map(|(z, image)| z.conj() * image).sum::<T>() / length;
            off += pairs().map(|(z, image)| (image - slope * z).norm_sqr()).sum::<f64>();
            slope.re() * self.unit
        };
        let diagonal = (0..degree).map(&mut slope).collect();
        // Fitting the slope takes up one vector.
        Ok((diagonal, self.share(off * VECTORS as f64 / (VECTORS - 1) as f64)))
    }

    /// An estimate of `‖R − S‖ / ‖R‖`, where `other` replaces each `x` by `Sx`.
    ///
    /// # Errors
    /// Those of `other`.
    pub fn distance<E>(&self, other: impl FnOnce(&mut [T]) -> Result<(), E>) -> Result<f64, E> {
        let (vectors, images) = self.vectors.split_at(self.vectors.len() / 2);
        let mut others = vectors.to_vec();
        other(&mut others)?;
        Ok(self
            .share(others.iter().zip(images).map(|(&a, &b)| (a / self.unit - b).norm_sqr()).sum()))
    }

    fn share(&self, energy: f64) -> f64 {
        let whole: f64 = self.vectors[self.vectors.len() / 2..].iter().map(|x| x.norm_sqr()).sum();
        if energy == 0.0 { 0.0 } else { (energy / whole).sqrt() }
    }
}
