//! The floating-point transforms against their definitions.

mod definitions;

use ad_transforms::{Complex64, Kernel, Plan, Recipe};

#[test]
fn kernels_match_their_definitions() {
    for &kernel in Kernel::ALL {
        for n in (1..=33).filter(|&n| kernel.supports(n)) {
            let plan = Plan::new(&Recipe::kernel(kernel, n).unwrap()).unwrap();
            let x: Vec<_> = (0..n).map(|j| Complex64::cis((j * j + 1) as f64)).collect();
            let mut y = x.clone();
            plan.forward(&mut y).unwrap();
            for (k, y) in y.iter().enumerate() {
                let sum: Complex64 =
                    (0..n).map(|j| definitions::entry(kernel, n, k, j) * x[j]).sum();
                assert!((sum - y).norm() < 1e-13, "{kernel}({n})");
            }
            plan.inverse(&mut y).unwrap();
            assert!(x.iter().zip(y).all(|(x, y)| (x - y).norm() < 1e-13), "{kernel}({n})");
        }
    }
}
