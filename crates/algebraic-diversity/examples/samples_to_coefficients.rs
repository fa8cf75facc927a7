//! From samples to coefficients: six sensors on a ring, each sharing a source with the next.

use algebraic_diversity::{Error, Fit, FitOptions, Mat, groups::SeededStream};

fn main() -> Result<(), Error> {
    let mut stream = SeededStream::new(1);
    let sources = Mat::from_fn(2000, 6, |_, _| stream.unit());
    let rows = Mat::from_fn(2000, 6, |i, j| 3.0 * sources[(i, j)] + sources[(i, (j + 1) % 6)]);
    let fit = Fit::from_rows(rows.as_ref(), &FitOptions::default())?;
    let mut row = [1.0; 6];
    fit.model().plan::<f64>()?.forward(&mut row)?;
    assert!(fit.group().order() == 12u32.into() && (row[0] - 6f64.sqrt()).abs() < 1e-12);
    println!("{}: {row:.3?}", fit.model().recipe());
    Ok(())
}
