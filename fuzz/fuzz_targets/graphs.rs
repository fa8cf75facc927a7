//! Edge lists, the graph6 family, and the detection that chooses among all formats.
#![no_main]

use ad_fuzz::check_reader;
use ad_io::Format;

libfuzzer_sys::fuzz_target!(|data: &[u8]| for format in
    [None, Some(Format::Edges), Some(Format::Graph6)]
{
    check_reader(data, format, true);
});
