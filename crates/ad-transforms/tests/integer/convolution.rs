//! Exact convolution.

use ad_transforms::Error;
use ad_transforms::integer::{MAX_CONVOLUTION_LEN, convolve, convolve_modulo};
use proptest::collection::vec;
use proptest::prelude::*;

/// The pairs whose products add up to each result.
fn pairs<'a, T>(a: &'a [T], b: &'a [T]) -> impl Iterator<Item = Vec<(&'a T, &'a T)>> {
    let pair = move |k: usize, j: usize| Some((&a[j], b.get(k.checked_sub(j)?)?));
    (0..a.len() + b.len() - 1).map(move |k| (0..a.len()).filter_map(|j| pair(k, j)).collect())
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn integers_follow_the_definition_at_every_magnitude(
        a in vec(any::<i64>(), 1..150), b in vec(any::<i64>(), 1..150), shifts in (0..64, 7..64)
    ) {
        let a: Vec<_> = a.iter().map(|value| value >> shifts.0).collect();
        let b: Vec<_> = b.iter().map(|value| value >> shifts.1).collect();
        let sums = pairs(&a, &b).map(|terms| terms.iter().map(|(x, y)| **x as i128 * **y as i128).sum());
        prop_assert_eq!(convolve(&a, &b).unwrap(), sums.collect::<Vec<i128>>());
    }

    #[test]
    fn residues_follow_the_definition_for_any_modulus(
        a in vec(any::<u64>(), 1..80),
        b in vec(any::<u64>(), 1..80),
        modulus in prop_oneof![
            1..20u64,
            1..=u64::MAX,
            prop::sample::select(vec![257, 998_244_353, 1_000_000_007, 0xffff_ffff_0000_0001, u64::MAX]),
        ],
    ) {
        let [a, b] = [a, b].map(|values| values.iter().map(|x| x % modulus).collect::<Vec<_>>());
        let add = |sum: u128, (x, y): (&u64, &u64)| (sum + *x as u128 * *y as u128) % modulus as u128;
        let sums = pairs(&a, &b).map(|terms| terms.into_iter().fold(0, add) as u64);
        prop_assert_eq!(convolve_modulo(&a, &b, modulus).unwrap(), sums.collect::<Vec<_>>());
    }
}

#[test]
fn results_that_reach_their_bound_get_enough_primes() {
    for bits in 0..=60 {
        let middle = convolve(&[1 << bits; 64], &[-1 << bits; 64]).unwrap()[63];
        assert_eq!(middle, -64 << (2 * bits));
    }
    assert_eq!(convolve(&[0; 40], &[5; 40]).unwrap(), [0; 79]);
}

#[test]
fn overflow_is_reported_only_past_the_range() {
    let square = 1i128 << 126;
    let overflow = Error::Overflow { index: 1, type_name: "i128" };
    assert_eq!(convolve(&[i64::MIN; 2], &[i64::MIN; 2]), Err(overflow));
    assert_eq!(convolve(&[i64::MIN], &[i64::MIN]).unwrap(), [square]);
    let almost = convolve(&[i64::MIN; 2], &[i64::MIN, i64::MIN + 1]).unwrap();
    assert_eq!(almost[1], square - (1 << 63) + square);
}

#[test]
fn bad_factors_are_refused() {
    assert_eq!(convolve(&[], &[1]), Err(Error::Empty));
    assert_eq!(convolve_modulo(&[0], &[0], 0), Err(Error::ZeroModulus));
    let not_reduced = Error::NotReduced { index: 1, value: 5, modulus: 5 };
    assert_eq!(convolve_modulo(&[1], &[4, 5], 5), Err(not_reduced));
    let long = vec![0; MAX_CONVOLUTION_LEN];
    assert!(matches!(convolve(&long, &[1, 1]), Err(Error::TooLarge { .. })));
}
