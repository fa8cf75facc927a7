use std::f64::consts::FRAC_1_SQRT_2;
use std::sync::Arc;

use ad_linalg::{Mat, c64, hermitian_eigen};

use super::self_dual_layout;
use crate::error::{Result, check_count, check_finite};
use crate::numerics::dense::DenseMap;
use crate::numerics::fft::{fft, wrapped_indices};
use crate::numerics::phase::{multiply, multiply_conjugate, root_of_unity, turn_product};
use crate::transform::{Layout, Rows, Transform};

/// The discrete fractional Fourier transform: a real power of the centred unitary DFT. `order`
/// counts quarter turns, so 1 is the centred DFT, 2 the reversal about index `⌊len/2⌋`, and 4 the
/// identity.
///
/// For any data it is unitary and its orders add, to rounding. It multiplies the `n`-th discrete
/// Hermite-Gauss vector by `e^{−iπ·n·order/2}`; for `n` up to about `len/2` those vectors are the
/// samples of the Hermite-Gauss functions on the grid `t_j = (j − ⌊len/2⌋)·√(2π/len)`. Planning
/// costs `O(len³)` and a row `O(len²)`;
/// [`SampledFractionalFourier`](crate::SampledFractionalFourier) is the fast one.
///
/// ```
/// use ad_continuous::{DiscreteFractionalFourier, Transform, c64};
///
/// let half = DiscreteFractionalFourier::new(0.5, 9)?;
/// let impulse = half.grid().sample(|t| c64::from(f64::from(t[0] == 0.0)));
/// let spectrum = half.forward(&half.forward(&impulse)?)?;
/// assert!(spectrum.iter().all(|value| (value - 1.0 / 3.0).norm() < 1e-14));
/// # Ok::<(), ad_continuous::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DiscreteFractionalFourier {
    layout: Layout,
    basis: Arc<[Sector; 2]>,
    /// The eigenvalues of the even vectors, then of the odd ones.
    phases: Vec<c64>,
}

impl DiscreteFractionalFourier {
    /// Plans the transform of any real `order` for `len` samples.
    ///
    /// # Errors
    /// If the order is not finite, or `len` is 0 or past [`MAX_DENSE_LEN`](crate::MAX_DENSE_LEN).
    pub fn new(order: f64, len: usize) -> Result<Self> {
        check_finite("order", order)?;
        check_count("length", len, 1..=crate::MAX_DENSE_LEN)?;
        let oscillator = DiscreteOscillator::new(len)?;
        let basis = Arc::new([oscillator.sector(0)?, oscillator.sector(1)?]);
        Self { layout: self_dual_layout(len, len)?, basis, phases: Vec::new() }.with_order(order)
    }

    /// The plan of another order, in `O(len)` time: the two share their eigenvectors.
    ///
    /// # Errors
    /// If the order is not finite.
    pub fn with_order(&self, order: f64) -> Result<Self> {
        check_finite("order", order)?;
        let levels = self.basis.iter().flat_map(|sector| &sector.levels);
        let phases = levels.map(|&n| turn_product(n as f64, -(order % 4.0) / 4.0)).collect();
        Ok(Self { layout: self.layout.clone(), basis: Arc::clone(&self.basis), phases })
    }

    fn run(&self, turn: fn(&mut [c64], &[c64]), x: &[c64], y: &mut [c64], folded: &mut [c64]) {
        let [even, odd] = &*self.basis;
        let split = even.levels.len();
        fold(x, folded);
        even.vectors.apply(&folded[..split], &mut y[..split]);
        odd.vectors.apply(&folded[split..], &mut y[split..]);
        turn(y, &self.phases);
        even.vectors.undo(&y[..split], &mut folded[..split]);
        odd.vectors.undo(&y[split..], &mut folded[split..]);
        unfold(folded, y);
    }
}

impl Transform for DiscreteFractionalFourier {}

impl Rows<c64, c64> for DiscreteFractionalFourier {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn forward_row(&self, input: &[c64], output: &mut [c64], scratch: &mut [c64]) -> Result<()> {
        self.run(multiply, input, output, scratch);
        Ok(())
    }

    fn inverse_row(&self, input: &[c64], output: &mut [c64], scratch: &mut [c64]) -> Result<()> {
        self.run(multiply_conjugate, input, output, scratch);
        Ok(())
    }
}

/// Writes the even parts at distances `0..=len/2` from the centre, then the odd parts from 1.
fn fold(values: &[c64], folded: &mut [c64]) {
    let centre = values.len() / 2;
    // The first sample of an even length is its own mirror image, like the centre.
    (folded[centre], folded[0]) = (values[0], values[centre]);
    for j in 1..values.len().div_ceil(2) {
        let (right, left) = (values[centre + j], values[centre - j]);
        folded[j] = (right + left) * FRAC_1_SQRT_2;
        folded[centre + j] = (right - left) * FRAC_1_SQRT_2;
    }
}

fn unfold(folded: &[c64], values: &mut [c64]) {
    let centre = values.len() / 2;
    (values[0], values[centre]) = (folded[centre], folded[0]);
    for j in 1..values.len().div_ceil(2) {
        let (even, odd) = (folded[j], folded[centre + j]);
        values[centre + j] = (even + odd) * FRAC_1_SQRT_2;
        values[centre - j] = (even - odd) * FRAC_1_SQRT_2;
    }
}

/// The discrete Hermite-Gauss vectors of one parity, on folded samples.
#[derive(Debug)]
struct Sector {
    vectors: DenseMap<f64>,
    /// Which Hermite-Gauss function each vector stands for.
    levels: Vec<usize>,
}

/// `H = X² + F·X²·Fᴴ`, scaled to a norm under 1. It commutes with the DFT `F`, and unlike a finite
/// difference it matches the continuous oscillator exponentially well.
struct DiscreteOscillator {
    /// The diagonal of `X²`.
    potential: Vec<f64>,
    /// The first column of the circulant `F·X²·Fᴴ`.
    kinetic: Vec<f64>,
}

impl DiscreteOscillator {
    fn new(len: usize) -> Result<Self> {
        let potential: Vec<_> = wrapped_indices(len).map(|j| (j / len as f64).powi(2)).collect();
        let mut column: Vec<_> = potential.iter().map(c64::from).collect();
        fft(len)?.forward(&mut column)?;
        let kinetic = column.iter().map(|value| value.re / (len as f64).sqrt()).collect();
        Ok(Self { potential, kinetic })
    }

    /// On one parity the DFT has two eigenvalues, `±(−i)^parity`. Adding it to `H` keeps their
    /// eigenspaces far apart, so that no near-tie of `H` can mix them.
    fn sector(&self, parity: usize) -> Result<Sector> {
        let len = self.potential.len();
        let size = if parity == 0 { len / 2 + 1 } else { (len - 1) / 2 };
        let share = |j: usize| if (2 * j).is_multiple_of(len) { FRAC_1_SQRT_2 } else { 1.0 };
        let entry = |i: usize, j: usize| {
            let wave = root_of_unity((i * j) as u64, len) * (2.0 / (len as f64).sqrt());
            let (direct, mirrored) = (self.kinetic[i.abs_diff(j)], self.kinetic[(i + j) % len]);
            let folded =
                if parity == 0 { direct + mirrored + wave.re } else { direct - mirrored + wave.im };
            share(i) * share(j) * folded + if i == j { self.potential[i] } else { 0.0 }
        };
        let matrix = Mat::from_fn(size, size, |i, j| entry(i + parity, j + parity));
        let (values, vectors) = hermitian_eigen(matrix.as_ref())?.into_parts();
        let positive = values.iter().filter(|&&value| value > 0.0).count();
        let falling = |count: usize, lowest: usize| (0..count).rev().map(move |k| lowest + 4 * k);
        let levels =
            falling(positive, parity).chain(falling(size - positive, parity + 2)).collect();
        let ones = vec![1.0; size];
        Ok(Sector { vectors: DenseMap::new(&ones, &ones, |n, j| vectors[(j, n)]), levels })
    }
}
