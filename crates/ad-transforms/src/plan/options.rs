/// Which direction carries the factor `1/n`, named as by NumPy's and SciPy's `norm`.
///
/// It applies to every Fourier, Hartley, cosine, sine and Walsh-Hadamard kernel of a recipe; the
/// cosine and sine kernels equal SciPy's under each name. Haar, Helmert and dense blocks have no
/// customary unscaled form, and stay unitary.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scaling {
    /// Both directions are unitary.
    #[default]
    Ortho,
    /// Forward is unscaled: NumPy's default.
    Backward,
    /// Forward is divided by `n` (for a cosine or sine kernel, by its period).
    Forward,
}

/// An instruction set for this crate's own kernels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SimdLevel {
    /// What the compiler makes of plain Rust: SSE2 on x86-64, NEON on AArch64.
    Portable,
    /// AVX2 with fused multiply-add.
    Avx2,
    /// AVX-512.
    Avx512,
}

/// Options for [`Plan::with_options`](crate::Plan::with_options).
///
/// ```
/// use ad_transforms::{Kernel, Plan, PlanOptions, Recipe, Scaling};
///
/// let options = PlanOptions::default().scaling(Scaling::Backward);
/// let plan = Plan::<f32>::with_options(&Recipe::kernel(Kernel::Wht, 4)?, &options)?;
/// let mut row = [1.0, 2.0, 3.0, 4.0];
/// plan.forward(&mut row)?;
/// assert_eq!(row, [10.0, -2.0, -4.0, 0.0]);
/// # Ok::<(), ad_transforms::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlanOptions {
    pub(super) scaling: Scaling,
    pub(super) threads: usize,
    pub(super) max_simd: Option<SimdLevel>,
}

impl Default for PlanOptions {
    fn default() -> Self {
        Self { scaling: Scaling::Ortho, threads: 1, max_simd: None }
    }
}

impl PlanOptions {
    /// The scaling; [`Scaling::Ortho`] by default.
    #[must_use]
    pub fn scaling(self, scaling: Scaling) -> Self {
        Self { scaling, ..self }
    }

    /// Lets `forward` and `inverse` spread a large batch over this many threads of the current
    /// rayon pool, or over all of them for 0. The default is 1. The results do not depend on it,
    /// and without the `rayon` feature it has no effect.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Uses no wider instructions than these. By default a plan uses the widest that the
    /// processor has. rustfft, which runs some single rows, makes its own choice.
    #[must_use]
    pub fn max_simd(self, level: SimdLevel) -> Self {
        Self { max_simd: Some(level), ..self }
    }

    #[cfg(target_arch = "x86_64")]
    pub(super) fn allows(&self, level: SimdLevel) -> bool {
        self.max_simd.is_none_or(|most| level <= most)
    }
}
