//! The number-theoretic transform.

use ad_transforms::Error;
use ad_transforms::integer::{MAX_NTT_LEN, Ntt, Residue};

const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;

/// Horner's rule.
fn evaluate(coefficients: &[u64], point: u128, prime: u128) -> u64 {
    coefficients.iter().rev().fold(0, |sum, &next| (sum * point + u128::from(next)) % prime) as u64
}

/// Checks a batch of two rows, one random and one of the largest residue, against the definition.
fn check<T: Residue + TryFrom<u64>>(len: usize, modulus: T) {
    let (ntt, prime): (_, u64) = (Ntt::new(len, modulus).unwrap(), modulus.into());
    let random = crate::words(prime).take(len).map(|word| word % prime);
    let x: Vec<u64> = random.chain(vec![prime - 1; len]).collect();
    let mut rows: Vec<T> = x.iter().filter_map(|&value| T::try_from(value).ok()).collect();
    ntt.forward(&mut rows).unwrap();
    let mut point = 1;
    for k in 0..len {
        assert_eq!(point == 1, k == 0, "the root must have order {len}");
        for start in [0, len].into_iter().filter(|_| k % ((len / 64) | 1) == 0) {
            let expected = evaluate(&x[start..][..len], point, prime.into());
            assert_eq!(rows[start + k].into(), expected, "length {len}, prime {prime}, index {k}");
        }
        point = point * u128::from(ntt.root().into()) % u128::from(prime);
    }
    ntt.inverse(&mut rows).unwrap();
    assert!(rows.into_iter().map(Into::into).eq(x), "length {len}, prime {prime}");
}

#[test]
fn powers_of_two_follow_the_definition() {
    for len in (0..=14).map(|bits| 1 << bits) {
        for prime in [65537u32, 998_244_353, 2_013_265_921, 4_293_918_721] {
            check(len, prime);
        }
        for prime in [998_244_353, 4_179_340_454_199_820_289, GOLDILOCKS] {
            check(len, prime);
        }
    }
}

#[test]
fn every_length_to_130_follows_the_definition() {
    for len in 1..=130u32 {
        let is_prime = |number: &u32| (2..*number).all(|divisor| !number.is_multiple_of(divisor));
        check(len as usize, (1..).map(|multiple| multiple * len + 1).find(is_prime).unwrap());
    }
    check(3 * 5 * 17 * 4, GOLDILOCKS);
    check(4 * 11, u64::MAX - 58);
}

#[test]
fn cyclic_convolution_follows_the_definition() {
    for len in [1, 2, 7, 64, 448, 512] {
        let prime = 998_244_353;
        let [a, b] = [1, 2].map(|seed| {
            crate::words(seed).take(len).map(|word| (word % prime) as u32).collect::<Vec<_>>()
        });
        let term = |j: usize, k: usize| u64::from(a[j]) * u64::from(b[(len + k - j) % len]) % prime;
        let expected = (0..len).map(|k| ((0..len).map(|j| term(j, k)).sum::<u64>() % prime) as u32);
        let ntt = Ntt::new(len, prime as u32).unwrap();
        assert_eq!(ntt.convolve(&a, &b).unwrap(), expected.collect::<Vec<_>>());
    }
}

#[test]
fn a_chosen_root_is_used_if_it_is_primitive() {
    // The field and root of ML-KEM.
    let mut impulse = [0; 256];
    impulse[1] = 1;
    Ntt::<u32>::with_root(256, 3329, 17).unwrap().forward(&mut impulse).unwrap();
    assert_eq!((&impulse[..3], impulse[128]), (&[1, 17, 289][..], 3328));
    for root in [0, 1, 3, 289, 3329 + 17] {
        assert!(matches!(Ntt::<u32>::with_root(256, 3329, root), Err(Error::InvalidRoot { .. })));
    }
}

#[test]
fn bad_fields_and_values_are_refused() {
    let refusal = |len, modulus| Ntt::<u64>::new(len, modulus).unwrap_err();
    assert_eq!(refusal(0, 17), Error::Empty);
    for modulus in [0, 1, 9, 561] {
        assert_eq!(refusal(4, modulus), Error::NotPrime { modulus });
    }
    assert_eq!(refusal(32, 17), Error::NoRootOfUnity { len: 32, modulus: 17 });
    assert!(matches!(refusal(2 * MAX_NTT_LEN, GOLDILOCKS), Error::TooLarge { .. }));
    assert!(matches!(refusal(3 << 22, GOLDILOCKS), Error::TooLarge { .. }));

    let (ntt, mut rows) = (Ntt::<u32>::new(2, 17).unwrap(), [1, 2, 3, 17]);
    assert_eq!(ntt.forward(&mut rows), Err(Error::NotReduced { index: 3, value: 17, modulus: 17 }));
    assert_eq!(ntt.inverse(&mut rows[..3]), Err(Error::PartialRow { values: 3, len: 2 }));
    for (len, prime) in [(2, 17), (3, 13), (1024, 998_244_353)] {
        let ntt = Ntt::<u32>::new(len, prime).unwrap();
        assert_eq!([ntt.forward(&mut []), ntt.inverse(&mut [])], [Ok(()), Ok(())]);
    }
    assert_eq!(rows, [1, 2, 3, 17]);
}
