//! The stored form of recipes.

use ad_transforms::Recipe;
use proptest::prelude::*;

use crate::compositions::{cases, config};

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn a_stored_recipe_comes_back_equal(case in cases()) {
        let text = serde_json::to_string(&case.recipe).unwrap();
        prop_assert_eq!(serde_json::from_str::<Recipe>(&text).unwrap(), case.recipe);
    }
}

#[test]
fn the_format_is_stable() {
    let text = concat!(
        r#"{"direct-sum":[{"sequence":[{"permutation":[1,0]},{"wht-dyadic":2}]},"#,
        r#"{"wreath":[{"abelian-hartley":[3,4]},{"haar-to-depth":{"len":8,"depth":2}}]},"#,
        r#"{"kronecker":[{"dft":3},{"dense":{"len":1,"real":[0.0],"imaginary":[1.0]}}]}]}"#,
    );
    let recipe: Recipe = serde_json::from_str(text).unwrap();
    let line = "(permute, then wht-dyadic(2)) ⊕ wreath(hartley(3x4), haar(8, depth 2)) ⊕ (dft(3) ⊗ dense(1))";
    assert_eq!(recipe.to_string(), line);
    assert_eq!(serde_json::to_string(&recipe).unwrap(), text);
}

#[test]
fn nonsense_is_refused_with_its_reason() {
    let deep = r#"{"sequence":["#.repeat(10_000);
    for (text, reason) in [
        ("{}", "one entry"),
        (r#"{"dft":2,"haar":2}"#, "one entry"),
        (r#"{"fancy":2}"#, "no kernel is named"),
        (r#"{"wht":12}"#, "power of two"),
        (r#"{"dft":99999999999}"#, "over the limit"),
        (r#"{"permutation":[0,0]}"#, "repeated"),
        (r#"{"wreath":[{"dft":2}]}"#, "parts of a wreath"),
        (r#"{"dense":{"len":2,"real":[1,1,1,1]}}"#, "not unitary"),
        (r#"{"dense":{"len":2,"real":[1]}}"#, "expected 4"),
        (&deep, "depth of the recipe"),
    ] {
        let message = serde_json::from_str::<Recipe>(text).unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
    }
}
