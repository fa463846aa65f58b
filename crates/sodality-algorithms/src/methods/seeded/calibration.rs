//! Turns confidences into probabilities, from the seeds alone.
//!
//! The seeds are dealt into folds, and each fold is classified from the others, as if it had no
//! labels. Whether those seeds came out right is then regressed on what can be seen of any node:
//! the rank of its confidence, how far its neighbours agree with it, and its degree. This is the logistic
//! calibration of Platt (1999), with more inputs. A prior keeps a few seeds from being fitted exactly.

use sodality_graph::{Graph, NodeId};

use super::table::{NO_COLUMN, Rated, SeedTable};
use crate::DetectError;
use crate::support::rng::mix;

/// With fewer folds each run would have fewer seeds than the real one, and be too modest.
const FOLDS: usize = 10;
/// A constant, the usual mix of the four signs, and each sign by itself.
const INPUTS: usize = 6;
/// How the signs mix on most graphs, and the weights before any seed is seen.
const USUAL_MIX: [f64; 4] = [2.6, 0.85, 0.35, 0.6];
const PRIOR: [f64; INPUTS] = [0.5, 1.0, 0.0, 0.0, 0.0, 0.0];
/// The inverse variance of each. A few hundred seeds can fit the first two, but little more.
const PRIOR_STRENGTH: [f64; INPUTS] = [0.3, 0.3, 1.7, 0.2, 20.0, 0.35];
const NEWTON_STEPS: usize = 25;

/// The probability that each node's column in `rated` is right. `classify` runs on fewer seeds.
pub(super) fn calibrate(
    graph: &Graph,
    table: &SeedTable,
    rated: &Rated,
    classify: impl Fn(&SeedTable) -> Result<Rated, DetectError>,
) -> Result<Vec<f64>, DetectError> {
    let mut trials = Vec::new();
    for fold in folds(table) {
        let rated = match classify(&table.without(&fold)) {
            // Without its seeds, a cluster may hang from edges too light to solve across.
            Err(DetectError::Solve(_)) => continue,
            outcome => outcome?,
        };
        let evidence = Evidence::new(graph, &rated);
        for &place in &fold {
            let (node, row) = (table.nodes[place], &table.rows[place]);
            // An unreached node gets no probability, so an unreached seed is no evidence for one.
            let truth = row.iter().find(|entry| entry.0 == rated.0[node as usize]);
            trials.extend(
                (evidence.inputs(node)).map(|inputs| (inputs, truth.map_or(0.0, |entry| entry.1))),
            );
        }
    }
    let (weights, evidence) = (regress(&trials), Evidence::new(graph, rated));
    let probability =
        |node| (evidence.inputs(node)).map_or(0.0, |inputs| chance(&weights, &inputs));
    let mut probabilities: Vec<f64> = graph.nodes().map(probability).collect();
    for (node, row) in table.iter() {
        probabilities[node as usize] = row.iter().fold(0.0, |most, entry| entry.1.max(most));
    }
    Ok(probabilities)
}

/// The places in `table` of each fold's seeds. Each community's seeds are spread over the folds.
///
/// A community's only seed is bound to come out wrong. Among seeds drawn at random, such seeds
/// stand for the communities that got none (Good 1953). If no community has two, they were not
/// drawn at random, and say nothing.
fn folds(table: &SeedTable) -> Vec<Vec<usize>> {
    let first_column = |place: usize| table.rows[place].first().map(|entry| entry.0);
    let mut places: Vec<usize> = (0..table.nodes.len()).collect();
    places.sort_by_key(|&place| (first_column(place), mix(0, place as u64)));
    if places
        .windows(2)
        .all(|pair| first_column(pair[0]) != first_column(pair[1]))
    {
        return Vec::new();
    }
    let fold = |first: usize| places[first..].iter().copied().step_by(FOLDS).collect();
    (0..FOLDS.min(places.len())).map(fold).collect()
}

/// The signs of how safe each node of one result is.
struct Evidence<'a> {
    graph: &'a Graph,
    rated: &'a Rated,
    /// The confidences of the assigned nodes, ascending. Only their order compares across graphs.
    sorted: Vec<f64>,
}

impl<'a> Evidence<'a> {
    fn new(graph: &'a Graph, rated: &'a Rated) -> Self {
        let assigned = rated
            .0
            .iter()
            .zip(&rated.1)
            .filter(|entry| *entry.0 != NO_COLUMN);
        let mut sorted: Vec<f64> = assigned.map(|entry| *entry.1).collect();
        sorted.sort_unstable_by(f64::total_cmp);
        Self {
            graph,
            rated,
            sorted,
        }
    }

    /// `None` for a node in no community. Each sign is near 0 for a typical node.
    fn inputs(&self, node: NodeId) -> Option<[f64; INPUTS]> {
        let (columns, confidence) = (&self.rated.0, self.rated.1[node as usize]);
        let own = Some(columns[node as usize]).filter(|&column| column != NO_COLUMN)?;
        let (mut agreeing, mut total, mut count) = (0.0, f64::MIN_POSITIVE, 0.0);
        for (other, weight) in (self.graph.weighted_neighbors(node)).filter(|edge| edge.0 != node) {
            (total, count) = (total + weight, count + 1.0);
            agreeing += if columns[other as usize] == own {
                weight
            } else {
                0.0
            };
        }
        let below = self.sorted.partition_point(|&other| other < confidence);
        let not_above = self.sorted.partition_point(|&other| other <= confidence);
        let rank = (below + not_above) as f64 / (2 * self.sorted.len()) as f64 - 0.5;
        let (agreement, degree) = (
            agreeing / total - 0.9,
            libm::log(f64::max(count, 1.0)) - 1.8,
        );
        let signs = [rank, agreement, degree, agreement * degree];
        let usual = signs
            .iter()
            .zip(USUAL_MIX)
            .map(|(sign, weight)| sign * weight)
            .sum();
        Some([1.0, usual, signs[0], signs[1], signs[2], signs[3]])
    }
}

fn chance(weights: &[f64; INPUTS], inputs: &[f64; INPUTS]) -> f64 {
    let logit: f64 = weights
        .iter()
        .zip(inputs)
        .map(|(weight, input)| weight * input)
        .sum();
    1.0 / (1.0 + libm::exp(-logit))
}

/// The likeliest weights, by Newton's method. Its steps are cut short, so that none overshoots.
fn regress(trials: &[([f64; INPUTS], f64)]) -> [f64; INPUTS] {
    let mut weights = PRIOR;
    for _ in 0..NEWTON_STEPS {
        // Each row has the curvature, and then the slope.
        let mut system = [[0.0; INPUTS + 1]; INPUTS];
        for (i, row) in system.iter_mut().enumerate() {
            (row[i], row[INPUTS]) = (
                PRIOR_STRENGTH[i],
                PRIOR_STRENGTH[i] * (PRIOR[i] - weights[i]),
            );
        }
        for (inputs, truth) in trials {
            let chance = chance(&weights, inputs);
            for (row, one) in system.iter_mut().zip(inputs) {
                (row.iter_mut().zip(inputs))
                    .for_each(|(sum, other)| *sum += chance * (1.0 - chance) * one * other);
                row[INPUTS] += (truth - chance) * one;
            }
        }
        for pivot in 0..INPUTS {
            let unit = system[pivot].map(|value| value / system[pivot][pivot]);
            for row in &mut system {
                let multiple = row[pivot];
                row.iter_mut()
                    .zip(unit)
                    .for_each(|(value, unit)| *value -= multiple * unit);
            }
            system[pivot] = unit;
        }
        let longest = system
            .iter()
            .fold(1.0, |longest, row| row[INPUTS].abs().max(longest));
        (weights.iter_mut().zip(system)).for_each(|(weight, row)| *weight += row[INPUTS] / longest);
    }
    weights
}
