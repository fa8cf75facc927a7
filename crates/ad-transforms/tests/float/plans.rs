//! What plans promise besides their matrix.

use ad_transforms::{
    Complex64, Error, Kernel, Plan, PlanCache, PlanOptions, RealDft, Recipe, Scaling,
};

use crate::checker::{noise, relative_error};
use crate::{allocations, kernel};

fn real_noise(len: usize) -> Vec<f64> {
    noise(len, 2).iter().map(|z| z.re).collect()
}

#[test]
fn bad_buffers_are_refused_untouched() {
    let plan = Plan::new(&kernel(Kernel::Dct2, 4)).unwrap();
    let mut values = [1.0; 6];
    assert_eq!(plan.forward(&mut values), Err(Error::PartialRow { values: 6, len: 4 }));
    assert!(matches!(plan.forward_into(&[1.0; 4], &mut values), Err(Error::SizeMismatch { .. })));
    assert!(matches!(plan.inverse_into(&[1.0; 6], &mut values), Err(Error::PartialRow { .. })));
    let short = Error::ScratchTooShort { needed: plan.scratch_len(), found: 1 };
    assert_eq!(plan.forward_with_scratch(&mut values[..4], &mut [0.0]), Err(short));
    assert_eq!(values, [1.0; 6]);
    assert_eq!(Plan::<f32>::new(&kernel(Kernel::Dft, 4)).unwrap_err(), Error::ComplexRecipe);
}

#[test]
fn an_empty_batch_is_no_error() {
    let plan = Plan::<f64>::new(&kernel(Kernel::Dct2, 4)).unwrap();
    assert_eq!([plan.inverse(&mut []), plan.forward_into(&[], &mut [])], [Ok(()), Ok(())]);
    let dft = RealDft::<f32>::new(4).unwrap();
    assert_eq!([dft.forward(&[], &mut []), dft.inverse(&[], &mut [])], [Ok(()), Ok(())]);
}

#[test]
fn a_plan_keeps_its_own_scratch() {
    let plan = Plan::new(&kernel(Kernel::Dct2, 100)).unwrap();
    let mut rows = real_noise(300);
    plan.forward(&mut rows).unwrap();
    assert_eq!(allocations::count(|| plan.inverse(&mut rows).unwrap()), 0);
}

#[test]
fn nan_stays_in_its_row() {
    for &kind in Kernel::ALL {
        let mut rows = noise(21 * 32, 1);
        rows[3 * 32 + 5] = f64::NAN.into();
        Plan::new(&kernel(kind, 32)).unwrap().forward(&mut rows).unwrap();
        for (r, row) in rows.chunks(32).enumerate() {
            assert_eq!(row.iter().all(|z| z.is_finite()), r != 3, "{kind}");
        }
    }
}

#[test]
fn a_batch_of_many_chunks_equals_its_rows_on_any_number_of_threads() {
    let basis: Vec<f64> =
        (0..200 * 200).map(|i| f64::from((i / 200 + 1) % 200 == i % 200)).collect();
    let dense = Recipe::dense_from_columns(200, &basis, &[]).unwrap();
    let sum = Recipe::direct_sum(vec![dense.clone(), kernel(Kernel::Dct2, 9000)]).unwrap();
    for (recipe, count) in [(kernel(Kernel::Hartley, 60), 1001), (dense, 401), (sum, 35)] {
        let input = real_noise(count * recipe.len());
        let transformed = |threads: usize, rows: usize| {
            let plan =
                Plan::with_options(&recipe, &PlanOptions::default().threads(threads)).unwrap();
            let mut values = input.clone();
            values.chunks_mut(rows * plan.len()).for_each(|rows| plan.forward(rows).unwrap());
            values
        };
        let batch = transformed(1, count);
        assert!([0, 2, 5].iter().all(|&threads| transformed(threads, count) == batch));
        let plan = Plan::with_options(&recipe, &PlanOptions::default().threads(2)).unwrap();
        let mut output = vec![f64::NAN; input.len()];
        plan.forward_into(&input, &mut output).unwrap();
        assert!(output == batch);
        let pairs = batch.iter().zip(transformed(1, 1)).map(|(x, y)| (x.into(), y.into()));
        assert!(relative_error(pairs) < 2e-15, "{recipe}");
    }
}

#[test]
fn every_scaling_makes_a_round_trip_and_is_the_same_in_both_engines() {
    for scaling in [Scaling::Backward, Scaling::Forward] {
        for (&kind, n) in
            Kernel::ALL.iter().flat_map(|kind| [1, 2, 8, 15, 64, 74, 1024].map(|n| (kind, n)))
        {
            let Ok(recipe) = Recipe::kernel(kind, n) else { continue };
            let plan =
                Plan::with_options(&recipe, &PlanOptions::default().scaling(scaling)).unwrap();
            let input = noise(16 * n, 4);
            let mut values = input.clone();
            plan.forward(&mut values).unwrap();
            values.chunks_mut(n).for_each(|row| plan.inverse(row).unwrap());
            values.chunks_mut(n).for_each(|row| plan.forward(row).unwrap());
            plan.inverse(&mut values).unwrap();
            assert!(relative_error(values.into_iter().zip(input)) < 4e-15, "{recipe} {scaling:?}");
        }
    }
}

#[test]
fn the_cache_tells_plans_apart_and_forgets_the_oldest() {
    let (cache, options) = (PlanCache::new(), PlanOptions::default());
    let dct = |len: usize| cache.plan::<f64>(Kernel::Dct2, &[len], &[0], &options).unwrap();
    let is_kept = |len: usize| allocations::count(|| drop(dct(len))) == 0;
    assert!(!is_kept(4) && is_kept(4) && !is_kept(5));

    let first = |kind: Kernel, axis: usize, options: &PlanOptions| {
        let mut values = [1.0_f32, 2.0, 3.0, 4.0];
        cache.plan(kind, &[2, 2], &[axis], options).unwrap().forward(&mut values).unwrap();
        values[0]
    };
    let unscaled = options.clone().scaling(Scaling::Backward);
    assert_eq!([first(Kernel::Wht, 0, &unscaled), first(Kernel::Wht, 1, &unscaled)], [4.0, 3.0]);
    assert!(first(Kernel::Wht, 0, &options) < 3.0 && first(Kernel::Dct2, 0, &unscaled) > 7.9);
    assert_eq!(cache.plan::<Complex64>(Kernel::Dft, &[6], &[0], &options).unwrap().len(), 6);
    assert_eq!(cache.real_dft::<f64>(&[6], &[0], &options).unwrap().bins(), 4);

    assert!((10..80).all(|len| !is_kept(len) && is_kept(4)) && !is_kept(5));
    cache.plan::<f32>(Kernel::Identity, &[1 << 23], &[0], &options).unwrap();
    assert!(!is_kept(4));
    cache.clear();
    assert!(!is_kept(4));
}
