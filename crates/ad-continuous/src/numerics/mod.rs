//! Building blocks that several transforms share.

pub(crate) mod bessel;
pub(crate) mod dense;
pub(crate) mod fft;
pub(crate) mod gegenbauer;
pub(crate) mod oscillator;
pub(crate) mod phase;
pub(crate) mod quadrature;
pub(crate) mod scaled;
