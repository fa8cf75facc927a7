use ad_continuous::*;

use crate::support::Outcome;

#[track_caller]
fn refused<T>(result: Result<T, Error>, words: &str) {
    let message = result.err().expect("bad input was accepted").to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn sizes_are_checked_before_allocating() -> Outcome {
    let (matrix, options) = (CanonicalMatrix::fresnel(1.0)?, WaveletOptions::default());
    for len in [0, usize::MAX] {
        let words = format!("the length is {len}; give one from");
        refused(FourierSeries::new(len), &words);
        refused(CosineSeries::<f64>::new(len), &words);
        refused(FourierTransform::new(len, 0.0, 1.0), &words);
        refused(MellinTransform::new(len, 1.0, 2.0), &words);
        refused(HankelTransform::<f64>::new(0.0, len, 1.0), &words);
        refused(HermiteTransform::<f64>::new(len, 1.0), &words);
        refused(DiscreteFractionalFourier::new(0.5, len), &words);
        refused(SampledFractionalFourier::new(0.5, len), &words);
        refused(LinearCanonicalTransform::new(matrix, len, 1.0), &words);
        refused(DunklTransform::new(&[len], &[0.0], 1.0), &words);
        refused(KarhunenLoeve::on_interval(0.0, 1.0, len, f64::min), &words);
        refused(WaveletTransform::<f64>::new(Wavelet::default(), len, &[1.0], &options), &words);
    }
    refused(SphericalTransform::<f64>::new(usize::MAX, Sampling::GaussLegendre), "degree");
    refused(DunklTransform::new(&[4096; 6], &[0.0; 6], 1.0), "number of points");
    refused(KarhunenLoeve::on_sphere(45, |_, _| 1.0), "degree is 45");
    let padded = options.boundary(Boundary::Zero);
    refused(WaveletTransform::<f64>::new(Wavelet::default(), 8, &[1e300], &padded), "zeros added");
    Ok(())
}

#[test]
fn parameters_are_named_with_their_values() -> Outcome {
    let options = WaveletOptions::default();
    refused(CanonicalMatrix::new(1.0, 2.0, 3.0, 4.0), "determinant ad - bc is -2.0");
    refused(CanonicalMatrix::new(1e200, 1e200, 1e200, 1e200), "determinant");
    refused(CanonicalMatrix::dilation(0.0), "dilation factor is 0.0");
    refused(FourierTransform::new(4, 0.0, -1.0), "step is -1.0");
    refused(FourierTransform::new(4, f64::NAN, 1.0), "start is NaN");
    refused(MellinTransform::new(4, 2.0, 2.0), "give one above 2.0");
    refused(HankelTransform::<f64>::new(-0.1, 4, 1.0), "order is -0.1");
    refused(HankelTransform::new(0.0, 2, 1.0)?.evaluate(&[0.0; 2], 1.5), "radius is 1.5");
    refused(DiscreteFractionalFourier::new(f64::INFINITY, 4), "order is inf");
    refused(DunklTransform::new(&[4], &[-1.0], 1.0), "multiplicity is -1.0");
    refused(DunklTransform::new(&[4], &[1.0], 1.0)?.derivative(1, &[]), "axis is 1");
    refused(Wavelet::morse(0.0, 3.0), "beta");
    refused(WaveletTransform::<f64>::new(Wavelet::default(), 8, &[], &options), "scales is 0");
    refused(
        WaveletTransform::<f64>::new(Wavelet::default(), 8, &[2.0, 1.0], &options),
        "above 2.0",
    );
    refused(resample(&[0.0, 1.0], &[0.0, 1.0], &[1.1], 1), "target point is 1.1");
    Ok(())
}

#[test]
fn the_sphere_refuses_what_is_not_on_it() -> Outcome {
    let pole = Direction::new(0.0, 0.0)?;
    refused(Direction::new(-0.1, 0.0), "colatitude is -0.1");
    refused(Direction::from_vector([0.0; 3]), "length of the vector");
    refused(spherical_harmonic::<f64>(2, -3, pole), "degree 2 has no order -3");
    refused(harmonic_index(2, isize::MIN), "has no order");
    refused(power_spectrum(&[0.0; 5]), "has 5 values; give 9");
    refused(evaluate_harmonics::<f64>(&[], pole), "has 0 values");
    refused(Rotation::about_axis(pole, 1.0)?.wigner_matrix(0.3), "multiple of 0.5");
    refused(SphericalTransform::<f64>::with_shape(8, Sampling::Equiangular, 16, 17), "rings is 16");
    refused(SphericalTransform::<f64>::with_shape(8, Sampling::GaussLegendre, 9, 16), "longitudes");
    refused(FunkHecke::new(1, 3, Measure::Surface), "dimension is 1");
    refused(harmonic_dimension(1000, 1000), "number of harmonics");
    Ok(())
}

#[test]
fn kernels_must_be_finite_and_hermitian() -> Outcome {
    refused(FourierSeries::new(8)?.kernel_eigenvalues(f64::sin), "Hermitian");
    refused(FourierTransform::new(8, 0.0, 1.0)?.spectral_density(|lag| 1.0 / lag.abs()), "at 0.0");
    refused(CosineSeries::<f64>::new(8)?.kernel_eigenvalues(|_| f64::NAN), "finite");
    refused(FunkHecke::new(3, 2, Measure::Surface)?.kernel_eigenvalues(f64::ln), "finite");
    refused(KarhunenLoeve::on_interval(0.0, 1.0, 8, |s, _| s), "not Hermitian");
    refused(KarhunenLoeve::on_circle(8, |s, t| 1.0 / (s - t).abs()), "NaN or infinite");
    Ok(())
}

#[test]
fn absurd_units_overflow_into_an_error() -> Outcome {
    for extreme in [1e-308, 1e308] {
        refused(FourierTransform::new(64, 1.0, extreme), "range of numbers");
        refused(HankelTransform::<f64>::new(0.0, 8, extreme), "range of numbers");
        refused(DunklTransform::new(&[8], &[2.0], extreme), "range of numbers");
        let matrix = CanonicalMatrix::fresnel(1.0)?;
        refused(LinearCanonicalTransform::new(matrix, 64, extreme), "range of numbers");
    }
    Ok(())
}
