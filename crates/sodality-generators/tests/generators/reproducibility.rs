//! An `rng_seed` gives one graph on every platform. If a change of ours or of a dependency moves these
//! numbers, say so in the changelog.

use sodality_generators::{ErdosRenyi, Lfr, Planted};

fn fingerprint(planted: Planted) -> u64 {
    planted.graph().edges().fold(0, |hash, (from, to, _)| {
        let edge = u64::from(from) << 32 | u64::from(to);
        hash.wrapping_mul(1_000_003).wrapping_add(edge)
    })
}

#[test]
fn an_lfr_graph_is_the_one_of_the_first_release() {
    let planted = Lfr::new(1_000).rng_seed(1).generate().unwrap();
    assert_eq!(fingerprint(planted), 14_225_536_217_520_382_243);
}

/// With 200,000 edges, some gaps come from the sampler's rare paths, which use the platform's `ln`.
#[test]
fn gaps_between_edges_do_not_depend_on_the_platform() {
    let planted = ErdosRenyi::new(20_000, 1e-3).generate().unwrap();
    assert_eq!(fingerprint(planted), 6_682_406_714_041_923_343);
}
