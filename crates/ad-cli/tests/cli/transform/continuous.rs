//! Functions are sampled on the grid that the command prints, and compared with known transforms.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::{assert_close, values, with_input};
use crate::support::Folder;

/// The rows of a grid: coordinates, the weight, and any further columns.
fn grid(folder: &Folder, arguments: &str) -> Vec<Vec<f64>> {
    folder.run(&format!("transform {arguments} -o grid.csv"));
    folder.rows("grid.csv")
}

/// A folder whose `x.csv` holds the function on the transform's grid.
fn sampled(case: &str, function: impl Fn(&[f64]) -> f64) -> Folder {
    let points = grid(&Folder::new(), &format!("{case} --grid"));
    with_input(
        &points.iter().map(|point| format!("{:?}", function(point))).collect::<Vec<_>>().join(","),
    )
}

#[track_caller]
fn check<T: Copy + Into<Complex64>>(
    case: &str,
    function: impl Fn(&[f64]) -> f64,
    transform: impl Fn(&[f64]) -> T,
) {
    let folder = sampled(case, function);
    let points = grid(&folder, &format!("{case} --output-grid"));
    let expected: Vec<T> = points.iter().map(|point| transform(point)).collect();
    assert_close(&values(&folder, &format!("{case} x.csv")), &expected, case);
}

fn gaussian(point: &[f64]) -> f64 {
    let coordinates = &point[..point.len() - 1];
    (-coordinates.iter().map(|x| x * x).sum::<f64>() / 2.0).exp()
}

#[test]
fn the_gaussian_is_its_own_transform() {
    for case in [
        "hankel --shape 64 --radius 12",
        "radial:3 --shape 64 --radius 12",
        "dunkl:1.5 --shape 24x20",
        "dunkl:0.5 --shape 64 --width 1.1",
        "frft:0.4 --shape 63x64",
        "fast-frft:0.4 --shape 128",
    ] {
        check(case, gaussian, gaussian);
    }
}

#[test]
fn parameters_and_units_reach_the_plans() {
    let odd = |at: &[f64]| at[0] * gaussian(at);
    check("hankel:1 --shape 64 --radius 12", odd, odd);
    check("frft:0.3 --shape 64", odd, |at| Complex64::cis(-0.15 * PI) * odd(at));
    let spectrum = |at: &[f64]| TAU.sqrt() * (-2.0 * (PI * at[0]).powi(2)).exp();
    check("fourier --shape 100 --step 0.2 --start -9.3", gaussian, spectrum);
    check("fourier-series --shape 8", |at| at[0].cos(), |at| f64::from(at[0].abs() == 1.0) / 2.0);
    check("cosine-series --shape 8", |_| 3.0, |at| 3.0 * f64::from(at[0] == 0.0));
    let ground_state = |at: &[f64]| f64::from(at[0] == 0.0) * (4.0 * PI).powf(0.25);
    check("hermite --shape 16 --width 2", |at| (-at[0] * at[0] / 8.0).exp(), ground_state);
    let q = Complex64::new(1.0, 3.0);
    let beam = |at: &[f64]| (-at[0] * at[0] / 2.0 / q).exp() / q.sqrt();
    check("lct:1,3,0,1 --shape 128", gaussian, beam);
    check("fresnel:3 --shape 128 --step 0.2 --output-step 0.1", gaussian, beam);
}

#[test]
fn the_height_is_one_spherical_harmonic() {
    let coefficient = |at: &[f64]| f64::from(at[2..] == [1.0, 0.0]) * (4.0 * PI / 3.0).sqrt();
    for case in ["spherical:5", "spherical --shape 9x11 --sampling equiangular-with-poles"] {
        check(case, |at| at[0].cos(), coefficient);
    }
    // Each file's own shape gives the degree.
    let folder = sampled("spherical:5", |at| at[0].cos());
    folder.run("transform spherical:5 x.csv -o coefficients.npy");
    folder.run("transform spherical coefficients.npy --inverse -o field.npy");
    let expected: Vec<f64> = folder.rows("coefficients.npy").concat();
    assert_close(&values(&folder, "spherical field.npy"), &expected, "round trip");
    let area: f64 = grid(&folder, "spherical field.npy --grid").iter().map(|point| point[2]).sum();
    assert!((area - 4.0 * PI).abs() < 1e-12);
}

#[test]
fn a_tone_peaks_at_its_frequency_and_comes_back() {
    for family in ["wavelet", "cwt:mexican-hat", "wavelet:morse,10,3"] {
        let case = format!("{family} --step 0.5");
        let folder = sampled(&format!("{case} --shape 256"), |at| (TAU * at[0] / 8.0).cos());
        let coefficients = values(&folder, &format!("{case} x.csv"));
        let points = grid(&folder, &format!("{case} x.csv --output-grid"));
        let peaks =
            coefficients.iter().zip(points).map(|(value, at)| (value.norm() / at[0].sqrt(), at[3]));
        let (_, frequency) = peaks.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        assert!((frequency - 0.125).abs() < 1e-9, "{family} peaks at {frequency}");

        folder.run(&format!("transform {case} x.csv -o flat.csv"));
        let original: Vec<f64> = folder.rows("x.csv").concat();
        assert_close(&values(&folder, &format!("{case} flat.csv --inverse")), &original, family);
    }
}

#[test]
fn a_root_system_has_a_polar_grid_with_its_coordinates() {
    let odd = |point: &[f64]| point[4] * (-point[0] * point[0] / 2.0).exp();
    for roots in ["0.7 --roots I2(5)", "0.6,1.3 --roots B3", "1 --roots -1,1,0;0,1,-1"] {
        check(&format!("dunkl:{roots} --degree 4"), odd, |point| -Complex64::I * odd(point));
    }
    let folder = with_input("1,2,3");
    folder.assert_fails("transform dunkl:1,2 x.csv --roots A3", 2, "A3 or D4 with one");
    folder.assert_fails("transform dunkl:1 x.csv --roots A2", 1, "see --grid");
}

#[test]
fn the_stft_inverts_unless_its_windows_leave_gaps() {
    let folder = with_input("1,2,3,5,8,13,21");
    folder.write("window.csv", "1\n2\n1\n");
    for window in ["stft:gaussian,2 --window-length 5", "stft --with window.csv --fft-length 8"] {
        folder.run(&format!("transform {window} x.csv -o y.npy"));
        folder.run(&format!("transform {window} y.npy --inverse --shape 7 -o back.csv"));
        crate::support::assert_close(&folder.rows("back.csv"), &folder.rows("x.csv"));
        folder.run(&format!("transform {window} y.npy --inverse -o longest.csv"));
        assert!((folder.rows::<f64>("longest.csv")[0][6] - 21.0).abs() < 1e-12);
    }
    folder.run("transform stft x.csv --window-length 4 --hop 4 -o y.npy");
    folder.assert_fails("transform stft y.npy --window-length 4 --hop 4 --inverse", 1, "no frame");
}
