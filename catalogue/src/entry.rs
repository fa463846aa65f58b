//! An entry of the list: a detector, what it promises, and how each reader sets it up.

use std::{fmt, sync::Arc};

use sodality_algorithms::{Detector, Seeds};
use sodality_graph::{Graph, NodeId};

use crate::{Choose, Found};

/// A detector of any kind of result.
pub type AnyDetector = Arc<dyn Detector<Output = Found>>;

type Make = Box<dyn Fn(Seeds) -> AnyDetector + Send + Sync>;
type Vary = Box<dyn Fn(&mut dyn Choose) -> AnyDetector + Send + Sync>;

/// A detector whose result is one of the four.
pub(crate) trait Listable: Detector<Output: Into<Found>> + Sized + 'static {
    fn erased(self) -> AnyDetector {
        Arc::new(self.map(Into::into))
    }

    /// For a detector that has no use for seeds.
    fn fixed(self) -> Make {
        let detector = self.erased();
        Box::new(move |_| Arc::clone(&detector))
    }
}

impl<D: Detector<Output: Into<Found>> + 'static> Listable for D {}

/// The clauses of the contract that depend on the method. An entry says why it waives one.
#[derive(Clone, Copy, Debug)]
pub struct Promises {
    /// A star and a path of 10^5 nodes are solved; otherwise they may be refused as too large.
    pub near_linear: bool,
    /// A node without edges shares no community.
    pub isolates_alone: bool,
}

/// One detector with one setting of its parameters.
pub struct Entry {
    /// The subcommand of `sodality detect` with the flags that give this setting. An entry without
    /// one is held to the contract and fuzzed, but is in no table.
    pub command: Option<&'static str>,
    /// Whether the detector reads its seeds.
    pub is_seeded: bool,
    /// What the contract may ask of it.
    pub promises: Promises,
    make: Make,
    make_for_contract: Option<Make>,
    vary: Option<Vary>,
}

impl Entry {
    pub(crate) fn new(detector: impl Listable) -> Self {
        Self::from_make(detector.fixed(), false)
    }

    pub(crate) fn seeded<D: Listable>(make: fn(Seeds) -> D) -> Self {
        Self::from_make(Box::new(move |seeds| make(seeds).erased()), true)
    }

    fn from_make(make: Make, is_seeded: bool) -> Self {
        Self {
            command: None,
            is_seeded,
            promises: Promises {
                near_linear: true,
                isolates_alone: true,
            },
            make,
            make_for_contract: None,
            vary: None,
        }
    }

    pub(crate) fn command(mut self, command: &'static str) -> Self {
        self.command = Some(command);
        self
    }

    /// Holds another setting to the contract: one that is quicker, or that runs more of the code.
    pub(crate) fn checked_as(mut self, detector: impl Listable) -> Self {
        self.make_for_contract = Some(detector.fixed());
        self
    }

    /// Lets the fuzzer choose the parameters, besides the graph and the seeds.
    pub(crate) fn fuzzed<D: Listable>(mut self, vary: fn(&mut dyn Choose) -> D) -> Self {
        self.vary = Some(Box::new(move |choices| vary(choices).erased()));
        self
    }

    pub(crate) fn superlinear(mut self) -> Self {
        self.promises.near_linear = false;
        self
    }

    /// Its parts have given sizes, so an isolated node must join one.
    pub(crate) fn fixed_sizes(mut self) -> Self {
        self.promises.isolates_alone = false;
        self
    }

    /// The detector as its command runs it.
    pub fn detector(&self, seeds: Seeds) -> AnyDetector {
        (self.make)(seeds)
    }

    /// The detector as the contract test runs it.
    pub fn for_contract(&self, seeds: Seeds) -> AnyDetector {
        self.make_for_contract.as_ref().unwrap_or(&self.make)(seeds)
    }

    /// The detector with its parameters and seeds taken from `choices`.
    pub fn for_fuzzing(&self, choices: &mut dyn Choose) -> AnyDetector {
        match &self.vary {
            Some(vary) => vary(choices),
            None => self.detector(choices.seeds()),
        }
    }
}

impl fmt::Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Entry").field("command", &self.command)).finish_non_exhaustive()
    }
}

/// Seeds for any graph: the first, the middle and the last node, each as a community of its own.
pub fn spread_seeds(graph: &Graph) -> Seeds {
    let last = (graph.node_count() as NodeId).saturating_sub(1);
    let mut nodes = vec![0, last / 2, last];
    nodes.dedup();
    Seeds::from_labels(nodes.into_iter().zip(0..).take(graph.node_count()))
}
