#![no_main]

use sodality_fuzz::generators;

libfuzzer_sys::fuzz_target!(|data: &[u8]| generators::run(data));
