//! Images and maps, as they are saved: one to a file, on the grids of geography.

use std::f64::consts::{PI, TAU};

use super::{assert_close, noise, values, with_input};
use crate::support::Folder;

#[test]
fn one_image_is_one_array() {
    let image = noise(4, 6);
    let expected =
        values(&with_input(&(image.trim().replace('\n', ",") + "\n")), "dct2 x.csv --shape 4x6");
    let folder = with_input(&image);
    for options in ["--shape 4x6", "--single"] {
        assert_close(&values(&folder, &format!("dct2 x.csv {options}")), &expected, options);
        assert_eq!(folder.rows::<f64>("result.npy").len(), 4);
    }
    folder.run("transform rdft x.csv --shape 4x6 -o half.npy");
    let original: Vec<f64> = folder.rows("x.csv").concat();
    assert_close(&values(&folder, "rdft half.npy --inverse --shape 4x6"), &original, "rdft");
    folder.assert_fails("transform dct2 x.csv --shape 6x6", 1, "an array of 4x6");
}

/// A map of the real harmonic of degree 1 and order 1, plus `tilt` times that of order −1.
fn map(
    rings: usize,
    colatitude: fn(f64) -> f64,
    longitudes: usize,
    steps: f64,
    tilt: f64,
) -> Folder {
    let folder = Folder::new();
    folder.write_table("x.csv", (rings, longitudes), |ring, j| {
        let (sine, cosine) = (TAU * j as f64 / steps).sin_cos();
        (0.75 / PI).sqrt() * colatitude(ring as f64).sin() * (cosine + tilt * sine)
    });
    folder
}

#[track_caller]
fn assert_found(folder: &Folder, options: &str, tilt: f64, note: &str) {
    let run = folder.pipe(&format!("transform spherical x.csv {options} -o result.npy"), "");
    assert!(run.code == Some(0) && run.stderr.contains(note), "{run:?}");
    let found = folder.rows("result.npy").concat();
    let mut expected = vec![0.0; found.len()];
    (expected[1], expected[3]) = (tilt, 1.0);
    assert_close(&found, &expected, options);
}

#[test]
fn each_sampling_finds_the_harmonic_and_the_default_is_named() {
    let poles = map(7, |ring| PI * ring / 6.0, 12, 12.0, 0.5);
    assert!(
        poles
            .pipe("transform spherical x.csv", "")
            .stderr
            .contains("--sampling equiangular-with-poles")
    );
    assert_found(&poles, "--sampling equiangular-with-poles", 0.5, "one array");
    assert_found(
        &map(6, |ring| PI * ring / 6.0, 12, 12.0, 0.5),
        "--sampling driscoll-healy",
        0.5,
        "",
    );
    assert_found(
        &map(7, |ring| PI * ring / 7.0, 12, 12.0, 0.5),
        "--sampling driscoll-healy",
        0.5,
        "",
    );
}

#[test]
fn a_repeated_longitude_is_dropped() {
    const SAMPLING: &str = "--sampling equiangular-with-poles";
    let closed = |longitudes: usize, tilt| {
        map(7, |ring| PI * ring / 6.0, longitudes, longitudes as f64 - 1.0, tilt)
    };
    assert_found(&closed(13, 0.0), SAMPLING, 0.0, "360°");
    assert_found(&closed(12, 0.5), SAMPLING, 0.5, "360°");
    let doubtful = closed(12, 0.0);
    assert!(
        doubtful
            .pipe(&format!("transform spherical x.csv {SAMPLING}"), "")
            .stderr
            .contains("--last-longitude repeated")
    );
    assert_found(&doubtful, &format!("{SAMPLING} --last-longitude repeated"), 0.0, "");
}
