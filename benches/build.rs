//! Turns the tests on real graphs on when `SODALITY_DATA` says where the graphs are.

fn main() {
    println!("cargo::rerun-if-env-changed=SODALITY_DATA");
    if std::env::var_os("SODALITY_DATA").is_some_and(|path| !path.is_empty()) {
        println!("cargo::rustc-cfg=sodality_data");
    }
}
