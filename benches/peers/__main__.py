"""Runs the comparisons that are named on the command line, or all of them."""

import argparse
import importlib
import sys
import traceback

from .harness import COMPARISONS, Bench, MissingDataError

FAMILIES = (
    "solvers",
    "seeded",
    "classification",
    "arcs",
    "generators",
    "metrics",
    "modularity",
    "throughput",
    "flow",
    "resolution",
    "scales",
    "limits",
    "kinds",
    "overlapping",
    "affiliation",
    "hierarchical",
    "bisection",
    "cuts",
    "files",
    "python",
    "distributed",
)


def main() -> int:
    for family in FAMILIES:
        importlib.import_module(f"{__package__}.{family}")
    parser = argparse.ArgumentParser(
        prog="benches/compare",
        description="Times Sodality beside its peers on two threads. "
        "Rows on real graphs need SODALITY_DATA.",
    )
    parser.add_argument(
        "names", nargs="*", metavar="NAME", help=f"any of: {', '.join(COMPARISONS)}"
    )
    parser.add_argument("--quick", action="store_true", help="tiny inputs, to check that it runs")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(COMPARISONS):
        parser.error(f"no such comparison: {', '.join(sorted(unknown))}")

    bench = Bench(quick=arguments.quick)
    failed = False
    for name in arguments.names or COMPARISONS:
        print(f"\n## {name}", flush=True)
        try:
            COMPARISONS[name](bench)
        except MissingDataError as error:
            print(f"skipped: {error}")
        except Exception:  # noqa: BLE001 - one broken peer should not cost the rest of a long run
            traceback.print_exc()
            failed = True
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
