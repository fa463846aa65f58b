//! Discrete power laws, tabulated so that no exponent is a special case.
//!
//! rand_distr's `Zipf` and `Zeta` start at 1, and its `Pareto` is continuous and has no upper end.
//! LFR needs both ends cut, a part of the lowest value's weight to meet a mean, sizes left out, and
//! a stratified sample. That takes the inverse of the distribution function, which none of them, nor
//! `WeightedIndex`, gives.

use std::ops::RangeInclusive;

use rand::RngExt;

use crate::rng::Stream;

/// A distribution over a range of integers.
pub(crate) struct PowerLaw {
    largest: u32,
    /// Running totals of the weights, from `largest` downwards.
    tail: Vec<f64>,
    /// The sum of each value times its weight.
    moment: f64,
}

impl PowerLaw {
    /// Weighs each value of `range`, which must not be empty, by `value^-exponent`.
    pub(crate) fn new(range: RangeInclusive<u32>, exponent: f64) -> Self {
        Self::filtered(range, exponent, |_| true)
    }

    /// The same, over only the values that are `admitted`.
    pub(crate) fn filtered(
        range: RangeInclusive<u32>,
        exponent: f64,
        admitted: impl Fn(u32) -> bool,
    ) -> Self {
        let mut law = Self::empty(*range.end());
        for value in range.rev() {
            law.push(f64::from(admitted(value)) * weight(value, exponent));
        }
        law
    }

    /// Extends the law down from `largest` until its mean falls to `mean`, or the value to 1. The
    /// last value gets just the part of its weight that makes the mean exact.
    pub(crate) fn with_mean(mean: f64, largest: u32, exponent: f64) -> Self {
        let mut law = Self::empty(largest);
        law.push(weight(largest, exponent));
        for value in (1..largest).rev() {
            let surplus = law.moment - mean * law.total();
            let (whole, pull) = (weight(value, exponent), mean - f64::from(value));
            if surplus < whole * pull {
                if surplus > 0.0 {
                    law.push(surplus / pull);
                }
                break;
            }
            law.push(whole);
        }
        law
    }

    /// The law without its values above `largest`, which must be in its range.
    pub(crate) fn up_to(&self, largest: u32) -> Self {
        let mut law = Self::empty(largest);
        (self.smallest()..=largest)
            .rev()
            .for_each(|value| law.push(self.weight_of(value)));
        law
    }

    fn empty(largest: u32) -> Self {
        Self {
            largest,
            tail: Vec::new(),
            moment: 0.0,
        }
    }

    fn push(&mut self, weight: f64) {
        self.moment += weight * f64::from(self.largest - self.tail.len() as u32);
        self.tail.push(self.total() + weight);
    }

    fn total(&self) -> f64 {
        self.tail.last().copied().unwrap_or(0.0)
    }

    pub(crate) fn mean(&self) -> f64 {
        self.moment / self.total()
    }

    pub(crate) fn smallest(&self) -> u32 {
        self.largest - (self.tail.len() as u32 - 1)
    }

    pub(crate) fn largest(&self) -> u32 {
        self.largest
    }

    pub(crate) fn admits(&self, value: u32) -> bool {
        (self.smallest()..=self.largest).contains(&value) && self.weight_of(value) > 0.0
    }

    fn weight_of(&self, value: u32) -> f64 {
        let index = (self.largest - value) as usize;
        self.tail[index] - index.checked_sub(1).map_or(0.0, |above| self.tail[above])
    }

    /// Draws one value from each of `count` equally likely strata, largest first. The sample's mean
    /// and exponent then stay close to the law's even when it is small.
    pub(crate) fn stratified(&self, count: usize, rng: &mut Stream) -> Vec<u32> {
        let (stratum, last) = (self.total() / count as f64, self.total().next_down());
        let mut index = 0;
        let draw = |rank: usize| {
            let target = ((rank as f64 + rng.random::<f64>()) * stratum).min(last);
            if self.tail[index] <= target {
                index += self.tail[index..].partition_point(|&tail| tail <= target);
            }
            self.largest - index as u32
        };
        (0..count).map(draw).collect()
    }
}

/// Through libm, whose results are the same on every platform.
fn weight(value: u32, exponent: f64) -> f64 {
    libm::pow(f64::from(value), -exponent)
}
