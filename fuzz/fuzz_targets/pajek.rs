//! Pajek networks.
#![no_main]

use ad_fuzz::check_reader;
use ad_io::Format;

libfuzzer_sys::fuzz_target!(|data: &[u8]| check_reader(data, Some(Format::Pajek), true));
