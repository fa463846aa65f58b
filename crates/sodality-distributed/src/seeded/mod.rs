//! Seeded detection by the single-machine default rule, whose constants and formulas for one node it
//! shares: spread each class from its seeds, put the classes on one scale, and fit a planted partition.
//!
//! | Step | File |
//! | --- | --- |
//! | find the components, and choose how each is solved | `classify` |
//! | leave the small ones to the single-machine engine, side by side | `small` |
//! | take a large one through the steps | `part`, on its `rows` and what is `known` |
//! | spread and score the classes | `spread`; for very many classes, `local` |
//! | update each node's beliefs from its neighbours' | `dense`; for many classes, `sparse` |
//!
//! Floating-point sums depend on their order, so every sum across workers goes through `sums`.

mod classify;
mod dense;
mod known;
mod local;
mod method;
mod part;
mod rows;
mod small;
mod sparse;
mod spread;
mod sums;

pub use method::SeededWalk;
