//! The answers of SymPy and NumPy, written by `fixtures/integer.py`.

use ad_transforms::integer::{self, Ntt, TruthTable, WalshOrder};
use ad_transforms::{Complex64, Error, Plan};
use serde_json::Value;

fn answers() -> Value {
    serde_json::from_str(include_str!("../fixtures/integer.json")).unwrap()
}

fn list<T>(values: &Value, read: impl Fn(&Value) -> Option<T>) -> Vec<T> {
    values.as_array().unwrap().iter().map(|value| read(value).unwrap()).collect()
}

#[test]
fn integer_transforms_agree() {
    let answers = answers();
    let integers = |key: &str| list(&answers[key], Value::as_i64);
    let [mut walsh, mut arithmetic, mut marginals] = ["x"; 3].map(integers);
    integer::walsh_hadamard(&mut walsh, WalshOrder::Natural).unwrap();
    integer::arithmetic(&mut arithmetic).unwrap();
    integer::marginals(&mut marginals).unwrap();
    assert_eq!([walsh, arithmetic, marginals], ["walsh", "arithmetic", "marginals"].map(integers));

    let product = integer::convolve(&integers("a"), &integers("b")).unwrap();
    assert_eq!(product, list(&answers["convolution"], |value| value.as_i64().map(i128::from)));

    let table = |key| TruthTable::from_bits(&list(&answers[key], |bit| Some(bit == 1))).unwrap();
    assert_eq!(table("bits").reed_muller(0).unwrap(), table("normal_form"));
}

#[test]
fn the_ntt_agrees() {
    for case in answers()["ntt"].as_array().unwrap() {
        let [mut x, y] = ["x", "y"].map(|key| list(&case[key], Value::as_u64));
        let prime = case["prime"].as_u64().unwrap();
        if let Ok(prime) = u32::try_from(prime) {
            let mut narrow: Vec<_> = x.iter().map(|&value| value as u32).collect();
            Ntt::new(x.len(), prime).unwrap().forward(&mut narrow).unwrap();
            assert!(narrow.into_iter().map(u64::from).eq(y.iter().copied()));
        }
        Ntt::new(x.len(), prime).unwrap().forward(&mut x).unwrap();
        assert_eq!(x, y);
    }
}

#[test]
fn vilenkin_chrestenson_agrees() {
    for case in answers()["vilenkin"].as_array().unwrap() {
        let [size, dimension] = ["field_size", "dimension"].map(|key| case[key].as_u64().unwrap());
        let recipe = integer::vilenkin_chrestenson(size as usize, dimension as usize).unwrap();
        let mut values = list(&case["x"], |value| value.as_f64().map(Complex64::from));
        Plan::new(&recipe).unwrap().forward(&mut values).unwrap();
        let [real, imaginary] = ["real", "imaginary"].map(|key| list(&case[key], Value::as_f64));
        for (k, value) in values.iter().enumerate() {
            assert!((value - Complex64::new(real[k], imaginary[k])).norm() < 1e-13);
        }
    }
}

#[test]
fn vilenkin_chrestenson_needs_a_field_of_bounded_size() {
    for size in [0, 1, 6, 100] {
        assert_eq!(integer::vilenkin_chrestenson(size, 2), Err(Error::NotPrimePower { size }));
    }
    assert_eq!(integer::vilenkin_chrestenson(7, 0).unwrap().len(), 1);
    assert!(matches!(integer::vilenkin_chrestenson(3, usize::MAX), Err(Error::TooLarge { .. })));
    assert!(matches!(integer::vilenkin_chrestenson(3, 30), Err(Error::TooLarge { .. })));
}
