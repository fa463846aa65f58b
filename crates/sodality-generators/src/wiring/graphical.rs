//! Which degree sequences belong to a simple graph, and one such graph.

use sodality_graph::NodeId;

use super::Edge;

/// By how many stubs the worst of the Erdős–Gallai inequalities is broken. A sequence with an even
/// sum has a simple graph exactly if this is 0. Every degree must be below their number.
pub(crate) fn excess(degrees: impl ExactSizeIterator<Item = u32>) -> usize {
    let mut at_least = vec![0u32; degrees.len() + 1];
    degrees.for_each(|degree| at_least[degree as usize] += 1);
    for degree in (1..at_least.len()).rev() {
        at_least[degree - 1] += at_least[degree];
    }
    // In conjugate form: the k largest degrees sum to at most the k first `at_least`, less k.
    let (mut degree, mut balance, mut worst) = (at_least.len() - 1, 0, 0);
    for rank in 1..at_least.len() {
        while (at_least[degree] as usize) < rank {
            degree -= 1;
        }
        if degree < rank {
            break;
        }
        balance += degree as i64 + 1 - i64::from(at_least[rank]);
        worst = worst.max(balance);
    }
    worst as usize
}

/// Fills `edges` by Havel and Hakimi's rule: the node that lacks most edges takes them from the
/// next neediest. Returns whether every degree was met.
pub(super) fn havel_hakimi(degrees: impl Iterator<Item = u32>, edges: &mut [Edge]) -> bool {
    let mut lacking: Vec<(u32, NodeId)> = degrees.zip(0..).collect();
    lacking.sort_unstable_by(|a, b| b.cmp(a));
    let (mut waiting, mut unfilled) = (&mut lacking[..], edges.iter_mut());
    while let [(degree @ 1.., node), rest @ ..] = waiting {
        let degree = *degree as usize;
        let Some(&(boundary @ 1.., _)) = rest.get(degree - 1) else {
            return false;
        };
        // Of the nodes tied at the boundary the last are taken, which keeps the list sorted.
        let above = rest.partition_point(|&(lacks, _)| lacks > boundary);
        let tied_end = rest.partition_point(|&(lacks, _)| lacks >= boundary);
        let partners = (0..above).chain(tied_end - (degree - above)..tied_end);
        for (partner, edge) in partners.zip(&mut unfilled) {
            rest[partner].0 -= 1;
            *edge = [*node, rest[partner].1];
        }
        waiting = rest;
    }
    unfilled.next().is_none()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 2_000,
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            ..ProptestConfig::default()
        })]

        #[test]
        fn the_inequalities_hold_exactly_when_the_construction_succeeds(
            degrees in (1..10u32).prop_flat_map(|n| prop::collection::vec(0..n, n as usize)),
        ) {
            let sum: u32 = degrees.iter().sum();
            let mut edges = vec![[0; 2]; sum as usize / 2];
            let built = havel_hakimi(degrees.iter().copied(), &mut edges);
            prop_assert_eq!(built, sum.is_multiple_of(2) && excess(degrees.iter().copied()) == 0);
            for (node, &degree) in (0..).zip(&degrees).filter(|_| built) {
                let ends = edges.as_flattened().iter().filter(|&&end| end == node);
                prop_assert_eq!(ends.count(), degree as usize);
            }
        }
    }
}
