//! Where each node goes and what colour each community gets. Nodes are about 1 apart.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use sodality_graph::{CommunityId, Graph, NodeId};

use super::GraphPlot;
use super::shares::Shares;
use crate::geometry::{Point, hull, mean};
use crate::layout::{self, Body, Cell, Link};
use crate::palette::{self, Color};

/// More edges than this only darken the picture, and slow the viewer.
const MAX_EDGES: usize = 20_000;
/// Colours are chosen against this many of the communities that came before.
const MAX_COMPARED: usize = 200;

pub(super) struct Scene {
    pub(super) positions: Vec<Point>,
    /// The edges that are drawn, with weights relative to the heaviest.
    pub(super) links: Vec<Link>,
    /// The communities that some node has a visible share in, largest first.
    pub(super) patches: Vec<Patch>,
    pub(super) colors: BTreeMap<CommunityId, Color>,
}

/// The area that stands for a community. It leaves out members that lie with a distant community,
/// since reaching for them would cover everything on the way.
pub(super) struct Patch {
    pub(super) community: CommunityId,
    pub(super) centre: Point,
    /// Of the convex hull; none for fewer than two nodes.
    pub(super) corners: Vec<Point>,
}

impl Scene {
    pub(super) fn new(plot: &GraphPlot<'_>, shares: &Shares) -> Self {
        let links = heaviest_links(plot.graph);
        let discs = Discs::new(plot.graph, shares, &links);
        let (bodies, cells) = discs.cells(plot.graph, shares);
        let positions = layout::relax(&bodies, &cells, &links, 0);

        let mut communities: Vec<_> = plot
            .graph
            .nodes()
            .flat_map(|node| shares.of(node))
            .map(|slice| slice.0)
            .collect();
        communities.sort_unstable_by_key(|&community| {
            (Reverse(plot.cover.members(community).len()), community)
        });
        communities.dedup();
        let patch = |&community: &CommunityId| {
            let members = plot.cover.members(community).iter();
            discs.patch(
                community,
                members.map(|&node| positions[node as usize]).collect(),
            )
        };
        let patches: Vec<Patch> = communities.iter().map(patch).collect();
        let colors = colors(plot, &patches);
        Self {
            positions,
            links,
            colors: communities.iter().copied().zip(colors).collect(),
            patches,
        }
    }
}

fn heaviest_links(graph: &Graph) -> Vec<Link> {
    let mut edges: Vec<_> = graph.edges().filter(|(from, to, _)| from != to).collect();
    if edges.len() > MAX_EDGES {
        let lot =
            |from: NodeId, to: NodeId| layout::scramble(u64::from(from) << 32 | u64::from(to));
        edges
            .sort_unstable_by_key(|&(from, to, weight)| (Reverse(weight.to_bits()), lot(from, to)));
        edges.truncate(MAX_EDGES);
    }
    let heaviest = edges.iter().map(|edge| edge.2).fold(0.0, f64::max);
    let link = |(from, to, weight): (NodeId, NodeId, f64)| Link {
        ends: [from as usize, to as usize],
        weight: weight / heaviest,
    };
    edges.into_iter().map(link).collect()
}

/// Communities that lie near each other, or overlap, get different colours.
fn colors(plot: &GraphPlot<'_>, patches: &[Patch]) -> Vec<Color> {
    let members = |rank: usize| plot.cover.members(patches[rank].community);
    palette::distinguish(patches.len(), |rank| {
        (rank.saturating_sub(MAX_COMPARED)..rank).map(move |earlier| {
            let apart = patches[rank].centre - patches[earlier].centre;
            let overlaps = members(rank)
                .iter()
                .any(|node| members(earlier).binary_search(node).is_ok());
            (
                earlier,
                f64::from(overlaps) + 1.0 / (1.0 + apart.dot(apart)),
            )
        })
    })
}

/// The radius over which so many nodes spread.
fn spread(node_count: usize) -> f64 {
    0.62 * (node_count as f64).sqrt() + 0.7 * (1.0 - 1.0 / node_count as f64)
}

/// A disc for each community that is some node's strongest, and one for the nodes that have none.
struct Discs {
    index: BTreeMap<Option<CommunityId>, usize>,
    /// Each node's disc.
    disc_of: Vec<usize>,
    radii: Vec<f64>,
    centres: Vec<Point>,
}

impl Discs {
    fn new(graph: &Graph, shares: &Shares, links: &[Link]) -> Self {
        let mut index = BTreeMap::new();
        let disc_of: Vec<usize> = graph
            .nodes()
            .map(|node| number(&mut index, shares.strongest(node).next()))
            .collect();
        let mut sizes = vec![0; index.len()];
        disc_of.iter().for_each(|&disc| sizes[disc] += 1);
        let radius = |&size: &usize| 1.08 * spread(size) + if size == 1 { 0.0 } else { 0.1 };
        let mut discs = Self {
            index,
            disc_of,
            radii: sizes.iter().map(radius).collect(),
            centres: Vec::new(),
        };
        discs.centres =
            layout::arrange_discs(&discs.radii, &discs.ties(graph, shares, links, &sizes));
        discs
    }

    fn patch(&self, community: CommunityId, mut members: Vec<Point>) -> Patch {
        let (centre, radius) = match self.index.get(&Some(community)) {
            Some(&disc) => (self.centres[disc], self.radii[disc]),
            None => (
                mean(members.iter().map(|&member| (member, 1.0))),
                spread(members.len().max(1)),
            ),
        };
        members.retain(|&member| (member - centre).length() <= 1.2 * radius + 1.5);
        Patch {
            community,
            centre: if members.is_empty() {
                centre
            } else {
                mean(members.iter().map(|&member| (member, 1.0)))
            },
            corners: hull(members),
        }
    }

    /// The discs of a node's strongest communities, its own first.
    fn of(&self, node: NodeId, shares: &Shares) -> impl Iterator<Item = usize> {
        let others = shares
            .strongest(node)
            .skip(1)
            .filter_map(|community| self.index.get(&Some(community)));
        [self.disc_of[node as usize]]
            .into_iter()
            .chain(others.copied())
    }

    /// How strongly each two discs belong side by side, for their edges and their shared nodes.
    fn ties(&self, graph: &Graph, shares: &Shares, links: &[Link], sizes: &[usize]) -> Vec<Link> {
        let edges = links
            .iter()
            .filter(|link| shares.shared(link.ends).is_none())
            .map(|link| (link.ends.map(|end| self.disc_of[end]), link.weight));
        let shared = graph.nodes().flat_map(|node| {
            self.of(node, shares)
                .map(move |other| ([self.disc_of[node as usize], other], 4.0))
        });
        let mut totals: BTreeMap<[usize; 2], f64> = BTreeMap::new();
        for ([from, to], weight) in edges.chain(shared).filter(|([from, to], _)| from != to) {
            *totals.entry([from.min(to), from.max(to)]).or_default() +=
                weight / ((sizes[from] * sizes[to]) as f64).sqrt();
        }
        // Squared, so that a few strong ties outweigh the background of weak ones.
        let strongest = totals.values().copied().fold(f64::MIN_POSITIVE, f64::max);
        totals
            .into_iter()
            .map(|(ends, total)| Link {
                ends,
                weight: (total / strongest).powi(2),
            })
            .collect()
    }

    /// Nodes with the same strongest communities share a cell: the middle of the disc if there is
    /// one such community, and otherwise its rim, on the side of the others.
    fn cells(&self, graph: &Graph, shares: &Shares) -> (Vec<Body>, Vec<Cell>) {
        let mut index: BTreeMap<Vec<usize>, usize> = BTreeMap::new();
        let body = |node| Body {
            cell: number(&mut index, self.of(node, shares).collect()),
            radius: 0.5,
        };
        let bodies: Vec<Body> = graph.nodes().map(body).collect();
        let mut sizes = vec![0; index.len()];
        bodies.iter().for_each(|body| sizes[body.cell] += 1);
        let mut cells = vec![
            Cell {
                centre: Point::default(),
                radius: 0.0
            };
            index.len()
        ];
        for (discs, cell) in index {
            let own_centre = self.centres[discs[0]];
            let outward = mean(
                discs
                    .iter()
                    .map(|&disc| (self.centres[disc] - own_centre, 1.0)),
            );
            cells[cell] = Cell {
                centre: own_centre + outward.limited(self.radii[discs[0]]),
                radius: if discs.len() == 1 {
                    spread(sizes[cell])
                } else {
                    0.5 * (sizes[cell] as f64).sqrt()
                },
            };
        }
        (bodies, cells)
    }
}

/// Numbers keys in the order in which they are first seen.
fn number<K: Ord>(index: &mut BTreeMap<K, usize>, key: K) -> usize {
    let next = index.len();
    *index.entry(key).or_insert(next)
}
