"""Prints the rows of a comparison."""

import statistics
from collections.abc import Sequence


def _verdict(met: bool, target: str) -> str:
    return f"  [target {target}: {'met' if met else 'SHORT'}]"


def speed(
    case: str,
    peer: str,
    seconds: tuple[float, float],
    quality: tuple[str, float, float],
    target: float | None = None,
) -> float:
    """Prints our time and the peer's, then a measure of quality for each. Returns the ratio."""
    (ours, theirs), (measure, our_quality, their_quality) = seconds, quality
    ratio = theirs / ours
    print(
        f"{case:<28} {peer:<26} ours {ours:9.4f} s  theirs {theirs:9.4f} s  {ratio:8.2f}x  "
        f"{measure} {our_quality:.4g} / {their_quality:.4g}"
        + ("" if target is None else _verdict(ratio >= target, f"{target:g}x")),
        flush=True,
    )
    return ratio


def mean_ratio(case: str, ratios: Sequence[float], target: float) -> None:
    figure(f"{case}, geometric mean", statistics.geometric_mean(ratios), at_least=target)


def figure(
    case: str, value: float, at_least: float | None = None, at_most: float | None = None
) -> None:
    """Prints any other measurement."""
    verdict = "" if at_least is None else _verdict(value >= at_least, f">= {at_least:g}")
    verdict += "" if at_most is None else _verdict(value <= at_most, f"<= {at_most:g}")
    print(f"{case:<72} {value:10.4g}{verdict}", flush=True)
