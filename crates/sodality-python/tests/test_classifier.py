import pickle

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from sklearn.datasets import load_digits, make_blobs, make_moons
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.model_selection import cross_val_score
from sklearn.neighbors import kneighbors_graph
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.semi_supervised import LabelSpreading
from sklearn.utils.estimator_checks import parametrize_with_checks

import sodality
from sodality import SeededClassifier, SodalityWarning

CANNOT_APPLY = {
    "check_classifiers_classes": "it uses -1 as a class, and exempts LabelSpreading by name",
}


@parametrize_with_checks(
    [SeededClassifier(), SeededClassifier(kernel="precomputed")],
    expected_failed_checks=lambda _: CANNOT_APPLY,
    xfail_strict=True,
)
def test_scikit_learns_checks(estimator, check):
    check(estimator)


def hide(classes, known, rng_seed=0):
    y = np.full(len(classes), -1)
    seeds = sodality.generators.draw_seeds(classes, per_community=known, rng_seed=rng_seed)
    y[list(seeds)] = list(seeds.values())
    return y


@pytest.mark.filterwarnings("ignore::sodality.SodalityWarning")
def test_it_is_more_accurate_than_label_spreading_on_digits():
    points, classes = load_digits(return_X_y=True)
    ours, theirs = (
        np.mean([model.fit(points, hide(classes, 5, i)).transduction_ == classes for i in range(3)])
        for model in (SeededClassifier(), LabelSpreading("knn", n_neighbors=10))
    )
    assert ours > max(theirs, 0.9)


@pytest.mark.filterwarnings("ignore:the probabilities are a rough guide")
@pytest.mark.parametrize("probabilities", [False, True])
def test_a_precomputed_graph(noisy, probabilities):
    matrix, classes = noisy.graph.to_scipy(), noisy.truth.labels * 10
    y = hide(classes, 3)
    model = SeededClassifier(kernel="precomputed", probabilities=probabilities).fit(matrix, y)
    distributions = model.label_distributions_
    assert np.array_equal(model.transduction_, sodality.seeded(matrix, y).labels)
    assert np.array_equal(model.transduction_, model.classes_[distributions.argmax(axis=1)])
    assert distributions.min() >= 0 and distributions.sum(axis=1) == pytest.approx(1)
    sure, right = distributions.max(axis=1)[y < 0], (model.transduction_ == classes)[y < 0]
    assert sure[right].mean() > sure[~right].mean() + 0.05

    new = sp.csr_array(([1.0, 3.0], [4, 9], [0, 2, 2]), shape=(2, len(y)))
    expected = [(distributions[4] + 3 * distributions[9]) / 4, distributions[0] * 0 + 1]
    expected[1] /= len(model.classes_)
    assert pickle.loads(pickle.dumps(model)).predict_proba(new) == pytest.approx(np.array(expected))


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"kernel": "rbf", "gamma": 20},
        {"kernel": lambda a, b: rbf_kernel(a, b, gamma=50)},
        {"metric": "manhattan"},
    ],
)
def test_new_points(options):
    points, classes = make_moons(300, noise=0.05, random_state=0)
    model = make_pipeline(StandardScaler(), SeededClassifier(**options))
    model.fit(points[:200], hide(classes[:200], 3))
    assert model.score(points[200:], classes[200:]) > 0.95


@pytest.mark.parametrize("gamma", [0.25, 20])
def test_a_sharp_kernel(gamma):
    points, classes = (part[:400] for part in load_digits(return_X_y=True))
    model = SeededClassifier("rbf", gamma=gamma).fit(points, hide(classes, 8))
    assert np.mean(model.transduction_ == classes) > 0.85


def test_a_graph_stands_for_its_matrix(karate):
    model = SeededClassifier("precomputed").fit(karate, [0] + [-1] * 32 + [1])
    assert model.score(sodality.Graph(karate).to_scipy(), model.transduction_) > 0.9


def test_cross_validation_cuts_a_precomputed_graph_both_ways():
    points, classes = make_blobs(150, random_state=1)
    graph = kneighbors_graph(points, 10)
    assert cross_val_score(SeededClassifier("precomputed"), graph, classes).min() > 0.9


@pytest.mark.parametrize("y", [["b", -1, -1, "a"], np.array(["b", -1, -1, "a"], dtype=object)])
def test_classes_may_be_text(y):
    model = SeededClassifier(n_neighbors=1).fit([[0], [1], [8], [9]], y)
    assert (list(model.classes_), list(model.transduction_)) == ([*"ab"], [*"bbaa"])


def test_samples_that_no_label_reaches():
    points, y = np.array([[0.0], [1], [50], [51], [60], [61]]), [0, -1, 1, -1, -1, -1]
    with pytest.warns(SodalityWarning, match="no seed reaches"):
        assert list(SeededClassifier(n_neighbors=1).fit(points, y).transduction_[3:]) == [1, 1, 1]
    with pytest.warns(SodalityWarning, match="no seed reaches"):
        model = SeededClassifier("precomputed").fit(kneighbors_graph(points, 1), y)
    assert list(model.transduction_) == [0, 0, 1, 1, -1, -1]
    assert model.label_distributions_[5].tolist() == [0.5, 0.5]
    with pytest.raises(ValueError, match="every label in y is -1"):
        SeededClassifier().fit(points, [-1] * 6)


LINE = np.array([[0.0], [1], [2], [10], [11], [12]])


@pytest.mark.parametrize(
    "y",
    [
        [0, *[np.nan] * 4, 1],
        pd.Series([0, *[None] * 4, 1], dtype="Int64"),
        pd.Series(["a", *[np.nan] * 4, "b"]),
        np.ma.masked_equal([0, 9, 9, 9, 9, 1], 9),
    ],
)
def test_missing_labels_are_neither_fitted_nor_scored(y):
    model = SeededClassifier(n_neighbors=2).fit(LINE, y)
    assert list(model.transduction_) == [y[0]] * 3 + [y[5]] * 3
    assert model.score(LINE, y) == 1


def test_community_sizes_go_by_class():
    path, y = sodality.Graph([(at, at + 1) for at in range(39)]), [7] + [-1] * 38 + [3]
    model = SeededClassifier("precomputed", community_sizes={7: 3, 3: 1}).fit(path, y)
    assert abs(np.sum(model.transduction_ == 7) - 30) <= 2
    assert list(model.predict(path)[[0, -1]]) == [7, 3]


def test_precomputed_distances_are_as_good_as_vectors():
    points, y = np.array([[0.0], [1], [50], [51], [60], [61]]), [0, -1, 1, -1, -1, -1]
    with pytest.warns(SodalityWarning, match="no seed reaches"):
        model = SeededClassifier(metric="precomputed", n_neighbors=1).fit(abs(points - points.T), y)
    assert list(model.transduction_) == [0, 0, 1, 1, 1, 1]
    assert list(model.predict(abs([[2], [70]] - points.T))) == [0, 1]


def test_parameters_that_do_not_fit():
    y = [0, -1, -1, -1, -1, 1]
    with pytest.warns(SodalityWarning, match="gamma has no effect"):
        SeededClassifier(gamma=5).fit(LINE, y)
    with pytest.raises(ValueError, match="gamma is inf"):
        SeededClassifier("rbf", gamma=np.inf).fit(LINE, y)
    with pytest.raises(TypeError, match="needs kernel='precomputed'"):
        SeededClassifier().fit(sodality.Graph([(0, 1)]), [0, 1])
