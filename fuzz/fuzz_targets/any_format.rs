#![no_main]

use sodality_fuzz::files;

libfuzzer_sys::fuzz_target!(|data: &[u8]| files::graph(data, None));
