//! The weights of an antenna array that give the best ratio of signal to noise beside a jammer.

use ad_linalg::{Cholesky, Error, Mat, adjoint_product, c64, generalized_eigen, product_adjoint};

const ANTENNAS: usize = 8;

/// The response of a line of antennas, half a wavelength apart, to a wave from `degrees`.
fn steering(degrees: f64) -> Mat<c64> {
    let phase = std::f64::consts::PI * degrees.to_radians().sin();
    Mat::from_fn(ANTENNAS, 1, |antenna, _| c64::cis(phase * antenna as f64))
}

fn main() -> Result<(), Error> {
    let (source, jammer) = (steering(10.0), steering(40.0));
    let signal = product_adjoint(source.as_ref(), source.as_ref())?;
    let jamming = product_adjoint(jammer.as_ref(), jammer.as_ref())?;
    let noise = Mat::from_fn(ANTENNAS, ANTENNAS, |i, j| 1e3 * jamming[(i, j)] + f64::from(i == j));

    let eigen = generalized_eigen(signal.as_ref(), noise.as_ref(), 1e-12)?;
    let (best_ratio, weights) = (eigen.values()[0], eigen.vectors().subcols(0, 1));
    let gain = |wave: &Mat<c64>| adjoint_product(weights, wave.as_ref()).map(|y| y[(0, 0)].norm());
    assert!(gain(&jammer)? < 1e-3 * gain(&source)?);

    // The best ratio is the energy of the source once the noise is white.
    let white = Cholesky::new(noise.as_ref())?.whiten(source.as_ref())?;
    assert!((white.squared_norm_l2() / best_ratio - 1.0).abs() < 1e-9);
    println!("best ratio: {:.2} dB", 10.0 * best_ratio.log10());
    Ok(())
}
