//! The Hückel orbitals of benzene: symmetry alone gives the basis, and says which levels pair up.

use ad_rep::groups::Group;
use ad_rep::{Decomposition, Error, Mat};

fn main() -> Result<(), Error> {
    let decomposition = Decomposition::<f64>::new(&Group::dihedral(6)?, 0)?;
    assert!(decomposition.is_fixed_eigenbasis());
    let mut degeneracies: Vec<_> =
        decomposition.components().iter().map(|component| component.dimension()).collect();
    degeneracies.sort_unstable();
    assert_eq!(degeneracies, [1, 1, 2, 2]);

    let bonds = Mat::from_fn(6, 6, |i, j| f64::from(matches!(i.abs_diff(j), 1 | 5)));
    let spectrum = decomposition.eigen(bonds.as_ref())?;
    for (level, exact) in spectrum.values().iter().zip([2.0, 1.0, 1.0, -1.0, -1.0, -2.0]) {
        assert!((level - exact).abs() < 1e-12);
    }
    println!("levels, in units of the bond energy: {:.3?}", spectrum.values());
    Ok(())
}
