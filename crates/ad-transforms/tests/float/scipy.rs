//! Conventions and scalings against SciPy's and PyWavelets' answers.

use ad_transforms::{Complex64, Plan, PlanOptions, RealDft, Recipe, Scaling};
use serde_json::{Value, from_value};

use crate::checker::relative_error;

fn transformed(case: &Value) -> Vec<Complex64> {
    let [shape, axes]: [Vec<usize>; 2] =
        ["shape", "axes"].map(|key| from_value(case[key].clone()).unwrap());
    let len = shape.iter().product();
    let signal: Vec<f64> = (0..len).map(|j| ((j * j * 7 + j * 3) % 23) as f64 - 9.0).collect();
    let options = PlanOptions::default().scaling(match case["norm"].as_str().unwrap() {
        "backward" => Scaling::Backward,
        "forward" => Scaling::Forward,
        _ => Scaling::Ortho,
    });
    let mut values: Vec<Complex64> = signal.iter().map(Complex64::from).collect();
    let recipe = match case["name"].as_str().unwrap() {
        "rfft" => {
            let dft = RealDft::with_options(len, &options).unwrap();
            values.truncate(dft.bins());
            dft.forward(&signal, &mut values).unwrap();
            return values;
        }
        "haar to depth 2" => Recipe::haar_to_depth(len, 2),
        name => Recipe::along_axes(name.parse().unwrap(), &shape, &axes),
    };
    Plan::with_options(&recipe.unwrap(), &options).unwrap().forward(&mut values).unwrap();
    values
}

#[test]
fn every_transform_and_scaling_agrees() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../fixtures/scipy.json")).unwrap();
    assert!(cases.len() > 90);
    for case in &cases {
        let (found, values) =
            (transformed(case), from_value::<Vec<f64>>(case["values"].clone()).unwrap());
        let complex =
            |parts: &[f64]| Complex64::new(parts[0], parts.get(1).copied().unwrap_or(0.0));
        let expected = values.chunks(values.len() / found.len()).map(complex);
        assert!(relative_error(found.into_iter().zip(expected)) < 2e-15, "{case}");
    }
}
