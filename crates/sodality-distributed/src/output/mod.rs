//! Writes the result: `rows` makes the text of a part, and `folder` puts the parts in place.

mod folder;
mod rows;

pub(crate) use folder::{Folder, LEVELS};
pub(crate) use rows::{UNASSIGNED, rows};
