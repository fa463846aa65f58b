//! Finds free places for labels.

use crate::canvas::{Canvas, Font};
use crate::geometry::{Point, Rect};

/// The areas that are already taken.
pub(super) struct Annotations(Vec<Rect>);

impl Annotations {
    /// Starts with circles, each a centre and a radius, for labels to avoid.
    pub(super) fn avoiding(circles: impl Iterator<Item = (Point, f64)>) -> Self {
        // A label may clip the corner of a circle's square without touching the circle.
        Self(
            circles
                .map(|(centre, radius)| Rect::around(centre, 0.85 * radius, 0.85 * radius))
                .collect(),
        )
    }

    /// Writes `text` at the first of `spots` that is free, if any is. A spot is a point, and the
    /// direction of length 1 in which the label lies beyond it.
    pub(super) fn place(
        &mut self,
        canvas: &mut Canvas,
        text: &str,
        font: Font,
        spots: impl IntoIterator<Item = (Point, Point)>,
    ) {
        let half = font.area(Point::default(), text).max;
        let centre = |(start, direction): (Point, Point)| {
            let side = |component: f64| (1.5 * component).clamp(-1.0, 1.0);
            start + Point::new(half.x * side(direction.x), half.y * side(direction.y))
        };
        let is_free = |&centre: &Point| {
            let area = font.area(centre, text);
            !self.0.iter().any(|taken| taken.meets(&area))
        };
        if let Some(centre) = spots.into_iter().map(centre).find(is_free) {
            self.0.push(font.area(centre, text));
            canvas.centred_text(centre, text, font);
        }
    }
}
