//! Checks the parameters against one another, and turns them into distributions.

use std::ops::RangeInclusive;

use super::{Lfr, LowerDegree};
use crate::error::{
    GenerateError, invalid, require, require_at_least, require_room, require_share, require_sizes,
    require_within,
};
use crate::power_law::PowerLaw;

const EXPONENTS: RangeInclusive<f64> = 0.0..=10.0;
/// Keeps a product such as 0.9 × 50 from rounding to the wrong side of an integer.
pub(super) const ROUNDING_SLACK: f64 = 1e-9;

/// Parameters that have passed every check that needs no random choice.
pub(super) struct Laws {
    pub(super) node_count: usize,
    pub(super) overlapping_node_count: usize,
    pub(super) memberships: usize,
    pub(super) mixing: f64,
    pub(super) degrees: PowerLaw,
    pub(super) sizes: PowerLaw,
    /// The fewest communities with which the mixing and the overlap can be met.
    pub(super) min_community_count: usize,
    pub(super) groups: Option<GroupLaw>,
    pub(super) weights: Option<WeightLaw>,
}

pub(super) struct GroupLaw {
    pub(super) sizes: PowerLaw,
    pub(super) mixing: f64,
    pub(super) min_count: usize,
}

pub(super) struct WeightLaw {
    pub(super) mixing: f64,
    pub(super) strength_exponent: f64,
}

impl Laws {
    pub(super) fn new(model: &Lfr) -> Result<Self, GenerateError> {
        model.check_ranges()?;
        let degrees = model.degree_law()?;
        let sizes = model.size_law(&degrees)?;
        Ok(Self {
            node_count: model.node_count,
            overlapping_node_count: model.overlapping_node_count,
            memberships: model.memberships,
            mixing: model.mixing,
            min_community_count: model.min_community_count(),
            groups: model.group_law(&sizes)?,
            weights: model.weight_law()?,
            degrees,
            sizes,
        })
    }
}

impl Lfr {
    fn check_ranges(&self) -> Result<(), GenerateError> {
        let (nodes, overlapping) = (self.node_count, self.overlapping_node_count);
        require_at_least("node_count", nodes, 2)?;
        require_share("mixing", self.mixing)?;
        require_within("degree_exponent", self.degree_exponent, EXPONENTS)?;
        require_within("community_exponent", self.community_exponent, EXPONENTS)?;
        require_sizes("community_sizes", &self.community_sizes, nodes)?;
        require_at_least("memberships", self.memberships, 2)?;
        require(
            overlapping <= nodes,
            "overlapping_node_count",
            overlapping,
            format_args!("at most the {nodes} nodes"),
        )?;
        require(
            (1..nodes).contains(&self.max_degree),
            "max_degree",
            self.max_degree,
            format_args!("from 1 to {}, the number of other nodes", nodes - 1),
        )?;
        let min_mean = match self.lower_degree {
            LowerDegree::Mean(mean) => mean.min(self.max_degree as f64),
            LowerDegree::Min(min) => min.min(self.max_degree) as f64,
        };
        self.check_room(min_mean.max(0.0))
    }

    fn check_room(&self, mean_degree: f64) -> Result<(), GenerateError> {
        let nodes = self.node_count as f64;
        require_room(nodes, self.place_count() as f64, nodes * mean_degree / 2.0)
    }

    /// The sum of the communities' sizes.
    fn place_count(&self) -> usize {
        let extra = self
            .overlapping_node_count
            .saturating_mul(self.memberships - 1);
        self.node_count.saturating_add(extra)
    }

    fn min_community_count(&self) -> usize {
        let own = if self.overlapping_node_count > 0 {
            self.memberships
        } else {
            1
        };
        own + usize::from(self.mixing > 0.0)
    }

    fn degree_law(&self) -> Result<PowerLaw, GenerateError> {
        let (max, exponent) = (self.max_degree, self.degree_exponent);
        let in_range = format!("from 1 to {max}, the max_degree");
        let law = match self.lower_degree {
            LowerDegree::Min(min) => {
                require((1..=max).contains(&min), "min_degree", min, in_range)?;
                PowerLaw::new(min as u32..=max as u32, exponent)
            }
            LowerDegree::Mean(mean) => {
                require(
                    (1.0..=max as f64).contains(&mean),
                    "mean_degree",
                    format_args!("{mean:?}"),
                    in_range,
                )?;
                let law = PowerLaw::with_mean(mean, max as u32, exponent);
                let least = (law.mean() * 100.0).ceil() / 100.0;
                let expected = format!(
                    "at least {least}, the mean of degrees from 1 to {max} with exponent {exponent}; or lower max_degree"
                );
                require(
                    law.mean() <= mean * (1.0 + 1e-6),
                    "mean_degree",
                    mean,
                    expected,
                )?;
                law
            }
        };
        require(
            law.smallest() < law.largest()
                || max.is_multiple_of(2)
                || self.node_count.is_multiple_of(2),
            "node_count",
            self.node_count,
            format_args!(
                "even, such as {}, for all nodes to have the odd degree {max}",
                self.node_count + 1
            ),
        )?;
        self.check_room(law.mean())?;
        Ok(law)
    }

    /// The sizes that the nodes of lowest and of highest degree need.
    fn needed_sizes(&self, degrees: &PowerLaw) -> [usize; 2] {
        let internal =
            |degree: u32, among: usize| (1.0 - self.mixing) * f64::from(degree) / among as f64;
        let among = |divided: bool| if divided { self.memberships } else { 1 };
        let lowest = internal(degrees.smallest(), among(self.overlapping_node_count > 0));
        let highest = internal(
            degrees.largest(),
            among(self.overlapping_node_count == self.node_count),
        );
        // A fraction can be rounded down where rounding up would not fit.
        [lowest, highest].map(|internal| (internal + ROUNDING_SLACK) as usize + 1)
    }

    fn size_law(&self, degrees: &PowerLaw) -> Result<PowerLaw, GenerateError> {
        let given = &self.community_sizes;
        let reject =
            |expected: String| invalid("community_sizes", format_args!("{given:?}"), expected);
        let [for_lowest, for_highest] = self.needed_sizes(degrees);
        let (places, min_count) = (self.place_count(), self.min_community_count());
        if *given.end() < for_highest {
            return Err(reject(format!(
                "a range that reaches {for_highest}, since a node of degree {} has {} neighbours in its community; or lower max_degree",
                self.max_degree,
                for_highest - 1,
            )));
        }
        let smallest = for_lowest.max(*given.start());
        let roomy = (self.node_count.div_ceil(2))
            .max(for_highest + 1)
            .max(2 * smallest - 1);
        let largest = (*given.end()).min(self.node_count).min(roomy);
        self.check_outside(smallest, for_highest.max(smallest))?;
        let count = places.div_ceil(largest).max(min_count);
        if count > places / smallest {
            return Err(reject(format!(
                "a range from which {min_count} or more sizes, each above the least internal degree of {}, add up to the {places} memberships, such as {}..={}",
                for_lowest - 1,
                (places / count).max(1),
                given.end(),
            )));
        }
        Ok(PowerLaw::new(
            smallest as u32..=largest as u32,
            self.community_exponent,
        ))
    }

    /// The community of the largest hub must leave enough nodes for the hub's other edges.
    fn check_outside(&self, smallest: usize, hub_community: usize) -> Result<(), GenerateError> {
        let external = (self.mixing * self.max_degree as f64 + ROUNDING_SLACK) as usize;
        let outside = if self.mixing > 0.0 && self.overlapping_node_count == 0 {
            external.max(smallest)
        } else {
            external
        };
        require(
            self.node_count >= hub_community + outside,
            "node_count",
            self.node_count,
            format_args!(
                "at least {}: a node of degree {} needs a community of {hub_community}, and {outside} nodes outside it",
                hub_community + outside,
                self.max_degree,
            ),
        )
    }

    fn group_law(&self, communities: &PowerLaw) -> Result<Option<GroupLaw>, GenerateError> {
        let mixing = self.group_mixing.unwrap_or(self.mixing / 4.0);
        let Some(given) = &self.group_sizes else {
            let expected = "left unset unless group_sizes is set";
            return require(
                self.group_mixing.is_none(),
                "group_mixing",
                mixing,
                expected,
            )
            .map(|()| None);
        };
        let (nodes, overlapping) = (self.node_count, self.overlapping_node_count);
        require(
            overlapping == 0,
            "overlapping_node_count",
            overlapping,
            "0 when there are groups",
        )?;
        require_within("group_mixing", mixing, 0.0..=self.mixing)?;
        require_sizes("group_sizes", given, nodes)?;

        let (low, high) = (
            communities.smallest() as usize,
            communities.largest() as usize,
        );
        let splits = |size: &usize| size.div_ceil(high).max(2) <= size / low;
        let min_count = 1 + usize::from(mixing > 0.0);
        let mut usable = (*given.start()..=nodes.min(*given.end())).filter(splits);
        let smallest = usable.next();
        match smallest.zip(usable.next_back().or(smallest)) {
            Some((smallest, largest))
                if nodes.div_ceil(largest).max(min_count) <= nodes / smallest =>
            {
                let (range, exponent) = (smallest as u32..=largest as u32, self.community_exponent);
                Ok(Some(GroupLaw {
                    sizes: PowerLaw::filtered(range, exponent, |size| splits(&(size as usize))),
                    mixing,
                    min_count,
                }))
            }
            _ => Err(invalid(
                "group_sizes",
                format_args!("{given:?}"),
                format_args!(
                    "a range whose sizes hold two or more communities of {low} to {high} nodes, and of which {min_count} or more add up to the {nodes} nodes, such as {}..={}",
                    2 * low,
                    4 * high,
                ),
            )),
        }
    }

    fn weight_law(&self) -> Result<Option<WeightLaw>, GenerateError> {
        if self.weight_mixing.is_none() && self.strength_exponent.is_none() {
            return Ok(None);
        }
        let mixing = self.weight_mixing.unwrap_or(self.mixing);
        let strength_exponent = self.strength_exponent.unwrap_or(1.5);
        require_within("strength_exponent", strength_exponent, 0.0..=4.0)?;
        let (valid, expected) = if self.mixing == 0.0 || self.mixing == 1.0 {
            (
                mixing == self.mixing,
                "equal to a mixing of 0 or 1, which leaves one kind of edge",
            )
        } else {
            (
                (1e-9..=1.0 - 1e-9).contains(&mixing),
                "between 0 and 1 by a margin of 1e-9, since every edge needs a weight",
            )
        };
        require(valid, "weight_mixing", format_args!("{mixing:?}"), expected)?;
        Ok(Some(WeightLaw {
            mixing,
            strength_exponent,
        }))
    }
}
