"""Reads and scores the files of results, ours or a peer's."""

import csv
from pathlib import Path

from .graphs import GraphFile, write_rows
from .harness import Bench, Run


def communities_in(result: Path) -> dict[str, str]:
    with result.open(newline="") as file:
        return {row["node"]: row["community"] for row in csv.DictReader(file)}


def modularity(bench: Bench, graph: GraphFile, result: Path) -> float:
    return bench.score(GraphFile(graph.name, graph.path), result)["modularity"]


def first_scales(bench: Bench, run: Run, count: int) -> list[Path]:
    """The first scales, each as a result of its own."""
    with run.found.open(newline="") as file:
        rows = list(csv.reader(file))
    paths = [bench.scratch() for _ in run.stats["scales"][:count]]
    for scale, path in enumerate(paths):
        write_rows(path, ((node, home) for node, level, home in rows if level == str(scale)))
    return paths
