//! The subcommands of `detect` beside the list that the contract test and the fuzzer read.

use std::collections::BTreeSet;

use sodality_catalogue::entries;

use crate::support::Folder;

#[test]
fn every_method_has_an_entry_and_every_entry_a_method() {
    let help = Folder::new().succeed("detect -h");
    let (_, methods) = help.split_once("Methods:\n").unwrap();
    let offered: BTreeSet<&str> = (methods.lines())
        .map_while(|line| line.split_whitespace().next())
        .filter(|&method| method != "help")
        .collect();
    let listed: BTreeSet<&str> = (entries().iter())
        .filter_map(|(_, entry)| entry.command?.split(' ').next())
        .collect();
    assert_eq!(offered, listed, "see catalogue/src/list.rs");
}
