//! For `sodality-distributed`, whose workers each read a share of a file. No promise is made for it.
//!
//! An [`EdgeLayout`] is found from the first rows. Each worker takes its lines through [`EdgeRows`],
//! which reads a row with the code of the ordinary reader. What that reader judges from the whole
//! file is judged here from counts, which the workers add up.

pub use crate::formats::edge_list::shared_layout::{EdgeLayout, HEAD_ROWS, is_row};
pub use crate::formats::edge_list::shared_rows::{Counts, EdgeRows, Entry, Verdict};
pub use crate::memberships::words::possible_labels;
pub use crate::text::number::{plain_integer, whole_number};
