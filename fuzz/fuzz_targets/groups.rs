//! Group expressions and cycles.
#![no_main]

use ad_groups::Group;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(group) = text.parse::<Group>() {
        assert!(group.generators().iter().all(|generator| generator.degree() == group.degree()));
    }
});
