//! The sizes past which a request is refused, and the checks that refuse it.

use crate::Error;

/// The most points of a group from generators, or from a sparse graph.
pub const MAX_SPARSE_DEGREE: usize = 1 << 24;

/// The most points of a group from an expression, a named family or a product.
pub const MAX_DEGREE: usize = 1 << 16;

/// The most points for anything that holds one value per pair of points, such as orbitals.
pub const MAX_DENSE_DEGREE: usize = 1 << 14;

/// The largest order of a group whose elements or conjugacy classes may be listed.
pub const MAX_LISTED_ORDER: usize = 1 << 20;

/// The most images (permutations times their degree) in a list that this crate builds.
pub const MAX_STORED_IMAGES: usize = 1 << 26;

pub(crate) fn check_degree(degree: usize) -> Result<(), Error> {
    check_degree_up_to(degree, MAX_DEGREE)
}

pub(crate) fn check_sparse_degree(degree: usize) -> Result<(), Error> {
    check_degree_up_to(degree, MAX_SPARSE_DEGREE)
}

pub(crate) fn check_degree_up_to(degree: usize, limit: usize) -> Result<(), Error> {
    match degree {
        0 => Err(Error::NoPoints),
        _ if degree > limit => Err(Error::DegreeTooLarge { degree, limit }),
        _ => Ok(()),
    }
}

pub(crate) fn check_storage(permutations: usize, degree: usize) -> Result<(), Error> {
    if permutations.saturating_mul(degree) > MAX_STORED_IMAGES {
        return Err(Error::TooManyImages { permutations, degree, limit: MAX_STORED_IMAGES });
    }
    Ok(())
}

pub(crate) fn check_point(point: usize, degree: usize) -> Result<(), Error> {
    if point < degree { Ok(()) } else { Err(Error::PointOutOfRange { point, degree }) }
}

pub(crate) fn check_same_degree(expected: usize, found: usize) -> Result<(), Error> {
    if expected == found { Ok(()) } else { Err(Error::DegreeMismatch { expected, found }) }
}
