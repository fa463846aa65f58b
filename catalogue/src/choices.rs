//! What an entry may ask of the fuzzer.

use sodality_algorithms::Seeds;
use sodality_graph::{CommunityId, NodeId};

/// A source of parameters, valid or not.
pub trait Choose {
    /// Any byte.
    fn byte(&mut self) -> u8;

    /// Mostly a count up to `largest`, and otherwise one that nothing could hold.
    fn count(&mut self, largest: usize) -> usize;

    /// Mostly a number from 0 to `largest`, and otherwise an awkward one such as NaN.
    fn real(&mut self, largest: f64) -> f64;
}

impl dyn Choose + '_ {
    pub(crate) fn flag(&mut self) -> bool {
        self.byte() % 2 == 1
    }

    pub(crate) fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[usize::from(self.byte()) % options.len()]
    }

    pub(crate) fn rng_seed(&mut self) -> u64 {
        self.byte().into()
    }

    /// Three seeds, which may conflict or name nodes that the graph lacks.
    pub(crate) fn seeds(&mut self) -> Seeds {
        Seeds::from_labels([(); 3].map(|()| {
            let node = NodeId::from(self.byte() % 25);
            (node, CommunityId::from(self.byte() % 4))
        }))
    }
}
