"""The distributed command beside the single-machine one, on processes of the loopback address.

Unlike the other rows these time whole commands, since reading is a part of what is distributed.
"""

import csv
import functools
import json
import os
import random
import resource
import subprocess
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import report
from .graphs import GraphFile
from .harness import ROOT, THREADS, Bench, comparison
from .results import communities_in, modularity

GATHER_BELOW = 1000
CLASSES = 10
MEGABYTE = 1 << 20


@dataclass(frozen=True)
class Outcome:
    seconds: float
    peak_bytes: int
    """Of the process that took most."""
    found: Path
    stats: dict[str, Any]


@functools.cache
def binary() -> str:
    if given := os.environ.get("SODALITY_DISTRIBUTED_BIN"):
        return given
    build = ["cargo", "build", "--quiet", "--release", "--package", "sodality-distributed"]
    subprocess.run(build, cwd=ROOT, check=True)
    return str(ROOT / "target/release/sodality-distributed")


def measured(bench: Bench, found: Path, *command: object, cap: int | None = None) -> Outcome:
    """Runs a command, each of whose processes may have `cap` bytes of address space."""
    stats, peak = bench.scratch(".json"), bench.scratch(".txt")
    words = ["time", "-f", "%M", "-o", peak, *command, "-o", found, "--stats", stats]
    limit = functools.partial(resource.setrlimit, resource.RLIMIT_AS, (cap, cap)) if cap else None
    start = time.perf_counter()
    subprocess.run([str(word) for word in words], capture_output=True, check=True, preexec_fn=limit)
    seconds = time.perf_counter() - start
    return Outcome(seconds, 1024 * int(peak.read_text()), found, json.loads(stats.read_text()))


def alone(bench: Bench, *arguments: object, cap: int | None = None) -> Outcome:
    command = (bench.binary, "detect", *arguments, "--threads", THREADS)
    return measured(bench, bench.scratch(), *command, cap=cap)


def shared(bench: Bench, processes: int, *arguments: object, cap: int | None = None) -> Outcome:
    """With one worker a process, and the parts joined into one file."""
    folder, found = bench.scratch(""), bench.scratch()
    cluster = ("--local", processes, "--threads", 1, "--gather-below", GATHER_BELOW)
    run = measured(bench, folder, binary(), "detect", *arguments, *cluster, cap=cap)
    parts = ((folder / f"part-{number}.csv").read_text() for number in range(processes))
    found.write_text("node,community\n" + "".join(part.split("\n", 1)[1] for part in parts))
    return Outcome(run.seconds, run.peak_bytes, found, run.stats)


def graphs(bench: Bench) -> list[GraphFile]:
    if bench.quick:
        return [bench.lfr(5000)]
    return [bench.real("email-Enron"), bench.real("com-dblp"), bench.lfr(10**6)]


def report_runs(name: str, single: Outcome, runs: dict[int, Outcome]) -> None:
    results = {run.found.read_text() for run in runs.values()}
    report.figure(f"{name}: distinct results of {list(runs)} processes", len(results), at_most=1)
    for count, run in runs.items():
        case, ratio = f"{name}, {count} processes", run.seconds / single.seconds
        report.figure(f"{case}: time over one machine's", ratio, at_most=5 if count <= 4 else None)
        if count > 1:
            report.figure(f"{case}: bytes an edge", run.stats["bytes_sent"] / run.stats["edges"])
            report.figure(f"{case}: rounds", run.stats["rounds"])


@comparison("distributed-leiden")
def leiden(bench: Bench) -> None:
    for graph in graphs(bench):
        single = alone(bench, "leiden", graph.path)
        runs = {count: shared(bench, count, "leiden", graph.path) for count in (1, 2, 4, 8)}
        theirs, ours = (modularity(bench, graph, run.found) for run in (single, runs[4]))
        report.figure(f"{graph.name}: modularity on one machine", theirs)
        report.figure(f"{graph.name}: modularity below that", theirs - ours, at_most=0.005)
        report_runs(graph.name, single, runs)


def draw_seeds(bench: Bench, graph: GraphFile, share: float) -> Path:
    """A share of the nodes of Leiden's largest communities."""
    found = communities_in(bench.detect_once("leiden", graph).found)
    largest = dict(Counter(found.values()).most_common(CLASSES))
    rng, path = random.Random(0), bench.scratch()
    rows = [row for row in found.items() if row[1] in largest and rng.random() < share]
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([("node", "community"), *rows])
    return path


def agreement(one: Outcome, other: Outcome) -> float:
    ours, theirs = communities_in(one.found), communities_in(other.found)
    return len(ours.items() & theirs.items()) / len(ours.keys() | theirs.keys())


@comparison("distributed-seeded")
def seeded(bench: Bench) -> None:
    for graph in graphs(bench):
        job = ("seeded", graph.path, "--seeds", draw_seeds(bench, graph, 0.05))
        single, exact = alone(bench, *job), alone(bench, *job, "--tolerance", 1e-5)
        runs = {count: shared(bench, count, *job) for count in (1, 2, 4)}
        name = f"{graph.name}: agreement with one machine"
        report.figure(name, agreement(runs[4], single), at_least=0.99)
        report.figure(f"{name} at --tolerance 1e-5", agreement(runs[4], exact))
        report_runs(graph.name, single, runs)


@comparison("distributed-memory")
def memory(bench: Bench) -> None:
    """On 10^8 edges, which takes 5 GB and about ten minutes."""
    graph = bench.lfr(10 ** (5 if bench.quick else 7))
    job = ("leiden", graph.path)
    single = alone(bench, *job)
    cap = 1024 * MEGABYTE if bench.quick else single.peak_bytes * 3 // 4
    try:
        alone(bench, *job, cap=cap)
        fails = False
    except subprocess.CalledProcessError:
        fails = True
    runs = {1: shared(bench, 1, *job), 4: shared(bench, 4, *job, cap=cap)}
    report.figure(f"{graph.name}: MB on one machine", single.peak_bytes / MEGABYTE)
    report.figure(f"{graph.name}: one machine fails at {cap // MEGABYTE} MB", fails, at_least=1)
    report.figure(f"{graph.name}: MB of 4 processes, each", runs[4].peak_bytes / MEGABYTE)
    fall = runs[1].peak_bytes / runs[4].peak_bytes
    report.figure(f"{graph.name}: fall in memory from 1 process to 4", fall, at_least=3)
    loss = single.stats["objective"] - runs[4].stats["objective"]
    report.figure(f"{graph.name}: modularity below one machine's", loss, at_most=0.005)
    report_runs(graph.name, single, runs)
