//! What separates the fields of a table, and how to tell from its first lines.

use foldhash::HashSet;

use super::row::is_padding;
use super::{HEAD_ROWS, tuple, words};
use crate::ReadError;
use crate::text::number::is_number;
use crate::text::split_line;

pub(crate) const CANDIDATES: [char; 4] = ['\t', ';', ',', '|'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separator {
    /// Any run of spaces and tabs.
    Blank,
    Char(char),
}

impl Separator {
    pub(super) fn trim_start(self, text: &str) -> &str {
        text.trim_start_matches(|c| is_padding(c) && self != Self::Char(c))
    }

    /// Whether a line ends with the delimiter, and so with an empty cell.
    pub(super) fn ends(self, line: &str) -> bool {
        matches!(self, Self::Char(delimiter) if line.ends_with(delimiter))
    }

    /// The first field, and the text after its separator.
    pub(super) fn split_once(self, text: &str) -> (&str, &str) {
        if let Self::Char(delimiter) = self {
            // Fields are short, so a plain loop beats setting up a search.
            let end = text.char_indices().find(|&(_, c)| c == delimiter);
            return end.map_or((text, ""), |(at, _)| {
                (&text[..at], &text[at + delimiter.len_utf8()..])
            });
        }
        let end = text.bytes().position(|byte| byte == b' ' || byte == b'\t');
        let (field, rest) = text.split_at(end.unwrap_or(text.len()));
        // In `1 2;` the semicolon is a stray separator, not part of a label.
        let number = field
            .strip_suffix([',', ';'])
            .filter(|bare| bare.is_empty() && rest.is_empty() || is_number(bare));
        (number.unwrap_or(field), rest)
    }

    /// The text after the separator that must follow a closing quotation mark.
    pub(super) fn after_quotes(self, text: &str) -> Option<&str> {
        let trimmed = self.trim_start(text);
        match self {
            _ if trimmed.is_empty() => Some(""),
            Self::Blank => (trimmed.len() < text.len()).then_some(trimmed),
            Self::Char(delimiter) => trimmed.strip_prefix(delimiter),
        }
    }
}

/// The delimiter that a first line such as `sep=;` declares to Excel.
pub(super) fn declared(text: &str) -> Option<char> {
    let declared = split_line(text).0.trim_matches('"').strip_prefix("sep=")?;
    declared
        .parse()
        .ok()
        .filter(|delimiter| CANDIDATES.contains(delimiter))
}

/// The first rows, without comments, and with a `q` in place of each quoted text.
pub(crate) fn sample(mut text: &str, mut is_comment: impl FnMut(&str) -> bool) -> Vec<String> {
    let mut rows = Vec::new();
    while !text.is_empty() && rows.len() < HEAD_ROWS {
        let (line, rest) = split_line(text);
        if is_comment(line) || line.chars().all(is_padding) {
            text = rest;
            continue;
        }
        let mut row = String::new();
        loop {
            let (plain, rest) = text.split_at(text.find(['"', '\n', '\r']).unwrap_or(text.len()));
            row.push_str(plain);
            let Some(inside) = rest.strip_prefix('"') else {
                text = split_line(rest).1;
                break;
            };
            let opens = row
                .chars()
                .last()
                .is_none_or(|c| c == ' ' || CANDIDATES.contains(&c));
            let after = if opens {
                after_closing_quote(inside)
            } else {
                None
            };
            row.push(if after.is_some() { 'q' } else { '"' });
            text = after.unwrap_or(inside);
        }
        rows.push(row);
    }
    rows
}

fn after_closing_quote(mut inside: &str) -> Option<&str> {
    loop {
        let after = inside.split_once('"')?.1;
        match after.strip_prefix('"') {
            Some(rest) => inside = rest,
            None => return Some(after),
        }
    }
}

pub(super) fn guess(sample: &[String]) -> Result<Separator, ReadError> {
    // A row of one word says nothing, and neither do the commas in Python's tuples and dictionaries.
    let masked = Vec::from_iter(
        sample
            .iter()
            .map(|row| tuple::masked(without_dictionary(row))),
    );
    let rows: Vec<&str> = (masked.iter())
        .map(|row| &**row)
        .filter(|row| splits(row, ' ') || CANDIDATES.iter().any(|&c| splits(row, c)))
        .collect();
    let fits = |delimiter| splits_most(&rows, delimiter) && !is_inside_labels(&rows, delimiter);
    if let Some(delimiter) = CANDIDATES
        .into_iter()
        .find(|&c| fits(c) && has_header(&rows, c))
    {
        return Ok(Separator::Char(delimiter));
    }
    Ok(match CANDIDATES.map(fits) {
        [true, ..] if needs_exact_tabs(&rows) => Separator::Char('\t'),
        [true, false, false, _] => Separator::Blank,
        [_, true, true, _] if !rows.iter().all(|row| commas_are_text(row)) => {
            return Err(ReadError::ambiguous(
                "the rows have both commas and semicolons between their fields",
                "delimiter",
            ));
        }
        [_, true, ..] => Separator::Char(';'),
        [_, _, true, _] if !commas_are_decimal(&rows) => Separator::Char(','),
        [_, _, false, true] => Separator::Char('|'),
        _ => Separator::Blank,
    })
}

fn without_dictionary(row: &str) -> &str {
    let start = row.find(" {").or_else(|| row.find("{'"));
    (start.filter(|_| row.trim_end().ends_with('}'))).map_or(row, |start| &row[..start])
}

/// Whether the rows are blank-separated edges whose labels hold the mark, as in `gi|7 gi|8 0.5`.
///
/// The right reading is the one under which labels come back on both sides of an edge.
fn is_inside_labels(rows: &[&str], mark: char) -> bool {
    let is_edge = |row: &&str| {
        let words = Vec::from_iter(row.split_whitespace().take(4));
        let is_whole =
            |word: &&str| !word.starts_with(mark) && (mark == '|' || !word.ends_with(mark));
        words.iter().all(is_whole)
            && (words.len() == 2 || (words.len() == 3 && is_number(words[2])))
    };
    // The first row may be a header.
    let rows = match rows {
        [first, rest @ ..] if !first.contains(mark) => rest,
        _ => rows,
    };
    if mark == '\t' || !rows.iter().all(is_edge) {
        return false;
    }
    let shared = |separators: &[char]| {
        let column = |at| {
            let words = rows.iter().filter_map(|row| {
                row.split(separators)
                    .filter(|word| !word.is_empty())
                    .nth(at)
            });
            words.collect::<HashSet<_>>()
        };
        column(0).intersection(&column(1)).count()
    };
    let (between_blanks, between_marks) = (shared(&[' ', '\t']), shared(&[mark]));
    let is_broken_by_marks = |row: &&str| {
        row.split_whitespace()
            .take(2)
            .all(|word| word.contains(mark))
            && fields(row, mark)
                .nth(2)
                .is_some_and(|weight| !is_number(weight))
    };
    between_blanks > between_marks || (between_marks == 0 && rows.iter().all(is_broken_by_marks))
}

fn fields(row: &str, delimiter: char) -> impl Iterator<Item = &str> + Clone {
    row.split(delimiter)
        .map(str::trim)
        .filter(|field| !field.is_empty())
}

fn splits(row: &str, delimiter: char) -> bool {
    fields(row, delimiter).nth(1).is_some()
}

/// Titles come first, so the last row breaks a tie.
fn splits_most(rows: &[&str], delimiter: char) -> bool {
    let split = rows.iter().filter(|row| splits(row, delimiter)).count();
    let last = rows.last().is_some_and(|row| splits(row, delimiter));
    2 * split + usize::from(last) > rows.len()
}

/// Whether the first row that the delimiter splits is made of column names.
fn has_header(rows: &[&str], delimiter: char) -> bool {
    let first = rows.iter().find(|row| splits(row, delimiter));
    let names = |row: &&str| {
        fields(row, delimiter)
            .take(20)
            .filter(|field| words::is_column_name(field))
            .count()
    };
    // Tabs that only align the columns may come in runs.
    delimiter != '\t' && first.is_some_and(|row| names(row) >= 2)
}

/// Whether tabs separate cells that may hold spaces or nothing, as opposed to being mere blanks.
fn needs_exact_tabs(rows: &[&str]) -> bool {
    let tabbed = || rows.iter().filter(|row| splits(row, '\t'));
    let is_numeric = |row: &str| row.split_whitespace().all(is_number);
    let has_spaces = |row: &str| fields(row, '\t').any(|field| field.contains(' '));
    if tabbed().any(|row| has_spaces(row) && !is_numeric(row)) {
        return true;
    }
    // Under a header with a name in each cell, rows of as many cells may leave any empty.
    let cell_count = |row: &str| row.split('\t').count();
    if let [header, below @ ..] = rows
        && fields(header, '\t')
            .filter(|name| words::is_column_name(name))
            .count()
            >= 2
        && !header.trim_start().contains("\t\t")
        && below
            .iter()
            .all(|row| cell_count(row) == cell_count(header))
    {
        return true;
    }
    let only_aligns = tabbed().any(|row| row.trim_start().split('\t').nth(1) == Some(""));
    let mixed = rows.iter().any(|row| is_numeric(row) && has_spaces(row));
    let has_holes = tabbed().any(|row| row.trim_end().contains("\t\t"));
    !only_aligns && !mixed && (has_holes || !tabbed().all(|row| is_numeric(row)))
}

/// Whether, between semicolons, the labels have only such commas as `Fox, George` has.
fn commas_are_text(row: &str) -> bool {
    fields(row, ';')
        .take(2)
        .all(|field| !field.replace(", ", "").contains(','))
}

/// Whether the rows are blank-separated with decimal commas, as `a b 0,5` is.
fn commas_are_decimal(rows: &[&str]) -> bool {
    rows.iter().all(|row| {
        let mut words = row.split_whitespace().enumerate();
        words.all(|(column, word)| !word.contains(',') || (column >= 2 && is_number(word)))
    })
}
