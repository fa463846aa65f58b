//! The edge probabilities of a fixed cover, by coordinate ascent on their rates.

use foldhash::{HashMap, HashMapExt};
use sodality_graph::{CommunityId, Cover, Graph};
use sodality_metrics::affiliation_log_likelihood;

use super::rates::{chance, log_chance, pair_count};
use crate::support::check;
use crate::support::intersection::for_each_common;
use crate::support::loopless::links;
use crate::{DetectError, Diagnostics, Monitor};

/// The most likely edge probabilities of a given cover, under the affiliation graph model (Yang and
/// Leskovec, 2012).
///
/// In the model each community c joins each pair of its members with its own probability p_c, and
/// any pair at all is joined with a background probability, all independently. The log-likelihood
/// is concave in −ln(1 − p), so the maximum found is the global one. Where several are equally
/// likely, as for two communities with the same members, one of them is given.
///
/// Weights and loops are ignored. Costs O(m) times the memberships of a node, and then passes over
/// the distinct sets of communities that edges lie in.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{AffiliationFit, Cover, Graph};
///
/// let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4)])?;
/// let cover = Cover::from_communities(5, [[0, 1, 2], [2, 3, 4]])?;
/// let fit = AffiliationFit::new(&graph, &cover)?;
/// assert_eq!(fit.edge_probabilities()[0], 1.0);
/// assert!((fit.edge_probabilities()[1] - 2.0 / 3.0).abs() < 1e-9);
/// assert_eq!(fit.background_probability(), 0.0);
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct AffiliationFit {
    probabilities: Vec<f64>,
    background: f64,
    log_likelihood: f64,
}

impl AffiliationFit {
    /// Fits the model to `graph`, with the given cover or partition as its communities.
    ///
    /// # Errors
    ///
    /// [`DetectError::Graph`] if the node counts differ.
    pub fn new(graph: &Graph, communities: impl Into<Cover>) -> Result<Self, DetectError> {
        Self::new_with(graph, communities, &())
    }

    /// As [`new`](Self::new), under a monitor. [`Diagnostics`] has the passes as `iterations`,
    /// `capped`, and the log-likelihood as `objective`.
    ///
    /// # Errors
    ///
    /// Those of [`new`](Self::new), and [`DetectError::Cancelled`].
    pub fn new_with(
        graph: &Graph,
        communities: impl Into<Cover>,
        monitor: &dyn Monitor,
    ) -> Result<Self, DetectError> {
        let cover = communities.into();
        check::node_count(graph, cover.node_count())?;
        let rates = Rates::fit(graph, &cover, monitor)?;
        let probabilities: Vec<f64> = rates.communities.iter().copied().map(chance).collect();
        let background = chance(rates.background);
        let log_likelihood = affiliation_log_likelihood(graph, cover, &probabilities, background)?;
        let diagnostics = Diagnostics::after(rates.passes, rates.passes == MAX_PASSES);
        monitor.report(&diagnostics.with_objective(log_likelihood));
        Ok(Self {
            probabilities,
            background,
            log_likelihood,
        })
    }

    /// The p_c of each community, in the order of their numbers: 1 for a clique, and 0 for one
    /// that explains no edge.
    pub fn edge_probabilities(&self) -> &[f64] {
        &self.probabilities
    }

    /// The probability with which any two nodes are joined, whatever their communities.
    pub fn background_probability(&self) -> f64 {
        self.background
    }

    /// The natural logarithm of the chance that the fitted model draws exactly the graph.
    pub fn log_likelihood(&self) -> f64 {
        self.log_likelihood
    }
}

/// A rate whose chance rounds to 1.
const CERTAIN: f64 = 40.0;
const MAX_PASSES: usize = 2000;

/// The fit, as rates.
pub(super) struct Rates {
    pub(super) communities: Vec<f64>,
    pub(super) background: f64,
    pub(super) log_likelihood: f64,
    passes: usize,
}

impl Rates {
    /// Maximises over one rate at a time, until a pass moves none.
    pub(super) fn fit(
        graph: &Graph,
        cover: &Cover,
        monitor: &dyn Monitor,
    ) -> Result<Self, DetectError> {
        const SETTLED: f64 = 1e-10;
        let mut problem = Problem::new(graph, cover);
        let mut passes = 0;
        while passes < MAX_PASSES {
            monitor.checkpoint("fitting probabilities", passes, None)?;
            passes += 1;
            if problem.pass() < SETTLED {
                break;
            }
        }
        let log_likelihood = problem.log_likelihood();
        let mut communities: Vec<f64> = problem.causes.iter().map(|cause| cause.rate).collect();
        let background = communities.pop().unwrap_or(0.0);
        Ok(Self {
            communities,
            background,
            log_likelihood,
            passes,
        })
    }
}

/// A community, or the background.
struct Cause {
    rate: f64,
    /// Its pairs that are not edges.
    missing: f64,
    /// The groups that its edges fall in.
    groups: Vec<usize>,
}

/// The edges that have the same causes.
#[derive(Default)]
struct Group {
    edges: f64,
    /// The sum of the rates of those causes.
    rate: f64,
}

struct Problem {
    /// The communities, and last the background.
    causes: Vec<Cause>,
    groups: Vec<Group>,
}

impl Problem {
    fn new(graph: &Graph, cover: &Cover) -> Self {
        let sizes = cover.sizes().into_iter().chain([graph.node_count()]);
        let mut causes: Vec<Cause> = sizes
            .map(|size| Cause {
                rate: 0.0,
                missing: pair_count(size),
                groups: Vec::new(),
            })
            .collect();
        let mut groups: Vec<Group> = Vec::new();
        let mut group_of: HashMap<Vec<CommunityId>, usize> = HashMap::new();
        let mut common = Vec::new();
        for (from, to) in links(graph) {
            let [here, there] = [from, to].map(|node| cover.communities_of(node));
            common.clear();
            for_each_common(here, there, |community| common.push(community));
            let group = group_of.get(&common).copied().unwrap_or_else(|| {
                for &community in &common {
                    causes[community as usize].groups.push(groups.len());
                }
                group_of.insert(common.clone(), groups.len());
                groups.push(Group::default());
                groups.len() - 1
            });
            groups[group].edges += 1.0;
        }
        causes[cover.community_count()].groups = (0..groups.len()).collect();
        for cause in causes.iter_mut().filter(|cause| !cause.groups.is_empty()) {
            let edges: f64 = cause.groups.iter().map(|&group| groups[group].edges).sum();
            cause.missing -= edges;
            cause.rate = libm::log1p(edges / cause.missing).min(CERTAIN);
        }
        Self { causes, groups }
    }

    /// Returns the largest relative change of a rate.
    fn pass(&mut self) -> f64 {
        self.sum_rates();
        let mut change = 0.0;
        for cause in self.causes.iter_mut().filter(|cause| cause.missing > 0.0) {
            let rate = cause.next_rate(&self.groups);
            if rate != cause.rate {
                for &group in &cause.groups {
                    self.groups[group].rate += rate - cause.rate;
                }
                change = f64::max(change, (rate - cause.rate).abs() / rate.max(cause.rate));
                cause.rate = rate;
            }
        }
        change
    }

    fn sum_rates(&mut self) {
        self.groups.iter_mut().for_each(|group| group.rate = 0.0);
        for cause in &self.causes {
            for &group in &cause.groups {
                self.groups[group].rate += cause.rate;
            }
        }
    }

    fn log_likelihood(&mut self) -> f64 {
        self.sum_rates();
        let present = (self.groups.iter()).map(|group| group.edges * log_chance(group.rate));
        let absent = self.causes.iter().map(|cause| -cause.rate * cause.missing);
        present.chain(absent).fold(0.0, |sum, term| sum + term)
    }
}

impl Cause {
    /// A step towards the rate at which the pull of the edges, Σ 1/(eˣ − 1), balances the missing
    /// pairs. It is Newton's on 1/pull as a function of e^rate, which is concave, and a straight
    /// line where there is one group.
    fn next_rate(&self, groups: &[Group]) -> f64 {
        let (mut pull, mut slope, mut pull_at_zero) = (0.0, 0.0, 0.0);
        for group in self.groups.iter().map(|&group| &groups[group]) {
            let odds_against = 1.0 / libm::expm1(group.rate);
            pull += group.edges * odds_against;
            slope += group.edges * odds_against * (1.0 + odds_against);
            pull_at_zero += group.edges / libm::expm1((group.rate - self.rate).max(0.0));
        }
        if pull_at_zero <= self.missing {
            return 0.0;
        }
        // A step down can overshoot to below 0; a step up never overshoots.
        let growth = pull / slope * (pull / self.missing - 1.0);
        (self.rate + libm::log1p(growth)).max(self.rate / 4.0)
    }
}
