//! Saved models: whatever opens must save as itself and run.
#![no_main]

use algebraic_diversity::{Model, c64};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(model) = Model::from_json(text) else { return };
    let reread = Model::from_json(&model.to_json()).expect("a saved model opens");
    assert_eq!(reread.recipe(), model.recipe());
    let plan = model.plan::<c64>().expect("every model runs on complex rows");
    let mut row = vec![c64::new(1.0, 0.0); model.len()];
    plan.forward(&mut row).expect("the row has the model's length");
    plan.inverse(&mut row).expect("the row has the model's length");
    // A model may rightly lack the eigenvalues for these; it must not panic.
    let _ = (plan.solve(&mut row), plan.keep_strongest(&mut row, 1), model.log_determinant());
});
