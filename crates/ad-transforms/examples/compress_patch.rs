//! Keeps a quarter of the cosine coefficients of a smooth 8 x 8 patch, and rebuilds the patch.

use ad_transforms::{Error, Kernel, Plan, Recipe};

const SIDE: usize = 8;

fn main() -> Result<(), Error> {
    let shade = |row: usize, column: usize| 128.0 + 60.0 * (0.2 * (row + 2 * column) as f32).sin();
    let patch: Vec<f32> = (0..SIDE * SIDE).map(|i| shade(i / SIDE, i % SIDE)).collect();

    let recipe = Recipe::along_axes(Kernel::Dct2, &[SIDE, SIDE], &[0, 1])?;
    let plan = Plan::new(&recipe)?;
    let mut values = patch.clone();
    plan.forward(&mut values)?;

    let mut dropped = 0.0;
    for (i, value) in values.iter_mut().enumerate() {
        if i / SIDE >= SIDE / 2 || i % SIDE >= SIDE / 2 {
            dropped += std::mem::take(value).powi(2);
        }
    }
    plan.inverse(&mut values)?;

    // The transform is unitary, so the error is the energy that was dropped.
    let error: f32 = values.iter().zip(&patch).map(|(ours, exact)| (ours - exact).powi(2)).sum();
    assert!((error / dropped - 1.0).abs() < 1e-3);
    let root_mean_square = (error / patch.len() as f32).sqrt();
    assert!(root_mean_square < 3.0);
    println!("{recipe}: off by {root_mean_square:.2} grey levels with 16 of 64 coefficients");
    Ok(())
}
