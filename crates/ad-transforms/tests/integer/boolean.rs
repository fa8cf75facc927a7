//! Reed-Muller forms and the search for the best polarity.

use ad_transforms::Error;
use ad_transforms::integer::{MAX_EXHAUSTIVE_VARIABLES, MAX_VARIABLES, TruthTable};
use proptest::prelude::*;

/// A random function that is true about once in `rarity` inputs.
fn random_function(variables: usize, seed: u64, rarity: u64) -> TruthTable {
    let mut words = crate::words(seed);
    TruthTable::from_fn(variables, |_| words.next().unwrap().is_multiple_of(rarity)).unwrap()
}

fn terms(function: &TruthTable, polarity: u64) -> u64 {
    function.reed_muller(polarity).unwrap().count_ones()
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_form_evaluates_to_the_function(variables in 0..10usize, seed: u64, polarity: usize) {
        let (function, polarity) = (random_function(variables, seed, 2), polarity % (1 << variables));
        let form = function.reed_muller(polarity as u64).unwrap();
        for (x, value) in function.bits().enumerate() {
            let true_terms = form.bits().enumerate().filter(|&(set, used)| used && set & !(x ^ polarity) == 0);
            prop_assert_eq!(true_terms.count() % 2 == 1, value);
        }
        prop_assert_eq!(form.inverse_reed_muller(polarity as u64).unwrap(), function);
    }

    #[test]
    fn the_exhaustive_search_finds_the_first_least_form(
        variables in 0..11usize, seed: u64, rarity in 1..40u64
    ) {
        let function = random_function(variables, seed, rarity);
        let expected = (0..1 << variables).map(|mask| (terms(&function, mask), mask)).min();
        let best = function.exhaustive_polarity().unwrap();
        prop_assert_eq!(Some((best.terms(), best.mask())), expected);
        prop_assert!(best.is_complete());
        prop_assert_eq!(function.best_polarity(), best);
    }

    #[test]
    fn the_greedy_search_ends_at_a_local_minimum(variables in 0..11usize, seed: u64, rarity in 1..40u64) {
        let function = random_function(variables, seed, rarity);
        let found = function.greedy_polarity();
        prop_assert_eq!(found.terms(), terms(&function, found.mask()));
        prop_assert!(found.terms() <= terms(&function, 0) && !found.is_complete());
        for variable in 0..variables {
            prop_assert!(found.terms() <= terms(&function, found.mask() ^ (1 << variable)));
        }
    }
}

#[test]
fn a_planted_sparse_form_is_found_on_both_sides_of_the_exhaustive_range() {
    for (variables, polarity) in [(16, 0xb2e5), (21, 0x13_4d9a)] {
        let sets = [(1 << variables) - 1, 0xf0f0, 0x0ff1];
        let form = TruthTable::from_fn(variables, |set| sets.contains(&set)).unwrap();
        let best = form.inverse_reed_muller(polarity).unwrap().best_polarity();
        assert_eq!((best.mask(), best.terms(), best.is_complete()), (polarity, 3, variables == 16));
    }
}

#[test]
fn the_constant_keeps_its_place_under_negative_polarity() {
    let one = TruthTable::from_bits(&[true, true]).unwrap();
    assert_eq!(one.reed_muller(1).unwrap(), TruthTable::from_words(1, vec![0b01]).unwrap());
}

#[test]
fn bad_tables_and_polarities_are_refused() {
    assert_eq!(TruthTable::from_bits(&[true; 6]), Err(Error::NotPowerOfTwo { len: 6 }));
    assert_eq!(TruthTable::from_words(2, vec![16]), Err(Error::StrayBits { word: 16, len: 4 }));
    assert_eq!(
        TruthTable::from_words(7, vec![0]),
        Err(Error::SizeMismatch { what: "words", expected: 2, found: 1 })
    );
    assert!(matches!(
        TruthTable::from_fn(MAX_VARIABLES + 1, |_| true),
        Err(Error::TooLarge { .. })
    ));
    let bad_polarity = Error::InvalidPolarity { polarity: 8, variables: 3 };
    assert_eq!(random_function(3, 0, 2).reed_muller(8), Err(bad_polarity));
    let variables = MAX_EXHAUSTIVE_VARIABLES + 1;
    let large = TruthTable::from_words(variables, vec![0; 1 << (variables - 6)]).unwrap();
    assert!(matches!(large.exhaustive_polarity(), Err(Error::TooLarge { .. })));
}
