//! The real DFT against the complex one.

use ad_transforms::{
    Complex, Complex64, Error, Kernel, Plan, PlanOptions, RealDft, RealSample, Recipe, Scaling,
    SimdLevel,
};

use crate::allocations;
use crate::checker::{Value, noise, relative_error};

fn check<T: RealSample + Value>(
    shape: &[usize],
    axes: &[usize],
    options: &PlanOptions,
    count: usize,
) where
    Complex<T>: Value,
{
    let dft = RealDft::<T>::along_axes(shape, axes, options).unwrap();
    let context = (shape, axes, options, count, T::TOLERANCE);
    let rows: Vec<T> = noise(count * dft.len(), 3).into_iter().map(T::narrow).collect();
    let mut full: Vec<Complex64> = rows.iter().map(|x| x.widen()).collect();
    let recipe = Recipe::along_axes(Kernel::Dft, shape, axes).unwrap();
    Plan::with_options(&recipe, options).unwrap().forward(&mut full).unwrap();
    let halved = axes[axes.len() - 1];
    let (len, width) = (shape[halved], shape[halved + 1..].iter().product::<usize>());
    let halves = full.chunks(len * width).flat_map(|matrix| &matrix[..(len / 2 + 1) * width]);

    let mut spectra = vec![Complex::new(T::nan(), T::nan()); count * dft.bins()];
    let mut scratch = vec![T::nan(); dft.scratch_len()];
    let forward = || dft.forward_with_scratch(&rows, &mut spectra, &mut scratch).unwrap();
    assert_eq!(allocations::count(forward), 0);
    let error = relative_error(spectra.iter().map(|z| z.widen()).zip(halves.copied()));
    assert!(error < T::TOLERANCE, "{error:e} in {context:?}");

    // These parts cannot come from real values.
    spectra[0].im = T::one();
    if len % 2 == 0 {
        spectra[len / 2 * width].im = T::one();
    }
    let mut back = vec![T::nan(); rows.len()];
    scratch.fill(T::nan());
    let inverse = || dft.inverse_with_scratch(&spectra, &mut back, &mut scratch).unwrap();
    assert_eq!(allocations::count(inverse), 0);
    let error = relative_error(back.iter().zip(&rows).map(|(x, y)| (x.widen(), y.widen())));
    assert!(error < T::TOLERANCE, "the round trip is off by {error:e} in {context:?}");
}

fn check_all(shape: &[usize], axes: &[usize]) {
    let levels = [SimdLevel::Portable, SimdLevel::Avx2, SimdLevel::Avx512];
    let scalings = [Scaling::Ortho, Scaling::Forward, Scaling::Ortho];
    for (level, scaling) in levels.into_iter().zip(scalings) {
        let options = PlanOptions::default().max_simd(level).scaling(scaling);
        for count in [1, 17] {
            check::<f32>(shape, axes, &options, count);
            check::<f64>(shape, axes, &options, count);
        }
    }
}

#[test]
fn it_is_half_of_the_complex_dft() {
    for n in (1..=70)
        .chain([72, 127, 128, 130, 200, 256, 1000, 1008, 1009, 1024, 2018, 8192, 9001, 12_000])
    {
        check_all(&[n], &[0]);
    }
}

#[test]
fn any_axes_go_in_any_order() {
    let orders: [&[usize]; 9] =
        [&[0], &[1], &[2], &[0, 1], &[1, 0], &[1, 2], &[2, 0], &[0, 1, 2], &[2, 0, 1]];
    for shape in [[4, 6, 3], [5, 1, 8], [2, 37, 2], [16, 9, 64]] {
        orders.iter().for_each(|axes| check_all(&shape, axes));
    }
    check_all(&[9000, 3], &[1, 0]);
}

#[test]
fn bad_axes_and_buffers_are_refused() {
    let plan = |axes| RealDft::<f64>::along_axes(&[4, 4], axes, &PlanOptions::default());
    assert_eq!(plan(&[]).unwrap_err(), Error::Empty);
    assert_eq!(plan(&[1, 1]).unwrap_err(), Error::InvalidAxis { axis: 1, dimensions: 2 });
    assert_eq!(plan(&[2]).unwrap_err(), Error::InvalidAxis { axis: 2, dimensions: 2 });
    let (dft, mut spectra) = (plan(&[0]).unwrap(), [Complex64::ZERO; 12]);
    assert!(matches!(dft.forward(&[0.0; 16], &mut spectra[1..]), Err(Error::SizeMismatch { .. })));
    assert!(matches!(dft.forward(&[0.0; 15], &mut spectra), Err(Error::PartialRow { .. })));
    dft.forward(&[0.0; 16], &mut spectra).unwrap();
    assert_eq!(allocations::count(|| dft.inverse(&spectra, &mut [0.0; 16]).unwrap()), 0);
}
