//! The metrics on real graphs.

use sodality::metrics::{self, Truth};
use sodality_benches::real_graph_with_truth;

#[test]
#[cfg_attr(not(sodality_data), ignore = "needs SODALITY_DATA")]
fn the_football_conferences_have_their_known_modularity() {
    let (graph, conferences) = real_graph_with_truth("football");
    let quality = metrics::modularity(&graph, &conferences.to_partition().unwrap()).unwrap();
    assert!((quality - 0.553973).abs() < 1e-6, "{quality}");
}

#[test]
#[cfg_attr(not(sodality_data), ignore = "needs SODALITY_DATA")]
fn overlapping_circles_agree_with_themselves_and_not_with_the_component() {
    let (graph, circles) = real_graph_with_truth("facebook_combined");
    assert_eq!(metrics::omega(&circles, &circles).unwrap(), 1.0);
    assert_eq!(metrics::onmi_max(&circles, &circles).unwrap(), 1.0);
    assert_eq!(Truth::new(&circles).theta(&circles).unwrap(), 1.0);
    let whole = graph.connected_components();
    assert!(metrics::omega(&circles, &whole).unwrap().abs() < 1e-12);
    assert!(metrics::onmi_max(&circles, &whole).unwrap() < 1e-12);
}
