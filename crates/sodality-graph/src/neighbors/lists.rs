//! Checks the lists, and joins the two directions of each pair.

use std::fmt::Display;

use super::weighting::{Rows, Weighting};
use crate::error::check_count;
use crate::{Graph, GraphBuilder, GraphError, NodeId};

/// How the weights a and b that two points give each other become one. A point gives 0 to one that
/// it does not list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Symmetry {
    /// (a + b) / 2.
    #[default]
    Mean,
    /// The larger, so either point's listing is enough.
    Union,
    /// The smaller, so both must list each other. It can leave points without edges.
    Mutual,
    /// a + b − ab.
    Fuzzy,
}

/// The result of a nearest-neighbour search, to be made into a [`Graph`] whose node `i` is point `i`.
///
/// A list may be in any order. It may include the point itself, which is left out, and a negative
/// index means "none", as some searches pad with −1. Distances must not be squared. Building costs
/// O(nk log k) for n lists of k.
///
/// ```
/// # use sodality_graph as sodality;
/// use sodality::neighbors::{NeighborLists, Symmetry, Weighting};
///
/// // The points 0, 1, 3 and 7 of a line, each with its two nearest.
/// let indices: [i64; 8] = [1, 2, 0, 2, 1, 0, 2, 1];
/// let distances: [f32; 8] = [1.0, 3.0, 1.0, 2.0, 2.0, 3.0, 4.0, 6.0];
/// let lists = NeighborLists::new(2, &indices, &distances)?;
/// assert_eq!(lists.build()?.edge_count(), 5);
///
/// let mutual = lists.weighting(Weighting::Uniform).symmetry(Symmetry::Mutual).build()?;
/// assert_eq!((mutual.neighbors(1), mutual.neighbors(3)), (&[0, 2][..], &[][..]));
/// # Ok::<(), sodality_graph::GraphError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct NeighborLists {
    rows: Rows,
    weighting: Weighting,
    symmetry: Symmetry,
}

impl NeighborLists {
    /// Takes two arrays with `width` entries for each point, one point after another.
    ///
    /// # Errors
    ///
    /// [`GraphError::InvalidNeighbors`] if the arrays do not make whole lists, and as
    /// [`from_rows`](Self::from_rows).
    pub fn new<I, D>(width: usize, indices: &[I], distances: &[D]) -> Result<Self, GraphError>
    where
        I: Copy + Display + TryInto<i64>,
        D: Copy + Into<f64>,
    {
        let (count, other) = (indices.len(), distances.len());
        if count != other || width == 0 || !count.is_multiple_of(width) {
            return Err(invalid(format_args!(
                "{count} indices and {other} distances do not make lists of {width}"
            )));
        }
        let rows = indices.chunks(width).zip(distances.chunks(width));
        Self::from_rows(
            rows.map(|(indices, distances)| indices.iter().copied().zip(distances.iter().copied())),
        )
    }

    /// Takes each point's `(index, distance)` pairs, of which there may be any number.
    ///
    /// # Errors
    ///
    /// [`GraphError::InvalidNeighbors`] names a point that lists another twice, one that does not
    /// exist, or a distance that is negative or not finite.
    pub fn from_rows<I, D>(
        lists: impl IntoIterator<Item = impl IntoIterator<Item = (I, D)>>,
    ) -> Result<Self, GraphError>
    where
        I: Copy + Display + TryInto<i64>,
        D: Into<f64>,
    {
        let (mut rows, mut row) = (Rows::default(), Vec::new());
        for (point, list) in lists.into_iter().enumerate() {
            for (given, distance) in list {
                let (index, distance) = (given.try_into().unwrap_or(i64::MAX), distance.into());
                if index < 0 || index == point as i64 {
                    continue;
                }
                let index = NodeId::try_from(index).map_err(|_| absent(point, given))?;
                if !(distance.is_finite() && distance >= 0.0) {
                    return Err(invalid(format_args!(
                        "point {point} has the distance {distance} to {index}; it must be finite and not negative"
                    )));
                }
                row.push((index, distance));
            }
            row.sort_unstable_by_key(|entry| entry.0);
            if let Some(pair) = row.windows(2).find(|pair| pair[0].0 == pair[1].0) {
                return Err(invalid(format_args!(
                    "point {point} lists {} twice",
                    pair[0].0
                )));
            }
            rows.push(row.drain(..));
        }
        check_count("nodes", rows.len())?;
        for point in 0..rows.len() {
            if let Some(&(last, _)) = rows
                .get(point)
                .last()
                .filter(|last| last.0 as usize >= rows.len())
            {
                return Err(absent(point, last));
            }
        }
        Ok(Self {
            rows,
            weighting: Weighting::default(),
            symmetry: Symmetry::default(),
        })
    }

    /// Sets how distances become weights. The default is [`Weighting::Gaussian`].
    pub fn weighting(mut self, weighting: Weighting) -> Self {
        self.weighting = weighting;
        self
    }

    /// Sets how the two directions of a pair are joined. The default is [`Symmetry::Mean`].
    pub fn symmetry(mut self, symmetry: Symmetry) -> Self {
        self.symmetry = symmetry;
        self
    }

    /// Makes the graph.
    ///
    /// # Errors
    ///
    /// [`GraphError::InvalidNeighbors`] for a [`Weighting::Bandwidth`] that is not finite and above 0.
    pub fn build(&self) -> Result<Graph, GraphError> {
        if let Weighting::Bandwidth(bandwidth) = self.weighting
            && !(bandwidth.is_finite() && bandwidth > 0.0)
        {
            return Err(invalid(format_args!(
                "the bandwidth is {bandwidth}; it must be finite and above 0"
            )));
        }
        let (rows, points) = (&self.rows, 0..self.rows.len());
        let radius = |point| {
            rows.get(point)
                .iter()
                .fold(0.0, |radius, entry| entry.1.max(radius))
        };
        let radii: Vec<f64> = points.clone().map(radius).collect();
        let (mut weights, mut starts) = (Vec::new(), Vec::new());
        for point in points.clone() {
            starts.push(weights.len());
            self.weighting.weigh(rows, &radii, point, &mut weights);
        }
        let mut builder = GraphBuilder::new().node_count(rows.len());
        for point in points {
            for (&(other, _), &there) in rows.get(point).iter().zip(&weights[starts[point]..]) {
                let (from, theirs) = (point as NodeId, rows.get(other as usize));
                let back = match theirs.binary_search_by_key(&from, |entry| entry.0) {
                    Ok(_) if other < from => continue,
                    Ok(place) => weights[starts[other as usize] + place],
                    Err(_) => 0.0,
                };
                let weight = match self.symmetry {
                    Symmetry::Mean => there.midpoint(back),
                    Symmetry::Union => there.max(back),
                    Symmetry::Mutual => there.min(back),
                    Symmetry::Fuzzy => there + back - there * back,
                };
                builder.add_weighted_edge(from, other, weight);
            }
        }
        builder.build()
    }
}

fn invalid(reason: impl Display) -> GraphError {
    GraphError::InvalidNeighbors {
        reason: reason.to_string(),
    }
}

fn absent(point: usize, index: impl Display) -> GraphError {
    invalid(format_args!(
        "point {point} lists {index}, but no point has that index; each needs a list, and they count from 0"
    ))
}
