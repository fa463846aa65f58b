//! Draws every node.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use sodality_graph::{CommunityId, NodeId};

use super::GraphPlot;
use super::annotations::Annotations;
use super::scene::{Patch, Scene};
use super::shares::Shares;
use crate::canvas::{Canvas, Font};
use crate::geometry::{self, Point, Rect};
use crate::palette::{Color, INK, LINE, NO_COMMUNITY, PAPER};
use crate::text::{self, counted, grouped};

/// In pixels; the picture is no larger, apart from its labels and margins.
const LONGEST_SIDE: f64 = 1_300.0;
/// The distances between nodes, in pixels, at which labels fit inside them and beside them.
const SPACING_FOR_INNER_LABELS: f64 = 48.0;
const SPACING_FOR_OUTER_LABELS: f64 = 62.0;
const LEAST_SPACING_FOR_LABELS: f64 = 30.0;
const LONGEST_INNER_LABEL: usize = 3;
/// The share of a pie's radius that is cleared for a label.
const HOLE: f64 = 0.58;
const MEMBERS_FOR_BEARING: usize = 50;
const MOST_NAMED_COMMUNITIES: usize = 60;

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
    most_neighbors: usize,
}

impl<'a> View<'a> {
    fn new(plot: &'a GraphPlot<'a>, shares: &'a Shares) -> Self {
        let (scene, graph) = (Scene::new(plot, shares), plot.graph);
        let size = Rect::of_circles(scene.positions.iter().map(|&position| (position, 0.5))).size();
        let is_short = |node| text::name(plot.labels, node).chars().count() <= LONGEST_INNER_LABEL;
        let (labelling, wanted) = if graph.nodes().all(is_short) {
            (Labelling::Inside, SPACING_FOR_INNER_LABELS)
        } else {
            (Labelling::Beside, SPACING_FOR_OUTER_LABELS)
        };
        let spacing = wanted.min(LONGEST_SIDE / size.x.max(size.y));
        Self {
            plot,
            shares,
            scene,
            spacing,
            labelling: if spacing < LEAST_SPACING_FOR_LABELS {
                Labelling::None
            } else {
                labelling
            },
            most_neighbors: graph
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
            (self.plot.graph.neighbors(node).len() as f64 / self.most_neighbors as f64).sqrt();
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

    /// The patches that have an area, in pixels.
    fn patches(&self) -> Vec<Patch> {
        let scaled = |patch: &Patch| Patch {
            community: patch.community,
            centre: patch.centre * self.spacing,
            corners: patch
                .corners
                .iter()
                .map(|&corner| corner * self.spacing)
                .collect(),
        };
        self.scene
            .patches
            .iter()
            .filter(|patch| !patch.corners.is_empty())
            .map(scaled)
            .collect()
    }

    fn patch_margin(&self) -> f64 {
        self.spacing
            * if self.labelling == Labelling::Beside {
                0.42
            } else {
                0.62
            }
    }

    fn draw_patches(&self, canvas: &mut Canvas, patches: &[Patch]) {
        let margin = self.patch_margin();
        // Where patches pile up, each is fainter.
        let depth = self.plot.cover.membership_count() as f64 / self.plot.graph.node_count() as f64;
        let opacity = 0.13 / depth.max(1.0).powi(2);
        for Patch {
            community, corners, ..
        } in patches
        {
            canvas.include(Rect::of_circles(
                corners.iter().map(|&corner| (corner, margin)),
            ));
            let (color, width) = (self.color(*community), 2.0 * margin);
            let path = corners
                .iter()
                .map(Point::to_string)
                .collect::<Vec<_>>()
                .join("L");
            canvas.push(format_args!(
                r#"<path class="community" d="M{path}Z" fill="{color}" stroke="{color}" stroke-width="{width:.1}" opacity="{opacity:.3}"/>"#
            ));
        }
    }

    /// Edges inside a community take its colour, and lie over the grey ones that join two.
    fn draw_edges(&self, canvas: &mut Canvas) {
        let mut layers: BTreeMap<Option<Color>, Vec<_>> = BTreeMap::new();
        for link in &self.scene.links {
            let shared = self.shares.shared(link.ends);
            layers
                .entry(shared.map(|community| self.color(community)))
                .or_default()
                .push(link);
        }
        let width = (self.spacing / 32.0).clamp(0.4, 1.2);
        for (color, links) in layers {
            let opacity = match color {
                Some(_) => (2.0 * self.spacing / self.mean_degree() / 10.0).clamp(0.12, 0.55),
                None => (7.0 / width / (links.len() as f64).sqrt()).clamp(0.06, 0.7),
            };
            let stroke = color.map_or(LINE, Color::deepened);
            let style = format_args!(
                r#"class="edges" stroke="{stroke}" stroke-opacity="{opacity:.2}" stroke-width="{width:.1}""#
            );
            canvas.group(style, |canvas| {
                for link in links {
                    let [from, to] = link.ends.map(|end| self.position(end as NodeId));
                    if self.plot.graph.is_weighted() {
                        let width = width * (0.4 + 3.0 * link.weight.sqrt());
                        canvas.push(format_args!(
                            r#"<path d="M{from}L{to}" stroke-width="{width:.1}"/>"#
                        ));
                    } else {
                        canvas.push(format_args!(r#"<path d="M{from}L{to}"/>"#));
                    }
                }
            });
        }
    }

    fn mean_degree(&self) -> f64 {
        2.0 * self.scene.links.len() as f64 / self.scene.positions.len() as f64
    }

    fn draw_node(&self, canvas: &mut Canvas, node: NodeId) {
        let (centre, radius, slices) =
            (self.position(node), self.radius(node), self.shares.of(node));
        let fill = match slices {
            [(community, share)] if *share > 0.95 => Some(self.color(*community)),
            [] => Some(NO_COMMUNITY),
            _ => None,
        };
        canvas.group(r#"class="node""#, |canvas| {
            canvas.tooltip(&self.describe(node));
            let (base, rim) = (fill.unwrap_or(NO_COMMUNITY), (radius / 9.0).min(1.4));
            canvas.circle(
                centre,
                radius,
                format_args!(r#"fill="{base}" stroke="{PAPER}" stroke-width="{rim:.1}""#),
            );
            if fill.is_none() {
                self.draw_slices(canvas, centre, radius - rim / 2.0, slices);
            }
            if self.plot.is_seed(node) {
                canvas.seed_ring(centre, radius);
            }
            if self.labelling == Labelling::Inside {
                let name = text::name(self.plot.labels, node);
                let room = if fill.is_some() {
                    radius
                } else {
                    HOLE * radius
                };
                if fill.is_none() {
                    canvas.circle(centre, room, format_args!(r#"fill="{PAPER}""#));
                }
                let size = (0.25 * self.spacing).min(1.7 * room / text::width(&name, 1.0));
                canvas.centred_text(
                    centre,
                    &name,
                    Font::new(size, fill.unwrap_or(PAPER).contrasting()),
                );
            }
        });
    }

    /// Each slice faces its own community as nearly as it can.
    fn draw_slices(
        &self,
        canvas: &mut Canvas,
        centre: Point,
        radius: f64,
        slices: &[(CommunityId, f64)],
    ) {
        let members = self
            .plot
            .cover
            .members(slices[0].0)
            .iter()
            .take(MEMBERS_FOR_BEARING);
        let home = geometry::mean(members.map(|&member| (self.position(member) - centre, 1.0)));
        let mut angle = match self.plot.affinities {
            Some(_) => -FRAC_PI_2,
            None => home.angle() - PI * slices[0].1,
        };
        for &(community, share) in slices {
            let start = centre + Point::polar(radius, angle);
            angle += TAU * share;
            let (end, large, fill) = (
                centre + Point::polar(radius, angle),
                u8::from(share > 0.5),
                self.color(community),
            );
            canvas.push(format_args!(
                r#"<path class="slice" d="M{centre}L{start}A{radius:.1} {radius:.1} 0 {large} 1 {end}Z" fill="{fill}"/>"#
            ));
        }
    }

    fn describe(&self, node: NodeId) -> String {
        let part = |&(community, share): &(CommunityId, f64)| {
            let name = text::name(self.plot.community_labels, community);
            match self.plot.affinities {
                Some(_) => format!("{} {:.0}%", text::shortened(&name), 100.0 * share),
                None => text::shortened(&name).into_owned(),
            }
        };
        let parts: Vec<_> = self.shares.of(node).iter().map(part).collect();
        let parts = if parts.is_empty() {
            "no community".to_owned()
        } else {
            parts.join(", ")
        };
        format!("{}: {parts}", text::name(self.plot.labels, node))
    }

    /// Seeds and hubs choose first, and a name with no room is left to the tooltip.
    fn name_nodes(&self, canvas: &mut Canvas, annotations: &mut Annotations) {
        let mut nodes: Vec<NodeId> = self.plot.graph.nodes().collect();
        nodes.sort_by_key(|&node| {
            Reverse((
                self.plot.is_seed(node),
                self.plot.graph.neighbors(node).len(),
            ))
        });
        let font = Font {
            halo: true,
            ..Font::new(10.0, INK)
        };
        for node in nodes {
            let clearance = self.radius(node) + if self.plot.is_seed(node) { 4.0 } else { 1.0 };
            let spots = [2.0, 6.0, 0.0, 4.0, 1.0, 3.0, 5.0, 7.0].map(|eighths| {
                let direction = Point::polar(1.0, TAU * eighths / 8.0);
                (self.position(node) + direction * clearance, direction)
            });
            annotations.place(
                canvas,
                &text::shortened(&text::name(self.plot.labels, node)),
                font,
                spots,
            );
        }
    }

    /// Each name goes on the rim of its patch, as far from the middle of the picture as it can.
    fn name_communities(
        &self,
        canvas: &mut Canvas,
        annotations: &mut Annotations,
        patches: &[Patch],
    ) {
        for &Patch {
            community,
            centre,
            ref corners,
        } in patches.iter().take(MOST_NAMED_COMMUNITIES)
        {
            let outward = if patches.len() > 2 {
                centre.angle()
            } else {
                -FRAC_PI_2
            };
            let spots = (0..16).map(|attempt: i32| {
                let turn = f64::from((attempt + 1) / 2 * (-1i32).pow(attempt as u32)) / 16.0;
                let direction = Point::polar(1.0, outward + TAU * turn);
                let reach = corners
                    .iter()
                    .map(|&corner| (corner - centre).dot(direction))
                    .fold(0.0, f64::max);
                (
                    centre + direction * (reach + self.patch_margin() + 3.0),
                    direction,
                )
            });
            let font = Font {
                bold: true,
                halo: true,
                ..Font::new(14.0, self.color(community).deepened())
            };
            annotations.place(
                canvas,
                &text::shortened(&text::name(self.plot.community_labels, community)),
                font,
                spots,
            );
        }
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
