//! Tells the format of a file from its first lines, and failing that from its name.

use std::path::Path;

use super::{matrix_market, metis};
use crate::table::{MAX_TITLES, has_comment_mark, sample};
use crate::text::Lines;
use crate::{InputFormat, Note, ReadError};

pub(crate) fn from_extension(path: &Path) -> Option<InputFormat> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    match name.trim_end_matches(".gz").rsplit_once('.')?.1 {
        "gml" => Some(InputFormat::Gml),
        "graphml" | "graphmlz" => Some(InputFormat::GraphMl),
        "gexf" => Some(InputFormat::Gexf),
        "net" | "paj" | "pajek" => Some(InputFormat::Pajek),
        "graph" | "metis" => Some(InputFormat::Metis),
        "mtx" | "mm" => Some(InputFormat::MatrixMarket),
        _ => None,
    }
}

/// The format, and a note if it is not the `expected` one.
pub(crate) fn recognise(
    lines: &mut Lines<'_>,
    expected: Option<InputFormat>,
) -> Result<(InputFormat, Option<Note>), ReadError> {
    use InputFormat::{EdgeList, Gexf, Gml, GraphMl, MatrixMarket, Metis};
    lines.upcoming()?;
    let is_whole = lines.is_last_block();
    let text = lines.upcoming()?;
    let rows = sample(text, has_comment_mark);
    let format = match (marked_format(text, &rows), expected) {
        (Some(format), _) | (None, Some(format @ (Gml | GraphMl | Gexf))) => format,
        (None, Some(MatrixMarket)) if matrix_market::lacks_only_banner(text, is_whole) => {
            MatrixMarket
        }
        _ if metis::is_plausible(text, is_whole, expected == Some(Metis)) => Metis,
        _ => rows
            .first()
            .map_or(Ok(()), |row| refuse_foreign(row.trim()))
            .map(|()| EdgeList)?,
    };
    let note = expected
        .filter(|&expected| expected != format)
        .map(|expected| {
            Note::new(format!(
                "the file is named as {expected}, but its content was read as: {format}"
            ))
            .changed_by("format")
        });
    Ok((format, note))
}

/// The format that the text itself announces.
fn marked_format(text: &str, rows: &[String]) -> Option<InputFormat> {
    let text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    if text.starts_with('<') {
        let roots = [
            ("<graphml", InputFormat::GraphMl),
            ("<gexf", InputFormat::Gexf),
        ];
        let found = roots
            .iter()
            .filter_map(|(root, format)| Some((text.find(root)?, *format)));
        return found
            .min_by_key(|(position, _)| *position)
            .map(|(_, format)| format);
    }
    if matrix_market::banner(text).is_some() {
        return Some(InputFormat::MatrixMarket);
    }
    let mut top = rows
        .iter()
        .take(MAX_TITLES)
        .filter_map(|row| row.split_whitespace().next());
    if top.any(|word| {
        ["*vertices", "*network"]
            .iter()
            .any(|mark| word.eq_ignore_ascii_case(mark))
    }) {
        return Some(InputFormat::Pajek);
    }
    opens_gml_graph(rows).then_some(InputFormat::Gml)
}

/// Whether `graph [` comes where GML has it: after nothing but pairs of a key and a value.
fn opens_gml_graph(rows: &[String]) -> bool {
    let words = rows.iter().flat_map(|row| {
        row.split_whitespace()
            .take_while(|word| !word.starts_with('#'))
    });
    let words: Vec<_> = words.take(4 * MAX_TITLES).collect();
    words
        .chunks(2)
        .take_while(|pair| pair[0].starts_with(char::is_alphabetic))
        .any(|pair| {
            let (key, bracket) = pair[0].split_at(pair[0].find('[').unwrap_or(pair[0].len()));
            key.eq_ignore_ascii_case("graph")
                && (!bracket.is_empty() || pair.get(1).is_some_and(|next| next.starts_with('[')))
        })
}

/// Refuses by name the formats that would otherwise be misread as edge lists.
fn refuse_foreign(first_row: &str) -> Result<(), ReadError> {
    let row = first_row[..first_row.floor_char_boundary(200)].to_lowercase();
    let starts = |marks: &[&str]| marks.iter().any(|mark| row.starts_with(mark));
    let what = if starts(&["<!doctype html", "<html"]) {
        "a web page"
    } else if starts(&["<?xml", "<!doctype", "<!--"]) {
        "XML, but neither GraphML nor GEXF"
    } else if starts(&["{\"", "{ q", "[{", "[[", "[\""]) || ["{", "[", "{}", "[]"].contains(&&*row)
    {
        "JSON"
    } else if starts(&["graph", "digraph", "strict "]) && row.contains('{') && !row.contains(',') {
        "DOT"
    } else if starts(&["version https://git-lfs"]) {
        "a Git LFS pointer"
    } else {
        return Ok(());
    };
    Err(ReadError::malformed(format!(
        "the file is {what}, which cannot be read as a graph"
    ))
    .settled_by("format"))
}
