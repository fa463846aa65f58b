//! Draws every node: scales a scene to pixels, and paints its layers from the bottom up.

mod background;
mod marker;
mod names;

use sodality_graph::{CommunityId, NodeId};

use super::GraphPlot;
use super::annotations::Annotations;
use super::scene::Scene;
use super::shares::Shares;
use crate::canvas::Canvas;
use crate::geometry::{Point, Rect};
use crate::palette::Color;
use crate::text::{self, counted, grouped};

/// In pixels; the picture is no larger, apart from its labels and margins.
const MAX_SIDE: f64 = 1_300.0;
/// The distances between nodes, in pixels, at which labels fit inside them and beside them.
const SPACING_FOR_INNER_LABELS: f64 = 48.0;
const SPACING_FOR_OUTER_LABELS: f64 = 62.0;
const MIN_SPACING_FOR_LABELS: f64 = 30.0;
const MAX_INNER_LABEL_LENGTH: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Labelling {
    Inside,
    Beside,
    None,
}

/// The canvas, and the notes that explain it.
pub(super) fn draw(plot: &GraphPlot<'_>, shares: &Shares) -> (Canvas, Vec<String>) {
    let view = View::new(plot, shares);
    let mut canvas = Canvas::default();
    let patches = view.patches();
    view.draw_patches(&mut canvas, &patches);
    view.draw_edges(&mut canvas);
    plot.graph
        .nodes()
        .for_each(|node| view.draw_node(&mut canvas, node));
    let circles = plot
        .graph
        .nodes()
        .map(|node| (view.position(node), view.radius(node)));
    let mut annotations = Annotations::avoiding(circles);
    if view.labelling == Labelling::Beside {
        view.name_nodes(&mut canvas, &mut annotations);
    }
    view.name_communities(&mut canvas, &mut annotations, &patches);
    (canvas, view.notes())
}

/// A scene, scaled to pixels.
struct View<'a> {
    plot: &'a GraphPlot<'a>,
    shares: &'a Shares,
    scene: Scene,
    spacing: f64,
    labelling: Labelling,
    max_neighbors: usize,
}

impl<'a> View<'a> {
    fn new(plot: &'a GraphPlot<'a>, shares: &'a Shares) -> Self {
        let (scene, graph) = (Scene::new(plot, shares), plot.graph);
        let size = Rect::of_circles(scene.positions.iter().map(|&position| (position, 0.5))).size();
        let is_short =
            |node| text::name(plot.labels, node).chars().count() <= MAX_INNER_LABEL_LENGTH;
        let (labelling, wanted) = if graph.nodes().all(is_short) {
            (Labelling::Inside, SPACING_FOR_INNER_LABELS)
        } else {
            (Labelling::Beside, SPACING_FOR_OUTER_LABELS)
        };
        let spacing = wanted.min(MAX_SIDE / size.x.max(size.y));
        Self {
            plot,
            shares,
            scene,
            spacing,
            labelling: if spacing < MIN_SPACING_FOR_LABELS {
                Labelling::None
            } else {
                labelling
            },
            max_neighbors: graph
                .nodes()
                .map(|node| graph.neighbors(node).len())
                .fold(1, usize::max),
        }
    }

    fn position(&self, node: NodeId) -> Point {
        self.scene.positions[node as usize] * self.spacing
    }

    fn radius(&self, node: NodeId) -> f64 {
        let prominence =
            (self.plot.graph.neighbors(node).len() as f64 / self.max_neighbors as f64).sqrt();
        self.spacing
            * match self.labelling {
                Labelling::Inside if self.shares.of(node).len() > 1 => 0.29 + 0.1 * prominence,
                Labelling::Inside => 0.22 + 0.14 * prominence,
                Labelling::Beside => 0.09 + 0.11 * prominence,
                Labelling::None => 0.2 + 0.24 * prominence,
            }
    }

    fn color(&self, community: CommunityId) -> Color {
        self.scene.colors[&community]
    }

    fn notes(&self) -> Vec<String> {
        let graph = self.plot.graph;
        let mut keys = Vec::new();
        if graph.nodes().any(|node| self.shares.of(node).len() > 1) {
            keys.push("Pies show shared nodes.".to_owned());
        }
        if !self.plot.seeds.is_empty() {
            keys.push("Rings mark seeds.".to_owned());
        }
        if let unassigned @ 1.. = self.plot.cover.unassigned().count() {
            keys.push(format!(
                "Grey: {} in no community.",
                counted(unassigned, "node")
            ));
        }
        if self.scene.links.len() < graph.edge_count() - graph.loop_count() {
            let which = if graph.is_weighted() {
                "The heaviest"
            } else {
                "A random"
            };
            keys.push(format!(
                "{which} {} edges are drawn.",
                grouped(self.scene.links.len())
            ));
        }
        if keys.is_empty() {
            keys
        } else {
            vec![keys.join(" ")]
        }
    }
}
