//! Exact transforms: on integers, on bits, and over finite fields.
//!
//! Nothing here rounds or wraps. A result that does not fit its type is an [`Error`](crate::Error), and the
//! input is then left as it was. Variable `i` of a function on `{0, 1}ⁿ` is bit `i` of the index.
//!
//! | Input | Transform |
//! |---|---|
//! | integers | [`walsh_hadamard`], [`convolve`] |
//! | integers or floats | [`arithmetic`], [`marginals`] |
//! | bits | [`TruthTable::reed_muller`], [`TruthTable::best_polarity`] |
//! | residues | [`Ntt`], [`convolve_modulo`] |
//! | complex functions on `F_qⁿ` | [`vilenkin_chrestenson`] |
//!
//! ```
//! use ad_transforms::integer::{self, WalshOrder};
//!
//! let mut values = [1, 0, 1, 0, 0, 1, 1, 0];
//! integer::walsh_hadamard(&mut values, WalshOrder::Natural)?;
//! assert_eq!(values, [4, 2, 0, -2, 0, 2, 0, 2]);
//! assert_eq!(integer::convolve(&[1, 2], &[3, -4])?, [3, 2, -8]);
//! # Ok::<(), ad_transforms::Error>(())
//! ```

mod boolean;
mod convolution;
mod cube;
mod modular;
mod ntt;
mod subsets;
mod value;
mod vilenkin;
mod walsh;

pub use boolean::{MAX_EXHAUSTIVE_VARIABLES, MAX_VARIABLES, Polarity, TruthTable};
pub use convolution::{MAX_CONVOLUTION_LEN, convolve, convolve_modulo};
pub use ntt::{MAX_NTT_LEN, Ntt, Residue};
pub use subsets::{arithmetic, inverse_arithmetic, inverse_marginals, marginals};
pub use value::{Integer, Value};
pub use vilenkin::vilenkin_chrestenson;
pub use walsh::{WalshOrder, inverse_walsh_hadamard, walsh_hadamard};
