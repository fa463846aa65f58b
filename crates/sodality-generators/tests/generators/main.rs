//! The generators, checked against their definitions.

mod lfr;
mod lfr_rejections;
mod support;
