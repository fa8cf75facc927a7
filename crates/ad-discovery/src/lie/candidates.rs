//! The usual candidates.

use ad_linalg::{SparseMatrix, c64};
use ad_rep::Sites;

use super::{MAX_CANDIDATES, MAX_ENTRIES};
use crate::Error;
use crate::error::check_limit;

/// All that acts on one factor of a tensor product of equal spaces: for `levels = 2`, the three
/// Pauli matrices of each spin, and in general a basis of `su(levels)` for each site. The index of
/// a state has one digit in base `levels` for each site.
///
/// # Errors
/// [`Error::InvalidArgument`] unless `levels` is at least 2 and `size` a power of it;
/// [`Error::TooLarge`] past [`MAX_CANDIDATES`] or [`MAX_ENTRIES`].
pub fn spin_operators(size: usize, levels: usize) -> Result<Vec<SparseMatrix<c64>>, Error> {
    let is_power = |&sites: &u32| sites > 0 && levels.pow(sites) == size;
    let Some(sites) = size.checked_ilog(levels).filter(is_power) else {
        return Err(Error::InvalidArgument {
            name: "the size of a matrix on spins",
            value: format!("{size}, for {levels} levels a site"),
            expected: "a matrix on all the states, whose number is a power of the levels",
        });
    };
    let count = (levels.saturating_mul(levels) - 1).saturating_mul(sites as usize);
    check_limit("the number of candidates", count, MAX_CANDIDATES)?;
    check_limit(
        "the number of entries in the candidates",
        count.saturating_mul(size / levels * 2),
        MAX_ENTRIES,
    )?;
    let mut local = Vec::new();
    for (a, b) in (1..levels).flat_map(|b| (0..b).map(move |a| (a, b))) {
        local.extend([c64::ONE, -c64::I].map(|x| [(a, b, x), (b, a, x.conj())]));
        local.extend((a + 1 == b).then_some([(a, a, c64::ONE), (b, b, -c64::ONE)]));
    }
    let on_site = |stride: usize, entries: &[(usize, usize, c64); 2]| {
        let others = (0..size).filter(move |state| (state / stride).is_multiple_of(levels));
        let placed =
            others.flat_map(|s| entries.map(|(a, b, x)| (s + a * stride, s + b * stride, x)));
        Ok(SparseMatrix::from_entries(size, placed)?)
    };
    let strides = (0..sites).rev().map(|site| levels.pow(site));
    strides.flat_map(|stride| local.iter().map(move |entries| on_site(stride, entries))).collect()
}

/// The rotations of each site's vector, plane by plane.
///
/// # Errors
/// [`Error::InvalidArgument`] if no site has two variables; [`Error::TooLarge`] past
/// [`MAX_CANDIDATES`].
pub fn site_rotations(sites: &Sites) -> Result<Vec<SparseMatrix<c64>>, Error> {
    if sites.largest() < 2 {
        let (name, expected) = ("the size of the sites to rotate", "sites of 2 or more variables");
        return Err(Error::InvalidArgument { name, value: sites.largest().to_string(), expected });
    }
    let own = (0..sites.count()).map(|site| sites.range(site));
    let planes =
        own.flat_map(|own| own.clone().flat_map(move |b| (own.start..b).map(move |a| (a, b))));
    check_limit("the number of candidates", planes.clone().count(), MAX_CANDIDATES)?;
    let rotation =
        |(a, b)| SparseMatrix::from_entries(sites.variables(), [(a, b, -c64::I), (b, a, c64::I)]);
    Ok(planes.map(rotation).collect::<Result<_, _>>()?)
}
