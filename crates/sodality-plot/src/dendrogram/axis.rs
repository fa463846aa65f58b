//! Turns heights into pixels, leftwards from the leaves at 0.

use crate::canvas::{Canvas, Font};
use crate::geometry::Point;
use crate::palette::{NO_COMMUNITY, SOFT_INK};

const WIDTH: f64 = 520.0;
/// The room for wedges below the lowest fork, where the axis does not reach.
const WEDGE_ROOM: f64 = 70.0;
const MAX_TICKS: f64 = 6.0;

pub(super) struct Axis {
    low: f64,
    high: f64,
    offset: f64,
}

impl Axis {
    /// Spans the heights of the forks: from 0 for a whole tree, and otherwise from the lowest.
    pub(super) fn new(heights: impl Iterator<Item = f64> + Clone, is_whole: bool) -> Self {
        let high = heights.clone().fold(0.0, f64::max);
        let lowest = heights.fold(high, f64::min);
        let is_cut = !is_whole && (lowest < high || high == 0.0);
        Self {
            low: if is_cut { lowest } else { 0.0 },
            high,
            offset: if is_cut { WEDGE_ROOM } else { 0.0 },
        }
    }

    pub(super) fn x(&self, height: f64) -> f64 {
        let span = self.high - self.low;
        let share = if span > 0.0 {
            (height - self.low) / span
        } else {
            0.0
        };
        (-self.offset - WIDTH * share.min(1.0)).min(-0.6 * self.offset)
    }

    /// Round heights, with a line of `length` down from each.
    pub(super) fn draw(&self, canvas: &mut Canvas, top: f64, length: f64) {
        let min_step = (self.high - self.low) / MAX_TICKS;
        if !min_step.is_normal() {
            return;
        }
        let unit = 10f64.powf(min_step.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .map(|multiple| multiple * unit)
            .into_iter()
            .find(|&step| step >= min_step);
        let step = step.unwrap_or(10.0 * unit);
        let exponent = (1.5 * step).log10().floor();
        let heights =
            (0..=MAX_TICKS as u32).map(|tick| ((self.low / step).ceil() + f64::from(tick)) * step);
        for height in heights.take_while(|height| height - self.high <= 1e-9 * step) {
            let label = match exponent {
                _ if height == 0.0 => "0".to_owned(),
                -4.0..=6.0 => format!("{height:.*}", -exponent as usize),
                _ => format!(
                    "{height:.*e}",
                    (self.high.log10().floor() - exponent) as usize
                ),
            };
            let start = Point::new(self.x(height), top);
            canvas.push(format_args!(
                r#"<path d="M{start}v{length}" stroke="{NO_COMMUNITY}" stroke-width="0.8" stroke-dasharray="1 3"/>"#
            ));
            canvas.centred_text(
                start - Point::new(0.0, 9.0),
                &label,
                Font::new(11.0, SOFT_INK),
            );
        }
    }
}
