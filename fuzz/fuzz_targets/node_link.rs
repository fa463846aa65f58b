#![no_main]

use sodality_fuzz::files;
use sodality_io::InputFormat;

libfuzzer_sys::fuzz_target!(|data: &[u8]| files::graph(data, Some(InputFormat::Json)));
