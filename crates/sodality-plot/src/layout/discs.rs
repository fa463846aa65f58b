//! Arranges the communities, each as one disc.

use super::{Body, Cell, Link, relax};
use crate::geometry::{Point, mean};

/// Fresh starts add up to about this many discs, within the bound below.
const DISCS_OVER_ALL_STARTS: usize = 400;
const MAX_STARTS: usize = 16;
/// How much wider than the discs' own area the cell is that they spread over.
const ROOMINESS: f64 = 1.45;

/// The centres of discs that do not overlap, with the longer extent running from left to right.
pub(crate) fn arrange_discs(radii: &[f64], links: &[Link]) -> Vec<Point> {
    let bodies: Vec<_> = radii
        .iter()
        .map(|&radius| Body { cell: 0, radius })
        .collect();
    let cell = Cell {
        centre: Point::default(),
        radius: ROOMINESS
            * radii
                .iter()
                .map(|radius| radius * radius)
                .sum::<f64>()
                .sqrt(),
    };
    let starts = (DISCS_OVER_ALL_STARTS / radii.len().max(1)).clamp(1, MAX_STARTS);
    let layouts = (0..starts as u64).map(|variant| relax(&bodies, &[cell], links, variant));
    let best = layouts.min_by(|a, b| strain(a, links).total_cmp(&strain(b, links)));
    levelled(best.unwrap_or_default())
}

/// The length of the links, relative to the (harmonic) mean distance between any two discs.
fn strain(centres: &[Point], links: &[Link]) -> f64 {
    let distance = |from: usize, to: usize| (centres[from] - centres[to]).length();
    let length: f64 = links
        .iter()
        .map(|link| link.weight * distance(link.ends[0], link.ends[1]))
        .sum();
    let pairs = (0..centres.len()).flat_map(|from| (0..from).map(move |to| (from, to)));
    length
        * pairs
            .map(|(from, to)| distance(from, to).recip())
            .sum::<f64>()
}

/// Turns the principal axis level, with the first disc on the left.
fn levelled(centres: Vec<Point>) -> Vec<Point> {
    let middle = mean(centres.iter().map(|&centre| (centre, 1.0)));
    let offsets = centres.iter().map(|&centre| centre - middle);
    let doubled = offsets
        .clone()
        .map(|Point { x, y }| (Point::new(x * x - y * y, 2.0 * x * y), 1.0));
    let mut axis = Point::polar(1.0, mean(doubled).angle() / 2.0);
    if offsets
        .clone()
        .next()
        .is_some_and(|first| first.dot(axis) > 0.0)
    {
        axis = axis * -1.0;
    }
    offsets
        .map(|offset| Point::new(offset.dot(axis), offset.dot(axis.normal())))
        .collect()
}
