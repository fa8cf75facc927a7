//! `algdiv transform`

mod continuous;
mod discrete;
mod exact;
mod maps;

use num_complex::Complex64;

use crate::support::Folder;

/// A folder in which `x.csv` holds this text.
fn with_input(text: &str) -> Folder {
    let folder = Folder::new();
    folder.write("x.csv", text);
    folder
}

/// Rows of real numbers with no simple pattern, as text.
fn noise(rows: usize, columns: usize) -> String {
    let value = |index: usize| format!("{:?}", ((index * index + 1) as f64).sin());
    let row = |row| (0..columns).map(|column| value(row * columns + column)).collect::<Vec<_>>();
    (0..rows).map(|index| row(index).join(",") + "\n").collect()
}

/// The values that `algdiv transform` writes, row after row.
#[track_caller]
fn values(folder: &Folder, arguments: &str) -> Vec<Complex64> {
    folder.run(&format!("transform {arguments} -o result.npy"));
    folder.rows("result.npy").concat()
}

#[track_caller]
fn assert_close<T: Copy + Into<Complex64>>(ours: &[Complex64], expected: &[T], what: &str) {
    assert_eq!(ours.len(), expected.len(), "{what}");
    let errors = ours.iter().zip(expected).map(|(ours, &expected)| (ours - expected.into()).norm());
    let worst = ad_testing::worst(errors);
    assert!(worst < 1e-10, "{what}: off by {worst:e}");
}

#[test]
fn every_invertible_transform_comes_back() {
    let folder = with_input(&noise(3, 16));
    let original: Vec<f64> = folder.rows("x.csv").concat();
    let plain = "dft rdft hartley real-fourier dct1 dct2 dct3 dct4 dst1 dst2 dst3 dst4 wht \
        wht-sequency wht-dyadic haar helmert arithmetic marginals fourier-series cosine-series \
        fourier mellin:0.1,9 hankel hankel:1.5 radial:3,1 hermite frft:-0.3 fast-frft:0.7 \
        lct:2,3,1,2 fresnel:0.5 chirp:-2 dilation:3";
    let arrays = ["", " --shape 4x4", " --shape 2x4x2 --axes -1,1"];
    let cases =
        plain.split_whitespace().flat_map(|name| arrays.map(|array| format!("{name}{array}")));
    let others = [
        "vilenkin:4",
        "abelian-hartley --shape 4x4",
        "dunkl:0.5,2 --shape 4x4",
        "haar --depth 2",
        "dct2 --scaling forward",
        "rdft --norm backward",
        "wht --scaling backward",
    ];
    for case in cases.chain(others.map(String::from)) {
        folder.run(&format!("transform {case} x.csv -o y.npy"));
        assert_close(&values(&folder, &format!("{case} y.npy --inverse")), &original, &case);
    }
}

#[test]
fn the_list_and_the_manual_name_the_same_transforms() {
    let (list, manual) = (
        Folder::new().run("transform --list"),
        include_str!("../../../../../docs/transform-command.md"),
    );
    let names: Vec<_> =
        list.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(names.contains(&"frft:ORDER"));
    for name in names {
        assert!(manual.contains(&format!("`{name}`")), "{name} is not in the manual");
    }
}

#[test]
fn wrong_usage_exits_with_2_and_says_what_to_type() {
    let folder = with_input("1,2,3,4\n");
    for (arguments, part) in [
        ("hartly x.csv", "did you mean `hartley`?"),
        ("frft x.csv", "write frft:ORDER"),
        ("frft:nan x.csv", "write frft:ORDER"),
        ("dft:2 x.csv", "write dft ("),
        ("lct:1,2,3 x.csv", "write lct:A,B,C,D"),
        ("lct:1,2,3,4 x.csv", "determinant"),
        ("wavelet:haar x.csv", "mexican-hat"),
        ("vilenkin:6 x.csv", "no field has 6 elements"),
        ("ntt x.csv --modulus 21", "not prime"),
        ("dft x.csv --depth 2", "--depth does not apply to dft"),
        ("dft x.csv --shape 2x0", "positive lengths"),
        ("dft x.csv --shape 99999999999x99999999999", "the limits"),
        ("dft x.csv --shape 2x2 --axes 1,-1", "repeated"),
        ("dft x.csv --axes 1", "not an axis"),
        ("rdft x.csv --shape 2x2 --axes 0", "last axis"),
        ("convolve x.csv", "--with"),
        ("spherical x.csv", "spherical:DEGREE"),
        ("hermite --grid", "--shape"),
        ("dft", "FILE"),
    ] {
        folder.assert_fails(&format!("transform {arguments}"), 2, part);
    }
}

#[test]
fn bad_input_exits_with_1_and_keeps_the_old_output() {
    let late_fault = noise(20_000, 4) + "1,2,nan,4\n";
    for (arguments, input, part) in [
        ("wht", "1,2,3\n", "power of two"),
        ("dct2 --shape 2x2", "1,2,3\n", "the shape 2x2 needs 4"),
        ("haar --depth 3", "1,2,3,4\n", "at most 2"),
        ("vilenkin:3", "1,2,3,4\n", "F_3^1 needs 3"),
        ("frft:0.5", &noise(1, 5000), "use fast-frft"),
        ("rdft", "1j,2\n", "complex"),
        ("dft", "", "x.csv"),
        ("dft", &late_fault, "NaN"),
        ("dft --scaling backward", "1e308,1e308\n", "overflows"),
        ("spherical:3", "1,2,3\n", "the grid of shape 4x8 needs 32"),
        ("wavelet --inverse --scales 2,4", "1,2,3,4\n", "--scales"),
    ] {
        let folder = with_input(input);
        folder.write("out.csv", "kept");
        folder.assert_fails(&format!("transform {arguments} x.csv -o out.csv"), 1, part);
        assert_eq!(folder.text("out.csv"), "kept");
    }
}
