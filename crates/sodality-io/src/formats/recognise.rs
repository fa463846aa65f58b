//! Tells the format of a file from its first lines, and failing that from its name.

use std::path::Path;

use super::rows::Sample;
use super::{adjacency_list, adjacency_matrix, foreign, gdf, lgl, matrix_market, metis, sif, tgf};
use crate::table::{MAX_TITLES, has_comment_mark, sample};
use crate::text::{Lines, content_lines};
use crate::{GraphReader, InputFormat, Note, ReadError, ReadErrorKind};

/// What the name of a file says of its format.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Named {
    Nothing,
    Format(InputFormat),
    /// A format that is not read.
    Foreign(&'static str),
}

impl Named {
    pub(crate) fn of(path: &Path) -> Self {
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        let extension = name
            .trim_end_matches(".gz")
            .rsplit_once('.')
            .map_or("", |(_, last)| last);
        Self::Format(match extension {
            "gml" => InputFormat::Gml,
            "graphml" | "graphmlz" => InputFormat::GraphMl,
            "gexf" => InputFormat::Gexf,
            "net" | "paj" | "pajek" => InputFormat::Pajek,
            "graph" | "metis" => InputFormat::Metis,
            "mtx" | "mm" => InputFormat::MatrixMarket,
            "adjacency" | "adjmatrix" => InputFormat::AdjacencyMatrix,
            "adjlist" => InputFormat::AdjacencyList,
            "json" | "jsonl" | "cyjs" => InputFormat::Json,
            "sif" => InputFormat::Sif,
            "gdf" => InputFormat::Gdf,
            "lgl" => InputFormat::Lgl,
            "tgf" => InputFormat::Tgf,
            _ => return foreign::named(extension).map_or(Self::Nothing, Self::Foreign),
        })
    }

    /// Of a file that is not even text, its name says more than its bytes do.
    pub(crate) fn explain(self, error: ReadError) -> ReadError {
        match self {
            Self::Foreign(what) if error.kind() == ReadErrorKind::Malformed => {
                foreign::name_error(what)
            }
            _ => error,
        }
    }
}

/// The format, and a note if it was guessed or is not the one that the file is named as.
pub(crate) fn recognise(
    lines: &mut Lines<'_>,
    named: Named,
    options: &GraphReader,
) -> Result<(InputFormat, Option<Note>), ReadError> {
    use InputFormat::{AdjacencyList, AdjacencyMatrix, Lgl, Pajek, Sif, Tgf};
    lines.upcoming().map_err(|error| named.explain(error))?;
    let is_whole = lines.is_last_block();
    let text = lines.upcoming()?;
    let rows = sample(text, has_comment_mark);
    let format = match (marked_format(text, &rows), named) {
        // Pajek's partitions start as its networks do.
        (None | Some(Pajek), Named::Foreign(what)) => return Err(foreign::name_error(what)),
        (Some(format), _) => format,
        (None, _) => {
            foreign::refuse(&rows)?;
            unmarked_format(text, is_whole, named, options)?
        }
    };
    let message = match named {
        Named::Format(expected) if expected != format => Some(format!(
            "the file is named as {expected}, but its content was read as: {format}"
        )),
        Named::Nothing if matches!(format, AdjacencyList | AdjacencyMatrix | Sif | Lgl | Tgf) => {
            Some(format!(
                "going by its content, the file was read as: {format}"
            ))
        }
        _ => None,
    };
    Ok((
        format,
        message.map(|message| Note::new(message).changed_by("format")),
    ))
}

/// The format that the name says, unless the text belies it; or else the one that the text fits.
fn unmarked_format(
    text: &str,
    is_whole: bool,
    named: Named,
    options: &GraphReader,
) -> Result<InputFormat, ReadError> {
    use InputFormat::*;
    let is_named = |format| named == Named::Format(format);
    match named {
        Named::Format(format @ (Gml | GraphMl | Gexf | Gdf | Tgf | Json)) => {
            return Ok(format);
        }
        Named::Format(MatrixMarket) if matrix_market::lacks_only_banner(text, is_whole) => {
            return Ok(MatrixMarket);
        }
        _ if adjacency_list::is_from_networkx(text) || adjacency_list::is_multiline(text) => {
            return Ok(AdjacencyList);
        }
        _ if lgl::is_plausible(text, is_named(Lgl)) => return Ok(Lgl),
        _ if tgf::is_plausible(text) => return Ok(Tgf),
        _ => {}
    }
    let is_metis = metis::is_plausible(text, is_whole, is_named(Metis));
    let otherwise = if is_metis { Metis } else { EdgeList };
    // Whoever picks a column has a table of edges.
    let picks_column = [
        &options.source_column,
        &options.target_column,
        &options.weight_column,
    ]
    .iter()
    .any(|column| column.is_some())
        || (options.layer_column.is_some()
            && !is_named(Sif)
            && options.layer_name() != Some("interaction"));
    let sample = Sample::of(text, is_whole, options).filter(|_| !picks_column);
    let Some(sample) = sample.filter(|_| !(is_metis && (is_whole || is_named(Metis)))) else {
        return Ok(otherwise);
    };
    Ok(match () {
        () if is_named(Sif) && !sif::is_edge_list(&sample) => Sif,
        () if adjacency_list::is_mutual(&sample) => AdjacencyList,
        () if adjacency_matrix::is_plausible(&sample, options) => AdjacencyMatrix,
        () if is_named(AdjacencyList) => AdjacencyList,
        () if is_metis && !adjacency_list::has_ascending_heads(&sample) => Metis,
        () if sif::is_plausible(&sample, options)? => Sif,
        () if adjacency_list::is_plausible(&sample)? => AdjacencyList,
        () if is_named(AdjacencyMatrix) => AdjacencyMatrix,
        () => otherwise,
    })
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
    if opens_json(text) {
        return Some(InputFormat::Json);
    }
    let first = content_lines(text).find(|line| !has_comment_mark(line));
    if first.and_then(gdf::heading).is_some() {
        return Some(InputFormat::Gdf);
    }
    if matrix_market::banner(text).is_some() {
        return Some(InputFormat::MatrixMarket);
    }
    let mut top = rows
        .iter()
        .take(MAX_TITLES)
        .filter_map(|row| row.split_whitespace().next());
    if top.any(|word| {
        ["*vertices", "*network", "*partition", "*vector", "*cluster"]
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

/// Whether a text starts as JSON does, and not as a row whose first label has brackets.
fn opens_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|c| !c.is_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some('{'), Some('"' | '}') | None) | (Some('['), Some('{' | '[' | '"' | ']') | None)
    )
}
