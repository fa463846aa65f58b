//! Collects SVG elements, and frames whatever area they cover.

use std::fmt::{Display, Write};

use crate::geometry::{Point, Rect};
use crate::palette::{Color, INK, PAPER, SOFT_INK};
use crate::text::{self, Escaped};

const MARGIN: f64 = 24.0;
const FONTS: &str = "Helvetica, Arial, 'Liberation Sans', sans-serif";

#[derive(Clone, Copy)]
pub(crate) struct Font {
    pub(crate) size: f64,
    pub(crate) color: Color,
    pub(crate) bold: bool,
    /// Whether an outline keeps the text readable over lines.
    pub(crate) halo: bool,
}

impl Font {
    pub(crate) const TITLE: Self = Self {
        bold: true,
        ..Self::new(18.0, INK)
    };
    pub(crate) const NOTE: Self = Self::new(12.0, SOFT_INK);

    pub(crate) const fn new(size: f64, color: Color) -> Self {
        Self {
            size,
            color,
            bold: false,
            halo: false,
        }
    }

    /// The area that `text` covers when it is centred on `centre`.
    pub(crate) fn area(&self, centre: Point, text: &str) -> Rect {
        Rect::around(centre, text::width(text, self.size) / 2.0, 0.55 * self.size)
    }
}

#[derive(Default)]
pub(crate) struct Canvas {
    body: String,
    bounds: Option<Rect>,
}

impl Canvas {
    /// Adds markup, in which any label must already be escaped.
    pub(crate) fn push(&mut self, markup: impl Display) {
        writeln!(self.body, "{markup}").expect("writing to a string cannot fail");
    }

    /// Wraps what `draw` adds in a group with these attributes.
    pub(crate) fn group(&mut self, attributes: impl Display, draw: impl FnOnce(&mut Self)) {
        self.push(format_args!("<g {attributes}>"));
        draw(self);
        self.push("</g>");
    }

    /// What a viewer shows when the pointer rests on the current group.
    pub(crate) fn tooltip(&mut self, text: &str) {
        self.push(format_args!("<title>{}</title>", Escaped(text)));
    }

    pub(crate) fn include(&mut self, area: Rect) {
        self.bounds = Some(self.bounds.map_or(area, |bounds| bounds.union(area)));
    }

    pub(crate) fn bounds(&self) -> Rect {
        self.bounds.unwrap_or_default()
    }

    pub(crate) fn circle(&mut self, centre: Point, radius: f64, attributes: impl Display) {
        self.include(Rect::around(centre, radius, radius));
        let Point { x, y } = centre;
        self.push(format_args!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" {attributes}/>"#
        ));
    }

    /// The ring that marks a seed, around a circle of `radius`.
    pub(crate) fn seed_ring(&mut self, centre: Point, radius: f64) {
        let width = (0.18 * radius).clamp(1.0, 2.5);
        let attributes =
            format_args!(r#"class="seed" fill="none" stroke="{INK}" stroke-width="{width:.1}""#);
        self.circle(centre, radius + width, attributes);
    }

    pub(crate) fn centred_text(&mut self, centre: Point, text: &str, font: Font) {
        self.include(font.area(centre, text));
        self.text(centre, r#" text-anchor="middle""#, text, font);
    }

    /// `start` is the middle of the text's left edge.
    pub(crate) fn left_text(&mut self, start: Point, text: &str, font: Font) {
        let centre = start + Point::new(text::width(text, font.size) / 2.0, 0.0);
        self.include(font.area(centre, text));
        self.text(start, "", text, font);
    }

    fn text(&mut self, at: Point, anchor: &str, text: &str, font: Font) {
        let Font { size, color, .. } = font;
        // Viewers disagree about `dominant-baseline`, so the baseline is placed by hand.
        let (x, y) = (at.x, at.y + 0.35 * size);
        let weight = if font.bold {
            r#" font-weight="bold""#
        } else {
            ""
        };
        let halo = if font.halo {
            r#" stroke="white" stroke-width="2.5" paint-order="stroke""#
        } else {
            ""
        };
        self.push(format_args!(
            r#"<text x="{x:.1}" y="{y:.1}" font-size="{size:.1}" fill="{color}"{anchor}{weight}{halo}>{}</text>"#,
            Escaped(text),
        ));
    }

    /// Puts the title above everything and the notes below, and closes the document.
    pub(crate) fn finish(mut self, title: Option<&str>, notes: &[String]) -> String {
        let Rect { min, max } = self.bounds();
        if let Some(title) = title {
            self.left_text(min - Point::new(0.0, MARGIN), title, Font::TITLE);
        }
        for (line, note) in (0..).zip(notes) {
            self.left_text(
                Point::new(min.x, max.y + MARGIN + 17.0 * f64::from(line)),
                note,
                Font::NOTE,
            );
        }
        let bounds = self.bounds();
        let (x, y) = (
            (bounds.min.x - MARGIN).floor(),
            (bounds.min.y - MARGIN).floor(),
        );
        let (width, height) = (
            (bounds.max.x + MARGIN - x).ceil(),
            (bounds.max.y + MARGIN - y).ceil(),
        );
        let size = format!(r#"width="{width}" height="{height}""#);
        let name = Escaped(
            title
                .or(notes.first().map(String::as_str))
                .unwrap_or_default(),
        );
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="{x} {y} {width} {height}" role="img" aria-label="{name}" font-family="{FONTS}" stroke-linecap="round" stroke-linejoin="round">
<rect x="{x}" y="{y}" {size} fill="{PAPER}"/>
{}</svg>
"#,
            self.body,
        )
    }
}
