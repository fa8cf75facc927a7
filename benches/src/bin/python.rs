//! `algdiv.fft` beside `scipy.fft`, both called from Python.

use ad_benches::{Filter, Python, Table, json, race};

/// A label, the array's shape, and whether both axes are transformed.
const CASES: [(&str, &[usize], bool); 17] = [
    ("64", &[64], false),
    ("256", &[256], false),
    ("1000", &[1000], false),
    ("1009", &[1009], false),
    ("1024", &[1024], false),
    ("4096", &[4096], false),
    ("15625", &[15_625], false),
    ("48000", &[48_000], false),
    ("2^16", &[1 << 16], false),
    ("2^18", &[1 << 18], false),
    ("2^20", &[1 << 20], false),
    ("1024 rows of 64", &[1024, 64], false),
    ("64 rows of 1000", &[64, 1000], false),
    ("image 64x64", &[64, 64], true),
    ("image 512x512", &[512, 512], true),
    ("image 1024x1024", &[1024, 1024], true),
    ("image 1080x1920", &[1080, 1920], true),
];
/// A column's title, its function, and the input in double and single precision.
const CALLS: [(&str, &str, [&str; 2]); 4] = [
    ("dct", "dct", ["float64", "float32"]),
    ("fft", "fft", ["complex128", "complex64"]),
    ("fft of reals", "fft", ["float64", "float32"]),
    ("rfft", "rfft", ["float64", "float32"]),
];

fn main() {
    let (filter, python) = (Filter::from_arguments(), Python::new());
    let method = "From one row of 64 to 2²⁰ values and images, in both precisions: one thread, call overhead \
                  and allocation included. Install the package first: `pip install crates/ad-python`.";
    let mut table = Table::new("algdiv.fft beside scipy.fft", method);
    for (label, shape, is_image) in CASES.into_iter().filter(|case| filter.wants(case.0)) {
        for (work, name, dtypes) in CALLS {
            let function = format!("{name}{}", if is_image { "n" } else { "" });
            for dtype in dtypes {
                let peer = |name| {
                    python.peer(name, "python_fft.call", json!([name, function, shape, dtype]))
                };
                if let Some(ours) = peer("algdiv") {
                    table.compare(
                        work,
                        &format!("{label}, {dtype}"),
                        &race([Some(ours), peer("scipy")]),
                    );
                }
            }
        }
    }
}
