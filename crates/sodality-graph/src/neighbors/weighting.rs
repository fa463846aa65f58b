//! Distances as strengths.

use crate::NodeId;
use crate::lists::Lists;

/// The halvings that find the width of a fuzzy neighbourhood.
const BISECTIONS: usize = 64;

/// How the distance d from a point to a neighbour becomes a weight. A point's *radius* r is the
/// distance to the furthest of its neighbours.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Weighting {
    /// exp(−4d² / r²), as in Calder, Cook, Thorpe and Slepčev (2020). It suits seeded detection.
    #[default]
    Gaussian,
    /// exp(−d² / (r · r′)), with the radii of both points (Zelnik-Manor and Perona 2004).
    LocalScaling,
    /// exp(−d² / 2σ²), with this one σ for all points. Weights that round to 0 give no edge.
    Bandwidth(f64),
    /// exp(−(d − ρ) / σ), where ρ is the point's least distance above 0, and σ makes the weights of
    /// its k neighbours sum to log₂(k + 1) (McInnes, Healy and Melville 2018). With
    /// [`Symmetry::Fuzzy`](super::Symmetry::Fuzzy) this is the graph of UMAP.
    Fuzzy,
    /// The Jaccard index of the two points' lists, each with the point itself (Jarvis and Patrick
    /// 1973). It costs O(k log k) for each neighbour.
    SharedNeighbors,
    /// 1, whatever the distance.
    Uniform,
}

/// Each point's neighbours, ascending, with their distances.
pub(super) type Rows = Lists<(NodeId, f64)>;

impl Weighting {
    /// Appends the weight of each neighbour of `point`.
    pub(super) fn weigh(self, rows: &Rows, radii: &[f64], point: usize, weights: &mut Vec<f64>) {
        let (row, radius) = (rows.get(point), radii[point]);
        // Points that coincide are as near as can be, even if the radius is 0 too.
        let ratio = |distance: f64, scale: f64| {
            if distance > 0.0 {
                distance / scale
            } else {
                0.0
            }
        };
        let bell = |width: f64, x: f64| libm::exp(-width * x * x);
        let fuzzy = (self == Self::Fuzzy).then(|| FuzzyScale::new(row, radius));
        weights.extend(row.iter().map(|&(other, distance)| match self {
            Self::Gaussian => bell(4.0, ratio(distance, radius)),
            Self::LocalScaling => {
                let theirs = Some(radii[other as usize]).filter(|&theirs| theirs > 0.0);
                libm::exp(-ratio(distance, radius) * ratio(distance, theirs.unwrap_or(radius)))
            }
            Self::Bandwidth(bandwidth) => bell(0.5, distance / bandwidth),
            Self::Fuzzy => fuzzy.map_or(1.0, |scale| scale.weight(distance)),
            Self::SharedNeighbors => jaccard(rows, point as NodeId, other),
            Self::Uniform => 1.0,
        }));
    }
}

#[derive(Clone, Copy)]
struct FuzzyScale {
    nearest: f64,
    width: f64,
}

impl FuzzyScale {
    fn new(row: &[(NodeId, f64)], radius: f64) -> Self {
        let distances = || row.iter().map(|entry| entry.1);
        let nearest = distances()
            .filter(|&distance| distance > 0.0)
            .fold(radius, f64::min);
        let goal = libm::log2(row.len() as f64 + 1.0);
        // Where ties leave no solution, the floor keeps the other neighbours from vanishing.
        let (mut low, mut high) = (1e-3 * radius, (1e3 * radius).min(f64::MAX));
        for _ in 0..BISECTIONS {
            let scale = Self {
                nearest,
                width: low.midpoint(high),
            };
            match distances()
                .map(|distance| scale.weight(distance))
                .sum::<f64>()
                > goal
            {
                true => high = scale.width,
                false => low = scale.width,
            }
        }
        Self {
            nearest,
            width: high,
        }
    }

    fn weight(self, distance: f64) -> f64 {
        match distance > self.nearest {
            true => libm::exp((self.nearest - distance) / self.width),
            false => 1.0,
        }
    }
}

/// `other` must be among the neighbours of `point`.
fn jaccard(rows: &Rows, point: NodeId, other: NodeId) -> f64 {
    let (own, theirs) = (rows.get(point as usize), rows.get(other as usize));
    let is_theirs =
        |node: NodeId| node == other || theirs.binary_search_by_key(&node, |entry| entry.0).is_ok();
    let members = own.iter().map(|entry| entry.0).chain([point]);
    let shared = members.filter(|&node| is_theirs(node)).count();
    shared as f64 / (own.len() + theirs.len() + 2 - shared) as f64
}
