"""Runs Kiln and other tools on the same work, and prints the table of docs/performance.md.

A missed target is only marked. The exit status is 1 if the two sides' results disagree.
"""

import argparse
import os
import re
import sys
import tempfile
from pathlib import Path
from typing import Callable, Iterator

import build_rows
import game_rows
import lod_rows
import model_rows
import scaling_rows
import texture_rows
from measuring import TABLE_HEADER, Bench, ResultMismatch, MissingInput, Row

ROOT = Path(__file__).resolve().parents[2]

GROUPS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    "cook": model_rows.cook,
    "open": model_rows.open_blob,
    "pack": model_rows.pack,
    "lods": lod_rows.lods,
    "rays": model_rows.rays,
    "tree": model_rows.tree,
    "poses": model_rows.poses,
    "blocks": texture_rows.blocks,
    "quality": texture_rows.quality,
    "sky": texture_rows.sky,
    "idle": build_rows.idle,
    "cold": build_rows.cold,
    "rules": build_rows.rules,
    "embedded": build_rows.embedded,
    "assets": scaling_rows.assets,
    "triangles": scaling_rows.triangles,
    "texels": scaling_rows.texels,
    "frames": scaling_rows.frames,
    "joints": scaling_rows.joints,
    "shapes": scaling_rows.shapes,
    "folders": scaling_rows.folders,
    "detail": scaling_rows.detail,
    "sizes": model_rows.sizes,
    "games": game_rows.games,
}


def read_arguments() -> argparse.Namespace:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "kiln-bench"
    corpus = os.environ.get("KILN_CORPUS", ROOT.parent / "shared" / "corpus")
    parser = argparse.ArgumentParser("scripts/bench", description=__doc__)
    add = parser.add_argument
    add("groups", nargs="*", metavar="GROUP", help=f"any of {', '.join(GROUPS)} (all)")
    add("--runs", type=int, default=3, metavar="N", help="runs of each side (3)")
    add("--inputs", type=Path, default=cache, metavar="DIR", help=f"input cache ({cache})")
    add("--corpus", type=Path, default=corpus, metavar="DIR", help="third-party test files")
    add(
        "--processor-time",
        action="store_true",
        help="measure CPU time instead of wall-clock time, for a busy machine",
    )
    arguments = parser.parse_args()
    for group in set(arguments.groups) - set(GROUPS):
        parser.error(f"there is no group {group}; there are {', '.join(GROUPS)}")
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")
    return arguments


def describe_machine() -> str:
    cpuinfo = Path("/proc/cpuinfo").read_text()
    name = re.search(r"model name\s*: (.*)", cpuinfo)
    vectors = "with" if " avx2 " in cpuinfo else "without"
    cores = len(os.sched_getaffinity(0))
    return f"{cores} cores of {name[1] if name else 'an unnamed processor'}, {vectors} AVX2"


def main() -> int:
    args = read_arguments()
    status = 0
    clock = "processor time" if args.processor_time else "wall-clock time"
    print(f"{describe_machine()}; medians of {args.runs} runs, by {clock}.\n\n{TABLE_HEADER}")
    with tempfile.TemporaryDirectory() as scratch:
        folders = ROOT / "build-bench", args.inputs.resolve(), args.corpus, Path(scratch)
        bench = Bench(*folders, args.runs, args.processor_time)
        for group in args.groups or GROUPS:
            try:
                for row in GROUPS[group](bench):
                    print(row, flush=True)
            except MissingInput as reason:
                print(f"{group}: skipped: {reason}", file=sys.stderr)
            except ResultMismatch as reason:
                print(f"{group}: error: {reason}", file=sys.stderr)
                status = 1
    return status


if __name__ == "__main__":
    raise SystemExit(main())
