"""Benchmarks the games' frame rates under --autoplay on the software renderer."""

import statistics
from typing import Iterator

from measuring import Arg, Bench, Row, check_match, limit_row, rounded

# Draw every 15th frame of the first 90 seconds. Each frame's time includes the steps before it.
STEPS, DRAW_INTERVAL = 5400, 15
# Two cores provide 67 ms of CPU time per frame at 30 frames/s, but part of a frame is serial.
MAX_PROCESSOR_MS = 45


def play(bench: Bench, game: str, *args: Arg) -> dict[str, str]:
    """Runs a game under --autoplay, and returns its report as a dictionary."""
    program = ["env", "LIBGL_ALWAYS_SOFTWARE=1", str(bench.build / "bin" / f"kiln-{game}")]
    flags = ["--autoplay", "--effects", "low", "--headless", "--time-frames", "--report"]
    flags += ["--frames", str(STEPS), "--draw-every", str(DRAW_INTERVAL)]
    output = bench.run(*program, bench.scratch / f"{game}.kpak", *flags, *args).output
    state = dict(line.split(" ", 1) for line in output.splitlines() if " " in line)
    check_match(state["screen"] == "play", f"kiln-{game} ended early, so a menu was timed")
    return state


def measure(bench: Bench, game: str) -> Row:
    play(bench, game, "--size", "96x54")  # warms Mesa's shader cache
    runs = [play(bench, game, "--size", "960x540") for _ in range(bench.runs)]
    median_ms, p95_ms, cpu_ms = (
        statistics.median(float(run[name]) for run in runs)
        for name in ("median-ms", "95th-percentile-ms", "mean-processor-ms")
    )
    label = f"`kiln-{game}` at 960 × 540, low, with no GPU"
    if bench.by_processor_time:
        return limit_row(label, "ms a frame", cpu_ms, MAX_PROCESSOR_MS)
    rate = f"{rounded(1000 / median_ms)} frames/s; 1 in 20 is under {rounded(1000 / p95_ms)}"
    return Row(label, rate, "", "", "≥ 30 frames/s", 1000 / median_ms >= 30)


def games(bench: Bench) -> Iterator[Row]:
    cooked = bench.inputs / "games"
    bench.kiln("build", bench.build.parent / "assets_src", "-o", cooked)
    for game in "space", "crypt", "carpet":
        args = ["--only", f"{game}/*.scene.yaml", "--start", f"{game}/{game}.scene.yaml"]
        bench.kiln("pack", cooked, "-o", bench.scratch / f"{game}.kpak", *args)
        yield measure(bench, game)
