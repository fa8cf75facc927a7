//! The one checker that every transform goes through.

use ad_transforms::{Complex32, Complex64, Plan, PlanOptions, Recipe, Sample, SimdLevel};

use crate::allocations;

/// Up to this length every coefficient is checked; past it, about this many.
const CHECKED: usize = 130;
/// Longer rows never share a tile, so a batch of them adds little.
const LONGEST_IN_BATCHES: usize = 8192;

pub(crate) trait Value: Sample {
    /// The bound on the relative error.
    const TOLERANCE: f64;
    const IS_COMPLEX: bool;
    fn narrow(z: Complex64) -> Self;
    fn widen(self) -> Complex64;
}

macro_rules! impl_value {
    ($($real:ty, $complex:ty: $tolerance:expr;)*) => {$(
        impl Value for $real {
            const TOLERANCE: f64 = $tolerance;
            const IS_COMPLEX: bool = false;
            fn narrow(z: Complex64) -> Self {
                z.re as _
            }
            fn widen(self) -> Complex64 {
                f64::from(self).into()
            }
        }

        impl Value for $complex {
            const TOLERANCE: f64 = $tolerance;
            const IS_COMPLEX: bool = true;
            fn narrow(z: Complex64) -> Self {
                Self::new(z.re as _, z.im as _)
            }
            fn widen(self) -> Complex64 {
                Complex64::new(self.re.into(), self.im.into())
            }
        }
    )*};
}

impl_value! {
    f32, Complex32: 1e-6;
    f64, Complex64: 2e-15;
}

/// Seeded values in the unit square, with so few bits that small multiples are exact in `f32`.
pub(crate) fn noise(len: usize, seed: u64) -> Vec<Complex64> {
    let mut state = seed;
    let mut next = move || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((state >> 49) as f64 + 0.5) / 16_384.0 - 1.0
    };
    (0..len).map(|_| Complex64::new(next(), next())).collect()
}

/// `‖found − expected‖ / ‖expected‖`.
pub(crate) fn relative_error(pairs: impl IntoIterator<Item = (Complex64, Complex64)>) -> f64 {
    let add = |(error, size), (found, expected): (Complex64, Complex64)| {
        (error + (found - expected).norm_sqr(), size + expected.norm_sqr())
    };
    let (error, size): (f64, f64) = pairs.into_iter().fold((0.0, 0.0), add);
    (error / size).sqrt()
}

/// Kahan's sum, so that the reference is more accurate than what it judges.
fn careful_sum(terms: impl Iterator<Item = Complex64>) -> Complex64 {
    let add = |(sum, lost): (Complex64, Complex64), term| {
        let next = sum + (term + lost);
        (next, (term + lost) - (next - sum))
    };
    terms.fold(Default::default(), add).0
}

struct Reference {
    input: Vec<Complex64>,
    checked: Vec<usize>,
    /// At the checked places, for the forward and the inverse direction.
    outputs: [Vec<Complex64>; 2],
}

/// Checks the plans of `recipe` against the forward matrix with `entry(row, column)`.
///
/// It covers each sample type and instruction set; both directions and the round trip, which
/// together show that `UᴴU = I`; single rows and batches, in and out of place; slices off their
/// alignment; scratch full of NaN; and that nothing is allocated.
pub(crate) fn check(recipe: &Recipe, entry: impl Fn(usize, usize) -> Complex64) {
    let n = recipe.len();
    let input = noise(n, n as u64);
    let spread = (0..CHECKED - 3).map(|i| i * 2_654_435_761 % n).chain([1, n / 2, n - 1]);
    let checked: Vec<usize> = if n <= CHECKED { (0..n).collect() } else { spread.collect() };
    let forward = |&k: &usize| careful_sum((0..n).map(|j| entry(k, j) * input[j]));
    let inverse = |&j: &usize| careful_sum((0..n).map(|k| entry(k, j).conj() * input[k]));
    let outputs = [checked.iter().map(forward).collect(), checked.iter().map(inverse).collect()];
    let reference = Reference { input, checked, outputs };
    check_type::<Complex32>(recipe, &reference);
    check_type::<Complex64>(recipe, &reference);
    if recipe.is_real() {
        check_type::<f32>(recipe, &reference);
        check_type::<f64>(recipe, &reference);
    }
}

fn check_type<S: Value>(recipe: &Recipe, reference: &Reference) {
    let n = recipe.len();
    let counts = if n <= LONGEST_IN_BATCHES { [1, 19] } else { [1, 2] };
    let mut portable = Vec::new();
    for level in [SimdLevel::Portable, SimdLevel::Avx2, SimdLevel::Avx512] {
        let plan =
            Plan::<S>::with_options(recipe, &PlanOptions::default().max_simd(level)).unwrap();
        assert!(plan.simd_level() <= level);
        let cases = counts.into_iter().flat_map(|count| [(count, false), (count, true)]);
        let outputs: Vec<S> = cases
            .flat_map(|(count, inverse)| check_batch(&plan, reference, count, inverse))
            .collect();
        if level == SimdLevel::Portable {
            portable = outputs.iter().map(|y| y.widen()).collect();
        }
        let error = relative_error(outputs.iter().map(|y| y.widen()).zip(portable.iter().copied()));
        assert!(error <= S::TOLERANCE, "{recipe}: {level:?} is {error:e} from portable");
    }
}

/// Returns the transformed rows. Row `r` is `r + 1` times the reference's input.
fn check_batch<S: Value>(
    plan: &Plan<S>,
    reference: &Reference,
    count: usize,
    inverse: bool,
) -> Vec<S> {
    let n = plan.len();
    let context = || (plan, std::any::type_name::<S>(), plan.simd_level(), count, inverse);
    let row = |r: usize| reference.input.iter().map(move |x| S::narrow(x * (r + 1) as f64));
    let input: Vec<S> = (0..count).flat_map(row).collect();
    let soil = S::narrow(Complex64::new(f64::NAN, f64::NAN));
    let offset = 1 + n % 3;
    let mut buffer = [&vec![soil; offset], &input[..]].concat();
    let rows = &mut buffer[offset..];
    let run = |rows: &mut [S], inverse: bool| {
        let scratch = &mut vec![soil; plan.scratch_len() + offset][offset..];
        let call = if inverse { Plan::inverse_with_scratch } else { Plan::forward_with_scratch };
        assert_eq!(allocations::count(|| call(plan, rows, scratch).unwrap()), 0, "{:?}", context());
    };

    run(rows, inverse);
    let output = rows.to_vec();
    let (mut apart, mut scratch) = (vec![soil; input.len()], vec![soil; plan.scratch_len()]);
    let call =
        if inverse { Plan::inverse_into_with_scratch } else { Plan::forward_into_with_scratch };
    assert_eq!(allocations::count(|| call(plan, &input, &mut apart, &mut scratch).unwrap()), 0);
    let error = relative_error(apart.iter().zip(&output).map(|(x, y)| (x.widen(), y.widen())));
    assert!(error <= S::TOLERANCE, "out of place is off by {error:e} in {:?}", context());
    for (r, row) in output.chunks(n).enumerate() {
        let part = |z: &Complex64| if S::IS_COMPLEX { *z } else { z.re.into() };
        let expected =
            reference.outputs[usize::from(inverse)].iter().map(|z| part(z) * (r + 1) as f64);
        let error = relative_error(reference.checked.iter().map(|&k| row[k].widen()).zip(expected));
        assert!(error <= S::TOLERANCE, "row {r} is off by {error:e} in {:?}", context());
    }
    run(rows, !inverse);
    let error = relative_error(rows.iter().zip(&input).map(|(x, y)| (x.widen(), y.widen())));
    assert!(error <= 2.0 * S::TOLERANCE, "the round trip is off by {error:e} in {:?}", context());
    output
}
