//! The names that stand beside nodes and around communities.

use std::cmp::Reverse;
use std::f64::consts::{FRAC_PI_2, TAU};

use sodality_graph::NodeId;

use super::View;
use crate::canvas::{Canvas, Font};
use crate::geometry::Point;
use crate::graph_plot::annotations::Annotations;
use crate::graph_plot::scene::Patch;
use crate::palette::INK;
use crate::text;

const MAX_NAMED_COMMUNITIES: usize = 60;

impl View<'_> {
    /// Seeds and hubs choose first, and a name with no room is left to the tooltip.
    pub(super) fn name_nodes(&self, canvas: &mut Canvas, annotations: &mut Annotations) {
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
    pub(super) fn name_communities(
        &self,
        canvas: &mut Canvas,
        annotations: &mut Annotations,
        patches: &[Patch],
    ) {
        for &Patch {
            community,
            centre,
            ref corners,
        } in patches.iter().take(MAX_NAMED_COMMUNITIES)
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
}
