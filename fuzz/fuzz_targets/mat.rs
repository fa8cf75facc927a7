//! MAT-files. A sample's own header is replaced, so that every input is read as one.
#![no_main]

use ad_fuzz::check_reader;

libfuzzer_sys::fuzz_target!(
    |data: &[u8]| if let Some((header, body)) = data.split_at_checked(128) {
        let mark = if header[126] == b'M' { b"\x01\0MI" } else { b"\0\x01IM" };
        check_reader(&[&[b' '; 124][..], mark, body].concat(), None, true);
    }
);
