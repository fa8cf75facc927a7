//! Walsh-Hadamard, arithmetic and marginal transforms.

use ad_transforms::integer::{self, WalshOrder};
use ad_transforms::{Error, Kernel, Plan, Recipe};
use proptest::prelude::*;

type Transform<T> = fn(&mut [T]) -> Result<(), Error>;
type Entry = fn(usize, usize) -> i128;

fn sign(bits: usize) -> i128 {
    1 - 2 * i128::from(bits.count_ones() % 2)
}

/// Each transform with the entry of its matrix at a row and a column.
fn definitions<T: integer::Integer>() -> [(Transform<T>, Entry); 5] {
    [
        (|values| integer::walsh_hadamard(values, WalshOrder::Natural), |s, t| sign(s & t)),
        (integer::arithmetic, |s, t| i128::from(t & !s == 0) * sign(s ^ t)),
        (integer::inverse_arithmetic, |s, t| i128::from(t & !s == 0)),
        (integer::marginals, |s, t| i128::from(s & !t == 0)),
        (integer::inverse_marginals, |s, t| i128::from(s & !t == 0) * sign(s ^ t)),
    ]
}

fn row_times(entry: Entry, row: usize, x: &[i64]) -> i128 {
    x.iter().enumerate().map(|(column, &value)| entry(row, column) * i128::from(value)).sum()
}

fn small_values(len: usize) -> Vec<i64> {
    crate::words(len as u64).take(len).map(|word| word as i64 >> 44).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, ..crate::seeded() })]

    #[test]
    fn overflow_is_reported_exactly_when_a_result_does_not_fit(
        x in (0..4usize).prop_flat_map(|bits| prop::collection::vec(
            prop_oneof![
                -1..=1i64,
                Just(i64::MAX),
                Just(i64::MIN),
                (any::<i64>(), 0..4).prop_map(|(value, shift)| value >> shift),
            ],
            1 << bits,
        ))
    ) {
        for (transform, entry) in definitions::<i64>() {
            let exact = (0..x.len()).map(|row| i64::try_from(row_times(entry, row, &x)).map_err(|_| row));
            let mut y = x.clone();
            let outcome = transform(&mut y);
            match exact.collect::<Result<Vec<_>, _>>() {
                Ok(expected) => prop_assert_eq!((outcome, y), (Ok(()), expected)),
                Err(index) => {
                    prop_assert_eq!(outcome, Err(Error::Overflow { index, type_name: "i64" }));
                    prop_assert_eq!(&y, &x);
                }
            }
        }
    }
}

#[test]
fn every_length_follows_the_definition() {
    for len in (0..=15).map(|bits| 1usize << bits) {
        let x = small_values(len);
        for (transform, entry) in definitions::<i128>() {
            let mut y: Vec<i128> = x.iter().map(|&value| value.into()).collect();
            transform(&mut y).unwrap();
            for row in (0..len).rev().step_by((len / 64) | 1) {
                assert_eq!(y[row], row_times(entry, row, &x), "length {len}, row {row}");
            }
        }
    }
}

#[test]
fn each_order_matches_the_unitary_kernel_and_inverts() {
    let orders = [
        (WalshOrder::Natural, Kernel::Wht),
        (WalshOrder::Sequency, Kernel::WhtSequency),
        (WalshOrder::Dyadic, Kernel::WhtDyadic),
    ];
    for (order, kernel) in orders {
        for len in [1, 2, 4, 8, 128, 4096] {
            let x = small_values(len);
            let mut floats: Vec<f64> = x.iter().map(|&value| value as f64).collect();
            Plan::new(&Recipe::kernel(kernel, len).unwrap()).unwrap().forward(&mut floats).unwrap();
            let rounded = floats.iter().map(|value| (value * (len as f64).sqrt()).round() as i64);
            let mut y = x.clone();
            integer::walsh_hadamard(&mut y, order).unwrap();
            assert!(rounded.eq(y.iter().copied()), "{order:?} at {len}");
            integer::inverse_walsh_hadamard(&mut y, order).unwrap();
            assert_eq!(y, x);
        }
    }
}

#[test]
fn sequency_counts_sign_changes() {
    for sequency in 0..32 {
        let mut function = [0; 32];
        function[sequency] = 32;
        integer::inverse_walsh_hadamard(&mut function, WalshOrder::Sequency).unwrap();
        assert_eq!(function.windows(2).filter(|pair| pair[0] != pair[1]).count(), sequency);
    }
}

#[test]
fn the_inverse_neither_overflows_nor_rounds() {
    let mut extreme = [i32::MAX, i32::MAX, i32::MIN + 1, i32::MIN + 1];
    integer::inverse_walsh_hadamard(&mut extreme, WalshOrder::Natural).unwrap();
    assert_eq!(extreme, [0, 0, i32::MAX, 0]);

    let original = [i32::MAX, 3, -1, 3, 3, 3, 3, -1];
    let mut values = original;
    let outcome = integer::inverse_walsh_hadamard(&mut values, WalshOrder::Dyadic);
    assert_eq!((outcome, values), (Err(Error::NotIntegral { len: 8 }), original));
}

#[test]
fn the_widest_type_is_checked_too() {
    let mut fits = [i128::MAX - 1, 1];
    integer::marginals(&mut fits).unwrap();
    assert_eq!(fits, [i128::MAX, 1]);
    assert_eq!(integer::marginals(&mut fits), Err(Error::Overflow { index: 0, type_name: "i128" }));
}

#[test]
fn probabilities_give_marginals_and_bad_floats_are_refused() {
    let mut distribution = [0.125, 0.25, 0.125, 0.5];
    integer::marginals(&mut distribution).unwrap();
    assert_eq!(distribution, [1.0, 0.75, 0.625, 0.5]);
    assert_eq!(integer::arithmetic(&mut [0.0, f64::NAN]), Err(Error::NotFiniteValue { index: 1 }));
    let overflow = Error::Overflow { index: 1, type_name: "f32" };
    assert_eq!(integer::arithmetic(&mut [f32::MIN, f32::MAX]), Err(overflow));
    assert_eq!(integer::arithmetic::<i32>(&mut []), Err(Error::Empty));
    assert_eq!(integer::arithmetic(&mut [1, 2, 3]), Err(Error::NotPowerOfTwo { len: 3 }));
}
