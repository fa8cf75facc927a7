//! The table in "Numerical Verification", with controls that must fail.

use algebraic_diversity::discovery::off_diagonal_energy;
use algebraic_diversity::groups::Group;
use algebraic_diversity::linalg::{Mat, Scalar, c64};
use algebraic_diversity::rep::{Decomposition, random_invariant_covariance, subspace_match};
use algebraic_diversity::transforms::{Kernel, Recipe};

use super::{EXACT, Row, binary_tree, folded, worst_entry};
use crate::Outcome;

const SEED: u64 = 1;
const DEPTH: usize = 5;

pub(super) fn rows() -> Outcome<Vec<Row>> {
    let (cycle, cube) = (Group::cyclic(16)?, Group::elementary_abelian(2, 4)?);
    let circulant = random_invariant_covariance::<c64>(&cycle, SEED)?;
    let dyadic = random_invariant_covariance::<f64>(&cube, SEED)?;
    let ring = random_invariant_covariance::<f64>(&Group::dihedral(16)?, SEED)?;
    let tree = random_invariant_covariance::<f64>(&binary_tree(DEPTH)?, SEED)?;
    let free = random_invariant_covariance::<f64>(&Group::trivial(16)?, SEED)?;

    let agrees =
        |claim: &str, value| Row::near(format!("match: {claim}"), "1.000000", value, 1.0, 1e-12);
    let control = |claim: &str, value: f64| {
        Row::above(format!("control, 1 − match: {claim}"), "", 1.0 - value, 0.05)
    };
    let from_group = subspace_match(circulant.as_ref(), Decomposition::new(&cycle, SEED)?.basis())?;
    let klt = off_diagonal_energy(&Recipe::klt(free.as_ref())?, free.as_ref())?;
    Ok(vec![
        agrees("Z16 and the DFT", matched(Kernel::Dft, &circulant)?),
        agrees("Z2^4 and Walsh-Hadamard", matched(Kernel::Wht, &dyadic)?),
        agrees("D16, folded to 8, and DCT-II", matched(Kernel::Dct2, &folded(&ring))?),
        agrees("W5 and Haar", matched(Kernel::Haar, &tree)?),
        agrees("Z16 and the basis computed from it", from_group),
        Row::below("off-diagonal: no symmetry, the KLT", "N/A", klt, EXACT),
        control("DCT-II on a circulant", matched(Kernel::Dct2, &ring)?),
        control("Hartley on a complex circulant", matched(Kernel::Hartley, &circulant)?),
        control("Haar on Z2^4", matched(Kernel::Haar, &dyadic)?),
        control("DCT-II on W5", matched(Kernel::Dct2, &tree)?),
        control("DCT-II with no symmetry", matched(Kernel::Dct2, &free)?),
        // The table cannot tell these two apart, so Haar is compared entry by entry as well.
        Row::near("match: W5 and Walsh-Hadamard too", "", matched(Kernel::Wht, &tree)?, 1.0, 1e-12),
        Row::below(
            "Haar against its definition, worst entry",
            "",
            haar_error(Kernel::Haar)?,
            1e-14,
        ),
        Row::above("control: Walsh-Hadamard against it", "", haar_error(Kernel::Wht)?, 0.1),
    ])
}

fn matched<T: Scalar>(kernel: Kernel, r: &Mat<T>) -> Outcome<f64> {
    let basis = Recipe::kernel(kernel, r.nrows())?.basis::<T>()?;
    Ok(subspace_match(r.as_ref(), basis.as_ref())?)
}

/// The distance from the Haar basis as the paper defines it: the constant, then scale by scale.
fn haar_error(kernel: Kernel) -> Outcome<f64> {
    let n = 1usize << DEPTH;
    let wavelet = |j: usize, column: usize| {
        let Some(level) = column.checked_ilog2() else { return (n as f64).sqrt().recip() };
        let (width, position) = (n >> level, column - (1 << level));
        let sign = if j % width < width / 2 { 1.0 } else { -1.0 };
        if j / width == position { sign / (width as f64).sqrt() } else { 0.0 }
    };
    Ok(worst_entry(&Recipe::kernel(kernel, n)?.basis::<f64>()?, wavelet))
}
