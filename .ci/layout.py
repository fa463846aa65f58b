#!/usr/bin/env python3
"""Checks the imports of sodality-algorithms against the rules in docs/architecture.md.

It reads the source as text, follows each `crate::`, `super::` and `use` path through any
re-exports to the file that defines the item, and judges the graph of files that results. It also
plants each kind of violation in a copy of the source, to show that it would notice.
"""

import graphlib
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

SOURCE = Path(__file__).parent.parent / "crates/sodality-algorithms/src"
ROOT = "lib.rs"
# Each may use those before it.
LAYERS = ["error", "diagnostics", "monitor", "detector", "support", "engine", "adapters", "methods"]

# A file, a line added to it, and the complaint that must follow.
VIOLATIONS = [
    ("engine/groups.rs", "use crate::Leiden;", "points up"),
    ("support/rng.rs", "fn f() { crate::engine::poll() }", "points up"),
    ("adapters/cut.rs", "use super::{Levels as Nested};", "points up"),
    ("engine/weight.rs", "use super::tally::Tally;", "cycle"),
    ("engine/groups.rs", "use super::Tally;", "cycle"),
    ("methods/multilevel/settings.rs", "use crate::{Detector, Leiden};", "cycle"),
    ("methods/local/mod.rs", "use super::divisive::edges::Edge;", "reaches into"),
    ("support/bits.rs", "use crate::engine::*;", "points up"),
    ("helpers.rs", "", "in no layer"),
]

Segments = tuple[str, ...]

NOT_CODE = re.compile(r"""//[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'""", re.DOTALL)
TOKEN = re.compile(
    r"\buse\s+(?P<tree>[^;]+);"
    r"|\bpub\([^)]*\)"
    r"|\bmod\s+(?P<inline>\w+)\s*\{"
    r"|(?P<path>\b(?:crate|super)(?:::\w+)+)"
    r"|(?P<brace>[{}])"
)


def leaves(tree: str) -> Iterator[tuple[str, Segments]]:
    """The name and the path of everything that a `use` tree imports."""
    prefixes: list[Segments] = [()]
    for text, mark in re.findall(r"([^{},]*)([{},])", tree + ","):
        written, _, alias = text.partition(" as ")
        path = prefixes[-1] + tuple(re.findall(r"\w+|\*", written))
        if mark == "{":
            prefixes.append(path)
            continue
        if text.strip():
            path = path[:-1] if path[-1] == "self" else path
            yield alias.strip() or path[-1], path
        if mark == "}":
            prefixes.pop()


def module_of(file: str) -> Segments:
    parts = Path(file).with_suffix("").parts
    return () if file == ROOT else parts[:-1] if parts[-1] == "mod" else parts


class Crate:
    """The modules of a crate, and the paths that each of them names."""

    def __init__(self, sources: dict[str, str]) -> None:
        self.files = {module_of(file): file for file in sources}
        self.imports: dict[Segments, dict[str, Segments]] = defaultdict(dict)
        self.paths: list[tuple[Segments, Segments]] = []
        self.globs: dict[Segments, list[Segments]] = defaultdict(list)
        for file, text in sources.items():
            self._read(file, NOT_CODE.sub("", text))

    def _read(self, file: str, code: str) -> None:
        scopes = [module_of(file)]
        for token in TOKEN.finditer(code):
            module = scopes[-1]
            if token["tree"]:
                for name, path in leaves(token["tree"]):
                    self.imports[module][name] = path
                    self.paths.append((module, path))
                    if name == "*":
                        self.globs[module].append(path[:-1])
            elif token["path"]:
                self.paths.append((module, tuple(token["path"].split("::"))))
            elif token["inline"]:
                scopes.append((*module, token["inline"]))
                self.files[scopes[-1]] = file
            elif token["brace"] == "{":
                scopes.append(module)
            elif token["brace"] == "}":
                scopes.pop()

    def route(self, module: Segments, path: Segments) -> list[Segments]:
        """The modules that re-export the item at `path`, and last the one that defines it."""
        for index, name in enumerate(path):
            if name == "crate":
                module = ()
            elif name == "super":
                module = module[:-1]
            elif (*module, name) in self.files:
                module = (*module, name)
            elif imported := self._imported(module, name):
                return [module, *self.route(module, imported + path[index + 1 :])]
            elif name != "self":
                break
        return [module]

    def _imported(self, module: Segments, name: str) -> Segments | None:
        """The path from which `module` has `name`, unless it defines the name itself."""
        if path := self.imports[module].get(name):
            return path if path[0] != name else None
        for glob in self.globs[module]:
            if name not in (glob[0], "self") and name in self.imports[self.route(module, glob)[-1]]:
                return (*glob, name)
        return None


def complaints(sources: dict[str, str]) -> list[str]:
    crate = Crate(sources)
    found = []
    layers = {file: module_of(file)[0] for file in sources if file != ROOT}
    strays = [f"{file} is in no layer" for file, layer in layers.items() if layer not in LAYERS]
    if strays:
        return strays

    uses: dict[str, set[str]] = defaultdict(set)
    for module, file in crate.files.items():
        if module and crate.files[module[:-1]] != file:
            uses[crate.files[module[:-1]]].add(file)
    for module, path in crate.paths:
        file = crate.files[module]
        route = [crate.files[step] for step in crate.route(module, path)]
        targets = set(route) - {ROOT, file}
        if file == ROOT or not targets:
            continue
        uses[file] |= targets
        for target in targets:
            if LAYERS.index(layers[target]) > LAYERS.index(layers[file]):
                found.append(f"{file} points up to {target}, by {'::'.join(path)}")
        here, there = module[:2], module_of(route[-1])[:2]
        is_method = here[0] == there[0] == "methods" and len(here) == 2
        if is_method and here != there and ROOT not in route:
            found.append(f"{file} reaches into {route[-1]}; use what the crate exports")
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        found.append("a cycle, each importing the next: " + ", ".join(reversed(error.args[1])))
    return sorted(set(found))


def main() -> int:
    paths = sorted(SOURCE.rglob("*.rs"))
    sources = {path.relative_to(SOURCE).as_posix(): path.read_text("utf-8") for path in paths}
    found = complaints(sources)
    for file, line, expected in VIOLATIONS:
        planted = complaints(sources | {file: sources.get(file, "") + line})
        if not any(expected in complaint for complaint in planted):
            found.append(f"this check missed `{line}` in {file}")
    print("\n".join(found) or f"{len(sources)} files; {len(VIOLATIONS)} planted violations caught")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
