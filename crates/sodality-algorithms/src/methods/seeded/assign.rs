//! One community a node: the rules, and the detectors that apply them.

use sodality_graph::{Affinities, Graph, Partition};

use super::auto::Classifier;
use super::calibration::calibrate;
use super::confidence::RatedPartition;
use super::ranking::{Ranking, Score, Shortlist};
use super::refine::Refinement;
use super::seeds::Seeds;
use super::table::{Rated, SeedTable};
use super::walk::SeededWalk;
use crate::diagnostics::Note;
use crate::support::check::{self, require};
use crate::{DetectError, Detector, Diagnostics, Monitor};

/// Refinement may choose a community further down a node's ranking, whose score is then needed.
const REFINED_WIDTH: usize = 4;
/// With fewer seeds than this, the share that come out right is uncertain by 0.05 or more.
const MIN_CALIBRATING_SEEDS: usize = 100;

/// How a node gets its one community.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Assignment {
    /// The affinity that most exceeds that community's mean, weighted by degree, over the reached
    /// nodes that are not seeds. A community with many seeds then has no head start.
    #[doc(alias = "Centered")]
    Centred,
    /// The highest affinity, as in Dreier (2014). A well-seeded community can swallow the rest.
    Argmax,
    /// The most accurate rule on most graphs, from one seed a community to many.
    ///
    /// Each community spreads from its seeds, which pull alike whatever their degrees (after Calder,
    /// Cook, Thorpe and Slepčev 2020). A planted partition with communities of any size
    /// (Prokhorenkova and Tikhonov 2019) is then fitted to that start. Each component is treated by
    /// its own seeds.
    ///
    /// The solver stops once the communities are settled, and with over 512 of them and seeds
    /// nearby the local one takes over. If you set the walk's solver, tolerance or iterations, those hold instead. The fit adds
    /// 12 to 40 rounds of O(m).
    #[default]
    Auto,
}

/// Labels a graph from a few known nodes, with one community for each node.
///
/// [`new`](Self::new) needs no tuning. To choose the rule or the solver, start from a [`SeededWalk`]
/// and call its [`assign`](SeededWalk::assign).
///
/// Communities keep the numbers of the seeds. A seed goes to the community of its highest affinity,
/// and a node that no seed reaches is left [`unassigned`](Partition::unassigned). Only a few
/// affinities a node are ever held, however many communities there are. It costs at most about as
/// much as the walk.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Detector, Graph, SeededPartition, Seeds};
///
/// let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5), (6, 7)])?;
/// let detector = SeededPartition::new(Seeds::from_labels([(0, 0), (5, 1)]));
/// let partition = detector.detect(&graph)?;
/// assert_eq!((partition.community_of(2), partition.community_of(7)), (Some(0), None));
///
/// let rated = detector.with_confidence().detect(&graph)?;
/// assert!(rated.confidence(1) > rated.confidence(2));
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct SeededPartition {
    walk: SeededWalk,
    assignment: Assignment,
    refine: bool,
    community_sizes: Option<Vec<f64>>,
}

impl SeededWalk {
    /// Makes a detector that puts each reached node in one community.
    pub fn assign(self, assignment: Assignment) -> SeededPartition {
        SeededPartition {
            walk: self,
            assignment,
            refine: false,
            community_sizes: None,
        }
    }
}

/// What is wanted besides the partition.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Rating {
    None,
    Confidence,
    Probability,
}

impl SeededPartition {
    /// Assigns the nodes by [`Assignment::Auto`], as the command and the Python package do.
    pub fn new(seeds: Seeds) -> Self {
        SeededWalk::new(seeds).assign(Assignment::Auto)
    }

    /// Afterwards moves each node, but never a seed, to the neighbouring community that raises
    /// modularity most, in rounds of O(m) until none moves, or for 30 rounds at most, which the
    /// [`Diagnostics`] report as `capped`.
    ///
    /// This rescues the other rules on dense, noisy graphs, and can cost a few points on sparse
    /// ones; [`Assignment::Auto`] seldom needs it. With [`Assignment::Centred`] it starts from each
    /// affinity divided by its community's mean, which leaves a poorly seeded community enough nodes
    /// to grow from.
    pub fn refine(mut self, refine: bool) -> Self {
        self.refine = refine;
        self
    }

    /// Tells [`Assignment::Auto`] how large the communities are, in order of their numbers. Only the
    /// ratios count. They are an aim, which strong evidence can outweigh, and help most when there
    /// are few seeds. A community that has a seed needs a size above 0.
    ///
    /// ```
    /// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
    /// use sodality::{Detector, Graph, SeededPartition, Seeds};
    ///
    /// // A path has no natural place to be cut.
    /// let path = Graph::from_edges((1..40).map(|node| (node - 1, node)))?;
    /// let detector = SeededPartition::new(Seeds::from_labels([(0, 0), (39, 1)]));
    /// assert_eq!(detector.detect(&path)?.sizes(), [20, 20]);
    /// let uneven = detector.community_sizes([3.0, 1.0]).detect(&path)?;
    /// assert!(uneven.sizes()[0].abs_diff(30) <= 2);
    /// # Ok::<(), sodality_algorithms::DetectError>(())
    /// ```
    pub fn community_sizes(mut self, sizes: impl IntoIterator<Item = f64>) -> Self {
        self.community_sizes = Some(sizes.into_iter().collect());
        self
    }

    /// Makes a detector that also says how safe each node's community is, at no further cost.
    pub fn with_confidence(self) -> SeededConfidence {
        SeededConfidence(self, Rating::Confidence)
    }

    /// As [`with_confidence`](Self::with_confidence), but each confidence is the probability that the
    /// node's community is right: of the nodes given 0.8, about 80% are. The partition is the same.
    ///
    /// They are calibrated by holding out a tenth of the seeds at a time (Platt 1999), so this costs
    /// eleven runs. It assumes that the seeds are like the other nodes. With fewer than about 100
    /// seeds the probabilities are a rough guide ([`Note::FewSeeds`]), and with one a community they
    /// are a guess. A seed's probability is the affinity that it was given.
    ///
    /// ```
    /// # mod sodality { pub use {sodality_algorithms::*, sodality_generators as generators}; }
    /// use sodality::generators::{Lfr, SeedDraw};
    /// use sodality::{Detector, SeededPartition, Seeds};
    ///
    /// let planted = Lfr::new(2000).mixing(0.5).generate()?;
    /// let seeds = Seeds::from_labels(SeedDraw::share(0.15).draw(planted.truth())?);
    /// let detector = SeededPartition::new(seeds).with_probabilities();
    /// let (found, probabilities) = detector.detect(planted.graph())?.into_parts();
    ///
    /// let is_right = |&(node, community): &(u32, u32)| planted.truth().communities_of(node) == [community];
    /// let right = found.assignments().filter(is_right).count() as f64;
    /// assert!((probabilities.iter().sum::<f64>() / right - 1.0).abs() < 0.1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_probabilities(self) -> SeededConfidence {
        SeededConfidence(self, Rating::Probability)
    }

    /// Assigns the nodes from affinities that were already found for the same seeds.
    /// [`Assignment::Auto`] starts from them in place of its own spreading, and may then decide a few
    /// nodes otherwise.
    ///
    /// # Errors
    ///
    /// A [`DetectError`] if the seeds or the affinities do not fit the graph.
    pub fn apply(
        &self,
        graph: &Graph,
        affinities: &Affinities,
    ) -> Result<RatedPartition, DetectError> {
        self.rate(graph, Some(affinities), Rating::Confidence, &())
    }

    fn rate(
        &self,
        graph: &Graph,
        given: Option<&Affinities>,
        rating: Rating,
        monitor: &dyn Monitor,
    ) -> Result<RatedPartition, DetectError> {
        let table = self.walk.table(&self.walk.seeds, graph)?;
        if let Some(given) = given {
            check::node_count(graph, given.node_count())?;
        }
        let (mut rated, mut diagnostics) = self.decide(graph, &table, given, rating, monitor)?;
        if rating == Rating::Probability {
            let classify =
                |fewer: &SeedTable| Ok(self.decide(graph, fewer, None, rating, monitor)?.0);
            rated.1 = calibrate(graph, &table, &rated, classify)?;
            let count = table.nodes.len();
            if count < MIN_CALIBRATING_SEEDS {
                diagnostics.notes.push(Note::FewSeeds { count });
            }
        }
        let (columns, confidences) = rated;
        let community = |column: u32| table.communities.get(column as usize).copied();
        let partition =
            Partition::numbered(table.community_count, columns.into_iter().map(community))?;
        monitor.report(&diagnostics);
        Ok(RatedPartition {
            partition,
            confidences,
        })
    }

    fn decide(
        &self,
        graph: &Graph,
        table: &SeedTable,
        given: Option<&Affinities>,
        rating: Rating,
        monitor: &dyn Monitor,
    ) -> Result<(Rated, Diagnostics), DetectError> {
        let sizes = self.sizes_by_column(table)?;
        let (mut columns, mut confidences) = table.rated(graph.node_count());
        let (ranking, mut diagnostics) = match self.shortlist() {
            Some(shortlist) => {
                let (ranking, diagnostics) =
                    self.walk.rank(graph, table, given, shortlist, monitor)?;
                (Some(ranking), diagnostics)
            }
            None => {
                let (walk, sizes) = (&self.walk, sizes.as_deref());
                let wanted = if rating == Rating::None {
                    &mut [][..]
                } else {
                    &mut confidences
                };
                let classifier = Classifier {
                    walk,
                    graph,
                    table,
                    sizes,
                    monitor,
                };
                (None, classifier.run(given, &mut columns, wanted)?)
            }
        };
        for (node, leaders) in ranking.iter().flat_map(Ranking::iter) {
            (columns[node as usize], confidences[node as usize]) = match leaders {
                [] => continue,
                [only] => (only.column, 1.0),
                [first, second, ..] => (
                    first.column,
                    ((first.score - second.score) / (first.affinity + second.affinity)).min(1.0),
                ),
            };
        }
        if self.refine {
            let refinement = Refinement::new(graph, table, &mut columns);
            diagnostics.capped |= !refinement.run(ranking.as_ref(), &mut confidences, monitor)?;
        }
        Ok(((columns, confidences), diagnostics))
    }

    /// How affinities are ranked, for the rules that go by them alone.
    fn shortlist(&self) -> Option<Shortlist> {
        let (score, width) = match self.assignment {
            Assignment::Auto => return None,
            Assignment::Centred if self.refine => (Score::Relative, REFINED_WIDTH),
            Assignment::Argmax if self.refine => (Score::Raw, REFINED_WIDTH),
            Assignment::Centred => (Score::Centred, 2),
            Assignment::Argmax => (Score::Raw, 2),
        };
        Some(Shortlist { score, width })
    }

    fn sizes_by_column(&self, table: &SeedTable) -> Result<Option<Vec<f64>>, DetectError> {
        const NAME: &str = "community_sizes";
        let Some(sizes) = &self.community_sizes else {
            return Ok(None);
        };
        let is_auto = self.assignment == Assignment::Auto;
        require(
            is_auto,
            NAME,
            "set",
            "left out, unless the assignment is auto",
        )?;
        let count = table.community_count;
        let (found, expected) = (
            format_args!("{} numbers", sizes.len()),
            format_args!("one for each of the {count} communities"),
        );
        require(sizes.len() == count, NAME, found, expected)?;
        sizes
            .iter()
            .try_for_each(|&size| check::finite_non_negative(NAME, size))?;
        let size = |&community: &u32| {
            let (size, found) = (
                sizes[community as usize],
                format_args!("0 for community {community}"),
            );
            require(size > 0.0, NAME, found, "above 0 where there is a seed").map(|()| size)
        };
        table
            .communities
            .iter()
            .map(size)
            .collect::<Result<_, _>>()
            .map(Some)
    }
}

impl Detector for SeededPartition {
    type Output = Partition;

    fn detect_with(&self, graph: &Graph, monitor: &dyn Monitor) -> Result<Partition, DetectError> {
        Ok(self.rate(graph, None, Rating::None, monitor)?.partition)
    }
}

/// The detector that [`SeededPartition::with_confidence`] and
/// [`with_probabilities`](SeededPartition::with_probabilities) make.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct SeededConfidence(SeededPartition, Rating);

impl Detector for SeededConfidence {
    type Output = RatedPartition;

    fn detect_with(
        &self,
        graph: &Graph,
        monitor: &dyn Monitor,
    ) -> Result<RatedPartition, DetectError> {
        self.0.rate(graph, None, self.1, monitor)
    }
}
