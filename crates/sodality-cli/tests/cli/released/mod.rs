//! What release 0.1.0 promised and no check of the Rust API can see: its command lines, the keys of
//! its JSON, and its files.
//!
//! Everything in `0.1.0/` was written by that release, and is never written again. The `.txt` files
//! have the command lines, which run among the files of `inputs/`.

mod files;
mod json;

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::support::Folder;

fn path(name: &str) -> PathBuf {
    let here = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/released");
    here.join(name)
}

fn folder_of_inputs() -> Folder {
    let folder = Folder::new();
    for input in fs::read_dir(path("inputs")).unwrap().map(Result::unwrap) {
        let contents = fs::read(input.path()).unwrap();
        folder.write(input.file_name().to_str().unwrap(), contents);
    }
    folder
}

/// Expands a list of command lines. `NAME = words` defines a shorthand. A line with words such as
/// `a|b|c` stands for one command with the first of each, one with the second, and so on.
fn command_lines(list: &str) -> Vec<String> {
    let (mut shorthands, mut commands) = (HashMap::<&str, Vec<&str>>::new(), Vec::new());
    for line in list.lines().filter(|line| !line.starts_with('#')) {
        let (name, text) = line.split_once(" = ").unwrap_or(("", line));
        let words: Vec<&str> = (text.split_whitespace())
            .flat_map(|word| shorthands.get(word).cloned().unwrap_or(vec![word]))
            .collect();
        if !name.is_empty() {
            shorthands.insert(name, words);
            continue;
        }
        let count = words.iter().map(|word| word.split('|').count()).max();
        for turn in 0..count.unwrap_or(0) {
            let chosen = (words.iter()).filter_map(|word| word.split('|').cycle().nth(turn));
            commands.push(Vec::from_iter(chosen).join(" "));
        }
    }
    commands
}

#[test]
fn a_list_expands_to_each_of_its_choices() {
    let list = "# no\nA = -x|-y 1\nB = A -z\n\nrun B p|q|r\nstop";
    let expected = ["run -x 1 -z p", "run -y 1 -z q", "run -x 1 -z r", "stop"];
    assert_eq!(command_lines(list), expected);
}

#[test]
fn every_released_command_line_still_runs() {
    let folder = folder_of_inputs();
    for command in command_lines(include_str!("commands.txt")) {
        folder.succeed(&command);
    }
}
