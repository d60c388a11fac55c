"""Synthesizes the loops of weather and machines."""

from pathlib import Path

import numpy as np

import synth
from vecmath import Array
from synth import add, sample_times, decay, hiss, tone


def _wind() -> Array:
    t = sample_times(12.0)
    gust = np.exp(0.45 * hiss(t, 1, 0.1, 0.3))
    whistles = sum(
        hiss(t, pitch, pitch, pitch * 1.02) * np.exp(0.6 * hiss(t, pitch + 1, 0.1, 0.4))
        for pitch in (420, 640)
    )
    return gust * (hiss(t, 2, 60, 380) + 0.18 * whistles + 0.05 * gust * hiss(t, 3, 1200, 3500))


def _fire() -> Array:
    t = sample_times(8.0)
    track = hiss(t, 10, 45, 220) * (1 + 0.25 * hiss(t, 11, 1, 7)) + 0.07 * hiss(t, 12, 1500, 6000)
    random, short = np.random.RandomState(13), sample_times(0.06)
    for index in range(170):
        pitch = random.uniform(700, 4000)
        snap = hiss(short, index, pitch, 2 * pitch) * decay(
            short, random.uniform(0.001, 0.007), 0.0003
        )
        add(track, snap * (0.4 + 4.5 * random.uniform() ** 4), random.uniform(0, 8))
    return track


def _water() -> Array:
    t = sample_times(12.0)
    lap = np.exp(0.7 * np.sin(2 * np.pi * t / 3) + 0.3 * hiss(t, 20, 0.2, 1))
    track = lap * hiss(t, 21, 150, 800) + 0.22 * np.roll(lap, 9000) ** 1.5 * hiss(t, 22, 1200, 4500)
    random, short = np.random.RandomState(23), sample_times(0.12)
    for start in random.normal(1.1, 0.6, 220) + 3 * random.randint(0, 4, 220):
        bubble = tone(short, random.uniform(350, 1300) * (1 + 7 * short)) * decay(short, 0.018)
        add(track, bubble * random.uniform(0.3, 2.2), start)
    return track


def _engine() -> Array:
    t = sample_times(3.0)
    drone = (
        tone(t, 55.0, 12, 1.2)
        + 0.6 * tone(t, 83.0, 6)
        + 0.08 * tone(t, 660 + 5 * np.sin(2 * np.pi * t))
    )
    return drone * (1 + 0.15 * np.sin(2 * np.pi * 14 * t)) + 0.4 * hiss(t, 30, 90, 900)


def make(folder: Path) -> None:
    for name, loop in (("wind", _wind), ("fire", _fire), ("water", _water), ("engine", _engine)):
        synth.save(folder / f"{name}.ogg", loop(), 0.7)
