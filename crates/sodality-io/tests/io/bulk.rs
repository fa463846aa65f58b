//! Long files of integers take a parallel fast path. It must agree with reading them plainly.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use proptest::prelude::*;
use sodality_io::Network;
use sodality_io::ReadErrorKind::InvalidWeight;

use crate::support::{config, read, refused};

/// Enough rows to get past those that are always read one at a time.
const LEAD_ROWS: usize = 210;

type Pairs = BTreeMap<(String, String), f64>;

fn add(pairs: &mut Pairs, from: &str, to: &str, weight: f64) {
    *pairs
        .entry((from.min(to).to_owned(), from.max(to).to_owned()))
        .or_default() += weight;
}

fn pairs_of(network: &Network) -> Pairs {
    let mut pairs = Pairs::new();
    for (from, to, weight) in network.graph().edges() {
        let [from, to] = [from, to].map(|node| network.labels().get(node).unwrap());
        add(&mut pairs, &from, &to, weight);
    }
    pairs
}

fn label() -> impl Strategy<Value = String> {
    prop_oneof![
        8 => (any::<u64>(), 24..64u32).prop_map(|(bits, shift)| (bits >> shift).to_string()),
        1 => "0[0-9]{1,9}|214748364[78]|99999999|100000000|[0-9]{1,3}[:/a-cé]",
    ]
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn rows_are_read_as_they_were_written(
        rows in prop::collection::vec((label(), label(), prop::option::of(1..4000u32), 0..8usize), 1..60),
        delimiter in prop::sample::select(vec![" ", "\t", ",", ";", "  ", ", "]),
        ending in prop::sample::select(vec!["\n", "\r\n", "\r"]),
    ) {
        let mut file = format!("0{delimiter}1{delimiter}0.5{ending}").repeat(LEAD_ROWS);
        let mut expected = Pairs::new();
        add(&mut expected, "0", "1", 0.5 * LEAD_ROWS as f64);
        for (from, to, quarters, noise) in &rows {
            let weight = quarters.map(|quarters| f64::from(quarters) / 4.0);
            add(&mut expected, from, to, weight.unwrap_or(1.0));
            let weight = weight.map_or(String::new(), |weight| format!("{delimiter}{weight}"));
            let tail = [delimiter, ending, &format!("{ending}# 5 6")].get(*noise).map_or(String::new(), |tail| tail.to_string());
            write!(file, "{from}{delimiter}{to}{weight}{tail}{ending}").unwrap();
        }
        prop_assert_eq!(pairs_of(&read(file)), expected);
    }
}

/// Several blocks of a scrambled graph, whose ids are `stride` apart.
fn long_file(stride: u64, ending: &str) -> (String, BTreeSet<(u64, u64)>) {
    let edge = |index: u64| {
        (
            index * 7919 % 20_011 * stride,
            index * index % 19_997 * stride,
        )
    };
    let edges: Vec<_> = (1..200_000).map(edge).collect();
    let file = edges
        .iter()
        .map(|(from, to)| format!("{from} {to}{ending}"))
        .collect();
    (
        file,
        edges
            .iter()
            .map(|&(from, to)| (from.min(to), from.max(to)))
            .collect(),
    )
}

#[test]
fn dense_gappy_and_sparse_ids_give_the_same_graph_on_any_number_of_threads() {
    let mut graphs = Vec::new();
    for (stride, ending, threads) in [(1, "\n", 1), (3, "\r\n", 2), (100_003, "\r", 8)] {
        let (file, expected) = long_file(stride, ending);
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        let network = pool.install(|| read(file));
        let ids: Vec<u64> = network
            .labels()
            .iter()
            .map(|label| label.parse().unwrap())
            .collect();
        let found = network
            .graph()
            .edges()
            .map(|(from, to, _)| (ids[from as usize], ids[to as usize]));
        assert!(found.eq(expected));
        graphs.push(network.into_graph());
    }
    assert!(graphs.iter().all(|graph| *graph == graphs[0]));
}

#[test]
fn an_error_deep_in_a_file_has_the_right_line() {
    let (file, _) = long_file(1, "\r\n");
    refused(
        format!("{file}\"a b\" c\r\n{file}1 2 -1\r\n{file}3\r\n"),
        InvalidWeight,
        &["line 400000:"],
    );
}
