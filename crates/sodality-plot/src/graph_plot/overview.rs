//! Draws the graph of communities, for graphs whose nodes are too many to see.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use sodality_graph::{CommunityId, NodeId};

use super::GraphPlot;
use super::shares::Shares;
use crate::canvas::{Canvas, Font};
use crate::geometry::{Point, Rect};
use crate::layout::{self, Link};
use crate::palette::{Color, LINE, PAPER};
use crate::text::{self, counted, grouped};

const LINKS_PER_COMMUNITY: usize = 3;
/// In pixels.
const MAX_SIDE: f64 = 1_000.0;
const MAX_RADIUS: f64 = 110.0;
const MIN_RADIUS: f64 = 2.0;

/// One community that is shown.
struct Bubble {
    community: CommunityId,
    size: usize,
    /// The share of its members' edge weight that stays inside it.
    cohesion: f64,
    has_seed: bool,
}

/// The canvas, and the notes that explain it.
pub(super) fn draw(plot: &GraphPlot<'_>, shares: &Shares) -> (Canvas, Vec<String>) {
    let (bubbles, links) = summarize(plot, shares);
    let mut canvas = Canvas::default();
    if bubbles.is_empty() {
        return (canvas, Vec::new());
    }
    let circles = arrange(&bubbles, &links);
    draw_links(&mut canvas, &links, &circles);
    let scale = Scale::of(&bubbles);
    for (bubble, &circle) in bubbles.iter().zip(&circles) {
        draw_bubble(
            &mut canvas,
            plot,
            bubble,
            circle,
            scale.color(bubble.cohesion),
        );
    }
    scale.draw(&mut canvas);
    (canvas, notes(plot, &bubbles))
}

/// The largest communities, and the heaviest links of each, relative to the heaviest of all.
fn summarize(plot: &GraphPlot<'_>, shares: &Shares) -> (Vec<Bubble>, Vec<Link>) {
    let cover = &plot.cover;
    let mut shown: Vec<CommunityId> = (0..cover.community_count() as CommunityId).collect();
    shown.retain(|&community| !cover.members(community).is_empty());
    shown.sort_by_key(|&community| Reverse(cover.members(community).len()));
    shown.truncate(plot.max_communities);
    let mut rank_of = vec![None; cover.community_count()];
    (shown.iter().enumerate())
        .for_each(|(rank, &community)| rank_of[community as usize] = Some(rank));

    let (mut bubbles, mut kept) = (Vec::new(), BTreeMap::new());
    let mut latest_community_of = vec![None; cover.node_count()];
    for (rank, &community) in shown.iter().enumerate() {
        let members = cover.members(community);
        members
            .iter()
            .for_each(|&node| latest_community_of[node as usize] = Some(community));
        let (mut inside, mut volume, mut towards) = (0.0, 0.0, vec![0.0; shown.len()]);
        for (other, weight) in members
            .iter()
            .flat_map(|&node| plot.graph.weighted_neighbors(node))
        {
            volume += weight;
            if latest_community_of[other as usize] == Some(community) {
                inside += weight;
            } else {
                let targets = shares
                    .strongest(other)
                    .filter_map(|target| rank_of[target as usize]);
                targets.for_each(|target| towards[target] += weight);
            }
        }
        let mut targets: Vec<usize> = (0..shown.len())
            .filter(|&target| target != rank && towards[target] > 0.0)
            .collect();
        targets.sort_by(|&a, &b| towards[b].total_cmp(&towards[a]));
        for &target in targets.iter().take(LINKS_PER_COMMUNITY) {
            kept.insert([rank.min(target), rank.max(target)], towards[target]);
        }
        bubbles.push(Bubble {
            community,
            size: members.len(),
            cohesion: if volume > 0.0 { inside / volume } else { 0.0 },
            has_seed: members.iter().any(|&node| plot.is_seed(node)),
        });
    }
    let heaviest = kept.values().copied().fold(0.0, f64::max);
    let links = kept.into_iter().map(|(ends, weight)| Link {
        ends,
        weight: weight / heaviest,
    });
    (bubbles, links.collect())
}

/// The centre and radius of each bubble, in pixels.
fn arrange(bubbles: &[Bubble], links: &[Link]) -> Vec<(Point, f64)> {
    let radii: Vec<f64> = bubbles
        .iter()
        .map(|bubble| (bubble.size as f64).sqrt())
        .collect();
    // Room between the bubbles is what lets the links be seen.
    let gap = 0.55 * radii.iter().sum::<f64>() / radii.len() as f64;
    let padded: Vec<f64> = radii.iter().map(|radius| 1.1 * radius + gap).collect();
    let circles = layout::arrange_discs(&padded, links)
        .into_iter()
        .zip(radii.iter().copied());
    let size = Rect::of_circles(circles.clone()).size();
    let scale = (MAX_SIDE / size.x.max(size.y)).min(MAX_RADIUS / radii[0]);
    circles
        .map(|(centre, radius)| (centre * scale, (radius * scale).max(MIN_RADIUS)))
        .collect()
}

/// Slightly bent, so that a link does not hide behind a row of bubbles.
fn draw_links(canvas: &mut Canvas, links: &[Link], circles: &[(Point, f64)]) {
    canvas.group(
        format_args!(r#"class="links" fill="none" stroke="{LINE}" stroke-opacity="0.45""#),
        |canvas| {
            for link in links {
                let [(from, from_radius), (to, to_radius)] = link.ends.map(|end| circles[end]);
                let bend = (from + to) * 0.5 + (to - from).normal() * 0.12;
                let width = (0.4 + 6.0 * link.weight).min(from_radius.min(to_radius));
                canvas.push(format_args!(
                    r#"<path d="M{from}Q{bend} {to}" stroke-width="{width:.1}"/>"#
                ));
            }
        },
    );
}

fn draw_bubble(
    canvas: &mut Canvas,
    plot: &GraphPlot<'_>,
    bubble: &Bubble,
    (centre, radius): (Point, f64),
    fill: Color,
) {
    let name = text::name(plot.community_labels, bubble.community);
    canvas.group(r#"class="community""#, |canvas| {
        let (size, percent) = (counted(bubble.size, "node"), 100.0 * bubble.cohesion);
        canvas.tooltip(&format!(
            "{name}: {size}, {percent:.0}% of their edges inside"
        ));
        let rim = if fill.contrasting() == PAPER {
            PAPER
        } else {
            fill.deepened()
        };
        canvas.circle(
            centre,
            radius,
            format_args!(r#"fill="{fill}" stroke="{rim}" stroke-width="0.7""#),
        );
        if bubble.has_seed {
            canvas.seed_ring(centre, radius);
        }
        let name = text::shortened(&name);
        let font_size = (0.5 * radius)
            .clamp(9.0, 18.0)
            .min(1.75 * radius / text::width(&name, 1.0));
        let font = Font {
            bold: true,
            ..Font::new(font_size, fill.contrasting())
        };
        let detail = Font::new((0.7 * font_size).max(8.5), font.color);
        if font_size >= 9.0 && text::width(&size, detail.size) < 1.8 * radius {
            canvas.centred_text(centre - Point::new(0.0, 0.5 * detail.size), &name, font);
            canvas.centred_text(centre + Point::new(0.0, 0.65 * font_size), &size, detail);
        } else if font_size >= 7.0 && radius >= 6.0 {
            canvas.centred_text(centre, &name, font);
        }
    });
}

/// The range of cohesions that the colours span, widened to multiples of 5%.
struct Scale {
    low: f64,
    high: f64,
}

impl Scale {
    fn of(bubbles: &[Bubble]) -> Self {
        let steps = bubbles.iter().map(|bubble| 20.0 * bubble.cohesion);
        let low = steps.clone().fold(18.0, f64::min).floor();
        let high = steps.fold(low + 2.0, f64::max).ceil();
        Self {
            low: low / 20.0,
            high: high / 20.0,
        }
    }

    fn color(&self, cohesion: f64) -> Color {
        Color::ramp((cohesion - self.low) / (self.high - self.low))
    }

    fn draw(&self, canvas: &mut Canvas) {
        const STEPS: u32 = 12;
        const STEP_WIDTH: f64 = 12.0;
        let bounds = canvas.bounds();
        let start = Point::new(bounds.min.x, bounds.max.y + 24.0);
        let right = |pixels: f64| start + Point::new(pixels, 0.0);
        canvas.left_text(start, &format!("{:.0}%", 100.0 * self.low), Font::NOTE);
        for step in 0..STEPS {
            let fill = Color::ramp(f64::from(step) / f64::from(STEPS - 1));
            let corner = right(30.0 + STEP_WIDTH * f64::from(step)) - Point::new(0.0, 5.0);
            canvas.push(format_args!(
                r#"<path d="M{corner}h{STEP_WIDTH}v10h-{STEP_WIDTH}Z" fill="{fill}"/>"#
            ));
        }
        let meaning = format!(
            "{:.0}% of the members' edges stay inside",
            100.0 * self.high
        );
        canvas.left_text(
            right(36.0 + STEP_WIDTH * f64::from(STEPS)),
            &meaning,
            Font::NOTE,
        );
    }
}

fn notes(plot: &GraphPlot<'_>, bubbles: &[Bubble]) -> Vec<String> {
    let rings = if plot.seeds.is_empty() {
        ""
    } else {
        " Ringed ones hold seeds."
    };
    let mut notes = vec![format!(
        "Circles are communities, sized by their nodes, each with its {LINKS_PER_COMMUNITY} heaviest links.{rings}"
    )];
    let mut held: Vec<NodeId> = bubbles
        .iter()
        .flat_map(|bubble| plot.cover.members(bubble.community))
        .copied()
        .collect();
    held.sort_unstable();
    held.dedup();
    let is_complete = plot.occupied_count() == bubbles.len();
    if !is_complete || held.len() < plot.graph.node_count() {
        let which = if is_complete {
            "They".to_owned()
        } else {
            format!("The {} largest are shown, and", grouped(bubbles.len()))
        };
        notes.push(format!(
            "{which} hold {} of the nodes.",
            grouped(held.len())
        ));
    }
    notes
}
