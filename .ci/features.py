"""Reads the published crates and their features from the JSON of `cargo metadata`, for .ci/semver.

features.py libraries RELEASED        the crates that have a library
features.py list RELEASED             every feature, as `--features` takes them
features.py compare RELEASED CURRENT  fails if a crate or a feature is gone, or enables less
"""

import json
import sys
from pathlib import Path
from typing import Any

Crates = dict[str, Any]


def published(path: str) -> Crates:
    packages = json.loads(Path(path).read_text())["packages"]
    return {package["name"]: package for package in packages if package["publish"] != []}


def enabled_by(feature: str, crates: Crates) -> set[str]:
    """The features of these crates that `feature` turns on, itself included; each as CRATE/NAME."""
    found, waiting = set(), [feature]
    while waiting:
        feature = waiting.pop()
        crate, name = feature.replace("?", "").split("/")
        implied = crates.get(crate, {}).get("features", {}).get(name)
        if implied is not None and f"{crate}/{name}" not in found:
            found.add(f"{crate}/{name}")
            waiting += [other if "/" in other else f"{crate}/{other}" for other in implied]
    return found


def features(crates: Crates) -> list[str]:
    return [f"{name}/{feature}" for name, crate in crates.items() for feature in crate["features"]]


def breaks(released: Crates, current: Crates) -> list[str]:
    found = [f"the crate {name} is no longer published" for name in released if name not in current]
    for feature in features(released):
        lost = enabled_by(feature, released) - enabled_by(feature, current)
        if feature in lost:
            found.append(f"the feature {feature} is gone")
        elif lost:
            found.append(f"the feature {feature} no longer enables {', '.join(sorted(lost))}")
    return found


def main() -> None:
    match sys.argv[1:]:
        case ["libraries", released]:
            for name, package in published(released).items():
                if any("lib" in target["kind"] for target in package["targets"]):
                    print(name)
        case ["list", released]:
            print(",".join(features(published(released))))
        case ["compare", released, current]:
            if found := breaks(published(released), published(current)):
                sys.exit("\n".join(found))
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
