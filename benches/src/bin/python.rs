//! `algdiv.fft` beside `scipy.fft`, both called from Python.

use ad_benches::{Filter, Python, Table, Target, geometric_mean, json, race};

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
/// A column's title, its function, the input in double and single precision, and its target.
const CALLS: [(&str, &str, [&str; 2], f64); 4] = [
    ("dct", "dct", ["float64", "float32"], 2.0),
    ("fft", "fft", ["complex128", "complex64"], 1.3),
    ("fft of reals", "fft", ["float64", "float32"], 1.3),
    ("rfft", "rfft", ["float64", "float32"], 1.3),
];

fn main() {
    let (filter, python) = (Filter::from_arguments(), Python::new());
    let method = "SciPy's time over ours, in double / single precision: one thread, call overhead \
                  and allocation included. Install the package first: `pip install crates/ad-python`.";
    let titles: Vec<_> = ["case"].into_iter().chain(CALLS.map(|call| call.0)).collect();
    let mut table = Table::with_columns("algdiv.fft beside scipy.fft", method, &titles);
    let mut ratios: [Vec<Option<f64>>; 4] = Default::default();
    for (label, shape, is_image) in CASES.into_iter().filter(|case| filter.wants(case.0)) {
        let mut cells = vec![label.to_owned()];
        for ((_, name, dtypes, _), ratios) in CALLS.into_iter().zip(&mut ratios) {
            let function = format!("{name}{}", if is_image { "n" } else { "" });
            let both = dtypes.map(|dtype| speedup(&python, &function, shape, dtype));
            cells.push(both.map(figure).join(" / "));
            ratios.extend(both);
        }
        table.row(&cells);
    }
    drop(table);
    let mut table = Table::new("algdiv.fft, in all", "Over all cases and both precisions.");
    for ((title, .., mean), ratios) in CALLS.into_iter().zip(&ratios) {
        let least = ratios.iter().flatten().copied().reduce(f64::min);
        table.summary(
            &format!("{title}, geometric mean"),
            geometric_mean(ratios),
            Target::Speedup(mean),
        );
        table.summary(&format!("{title}, worst case"), least, Target::Speedup(0.9));
    }
}

fn speedup(python: &Python, function: &str, shape: &[usize], dtype: &str) -> Option<f64> {
    let peer = |name| python.peer(name, "python_fft.call", json!([name, function, shape, dtype]));
    let times = race([peer("algdiv")?, peer("scipy")?]);
    Some(times.fastest_peer()?.1 / times.ours())
}

fn figure(ratio: Option<f64>) -> String {
    ratio.map_or("not run".into(), |ratio| format!("{ratio:.2}"))
}
