//! Criterion benchmarks of the main kernels, to compare one version of our code with another.

use ad_benches::{Aligned, noise, words};
use algebraic_diversity::transforms::integer::{self, Ntt, TruthTable, WalshOrder};
use algebraic_diversity::transforms::{Complex64, Kernel, Plan, Recipe, Sample};
use criterion::{BenchmarkId, Criterion, Throughput};
use std::time::Duration;

const BATCH: usize = 65536;
const LENGTHS: [usize; 3] = [64, 1024, BATCH];

/// Times `work`, which handles `BATCH` values.
fn measure<R>(criterion: &mut Criterion, name: &str, len: usize, mut work: impl FnMut() -> R) {
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Elements(BATCH as u64));
    group.bench_function(BenchmarkId::from_parameter(len), |bencher| bencher.iter(&mut work));
}

fn measure_recipe<S: Sample + Default>(
    criterion: &mut Criterion,
    name: &str,
    recipe: &Recipe,
    convert: fn(f64) -> S,
) -> ad_benches::Outcome<()> {
    let plan = Plan::<S>::new(recipe)?;
    let [mut batch, mut scratch]: [Aligned<S>; 2] =
        [BATCH, plan.scratch_len()].map(|len| noise(len).map(convert).collect());
    plan.forward_with_scratch(&mut batch, &mut scratch)?;
    measure(criterion, name, recipe.len(), || plan.forward_with_scratch(&mut batch, &mut scratch));
    Ok(())
}

fn floats(criterion: &mut Criterion) -> ad_benches::Outcome<()> {
    let mut recipes = vec![("dct2 8x8", Recipe::along_axes(Kernel::Dct2, &[8, 8], &[0, 1])?)];
    for len in LENGTHS {
        for kernel in [Kernel::Wht, Kernel::Haar, Kernel::Dct2, Kernel::Hartley] {
            recipes.push((kernel.name(), Recipe::kernel(kernel, len)?));
        }
        measure_recipe(criterion, "dft f64", &Recipe::kernel(Kernel::Dft, len)?, Complex64::from)?;
    }
    for (name, recipe) in recipes {
        measure_recipe(criterion, &format!("{name} f64"), &recipe, |value| value)?;
        measure_recipe(criterion, &format!("{name} f32"), &recipe, |value| value as f32)?;
    }
    Ok(())
}

fn integers(criterion: &mut Criterion) -> ad_benches::Outcome<()> {
    let mut narrow: Aligned<u32> = words(BATCH).map(|word| (word >> 35) as u32).collect();
    let mut wide: Aligned<u64> = words(BATCH).map(|word| word >> 1).collect();
    for len in LENGTHS {
        let (small, large) = (Ntt::new(len, 998_244_353)?, Ntt::new(len, 0xffff_ffff_0000_0001)?);
        measure(criterion, "ntt u32", len, || small.forward(&mut narrow));
        measure(criterion, "ntt u64", len, || large.forward(&mut wide));
    }
    let small: Vec<i64> = words(BATCH).map(|word| word as i64 >> 40).collect();
    let walsh = || integer::walsh_hadamard(&mut small.clone(), WalshOrder::Natural);
    measure(criterion, "wht i64", BATCH, walsh);
    measure(criterion, "convolve i64", BATCH, || integer::convolve(&small, &small));
    let function = TruthTable::from_words(16, words(BATCH / 64).collect())?;
    measure(criterion, "reed-muller", BATCH, || function.reed_muller(0x5555));
    measure(criterion, "best polarity", BATCH, || function.best_polarity());
    Ok(())
}

fn main() -> ad_benches::Outcome<()> {
    let mut criterion = Criterion::default()
        .sample_size(20)
        .nresamples(10_000)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(600))
        .configure_from_args();
    floats(&mut criterion)?;
    integers(&mut criterion)?;
    criterion.final_summary();
    Ok(())
}
