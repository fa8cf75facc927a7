use std::fmt;
use std::str::FromStr;

use crate::Error;

/// A named transform of `n` values. All are unitary, and all but [`Dft`](Self::Dft) are real.
///
/// The cosine and sine transforms equal SciPy's `dct` and `dst` with `norm="ortho"`.
///
/// ```
/// use ad_transforms::Kernel;
///
/// assert_eq!("DCT2".parse(), Ok(Kernel::Dct2));
/// assert_eq!(Kernel::WhtSequency.to_string(), "wht-sequency");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kernel {
    /// `y = x`.
    Identity,
    /// `y_k = Σ x_j exp(−2πi·jk/n) / √n`: NumPy's `fft(norm="ortho")`.
    Dft,
    /// `y_k = Σ x_j (cos + sin)(2π·jk/n) / √n`.
    Hartley,
    /// The constant, then the cosine and the sine of each frequency `0 < k < n/2` (coefficients
    /// `2k − 1` and `2k`), and for even `n` last the alternating vector.
    RealFourier,
    /// Cosines `cos(π·jk/(n − 1))`; needs `n ≥ 2`.
    Dct1,
    /// Cosines `cos(π(j + ½)k/n)`: "the" DCT.
    Dct2,
    /// Cosines `cos(πj(k + ½)/n)`: the inverse of [`Dct2`](Self::Dct2).
    Dct3,
    /// Cosines `cos(π(j + ½)(k + ½)/n)`.
    Dct4,
    /// Sines `sin(π(j + 1)(k + 1)/(n + 1))`.
    Dst1,
    /// Sines `sin(π(j + ½)(k + 1)/n)`.
    Dst2,
    /// Sines `sin(π(j + 1)(k + ½)/n)`: the inverse of [`Dst2`](Self::Dst2).
    Dst3,
    /// Sines `sin(π(j + ½)(k + ½)/n)`.
    Dst4,
    /// Walsh-Hadamard in natural (Sylvester) order: signs `(−1)^popcount(j & k)`. Needs a power
    /// of two, as do the other orders.
    Wht,
    /// Walsh-Hadamard in sequency order: vector `k` changes sign `k` times.
    WhtSequency,
    /// Walsh-Hadamard in dyadic (Paley) order: the natural order with `k` bit-reversed.
    WhtDyadic,
    /// The constant, then the Haar wavelets from coarse to fine and from left to right, each
    /// positive on its left half. At other lengths than powers of two the last wavelet of a level
    /// is cut short and rebalanced, so that nothing is padded.
    Haar,
    /// The constant, then the contrasts `(x_0 + … + x_{k−1} − k·x_k) / √(k(k + 1))`.
    Helmert,
}

impl Kernel {
    /// Every kernel.
    pub const ALL: &'static [Self] = &[
        Self::Identity,
        Self::Dft,
        Self::Hartley,
        Self::RealFourier,
        Self::Dct1,
        Self::Dct2,
        Self::Dct3,
        Self::Dct4,
        Self::Dst1,
        Self::Dst2,
        Self::Dst3,
        Self::Dst4,
        Self::Wht,
        Self::WhtSequency,
        Self::WhtDyadic,
        Self::Haar,
        Self::Helmert,
    ];

    /// The lower-case name, as printed and parsed.
    pub fn name(self) -> &'static str {
        match self {
            Self::Identity => "identity",
            Self::Dft => "dft",
            Self::Hartley => "hartley",
            Self::RealFourier => "real-fourier",
            Self::Dct1 => "dct1",
            Self::Dct2 => "dct2",
            Self::Dct3 => "dct3",
            Self::Dct4 => "dct4",
            Self::Dst1 => "dst1",
            Self::Dst2 => "dst2",
            Self::Dst3 => "dst3",
            Self::Dst4 => "dst4",
            Self::Wht => "wht",
            Self::WhtSequency => "wht-sequency",
            Self::WhtDyadic => "wht-dyadic",
            Self::Haar => "haar",
            Self::Helmert => "helmert",
        }
    }

    /// Whether the kernel is defined for `len` values.
    pub fn supports(self, len: usize) -> bool {
        match self {
            Self::Wht | Self::WhtSequency | Self::WhtDyadic => len.is_power_of_two(),
            Self::Dct1 => len >= 2,
            _ => len >= 1,
        }
    }

    /// Whether this is a cosine or a sine transform.
    pub(crate) fn is_reflected(self) -> bool {
        use Kernel::{Dct1, Dct2, Dct3, Dct4, Dst1, Dst2, Dst3, Dst4};
        matches!(self, Dct1 | Dct2 | Dct3 | Dct4 | Dst1 | Dst2 | Dst3 | Dst4)
    }

    pub(crate) fn length_rule(self) -> &'static str {
        match self {
            Self::Wht | Self::WhtSequency | Self::WhtDyadic => "give a power of two",
            Self::Dct1 => "give at least 2",
            _ => "give at least 1",
        }
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Kernel {
    type Err = Error;

    /// Parses a name in any case, with `_` for `-` allowed.
    fn from_str(name: &str) -> Result<Self, Error> {
        let wanted = name.to_ascii_lowercase().replace('_', "-");
        let found = Self::ALL.iter().copied().find(|kernel| kernel.name() == wanted);
        found.ok_or_else(|| Error::UnknownKernel { name: name.to_owned() })
    }
}

pub(crate) fn all_names() -> String {
    Kernel::ALL.iter().map(|kernel| kernel.name()).collect::<Vec<_>>().join(", ")
}
