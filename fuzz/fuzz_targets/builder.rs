#![no_main]

use sodality_fuzz::builder;

libfuzzer_sys::fuzz_target!(|data: &[u8]| builder::run(data));
