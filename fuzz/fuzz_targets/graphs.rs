//! The graph6 family, and the detection that chooses among all formats, gzip and zip included.
#![no_main]

use ad_fuzz::check_reader;
use ad_io::Format;

libfuzzer_sys::fuzz_target!(|data: &[u8]| for format in [None, Some(Format::Graph6)] {
    check_reader(data, format, true);
});
