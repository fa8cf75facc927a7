//! Expands a field on the sphere in harmonics, and moves its peak from the pole to the equator.

use std::f64::consts::FRAC_PI_2;

use ad_continuous::{
    Direction, Error, Rotation, Sampling, SphericalTransform, Transform, evaluate_harmonics,
    power_spectrum,
};

fn main() -> Result<(), Error> {
    let plan = SphericalTransform::new(24, Sampling::GaussLegendre)?;
    // A point of the grid is its colatitude and longitude. The field is 1 at the north pole.
    let field = plan.grid().sample(|point| (3.0 * (point[0].cos() - 1.0)).exp());
    let coefficients = plan.forward(&field)?;

    let turned = Rotation::from_euler(1.0, FRAC_PI_2, 0.0)?.rotate(&coefficients)?;
    let peak = evaluate_harmonics(&turned, Direction::new(FRAC_PI_2, 1.0)?)?;
    assert!((peak - 1.0).abs() < 1e-12);

    let (before, after) = (power_spectrum(&coefficients)?, power_spectrum(&turned)?);
    assert!(before.iter().zip(&after).all(|(before, after)| (before - after).abs() < 1e-13));
    println!("power of degrees 0 to 3, however the sky is turned: {:.4?}", &after[..4]);
    Ok(())
}
