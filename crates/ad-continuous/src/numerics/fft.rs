//! The unitary fast transforms that the plans run on.

use ad_linalg::c64;
use ad_transforms::{Kernel, Plan, Recipe};

use crate::error::Result;

pub(crate) type Fft = Plan<c64>;

pub(crate) fn fft(len: usize) -> Result<Fft> {
    Ok(Plan::new(&Recipe::kernel(Kernel::Dft, len)?)?)
}

/// The least `2^a·3^b` that is at least `len`: the sizes with the fastest FFTs.
pub(crate) fn fast_len(len: usize) -> usize {
    let powers_of_three = std::iter::successors(Some(1), |power| Some(power * 3));
    let candidates = powers_of_three.take(4).map(|odd| odd * len.div_ceil(odd).next_power_of_two());
    candidates.min().unwrap_or(len)
}

/// The signed frequency of each bin, with the Nyquist bin negative.
pub(crate) fn wrapped_indices(len: usize) -> impl Iterator<Item = f64> + Clone {
    (0..len).map(move |j| if 2 * j < len { j as f64 } else { j as f64 - len as f64 })
}
