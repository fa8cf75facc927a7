//! XYZ files, and files of colours.
#![no_main]

use ad_io::{Document, Input, Points, ReadOptions};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (input, options) = (|| Input::from_bytes("input", data.to_vec()), ReadOptions::default());
    if let Ok(points) = Points::read(input(), &options) {
        assert!(points.positions().iter().flatten().all(|x| x.is_finite()));
        assert!(points.symbols().is_none_or(|symbols| symbols.len() == points.positions().len()));
    }
    let path =
        Document::open(Input::from_bytes("path.edges", b"1 2\n2 3\n".to_vec()), &options).unwrap();
    if let Ok(coloured) = path.with_colours(input(), None) {
        assert_eq!(coloured.into_matrix().unwrap().colours().unwrap().len(), 3);
    }
});
