//! Find communities in graphs.

mod error;

pub use error::Error;
#[doc(inline)]
pub use sodality_algorithms::*;
#[doc(inline)]
pub use sodality_generators as generators;
#[doc(inline)]
pub use sodality_graph::*;
#[cfg(feature = "io")]
#[doc(inline)]
pub use sodality_io as io;
#[doc(inline)]
pub use sodality_linalg as linalg;
#[doc(inline)]
pub use sodality_metrics as metrics;
#[cfg(feature = "plot")]
#[doc(inline)]
pub use sodality_plot as plot;
