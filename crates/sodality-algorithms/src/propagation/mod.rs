//! Methods in which nodes adopt their neighbours' labels.
