//! Colours that readers with any common colour blindness can tell apart.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Color([u8; 3]);

pub(crate) const INK: Color = Color::hex(0x22272e);
pub(crate) const SOFT_INK: Color = Color::hex(0x646c76);
pub(crate) const LINE: Color = Color::hex(0x8b939d);
pub(crate) const NO_COMMUNITY: Color = Color::hex(0xcdd1d6);
pub(crate) const PAPER: Color = Color::hex(0xffffff);

/// Okabe and Ito's palette (2008), without its black.
const CATEGORIES: [Color; 7] = [
    Color::hex(0x0072b2),
    Color::hex(0xe69f00),
    Color::hex(0x009e73),
    Color::hex(0xcc79a7),
    Color::hex(0x56b4e9),
    Color::hex(0xd55e00),
    Color::hex(0xf0e442),
];

/// Darkens steadily, so it reads without any hue.
const RAMP: [Color; 4] = [
    Color::hex(0xf3eeb0),
    Color::hex(0x7fcdbb),
    Color::hex(0x2390bd),
    Color::hex(0x1c3582),
];

impl Color {
    const fn hex(code: u32) -> Self {
        let [_, red, green, blue] = code.to_be_bytes();
        Self([red, green, blue])
    }

    pub(crate) fn category(index: usize) -> Self {
        CATEGORIES[index % CATEGORIES.len()]
    }

    /// From light at 0 to dark at 1.
    pub(crate) fn ramp(share: f64) -> Self {
        let position = share.clamp(0.0, 1.0) * (RAMP.len() - 1) as f64;
        let index = (position as usize).min(RAMP.len() - 2);
        RAMP[index].blend(RAMP[index + 1], position - index as f64)
    }

    fn blend(self, other: Self, share: f64) -> Self {
        let channel = |index: usize| {
            f64::from(self.0[index]) * (1.0 - share) + f64::from(other.0[index]) * share
        };
        Self([0, 1, 2].map(|index| channel(index).round() as u8))
    }

    fn brightness(self) -> f64 {
        let [red, green, blue] = self.0.map(f64::from);
        (0.299 * red + 0.587 * green + 0.114 * blue) / 255.0
    }

    /// The colour of text on top of this one.
    pub(crate) fn contrasting(self) -> Self {
        if self.brightness() > 0.53 { INK } else { PAPER }
    }

    /// Dark enough for a thin line or for text on the paper.
    pub(crate) fn deepened(self) -> Self {
        self.blend(INK, (self.brightness() - 0.42).max(0.0))
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// Gives each item in turn the colour that clashes least with the earlier items. `clashes(item)`
/// lists earlier items, each with the cost of sharing its colour.
pub(crate) fn distinguish<I: Iterator<Item = (usize, f64)>>(
    count: usize,
    clashes: impl Fn(usize) -> I,
) -> Vec<Color> {
    let mut chosen: Vec<usize> = Vec::with_capacity(count);
    for item in 0..count {
        let mut costs = [0.0; CATEGORIES.len()];
        clashes(item).for_each(|(earlier, cost)| costs[chosen[earlier]] += cost);
        // Yellow is faint on white, so it is used less.
        costs[CATEGORIES.len() - 1] *= 4.0;
        let cheapest = (0..costs.len()).min_by(|&a, &b| costs[a].total_cmp(&costs[b]));
        chosen.push(cheapest.unwrap_or(0));
    }
    chosen.into_iter().map(Color::category).collect()
}
