//! Communities in a graph that changes.

use std::sync::{Arc, Mutex, MutexGuard};

use pyo3::prelude::*;
use pyo3::types::PyDict;
use sodality::tracking::{self, Batch};
use sodality::{CommunityId, DetectError, NodeId, Partition};

use crate::arrays::Array;
use crate::detect::multilevel::{leiden, louvain};
use crate::error::{Outcome, unknown};
use crate::graph::Graph;
use crate::options::Options;
use crate::results::{Imported, Report, membership};
use crate::run::{run, run_watched};

/// A method of [`Batch`] by name, with two nodes and a number, of which it uses what it needs.
type Edit = (String, NodeId, NodeId, f64);
/// A node, with its community before and after.
type Move = (NodeId, Option<CommunityId>, Option<CommunityId>);
/// The moves, the changes, and whether it took a whole pass.
type Update = (Vec<Move>, Changes, bool);

/// An interrupted update holds the lock until it has stopped, so even a look at the tracker waits
/// on another thread.
#[pyclass(frozen, module = "sodality._core")]
#[derive(Clone)]
pub struct Tracker(Arc<Mutex<tracking::Tracker>>);

impl Tracker {
    fn lock(&self) -> Outcome<MutexGuard<'_, tracking::Tracker>> {
        let broken = |_| DetectError::other("the tracker broke in an earlier update");
        Ok(self.0.lock().map_err(broken)?)
    }

    fn look<T: Send + 'static>(
        &self,
        py: Python<'_>,
        look: impl FnOnce(&tracking::Tracker) -> T + Send + 'static,
    ) -> PyResult<T> {
        let tracker = self.clone();
        run(py, move || Ok(look(&*tracker.lock()?)))
    }
}

#[pymethods]
impl Tracker {
    #[staticmethod]
    fn start(
        method: &str,
        graph: Graph,
        options: &Bound<'_, PyDict>,
        progress: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<(Self, Report)> {
        macro_rules! track {
            ($detector:ident) => {{
                let detector = Options::read(options, $detector)?;
                run_watched(options.py(), progress, move |monitor| {
                    Ok(detector.track_with(graph.plain()?.clone(), monitor)?)
                })?
            }};
        }
        let (tracker, diagnostics) = match method {
            "leiden" => track!(leiden),
            "louvain" => track!(louvain),
            _ => return Err(unknown("detector that tracks", method)),
        };
        Ok((Self(Arc::new(Mutex::new(tracker))), diagnostics.into()))
    }

    fn update(
        &self,
        py: Python<'_>,
        edits: Vec<Edit>,
        progress: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<(Update, Report)> {
        let (tracker, batch) = (self.clone(), batch(edits)?);
        let (update, diagnostics) = run_watched(py, progress, move |monitor| {
            let mut tracker = tracker.lock()?;
            // An interrupted caller may have read the tracker back before this got its turn.
            if monitor.is_cancelled() {
                return Err(DetectError::Cancelled.into());
            }
            Ok(tracker.update_with(&batch, monitor)?)
        })?;
        let moves = update
            .moves()
            .iter()
            .map(|it| (it.node, it.before, it.after));
        let update = (
            moves.collect(),
            update.changes().into(),
            update.was_whole_pass(),
        );
        Ok((update, diagnostics.into()))
    }

    fn community_of(&self, py: Python<'_>, node: NodeId) -> PyResult<Option<CommunityId>> {
        self.look(py, move |tracker| tracker.community_of(node))
    }

    fn membership(&self, py: Python<'_>) -> PyResult<Array<i64>> {
        self.look(py, |tracker| membership(&tracker.partition()))
    }

    fn objective(&self, py: Python<'_>) -> PyResult<Option<f64>> {
        self.look(py, tracking::Tracker::objective)
    }

    fn to_graph(&self, py: Python<'_>) -> PyResult<Graph> {
        self.look(py, |tracker| tracker.to_graph().into())
    }
}

fn batch(edits: Vec<Edit>) -> PyResult<Batch> {
    let mut batch = Batch::new();
    for (edit, from, to, value) in edits {
        match &*edit {
            "add_node" => batch.add_sized_node(from, value),
            "remove_node" => batch.remove_node(from),
            "add_edge" => batch.add_weighted_edge(from, to, value),
            "set_weight" => batch.set_weight(from, to, value),
            "remove_edge" => batch.remove_edge(from, to),
            _ => return Err(unknown("edit", &edit)),
        };
    }
    Ok(batch)
}

/// [`tracking::Changes`] as a dictionary.
#[derive(IntoPyObject)]
pub struct Changes {
    born: Vec<CommunityId>,
    ended: Vec<CommunityId>,
    splits: Vec<(CommunityId, Vec<CommunityId>)>,
    merges: Vec<(CommunityId, Vec<CommunityId>)>,
}

impl From<&tracking::Changes> for Changes {
    fn from(changes: &tracking::Changes) -> Self {
        Self {
            born: changes.born().to_vec(),
            ended: changes.ended().to_vec(),
            splits: changes.splits().to_vec(),
            merges: changes.merges().to_vec(),
        }
    }
}

#[pyfunction]
pub fn changes_between(
    py: Python<'_>,
    before: Imported<Partition>,
    after: Imported<Partition>,
) -> PyResult<Changes> {
    run(py, move || {
        Ok((&tracking::Changes::between(&before.0, &after.0)).into())
    })
}
