//! Second thoughts that need the whole file.

use super::preamble::header_or_edge;
use crate::draft::Draft;
use crate::table::{Row, Separator, data_frame};
use crate::text::number::plain_integer;
use crate::{Note, ReadError};

/// In a smaller file, a first row that stands apart is no surprise.
const MIN_EDGES: usize = 6;

/// Makes sure that the first row, which was read as an edge, does not look like a header after all.
pub(super) fn check_first_row(
    first: &Row,
    separator: Separator,
    draft: &mut Draft,
) -> Result<(), ReadError> {
    if data_frame::numbers_columns(first) && draft.edges.pairs.len() > 2 {
        draft
            .notes
            .extend(numbered_header_note(first, separator, draft));
    }
    if draft.edges.pairs.len() < MIN_EDGES || first.len() != 2 {
        return Ok(());
    }
    if states_counts(first, draft) {
        return Err(edge_or_counts(first));
    }
    let is_word = |text: &str| {
        text.contains(char::is_alphabetic) && !text.contains(|c: char| c.is_ascii_digit())
    };
    if !first.iter().all(is_word) || !is_only_lone_edge(draft) {
        return Ok(());
    }
    // Spreadsheets usually have a header, and blank-separated lists seldom do.
    if separator != Separator::Blank {
        return Err(header_or_edge(first));
    }
    let message = format!(
        "read line {} as an edge, though its labels appear nowhere else",
        first.line()
    );
    draft.notes.push(Note::new(message).changed_by("header"));
    Ok(())
}

/// pandas heads unnamed columns `0,1`, which is also the first edge of many a graph.
fn numbered_header_note(first: &Row, separator: Separator, draft: &Draft) -> Option<Note> {
    let (&edge, others) = draft.edges.pairs.split_first()?;
    let touches =
        |&(from, to): &(u32, u32)| [from, to].iter().any(|&end| end == edge.0 || end == edge.1);
    let is_delimited = separator != Separator::Blank;
    let reason = match () {
        () if !others.iter().any(touches) => "it touches no other edge",
        () if is_delimited && first.len() > 2 => "it counts the columns",
        () if is_delimited && others.contains(&edge) => "the edge comes again",
        () => return None,
    };
    let (line, text) = (first.line(), first.raw());
    let message =
        format!("read line {line} as an edge, but `{text}` may be a header, since {reason}");
    Some(Note::new(message).changed_by("header"))
}

pub(super) fn edge_or_counts(first: &Row) -> ReadError {
    let message = "this row may be an edge, or the numbers of nodes and edges";
    first.locate(ReadError::ambiguous(message, "header"))
}

/// Whether the row is `n m`, in a file with about `n` labels and `m` other edges.
pub(super) fn fits_counts(first: &Row, label_count: u64, edge_count: u64) -> bool {
    let [Some(nodes), Some(edges)] = [0, 1].map(|column| plain_integer(first.text(column))) else {
        return false;
    };
    Some(edges) == edge_count.checked_sub(1)
        && edges > nodes
        && matches!(label_count.checked_sub(nodes), Some(1 | 2))
}

/// Whether the row fits the counts, and its `m` is no node of another edge.
fn states_counts(first: &Row, draft: &Draft) -> bool {
    let (pairs, labels) = (&draft.edges.pairs, &draft.labels);
    let node = pairs[0].1;
    fits_counts(first, labels.len() as u64, pairs.len() as u64)
        && node as usize == labels.len() - 1
        && pairs[1..]
            .iter()
            .all(|&(from, to)| from != node && to != node)
}

/// Whether the first edge, and no other, touches no other edge.
fn is_only_lone_edge(draft: &Draft) -> bool {
    let mut uses = vec![0u8; draft.labels.len()];
    for node in draft.edges.pairs.iter().flat_map(|&(from, to)| [from, to]) {
        uses[node as usize] = uses[node as usize].saturating_add(1);
    }
    let is_lone = |&(from, to): &(u32, u32)| uses[from as usize] == 1 && uses[to as usize] == 1;
    is_lone(&draft.edges.pairs[0]) && !draft.edges.pairs[1..].iter().any(is_lone)
}
