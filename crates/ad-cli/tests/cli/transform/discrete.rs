use std::f64::consts::SQRT_2;

use num_complex::Complex64;

use super::{assert_close, noise, values, with_input};

#[test]
fn scalings_follow_numpy_and_scipy() {
    let folder = with_input("1,2,3,4\n");
    let spectrum = [(10.0, 0.0), (-2.0, 2.0), (-2.0, 0.0), (-2.0, -2.0)]
        .map(|(re, im)| Complex64::new(re, im));
    for (scaling, divisor) in [("backward", 1.0), ("ortho", 2.0), ("forward", 4.0)] {
        let expected = spectrum.map(|value| value / divisor);
        assert_close(
            &values(&folder, &format!("fft x.csv --scaling {scaling}")),
            &expected,
            scaling,
        );
        assert_close(
            &values(&folder, &format!("rdft x.csv --norm {scaling}")),
            &expected[..3],
            scaling,
        );
    }
    let scipy = [20.0, -6.308644059797899, 0.0, -0.4483415291679651];
    assert_close(&values(&folder, "DCT x.csv --scaling backward"), &scipy, "dct");
}

#[test]
fn shapes_axes_and_depths_choose_what_is_mixed() {
    let folder = with_input("1,2,3,5\n");
    for (arguments, expected) in [
        ("haar --depth 1", [3.0, 8.0, -1.0, -2.0].map(|sum| sum / SQRT_2)),
        ("dct2 --shape 2x2 --axes 0", [4.0, 7.0, -2.0, -3.0].map(|sum| sum / SQRT_2)),
        ("dct2 --shape 2x2 --axes -1", [3.0, -1.0, 8.0, -2.0].map(|sum| sum / SQRT_2)),
        ("dct2 --shape 2x2", [5.5, -1.5, -2.5, 0.5]),
        ("wht --order sequency", [5.5, -2.5, 0.5, -1.5]),
    ] {
        assert_close(&values(&folder, &format!("{arguments} x.csv")), &expected, arguments);
    }
}

#[test]
fn the_real_dft_is_half_of_the_full_one_and_inverts_odd_lengths() {
    let folder = with_input(&noise(2, 15));
    let full = values(&folder, "dft x.csv --shape 3x5");
    let half: Vec<_> = full.chunks(5).flat_map(|line| line[..3].to_vec()).collect();
    assert_close(&values(&folder, "rdft x.csv --shape 3x5"), &half, "forward");
    let original: Vec<f64> = folder.rows("x.csv").concat();
    assert_close(&values(&folder, "rdft result.npy --inverse --shape 3x5"), &original, "inverse");
}

#[test]
fn vilenkin_is_a_dft_along_each_digit() {
    let folder = with_input(&noise(2, 81));
    let expected = values(&folder, "dft x.csv --shape 3x3x3x3");
    assert_close(&values(&folder, "vilenkin:9 x.csv"), &expected, "F9^2");
}

#[test]
fn the_klt_puts_the_strongest_direction_first() {
    let folder = with_input("1,-1\n");
    folder.write("covariance.csv", "2,-1\n-1,2\n");
    let sizes: Vec<Complex64> = values(&folder, "klt x.csv --with covariance.csv")
        .iter()
        .map(|z| z.norm().into())
        .collect();
    assert_close(&sizes, &[SQRT_2, 0.0], "klt");
}

#[test]
fn spectra_come_in_closed_form() {
    let folder = with_input("2,-1,0,0\n");
    assert_close(&values(&folder, "dct-spectrum x.csv"), &[0.0, 1.0, 3.0], "path");
    folder.write("x.csv", "2,-1,0,-1\n");
    assert_close(&values(&folder, "circulant-spectrum x.csv"), &[0.0, 2.0, 4.0, 2.0], "cycle");
    folder.write("x.csv", "1,2,5\n");
    assert_eq!(folder.run("transform haar-spectrum x.csv"), "9.0,5.0,3.0\n");
}

#[test]
fn rows_stream_across_batches_and_lose_their_names() {
    let rows = 40_000;
    let folder = with_input(&format!("left,right\n{}", "3,1\n".repeat(rows)));
    assert!(folder.run("transform wht x.csv --exact") == "4,2\n".repeat(rows));
    assert_close(&values(&folder, "haar x.csv"), &[2.0 * SQRT_2, SQRT_2].repeat(rows), "haar");
}

#[test]
fn a_single_column_gets_a_hint() {
    let run = with_input("").pipe("transform dct2 -", "1\n2\n3\n");
    assert!(run.code == Some(0) && run.stderr.contains("--transpose"), "{run:?}");
}
