//! Label propagation with several labels a node.
