"""The games, playing themselves on the software renderer."""

import statistics
from typing import Iterator

from measuring import Bench, Row, Word, agree, limit, rounded

# Every 15th frame of the first 90 seconds. The steps between them count against each.
STEPS, EVERY = 5400, 15
# Two cores give 67 ms in a 30th of a second, but part of a frame's work is on one thread alone.
MAX_PROCESSOR_MS = 45


def play(bench: Bench, game: str, *words: Word) -> dict[str, str]:
    program = ["env", "LIBGL_ALWAYS_SOFTWARE=1", str(bench.build / "bin" / f"kiln-{game}")]
    flags = ["--autoplay", "--effects", "low", "--headless", "--time-frames", "--report"]
    flags += ["--frames", str(STEPS), "--draw-every", str(EVERY)]
    output = bench.run(*program, bench.scratch / f"{game}.kpak", *flags, *words).output
    state = dict(line.split(" ", 1) for line in output.splitlines() if " " in line)
    agree(state["screen"] == "play", f"kiln-{game} ended early, so a menu was timed")
    return state


def measure(bench: Bench, game: str) -> Row:
    play(bench, game, "--size", "96x54")  # so that Mesa has the shaders in its cache
    runs = [play(bench, game, "--size", "960x540") for _ in range(bench.runs)]
    usual, slow, busy = (
        statistics.median(float(run[name]) for run in runs)
        for name in ("median-ms", "95th-percentile-ms", "mean-processor-ms")
    )
    work = f"`kiln-{game}` at 960 × 540, low, with no GPU"
    if bench.by_processor_time:
        return limit(work, "ms a frame", busy, MAX_PROCESSOR_MS)
    rate = f"{rounded(1000 / usual)} frames/s; 1 in 20 is under {rounded(1000 / slow)}"
    return Row(work, rate, "", "", "≥ 30 frames/s", 1000 / usual >= 30)


def games(bench: Bench) -> Iterator[Row]:
    cooked = bench.inputs / "games"
    bench.kiln("build", bench.build.parent / "assets_src", "-o", cooked)
    for game in "space", "crypt", "carpet":
        words = ["--only", f"{game}/*.scene.yaml", "--start", f"{game}/{game}.scene.yaml"]
        bench.kiln("pack", cooked, "-o", bench.scratch / f"{game}.kpak", *words)
        yield measure(bench, game)
