//! The memory that a solve needs.

use std::collections::HashSet;

use sodality_graph::Graph;
use sodality_linalg::{Columns, GroundedLaplacian, LaplacianSolver, SolveMethod};

use crate::support::on_threads;

/// What the docs of `LaplacianSolver` promise.
const MAX_BYTES_PER_ROW: usize = 832;
const ROWS: usize = 454;

struct Ones(usize);

impl Columns for Ones {
    fn count(&self) -> usize {
        self.0
    }

    fn right_hand_side(&self, _: usize, add: &mut dyn FnMut(usize, f64)) {
        (0..ROWS).for_each(|row| add(row, 1.0));
    }
}

/// The most bytes that a thread holds in solving `count` columns, and the number of its buffers.
fn scratch(count: usize) -> (usize, usize) {
    // A ring with chords, grounded so densely that 32-bit floats are used. The tolerance is beyond
    // them, so that both precisions take their buffers.
    let edges = (0..500).flat_map(|node| [1, 7].map(|step| (node, (node + step) % 500)));
    let system = GroundedLaplacian::new(&Graph::from_edges(edges).unwrap(), (0..500).step_by(11));
    let mut solver = LaplacianSolver::new(system.unwrap())
        .method(SolveMethod::Cg)
        .tolerance(1e-13);
    assert_eq!(solver.system().dimension(), ROWS);
    let (mut bytes, mut buffers) = (0, HashSet::new());
    let report = on_threads(2, || {
        solver.solve_columns(&Ones(count), |panel| {
            bytes = bytes.max(panel.scratch_bytes());
            buffers.insert(panel.row(0).as_ptr().addr());
        })
    });
    assert!(report.is_ok());
    (bytes, buffers.len())
}

#[test]
fn scratch_grows_with_the_panel_and_not_with_the_columns() {
    let [narrow, wide, many, more] = [4, 16, 64, 400].map(|count| scratch(count).0);
    assert!(
        2 * narrow < wide && wide <= many,
        "{narrow}, {wide}, {many}"
    );
    assert_eq!(more, many);
    // The spare rows cover the alignment of the buffers.
    assert!(many <= MAX_BYTES_PER_ROW * (ROWS + 2), "{many}");
}

#[test]
fn a_solve_keeps_one_workspace_for_each_thread() {
    assert_eq!(scratch(200).1, 2);
}
