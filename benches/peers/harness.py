"""Runs and times Sodality's command, and times the peers by the same rule.

Both sides are timed with the graph already in memory, on two threads. Each is repeated, up to
five times, until it has run for two seconds, and the median counts.
"""

import itertools
import json
import os
import statistics
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import networkit

from .graphs import GraphFile

T = TypeVar("T")
ROOT = Path(__file__).resolve().parents[2]
THREADS = 2
MOST_REPEATS = 5
ENOUGH_SECONDS = 2.0

Comparison = Callable[["Bench"], None]
COMPARISONS: dict[str, Comparison] = {}


def comparison(name: str) -> Callable[[Comparison], Comparison]:
    """Registers a group of rows under the name that selects it on the command line."""
    return lambda function: COMPARISONS.setdefault(name, function)


def stopwatch(work: Callable[[], T]) -> tuple[float, T]:
    """The seconds of one call, and its result."""
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


class MissingDataError(Exception):
    """A row needs a real graph that is not there."""


@dataclass(frozen=True)
class Run:
    """One detection by Sodality."""

    seconds: float
    found: Path
    stats: dict[str, Any]


class Bench:
    def __init__(self, quick: bool) -> None:
        self.quick = quick
        self.binary = os.environ.get("SODALITY_BIN", str(ROOT / "target/release/sodality"))
        self.folder = ROOT / "target/peers/work"
        self.folder.mkdir(parents=True, exist_ok=True)
        self._files = itertools.count(1)
        self._generated: dict[tuple[str, ...], GraphFile] = {}
        networkit.setNumberOfThreads(THREADS)

    def scratch(self, suffix: str = ".csv") -> Path:
        """A path that no other row of this run uses."""
        return self.folder / f"{next(self._files)}{suffix}"

    def data(self, relative: str) -> Path:
        path = Path(os.environ.get("SODALITY_DATA", "")) / relative
        if not path.exists():
            raise MissingDataError(f"set SODALITY_DATA to a folder that has {relative}")
        return path

    def real(self, name: str) -> GraphFile:
        if name == "com-dblp":
            truth = self.data("published/com-dblp.top5000.cmty.txt.gz")
            return GraphFile(name, self.data("published/com-dblp.ungraph.txt.gz"), truth)
        path = self.data(f"graphs/{name}.edges")
        truth = path.with_suffix(".truth")
        return GraphFile(name, path, truth if truth.exists() else None)

    def generate(self, name: str, model: str, *flags: object) -> GraphFile:
        key = (model, *map(str, flags))
        if key not in self._generated:
            path, truth = self.scratch(".edges"), self.scratch()
            self.sodality("generate", *key, "-o", path, "--truth", truth)
            self._generated[key] = GraphFile(name, path, truth)
        return self._generated[key]

    def lfr(
        self,
        nodes: int,
        *flags: object,
        degrees: tuple[int, int] = (20, 50),
        sizes: tuple[int, int] = (20, 100),
        mixing: float = 0.3,
    ) -> GraphFile:
        """An LFR graph; `degrees` is the mean and the largest."""
        shape = ("--nodes", nodes, "--mean-degree", degrees[0], "--max-degree", degrees[1])
        groups = ("--min-community", sizes[0], "--max-community", sizes[1], "--mixing", mixing)
        return self.generate(f"LFR {nodes:,}, mixing {mixing}", "lfr", *shape, *groups, *flags)

    def sodality(self, *arguments: object, threads: int = THREADS) -> str:
        """Runs the command, and returns its standard output."""
        command = [self.binary, *map(str, arguments), "--threads", str(threads)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise RuntimeError(f"{' '.join(command)}: {done.stderr}")
        return done.stdout

    def peak_bytes(self, *arguments: object) -> int:
        """The peak resident memory of one run of the command, by GNU time."""
        record = self.scratch(".txt")
        command = ["time", "-f", "%M", "-o", record, self.binary, *arguments, "--threads", THREADS]
        subprocess.run([str(word) for word in command], capture_output=True, check=True)
        return 1024 * int(record.read_text())

    def run_once(self, *arguments: object, threads: int = THREADS) -> Run:
        """Runs a subcommand that writes a result and its statistics."""
        found, stats = self.scratch(), self.scratch(".json")
        self.sodality(*arguments, "-o", found, "--stats", stats, threads=threads)
        record = json.loads(stats.read_text())
        return Run(record["detect_seconds"], found, record)

    def run(self, *arguments: object, threads: int = THREADS) -> Run:
        """The last of several runs, with their median time."""

        def once() -> tuple[float, Run]:
            run = self.run_once(*arguments, threads=threads)
            return run.seconds, run

        seconds, run = self.repeated(once)
        return Run(seconds, run.found, run.stats)

    def detect_once(
        self, method: str, graph: GraphFile, *flags: object, threads: int = THREADS
    ) -> Run:
        return self.run_once("detect", method, graph.path, *flags, threads=threads)

    def detect(self, method: str, graph: GraphFile, *flags: object, threads: int = THREADS) -> Run:
        return self.run("detect", method, graph.path, *flags, threads=threads)

    def score(self, graph: GraphFile, found: Path) -> dict[str, float]:
        """Every metric of a result, ours or a peer's, against the graph's truth if it has one."""
        truth = ("--truth", graph.truth) if graph.truth else ()
        scores: dict[str, float] = json.loads(
            self.sodality("score", graph.path, found, *truth, "--json")
        )
        return scores

    def timed(self, work: Callable[[], T]) -> tuple[float, T]:
        """The seconds that a peer takes, and its last result."""
        return self.repeated(lambda: stopwatch(work))

    def repeated(self, once: Callable[[], tuple[float, T]]) -> tuple[float, T]:
        """The median seconds of something that times itself, and its last result."""
        times: list[float] = []
        while True:
            seconds, result = once()
            times.append(seconds)
            if self.quick or len(times) == MOST_REPEATS or sum(times) >= ENOUGH_SECONDS:
                return statistics.median(times), result
