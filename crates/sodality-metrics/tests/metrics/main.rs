//! Each metric against its definition, written out plainly.

mod covers;
mod partitions;
mod quality;
mod scale;
mod support;
mod truth;
