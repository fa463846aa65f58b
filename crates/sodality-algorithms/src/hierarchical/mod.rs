//! Methods that build a tree of communities.
