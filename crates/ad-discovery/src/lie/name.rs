//! The name of a compact Lie algebra, from its roots.

use ad_groups::{Classes, SeededStream};
use ad_linalg::{Mat, c64, hermitian_eigen, hermitian_part};

use super::LieAlgebra;
use crate::Error;

/// The simple summands by descending dimension, and then the centre; `None` unless the roots are
/// those of such a sum, to `slack`.
pub(super) fn name(algebra: &LieAlgebra, slack: f64) -> Result<Option<String>, Error> {
    let roots = roots(algebra, slack)?;
    let dot = |a: usize, b: usize| roots[a].iter().zip(&roots[b]).map(|(x, y)| x * y).sum::<f64>();
    let mut summands = Classes::singletons(roots.len());
    for (a, b) in (0..roots.len()).flat_map(|a| (0..roots.len()).map(move |b| (a, b))) {
        let cartan = 2.0 * dot(a, b) / dot(b, b);
        if (cartan - cartan.round()).abs() > 0.01 {
            return Ok(None);
        } else if cartan.round() != 0.0 {
            summands.merge(a as u32, b as u32);
        }
    }
    let simple = |own: Vec<usize>| {
        // The sum of α·αᵀ is a multiple of the projector onto their span.
        let trace: f64 = own.iter().map(|&a| dot(a, a)).sum();
        let square: f64 =
            own.iter().flat_map(|&a| own.iter().map(move |&b| dot(a, b).powi(2))).sum();
        let rank = (trace * trace / square).round() as usize;
        let longest = own.iter().map(|&a| dot(a, a)).fold(0.0, f64::max);
        let short = own.iter().filter(|&&a| dot(a, a) < 0.75 * longest).count();
        Some((own.len() + rank, classified(rank, own.len(), short)?))
    };
    let Some(mut parts) = summands.lists().into_iter().map(simple).collect::<Option<Vec<_>>>()
    else {
        return Ok(None);
    };
    parts.sort_by(|a, b| b.cmp(a));
    parts.extend((0..algebra.centre.ncols()).map(|_| (1, "u(1)".to_owned())));
    let is_whole = parts.iter().map(|part| part.0).sum::<usize>() == algebra.dimension();
    let names: Vec<_> = parts.into_iter().map(|part| part.1).collect();
    Ok((is_whole && !names.is_empty()).then(|| names.join(" + ")))
}

/// The eigenvectors of a random element's adjoint action are the root vectors, and the expectation
/// of each generator's action in one is a coordinate of its root.
fn roots(algebra: &LieAlgebra, slack: f64) -> Result<Vec<Vec<f64>>, Error> {
    let (d, mut stream) = (algebra.dimension(), SeededStream::new(0));
    let element: Vec<f64> = (0..d).map(|_| stream.unit() - 0.5).collect();
    let action = Mat::from_fn(d, d, |c, b| {
        c64::new(0.0, (0..d).map(|a| element[a] * algebra.structure_constant(a, b, c)).sum())
    });
    let eigen = hermitian_eigen(hermitian_part(action.as_ref()).as_ref())?;
    let root = |k: usize| {
        let vector = eigen.vectors().col(k);
        let coordinate = |a: usize| {
            let pairs = (0..d).flat_map(|b| (0..d).map(move |c| (b, c)));
            pairs
                .map(|(b, c)| {
                    -(vector[c].conj() * vector[b]).im * algebra.structure_constant(a, b, c)
                })
                .sum()
        };
        Vec::from_iter((0..d).map(coordinate))
    };
    // A random element's value on a root can be well under the root's length.
    Ok((0..d).filter(|&k| eigen.values()[k].abs() > slack * 1e-2).map(root).collect())
}

/// The simple algebra with so many roots, of which some are short.
fn classified(rank: usize, roots: usize, short: usize) -> Option<String> {
    Some(match (rank, roots, short) {
        (r, _, 0) if roots == r * (r + 1) => format!("su({})", r + 1),
        (r, _, 0) if roots == 2 * r * (r - 1) => format!("so({})", 2 * r),
        (6, 72, 0) | (7, 126, 0) | (8, 240, 0) => format!("e{rank}"),
        (2, 12, 6) => "g2".to_owned(),
        (4, 48, 24) => "f4".to_owned(),
        (r, ..) if roots == 2 * r * r && short == 2 * r => format!("so({})", 2 * r + 1),
        (r, ..) if roots == 2 * r * r && short == roots - 2 * r => format!("sp({r})"),
        _ => return None,
    })
}
