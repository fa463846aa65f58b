"""How much a second thread gains."""

import statistics
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from .harness import Bench, Run

ROUNDS = 21


def two_threads(bench: Bench, run: Callable[..., Run]) -> tuple[float, float]:
    """Their speed over one thread's, and over that of two runs at once on one thread each."""
    gains, shares = [], []
    for _ in range(3 if bench.quick else ROUNDS):
        with ThreadPoolExecutor(2) as pool:
            pair = [pool.submit(run, threads=1) for _ in range(2)]
        one, two = run(threads=1).seconds, run(threads=2).seconds
        gains.append(one / two)
        shares.append(1 / two / sum(1 / job.result().seconds for job in pair))
    return statistics.median(gains), statistics.median(shares)
