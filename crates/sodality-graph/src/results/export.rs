//! A hierarchy in the forms that other tools read.
