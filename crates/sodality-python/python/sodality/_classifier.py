"""Seeded detection as a scikit-learn estimator."""

from collections.abc import Callable, Mapping
from numbers import Integral, Real
from typing import Any, Literal, Self

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.neighbors import NearestNeighbors
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import (
    check_consistent_length,
    check_is_fitted,
    check_non_negative,
    column_or_1d,
    validate_data,
)

from ._arrays import Floats, Ids, as_array
from ._detectors.seeded import Assignment, by_name, classify
from ._given import is_unlabelled
from ._graph import Graph
from ._memberships import NONE
from ._names import objects
from ._notes import warn
from ._run import Run
from ._sources import is_instance

# A sharp kernel would otherwise cut samples off, or leave weights too far apart to solve with.
MIN_WEIGHT = 1e-6
DTYPES = [np.float64, np.float32]


class SeededClassifier(ClassifierMixin, BaseEstimator):  # type: ignore[misc]
    """Semi-supervised classification by `seeded`, in place of `LabelSpreading`.

    Args:
        kernel: With "knn" or "rbf", `X` has a vector in each row, which is joined to its nearest
            neighbours with Gaussian weights. With "precomputed" it is a matrix of affinities,
            sparse or dense: among the samples in `fit`, and from new samples to those in
            `predict`. Both then also take a `Graph`, or one of networkx or igraph. A function
            of two sets of vectors must return such a matrix.
        n_neighbors: How many neighbours each vector is joined to.
        gamma: With "rbf", weighs a distance d as exp(-gamma d²), still only between neighbours.
            Without it the scale follows each sample's neighbours, as with "knn".
        metric: The distance between vectors, as `NearestNeighbors` takes it.
        assign, community_sizes: As in `seeded`; a list of sizes follows `classes_`.
        probabilities: Whether to calibrate each sample's highest probability, which takes eleven
            runs. Otherwise it only ranks the samples from doubtful to safe.
        n_jobs: The jobs of the neighbour search.

    Attributes:
        classes_: The labels in `y`, other than -1, `None` and NaN.
        transduction_: Each sample's class. If no path leads from a sample to a label, there is a
            warning; a vector then follows the nearest that have a class, and otherwise it is -1.
        label_distributions_: Each sample's probability of each class. What its own class leaves is
            shared among the others by their weight among its neighbours.

    >>> points = [[0.0], [0.1], [0.2], [1.0], [1.1], [1.2]]
    >>> model = sodality.SeededClassifier().fit(points, [0, -1, -1, -1, -1, 1])
    >>> model.transduction_
    array([0, 0, 0, 1, 1, 1])
    >>> model.predict([[0.9]])
    array([1])
    """

    def __init__(
        self,
        kernel: Literal["knn", "rbf", "precomputed"] | Callable[[Any, Any], Any] = "knn",
        *,
        n_neighbors: int = 10,
        gamma: float | None = None,
        metric: str = "euclidean",
        assign: Assignment = "auto",
        community_sizes: Mapping[Any, float] | ArrayLike | None = None,
        probabilities: bool = False,
        n_jobs: int | None = None,
    ) -> None:
        self.kernel = kernel
        self.n_neighbors = n_neighbors
        self.gamma = gamma
        self.metric = metric
        self.assign = assign
        self.community_sizes = community_sizes
        self.probabilities = probabilities
        self.n_jobs = n_jobs

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        if self.kernel == "precomputed" or self._has_distances:
            tags.input_tags.pairwise = tags.input_tags.positive_only = True
            # The checks then pass dot products, which do not say who is whose neighbour.
            tags.classifier_tags.poor_score = True
        return tags

    def fit(self, X: Any, y: ArrayLike | None) -> Self:
        """Labels every sample from those whose `y` is not -1."""
        self._check_parameters()
        X, y = self._as_matrix(X), None if y is None else _marked(y)
        X, y = validate_data(self, X, y, accept_sparse="csr", dtype=DTYPES)
        seeds = self._encode(np.asarray(y))
        self.X_ = X
        sizes = self.community_sizes
        options: dict[str, Any] = {
            "assign": self.assign,
            "probabilities": self.probabilities,
            "community_sizes": None if sizes is None else by_name(sizes, self.classes_.tolist()),
        }
        run = Run("seeded", self._connect(X), {}, seeds=seeds, distributions=True, **options)
        numbers, distributions = classify(run)
        distributions = distributions.reshape(-1, len(self.classes_))

        unreached = numbers == NONE
        self._voters = np.flatnonzero(~unreached)
        self.label_distributions_ = distributions
        if self._has_vectors and unreached.any():
            self._search = self._index(self._to_voters(X[self._voters]))
            distributions[unreached] = self._vote(X[unreached])
            numbers = distributions.argmax(axis=1)
        self.transduction_ = self._decode(numbers)
        return self

    def predict_proba(self, X: Any) -> Floats:
        """The mean of the neighbours' `label_distributions_`, by weight."""
        check_is_fitted(self)
        X = self._as_matrix(X)
        return self._vote(validate_data(self, X, accept_sparse="csr", dtype=DTYPES, reset=False))

    def predict(self, X: Any) -> NDArray[Any]:
        """The most probable class of each new sample; the first, for one with no neighbour."""
        likeliest = self.predict_proba(X).argmax(axis=1)
        classes: NDArray[Any] = self.classes_[likeliest]
        return classes

    def score(self, X: Any, y: ArrayLike, sample_weight: ArrayLike | None = None) -> float:
        """The accuracy of `predict` on the samples that have a label."""
        weights = _is_known(_marked(y)).astype(np.float64)
        if sample_weight is not None:
            weights *= np.asarray(sample_weight)
        if not weights.any():
            raise ValueError("every label in y is -1, so there is nothing to score")
        predicted, y = self.predict(X), _marked(y)
        check_consistent_length(predicted, y)
        return float(np.average(predicted == y, weights=weights))

    @property
    def _has_distances(self) -> bool:
        return self._has_vectors and self.metric == "precomputed"

    @property
    def _has_vectors(self) -> bool:
        return self.kernel in ("knn", "rbf")

    @property
    def _gamma(self) -> float | None:
        return self.gamma if self.kernel == "rbf" else None

    def _check_parameters(self) -> None:
        if not (self._has_vectors or self.kernel == "precomputed" or callable(self.kernel)):
            raise ValueError(
                f"kernel is {self.kernel!r}, but must be 'knn', 'rbf', 'precomputed' or a function"
            )
        if not (isinstance(self.n_neighbors, Integral) and self.n_neighbors > 0):
            raise ValueError(f"n_neighbors is {self.n_neighbors!r}, but must be at least 1")
        if self.gamma is not None:
            if not (isinstance(self.gamma, Real) and 0 < self.gamma < np.inf):
                raise ValueError(f"gamma is {self.gamma!r}, but must be finite and above 0")
            if self.kernel != "rbf":
                warn("gamma has no effect unless the kernel is 'rbf'")

    def _as_matrix(self, X: Any) -> Any:
        is_graph = any(is_instance(X, name, "Graph") for name in ("sodality", "networkx", "igraph"))
        if is_graph and self.kernel != "precomputed":
            raise TypeError("X is a graph, which needs kernel='precomputed'")
        return Graph(X).to_scipy() if is_graph else X

    def _to_voters(self, X: Any) -> Any:
        """Of distances, only those to the samples that have a class."""
        return X[:, self._voters] if self._has_distances else X

    def _encode(self, y: NDArray[Any]) -> Ids:
        """Sets `classes_`, and returns each sample's place in them, or -1."""
        is_known = _is_known(y)
        if not is_known.any():
            raise ValueError("every label in y is -1: give at least one sample with its class")
        # Repeated, as it warns of a regression if there are few samples to a class.
        check_classification_targets(np.tile(y[is_known], 3))
        seeds = np.full(len(y), NONE, dtype=np.int64)
        self.classes_, seeds[is_known] = np.unique(y[is_known], return_inverse=True)
        return seeds

    def _decode(self, numbers: Ids) -> NDArray[Any]:
        classes: NDArray[Any] = self.classes_
        if (numbers == NONE).any():
            is_signed = classes.dtype.kind in "if"
            classes = np.append(classes, np.array(NONE, classes.dtype if is_signed else object))
        return classes[numbers]

    def _index(self, X: Any) -> NearestNeighbors:
        return NearestNeighbors(metric=self.metric, n_jobs=self.n_jobs).fit(X)

    def _connect(self, X: Any) -> Graph:
        if not self._has_vectors:
            return Graph(self._affinities(X), directed=False)
        self._search = self._index(X)
        width = min(self.n_neighbors, X.shape[0] - 1)
        if width == 0:
            return Graph([], nodes=[0])
        distances, indices = self._search.kneighbors(n_neighbors=width)
        if self._gamma is None:
            return Graph.from_neighbors(indices, distances)
        weights = self._weigh(distances, indices, X.shape[0])
        return Graph(weights + weights.T)

    def _affinities(self, X: Any) -> Any:
        """From each row of `X` to the fitted samples."""
        count = self.X_.shape[0]
        if self._has_vectors:
            width = min(self.n_neighbors, len(self._voters))
            distances, indices = self._search.kneighbors(self._to_voters(X), n_neighbors=width)
            return self._weigh(distances, self._voters[indices], count)
        matrix = scipy.sparse.csr_array(self.kernel(self.X_, X).T if callable(self.kernel) else X)
        if matrix.shape != (X.shape[0], count):
            raise ValueError(
                f"the affinities have shape {matrix.shape}, "
                f"but must have a column for each of the {count} samples"
            )
        check_non_negative(matrix, type(self).__name__)
        return matrix

    def _weigh(self, distances: Floats, indices: Ids, count: int) -> Any:
        """Gaussian weights, as shares of that of each row's nearest neighbour."""
        squares = np.square(distances, dtype=np.float64)
        gamma = self._gamma or 4 / np.maximum(squares[:, -1:], np.finfo(np.float64).eps ** 4)
        weights = np.maximum(np.exp(-gamma * (squares - squares[:, :1])), MIN_WEIGHT)
        offsets = np.arange(len(indices) + 1) * indices.shape[1]
        parts = weights.ravel(), indices.ravel(), offsets
        return scipy.sparse.csr_array(parts, shape=(len(indices), count))

    def _vote(self, X: Any) -> Floats:
        votes: Floats = self._affinities(X) @ self.label_distributions_
        votes[~votes.any(axis=1)] = 1
        votes /= votes.sum(axis=1, keepdims=True)
        return votes


def _marked(y: Any) -> NDArray[Any]:
    """The labels, with -1 in place of missing values, which scikit-learn refuses."""
    if isinstance(y, Mapping):
        raise TypeError("y must have a label for each sample; `seeded` takes a dictionary")
    labels: NDArray[Any] = column_or_1d(as_array(y) if np.ma.is_masked(y) else y, warn=True)
    if labels.dtype.kind == "f":
        return np.where(np.isnan(labels), NONE, labels)
    if labels.dtype == object:
        marked = [NONE if is_unlabelled(label) else label for label in labels]
        return np.array(marked) if all(isinstance(one, Real) for one in marked) else objects(marked)
    return labels


def _is_known(y: NDArray[Any]) -> NDArray[np.bool_]:
    known: NDArray[np.bool_] = (
        y != NONE if y.dtype.kind in "biuf" else ~np.vectorize(is_unlabelled, otypes=[bool])(y)
    )
    return known
