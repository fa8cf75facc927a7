//! The members of `.npz` files and workbooks. Checksums would stop nearly every mutation of an
//! archive, so the input is names and contents between marks, and is packed here.
#![no_main]

use ad_fuzz::{check_reader, packed};

libfuzzer_sys::fuzz_target!(|data: &[u8]| if let Some((&flags, members)) = data.split_last() {
    check_reader(&[packed(members), vec![flags]].concat(), None, true);
});
