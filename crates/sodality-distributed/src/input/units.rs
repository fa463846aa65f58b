//! Weights as integers, whose sums do not depend on their order.

use super::records::Block;
use crate::error::Result;
use crate::net::Mesh;

/// The lightest weight gets so many units, unless all would then have more than so many.
const LIGHTEST_UNITS: f64 = (1u64 << 20) as f64;
const MAX_TOTAL_UNITS: f64 = (1u64 << 57) as f64;

/// Turns weights into integers, the same way on every worker.
#[derive(Clone, Copy)]
pub(super) struct Units {
    /// This weight is so many units.
    weight: f64,
    units: f64,
}

impl Units {
    /// `None` if no edge of the graph has a weight.
    pub(super) fn of(mesh: &mut Mesh, blocks: &[Block]) -> Result<Option<Self>> {
        let given = || blocks.iter().flat_map(|block| &block.weights).copied();
        let bare = blocks.iter().filter(|block| block.weights.is_empty());
        let ones = bare.map(|block| block.pairs.len() as u64).sum();
        let fractions = given().filter(|weight| weight.fract() != 0.0).count();
        let [all_ones, count, fractions] =
            mesh.sum([ones, given().count() as u64, fractions as u64])?;
        if count == 0 {
            return Ok(None);
        }
        let positive = given()
            .chain((all_ones > 0).then_some(1.0))
            .filter(|&own| own > 0.0);
        let widen =
            |(low, high): (f64, f64), other: (f64, f64)| (low.min(other.0), high.max(other.1));
        let none = (f64::MAX, f64::from_bits(1));
        let own = positive.map(|weight| (weight, weight)).fold(none, widen);
        let (lightest, heaviest) = mesh.gather(&own)?.into_iter().fold(none, widen);
        // Rounded up and added as integers, so that the bound is the same in any order.
        let steps = |weight: f64| {
            (weight / heaviest * LIGHTEST_UNITS)
                .ceil()
                .min(LIGHTEST_UNITS) as u64
        };
        let [total] = mesh.sum([given().map(steps).sum::<u64>() + ones * steps(1.0)])?;
        let most = MAX_TOTAL_UNITS * LIGHTEST_UNITS / total.max(1) as f64;
        let (weight, units) = match fractions == 0 && heaviest <= most {
            true => (1.0, 1.0),
            false => (heaviest, most.min(heaviest / lightest * LIGHTEST_UNITS)),
        };
        Ok(Some(Self { weight, units }))
    }

    /// No edge is lost, however light.
    #[inline]
    pub(super) fn count(self, weight: f64) -> u64 {
        ((weight / self.weight * self.units + 0.5) as u64).max(u64::from(weight > 0.0))
    }
}
