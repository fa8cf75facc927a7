//! The factors that a scaling puts on each kernel.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::{Kernel, Scaling};

/// One direction of a plan.
#[derive(Clone, Copy)]
pub(crate) struct Direction {
    pub(crate) scaling: Scaling,
    pub(crate) inverse: bool,
}

/// Factors on a kernel's bare sums of cosines, sines or signs.
#[derive(Clone, Copy)]
pub(crate) struct Weights {
    pub(crate) scale: f64,
    /// A further factor on each input that lies on a mirror of a cosine or sine transform.
    pub(crate) input_end: f64,
    /// The same for outputs.
    pub(crate) output_end: f64,
}

impl Weights {
    pub(crate) fn transposed(self) -> Self {
        Self { input_end: self.output_end, output_end: self.input_end, ..self }
    }
}

impl Direction {
    /// The weights of the forward matrix, or of the matrix whose adjoint is the inverse.
    pub(crate) fn weights(self, kernel: Kernel, len: usize) -> Weights {
        let period = match kernel {
            Kernel::Dct1 => 2 * (len - 1),
            Kernel::Dst1 => 2 * (len + 1),
            _ if kernel.is_reflected() => 2 * len,
            Kernel::RealFourier => return self.real_fourier(len as f64),
            _ => return Weights { scale: self.share(len as f64), input_end: 1.0, output_end: 1.0 },
        };
        let (input_end, output_end) = match (self.scaling, self.inverse) {
            (Scaling::Ortho, _) => (FRAC_1_SQRT_2, FRAC_1_SQRT_2),
            (_, false) => (0.5, 1.0),
            (_, true) => (1.0, 0.5),
        };
        Weights { scale: 2.0 * self.share(period as f64), input_end, output_end }
    }

    fn real_fourier(self, n: f64) -> Weights {
        let (scale, output_end) = match (self.scaling, self.inverse) {
            (Scaling::Ortho, _) => ((2.0 / n).sqrt(), FRAC_1_SQRT_2),
            (_, false) => (self.share(n), 1.0),
            (_, true) => (2.0 * self.share(n), 0.5),
        };
        Weights { scale, input_end: 1.0, output_end }
    }

    /// This direction's share of the `1/n` that a round trip needs.
    fn share(self, n: f64) -> f64 {
        match (self.scaling, self.inverse) {
            (Scaling::Ortho, _) => n.recip().sqrt(),
            (Scaling::Backward, false) | (Scaling::Forward, true) => 1.0,
            (Scaling::Backward, true) | (Scaling::Forward, false) => n.recip(),
        }
    }
}
