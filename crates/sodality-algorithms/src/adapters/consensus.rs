//! Agreement among repeated runs of a partition detector.
