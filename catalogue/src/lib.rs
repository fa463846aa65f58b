//! The one list of Sodality's detectors. It is not published.
//!
//! The contract test, the `detectors` fuzz target, the sweep of the reproductions and the growth
//! check all read [`entries`], so a detector joins them with one [`Entry`] in `list.rs`. A test of
//! the command fails if a `detect` subcommand has none.

mod choices;
mod entry;
mod found;
mod list;

pub use choices::Choose;
pub use entry::{AnyDetector, Entry, Promises, spread_seeds};
pub use found::Found;
pub use list::entries;
