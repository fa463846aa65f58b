use sodality_generators::SeedDraw;
use sodality_graph::Cover;

use crate::support::*;

#[test]
fn a_share_is_drawn_evenly_from_the_labelled_nodes() {
    let truth = Cover::from_communities(30, [0..5, 5..20]).unwrap();
    let mut drawn = [0.0; 30];
    for rng_seed in 0..2_000 {
        let seeds = SeedDraw::share(0.25)
            .rng_seed(rng_seed)
            .draw(&truth)
            .unwrap();
        assert_eq!(seeds.len(), 5);
        for (node, community) in seeds {
            assert_eq!(truth.communities_of(node), [community]);
            drawn[node as usize] += 1.0;
        }
    }
    drawn[..20]
        .iter()
        .for_each(|&count| assert_near(count, 500.0, 80.0));
}

#[test]
fn each_community_gets_its_count_or_all_its_members() {
    let truth = Cover::numbered(100, [0..2, 2..2, 2..50, 50..100]).unwrap();
    for draw in [
        SeedDraw::per_community(3),
        SeedDraw::share(0.01).min_per_community(3),
    ] {
        let communities: Vec<_> = draw
            .draw(&truth)
            .unwrap()
            .iter()
            .map(|seed| seed.1)
            .collect();
        assert_eq!(communities, [0, 0, 2, 2, 2, 3, 3, 3]);
    }
}

#[test]
fn an_overlapping_seed_is_listed_for_each_community() {
    let truth = Cover::from_communities(3, [0..2, 1..3]).unwrap();
    assert_eq!(
        SeedDraw::share(1.0).draw(&truth).unwrap(),
        [(0, 0), (1, 0), (1, 1), (2, 1)]
    );
}

#[test]
fn bad_amounts_are_named() {
    for bad in [-0.1, 1.1, f64::NAN] {
        assert_rejects(SeedDraw::share(bad).draw(&Cover::default()), "share");
    }
    assert_rejects(
        SeedDraw::per_community(0).draw(&Cover::default()),
        "per_community",
    );
}
