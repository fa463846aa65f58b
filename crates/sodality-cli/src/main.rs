//! The `sodality` command.

fn main() {}
