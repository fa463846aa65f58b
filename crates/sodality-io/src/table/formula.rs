//! The apostrophe that keeps a spreadsheet from running a cell as a formula.

use crate::text::number::is_number;

/// Whether a label needs the guard. One that already looks guarded does, so that it reads back.
pub(crate) fn needs_guard(label: &str) -> bool {
    let bare = label.trim_start_matches('\'');
    let starts_formula =
        bare.starts_with(['\t', '\r']) || bare.trim_start().starts_with(['=', '+', '-', '@']);
    starts_formula && !is_number(bare)
}

pub(super) fn is_guarded(cell: &str) -> bool {
    cell.starts_with('\'') && needs_guard(cell)
}
