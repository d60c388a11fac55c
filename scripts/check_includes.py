#!/usr/bin/python3
"""Fails if the #include lines of the source folders form a cycle, and prints each cycle."""

import graphlib
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TREES = ["formats", "runtime", "pipeline", "tools", "examples"]
PUBLIC_HEADERS = [Path("runtime/include"), Path("formats/include")]
INCLUDE = re.compile(r'^\s*#\s*include\s*[<"]([^>"]+)[>"]', re.M)

# For each folder, the folders that it includes, each with one line that shows it.
Graph = dict[Path, dict[Path, str]]


def resolve(source: Path, name: str) -> Path | None:
    """Returns the project file that an include names, or None for a system header."""
    for base in [Path(), source.parent, *PUBLIC_HEADERS]:
        if (ROOT / base / name).is_file():
            return (ROOT / base / name).resolve().relative_to(ROOT)
    return None


def read_graph() -> Graph:
    command = ["git", "ls-files", "--cached", "--others", "--exclude-standard", "--", *TREES]
    graph: Graph = {}
    for source in map(Path, subprocess.check_output(command, cwd=ROOT, text=True).splitlines()):
        if source.suffix not in (".c", ".h", ".cpp") or not (ROOT / source).is_file():
            continue
        edges = graph.setdefault(source.parent, {})
        for name in INCLUDE.findall((ROOT / source).read_text()):
            header = resolve(source, name)
            if header and header.parent != source.parent:
                edges.setdefault(header.parent, f"{source} includes {header}")
    return graph


def main() -> int:
    graph = read_graph()
    status = 0
    while True:
        try:
            graphlib.TopologicalSorter(graph).prepare()
            return status
        except graphlib.CycleError as error:
            cycle = error.args[1][::-1]
            print("These includes form a cycle; see docs/architecture.md:", file=sys.stderr)
            for folder, included in zip(cycle, cycle[1:]):
                print("   ", graph[folder][included], file=sys.stderr)
            del graph[cycle[0]][cycle[1]]
            status = 1


if __name__ == "__main__":
    sys.exit(main())
