//! Eigenpairs from the blocks satisfy the whole matrices' equations.

use algebraic_diversity::linalg::generalized_eigen;
use algebraic_diversity::rep::{random_invariant_covariance, reynolds};
use algebraic_diversity::{BlockSpectrum, Error, Model, SpectrumOptions};

use super::*;

fn group() -> Group {
    "Z3 x S3".parse::<Group>().unwrap().diagonal(3).unwrap()
}

#[track_caller]
fn assert_eigenpairs(spectrum: &BlockSpectrum, a: &Mat<f64>, b: &Mat<f64>) {
    let (vectors, values) = (spectrum.vectors().unwrap().to_owned(), spectrum.values());
    let scaled = Mat::from_fn(vectors.nrows(), vectors.ncols(), |i, k| vectors[(i, k)] * values[k]);
    assert!(distance(&times(&complex(a), &vectors), &times(&complex(b), &scaled)) < 1e-11);
    assert!(values.is_sorted_by_key(|value| value.re));
}

#[test]
fn a_pair_has_the_dense_generalised_spectrum() {
    let pair = [1, 2].map(|seed| random_invariant_covariance::<f64>(&group(), seed).unwrap());
    let blocks = split(&pair, &BlocksOptions::default());
    let options = SpectrumOptions::default().generalized(1).vectors(true);
    let spectrum = blocks.spectrum(&options).unwrap();
    assert_eigenpairs(&spectrum, &pair[0], &pair[1]);
    let dense = generalized_eigen(pair[0].as_ref(), pair[1].as_ref(), 0.0).unwrap();
    assert_eq!(spectrum.values().len(), dense.values().len());
    assert!(
        spectrum
            .values()
            .iter()
            .zip(dense.values().iter().rev())
            .all(|(ours, theirs)| (ours - theirs).norm() < 1e-10)
    );
    let vectors = spectrum.vectors().unwrap();
    let gram =
        adjoint_product(vectors, product(complex(&pair[1]).as_ref(), vectors).unwrap().as_ref())
            .unwrap();
    assert!(distance(&gram, &Mat::identity(27, 27)) < 1e-11);

    let index = blocks.find("2A").unwrap();
    let own = spectrum.values().iter().zip(spectrum.blocks()).filter(|(_, block)| **block == index);
    assert!(
        own.map(|(value, _)| value).eq(blocks.spectrum(&options.block(index)).unwrap().values())
    );
    assert!(matches!(blocks.find("T1u"), Err(Error::UnknownBlock { .. })));
}

#[test]
fn a_matrix_that_is_not_hermitian_has_complex_pairs() {
    let matrix =
        reynolds(&group(), gaussian::<f64>(27, 27, &mut SeededStream::new(1)).as_ref()).unwrap();
    let blocks = split(std::slice::from_ref(&matrix), &BlocksOptions::default());
    let spectrum = blocks.spectrum(&SpectrumOptions::default().vectors(true)).unwrap();
    assert!(!spectrum.is_hermitian() && spectrum.values().len() == 27);
    assert_eigenpairs(&spectrum, &matrix, &Mat::identity(27, 27));
    assert!(
        (spectrum.values().iter().sum::<c64>() - (0..27).map(|i| matrix[(i, i)]).sum::<f64>())
            .norm()
            < 1e-12
    );
    assert!(blocks.spectrum(&SpectrumOptions::default().generalized(0)).is_err());
}

#[cfg(feature = "serde")]
#[test]
fn a_basis_with_turns_saves_and_opens() {
    let matrix =
        random_invariant_covariance::<c64>(&group(), 1).unwrap().kron(Mat::<c64>::identity(2, 2));
    let (change, sizes) = disguise::<c64>(&[2; 27], &mut SeededStream::new(1));
    let blocks = split(&[conjugated(&matrix, &change)], &BlocksOptions::default().sites(&sizes));
    assert!(blocks.blocks().iter().all(|block| block.copies() % 2 == 0));
    assert_eq!(&Model::from_json(&blocks.model().to_json()).unwrap(), blocks.model());
}
