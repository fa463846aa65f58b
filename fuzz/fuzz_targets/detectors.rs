#![no_main]

use sodality_fuzz::detectors;

libfuzzer_sys::fuzz_target!(|data: &[u8]| detectors::run(data));
