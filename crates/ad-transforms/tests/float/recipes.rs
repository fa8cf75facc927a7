//! Validation, normal forms and descriptions of recipes.

use ad_transforms::Kernel::{Dct1, Dct2, Dft, Haar, Hartley, Helmert, Identity, Wht};
use ad_transforms::{Error, Kernel, Recipe};

use crate::kernel;

#[test]
fn bad_arguments_are_named() {
    let dct = kernel(Dct2, 4);
    let cases = [
        (Recipe::kernel(Dft, 0), Error::Empty),
        (Recipe::kronecker(vec![]), Error::Empty),
        (Recipe::abelian_hartley(&[3, 0]), Error::Empty),
        (Recipe::kernel(Wht, 12), Error::UnsupportedLength { kernel: Wht, len: 12 }),
        (Recipe::kernel(Dct1, 1), Error::UnsupportedLength { kernel: Dct1, len: 1 }),
        (Recipe::haar_to_depth(9, 5), Error::TooManyLevels { len: 9, depth: 5, levels: 4 }),
        (Recipe::permutation(vec![1, 1, 0]), Error::NotAPermutation { index: 1, len: 3 }),
        (Recipe::permutation(vec![0, 2]), Error::NotAPermutation { index: 2, len: 2 }),
        (Recipe::along_axes(Dft, &[2, 3], &[2]), Error::InvalidAxis { axis: 2, dimensions: 2 }),
        (Recipe::along_axes(Dft, &[2, 3], &[1, 1]), Error::InvalidAxis { axis: 1, dimensions: 2 }),
        (
            Recipe::dense_from_columns(2, &[1.0, f64::NAN, 0.0, 1.0], &[]),
            Error::NotFinite { row: 1, column: 0 },
        ),
        (
            Recipe::hierarchical(vec![dct.clone(), kernel(Kernel::Dst2, 3)]),
            Error::NotConstantFirst { level: 1 },
        ),
    ];
    for (result, error) in cases {
        assert_eq!(result, Err(error));
    }
    let uneven = Recipe::sequence(vec![dct, kernel(Dft, 5)]);
    assert!(matches!(uneven, Err(Error::SizeMismatch { expected: 4, found: 5, .. })));
    for skewed in [[1.0, 0.0, 1e-6, 1.0], [1e300, 1e300, -1e300, 1e300]] {
        assert!(matches!(
            Recipe::dense_from_columns(2, &skewed, &[]),
            Err(Error::NotUnitary { .. })
        ));
    }
    assert!("dct9".parse::<Kernel>().unwrap_err().to_string().contains("dct4, dst1"));
}

#[test]
fn sizes_past_the_limits_are_refused() {
    let huge = kernel(Dft, Recipe::MAX_LEN);
    let deepen = |recipe: Recipe, _| {
        let step = Recipe::kernel(Helmert, recipe.len() + 2)?;
        Recipe::sequence(vec![Recipe::direct_sum(vec![recipe, kernel(Dft, 2)])?, step])
    };
    for result in [
        Recipe::kernel(Dft, usize::MAX),
        Recipe::abelian_hartley(&[usize::MAX, usize::MAX]),
        Recipe::kronecker(vec![huge.clone(); 3]),
        Recipe::direct_sum(vec![huge.clone(); 2]),
        Recipe::wreath(huge.clone(), huge.clone()),
        Recipe::sequence(vec![huge; 9]),
        Recipe::dense_from_columns(Recipe::MAX_DENSE_LEN + 1, &[], &[]),
        (0..Recipe::MAX_DEPTH).try_fold(kernel(Dct2, 3), deepen),
    ] {
        assert!(matches!(result, Err(Error::TooLarge { .. })), "{result:?}");
    }
}

#[test]
fn constructors_normalise() -> Result<(), Error> {
    let (a, b) = (kernel(Hartley, 3), kernel(Dct2, 3));
    let (turn, back) = (Recipe::permutation(vec![1, 2, 0])?, Recipe::permutation(vec![2, 0, 1])?);
    let swap = Recipe::permutation(vec![1, 0, 2])?;
    assert_eq!(Recipe::sequence(vec![turn.clone(), back, a.clone(), kernel(Identity, 3)])?, a);
    assert_eq!(Recipe::sequence(vec![turn, swap])?, Recipe::permutation(vec![2, 1, 0])?);
    let twice = Recipe::direct_sum(vec![a.clone(), a.clone()])?;
    let sum =
        Recipe::direct_sum(vec![twice, a.clone(), b.clone(), kernel(Dft, 1), kernel(Identity, 2)])?;
    assert_eq!(sum.to_string(), "(identity(3) ⊗ hartley(3)) ⊕ dct2(3) ⊕ identity(3)");
    let nested =
        Recipe::kronecker(vec![Recipe::kronecker(vec![a.clone(), b.clone()])?, a.clone()])?;
    assert_eq!(nested, Recipe::kronecker(vec![a.clone(), kernel(Haar, 1), b, a.clone()])?);
    assert_eq!(Recipe::wreath(kernel(Helmert, 1), a.clone())?, a);
    assert_eq!(Recipe::abelian_hartley(&[1, 3])?, a);
    assert_eq!(Recipe::haar_to_depth(9, 4)?, kernel(Haar, 9));
    assert!(Recipe::dense_from_columns(1, &[-1.0], &[0.0])?.is_real());
    Ok(())
}

#[test]
fn recipes_describe_themselves() -> Result<(), Error> {
    let hybrid = Recipe::hybrid_wreath(kernel(Dft, 8), 4)?;
    let recipe =
        Recipe::kronecker(vec![hybrid, Recipe::abelian_hartley(&[3, 4])?, kernel(Dft, 2)])?;
    assert_eq!(recipe.to_string(), "wreath(dft(8), helmert(4)) ⊗ hartley(3x4) ⊗ dft(2)");
    assert_eq!(recipe.kernel_names(), ["dft", "helmert", "hartley"]);
    assert_eq!((recipe.len(), recipe.is_real()), (768, false));
    assert_eq!(kernel(Dft, 1024).operations(), 5 * 1024 * 10);
    let many = Recipe::direct_sum((2..40).map(|n| kernel(Helmert, n)).collect())?;
    assert_eq!(many.to_string(), "helmert(2) ⊕ helmert(3) ⊕ helmert(4) ⊕ … (38 parts)");
    assert!(Kernel::ALL.iter().all(|&kind| kind.to_string().parse() == Ok(kind)));
    Ok(())
}
