//! Each closed-form spectrum belongs to the basis vectors of its transform.

use ad_testing::worst;
use ad_transforms::{Complex64, Error, Kernel, Plan, Recipe, spectra};
use proptest::collection::vec;
use proptest::prelude::*;

/// The largest entry of `R u - λ u` over the basis vectors `u`.
fn residual(
    kernel: Kernel,
    values: &[Complex64],
    entry: impl Fn(usize, usize) -> Complex64,
) -> f64 {
    let len = values.len();
    let plan = Plan::<Complex64>::new(&Recipe::kernel(kernel, len).unwrap()).unwrap();
    let mut errors = Vec::new();
    for (k, value) in values.iter().enumerate() {
        let mut vector: Vec<_> = (0..len).map(|j| Complex64::from(f64::from(j == k))).collect();
        plan.inverse(&mut vector).unwrap();
        for i in 0..len {
            let image: Complex64 = (0..len).map(|j| entry(i, j) * vector[j]).sum();
            errors.push((image - value * vector[i]).norm());
        }
    }
    worst(errors)
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn circulant(parts in vec((-1.0..1.0, -1.0..1.0), 1..30)) {
        let column: Vec<_> = parts.iter().map(|&(re, im)| Complex64::new(re, im)).collect();
        let (values, len) = (spectra::circulant(&column).unwrap(), column.len());
        prop_assert!(residual(Kernel::Dft, &values, |i, j| column[(len + i - j) % len]) < 1e-13);
    }

    #[test]
    fn dct_class(symbol in vec(-1.0..1.0f64, 2..30)) {
        let values: Vec<_> = spectra::dct_class(&symbol).unwrap().iter().map(Complex64::from).collect();
        prop_assert_eq!(values.len(), symbol.len() - 1);
        let even = |lag: usize| symbol[lag.min(2 * values.len() - lag)];
        let entry = |i: usize, j| (even(i.abs_diff(j)) + even(i + j + 1)).into();
        prop_assert!(residual(Kernel::Dct2, &values, entry) < 1e-13);
    }

    #[test]
    fn haar(by_depth in vec(-1.0..1.0f64, 1..7)) {
        let (scales, levels) = (spectra::haar(&by_depth).unwrap(), by_depth.len() - 1);
        let bit_length = |index: usize| (usize::BITS - index.leading_zeros()) as usize;
        let values: Vec<_> = (0..1 << levels).map(|k| scales[bit_length(k)].into()).collect();
        let entry = |i: usize, j: usize| by_depth[levels - bit_length(i ^ j)].into();
        prop_assert!(residual(Kernel::Haar, &values, entry) < 1e-13);
    }
}

#[test]
fn empty_short_and_infinite_input_is_refused() {
    assert_eq!(spectra::circulant(&[]), Err(Error::Empty));
    assert_eq!(spectra::haar(&[]), Err(Error::Empty));
    assert!(matches!(spectra::dct_class(&[1.0]), Err(Error::UnsupportedLength { .. })));
    assert_eq!(spectra::haar(&[1.0, f64::NAN]), Err(Error::NotFiniteValue { index: 1 }));
}
