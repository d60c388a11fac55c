"""Synthesizes the games' short sounds."""

from pathlib import Path
from typing import Callable, Sequence

import numpy as np

import synth
from vecmath import Array
from synth import add, band, bell, sample_times, decay, hiss, pluck, thump, tone


def _zap(seconds: float, start: float, end: float, grit: float) -> Array:
    t = sample_times(seconds)
    sweep = tone(t, end + (start - end) * np.exp(-t * 5 / seconds), 5)
    return (sweep + grit * hiss(t, 1, 400, 5000) * decay(t, seconds / 8)) * decay(t, seconds / 3.5)


def _blast(seconds: float, pitch: float) -> Array:
    t = sample_times(seconds)
    layers = [
        hiss(t, n, pitch * 4**n / 2, pitch * 4**n * 2)
        * decay(t, seconds / 4.5 / 1.9**n)
        / 1.5**n
        for n in range(4)
    ]
    return np.tanh(
        0.6 * (np.sum(layers, 0) * (1 + 0.25 * hiss(t, 9, 8, 30)) + 1.5 * thump(pitch, seconds))
    )


def _knock(seconds: float, pitch: float, ring: float) -> Array:
    """A blow, with as much `ring` as metal has."""
    t = sample_times(seconds)
    metal = np.sum(
        [
            tone(t, pitch * ratio) * decay(t, seconds / ratio**0.6)
            for ratio in (5.1, 8.3, 11.9, 17.2)
        ],
        0,
    )
    return (
        thump(pitch, seconds)
        + 0.45 * hiss(t, round(pitch), 3 * pitch, 22 * pitch) * decay(t, seconds / 11)
        + ring * metal * decay(t, seconds / 2)
    )


def _whoosh(seconds: float, start: float, end: float) -> Array:
    t = sample_times(seconds)
    bands = [
        hiss(t, n, pitch, 1.4 * pitch) * np.exp(-(((t / seconds - 0.2 - 0.1 * n) / 0.16) ** 2))
        for n, pitch in enumerate(np.geomspace(start, end, 6))
    ]
    return np.sum(bands, 0) * np.sin(np.pi * t / seconds) ** 0.7


def _voice(seconds: float, pitches: Sequence[float], vowel: float) -> Array:
    """A rough throat through three formants, of which the lowest is `vowel`."""
    t = sample_times(seconds)
    pitch = np.interp(t, np.linspace(0, seconds, len(pitches)), pitches) * (
        1 + 0.025 * hiss(t, 2, 10, 60)
    )
    throat = tone(t, pitch, 36, 0.9) * (1 + 0.6 * tone(t, pitch / 2.03)) + 0.5 * hiss(
        t, 3, 200, 4000
    )
    mouth = np.sum(
        [band(throat, vowel * ratio, vowel * ratio * 1.2) / ratio for ratio in (1, 1.9, 4.2)], 0
    )
    growl = band(np.tanh(0.5 * mouth + 0.4 * band(throat, 50, 220)), 40, 3.5 * vowel)
    return growl * np.sin(np.pi * (t / seconds) ** 0.55) ** 0.8


def _phrase(
    instrument: Callable[[float, float], Array], notes: Sequence[int], gap: float, ring: float
) -> Array:
    track = 0.0 * sample_times(gap * len(notes) + ring)
    for index, note in enumerate(notes):
        add(track, instrument(note, ring), gap * index)
    return track


def _door() -> Array:
    t = sample_times(1.2)
    grind = hiss(t, 4, 50, 500) * (1 + 0.5 * tone(t, 23.0)) + 0.2 * hiss(t, 5, 900, 2500)
    track = 0.3 * grind * np.interp(t, (0, 0.1, 0.85, 0.95), (0, 1, 0.8, 0))
    add(track, _knock(0.3, 60, 0.1), 0.88)
    return track


def _lightning() -> Array:
    t = sample_times(0.8)
    arcs = hiss(t, 6, 900, 8000) * (hiss(t, 7, 20, 90) > 0.1) + tone(
        t, 95 + 25 * hiss(t, 8, 5, 40), 30, 0.7
    )
    return 0.3 * arcs * decay(t, 0.17) + 0.6 * _blast(0.8, 70)


def _warble(seconds: float, start: float, end: float, rate: float) -> Array:
    t = sample_times(seconds)
    pitch = np.geomspace(start, end, len(t)) * (1 + 0.06 * tone(t, rate))
    return (tone(t, pitch, 3, 2.0) + 0.6 * tone(t, 1.503 * pitch)) * np.sin(
        np.pi * (t / seconds) ** 0.6
    )


def make(folder: Path) -> None:
    # Each with its peak, so that they sit together at equal volume settings.
    sounds = {
        "shot": (_zap(0.22, 2100, 260, 0.4), 0.6),
        "shot_enemy": (_zap(0.28, 900, 110, 0.7), 0.6),
        "shot_blaster": (_zap(0.35, 1100, 90, 1.0) + 1.4 * _blast(0.35, 80), 0.85),
        "swing": (_whoosh(0.28, 1500, 300), 0.6),
        "hit_metal": (_knock(0.3, 140, 0.35), 0.75),
        "hit_stone": (_knock(0.18, 170, 0.03), 0.7),
        "hit_body": (_knock(0.25, 70, 0.0), 0.85),
        "explosion": (_blast(0.9, 65), 0.9),
        "explosion_large": (_blast(1.9, 40), 0.95),
        "footstep": (_knock(0.14, 88, 0.0), 0.4),
        "door": (_door(), 0.75),
        "pickup": (_phrase(bell, (79, 86), 0.07, 0.35), 0.6),
        "pickup_key": (_phrase(bell, (74, 78, 81, 86), 0.08, 0.5), 0.6),
        "monster_sight": (_voice(1.0, (62, 105, 112, 95, 66), 560), 0.85),
        "monster_pain": (_voice(0.35, (150, 175, 100), 720), 0.8),
        "monster_death": (_voice(1.3, (140, 120, 80, 52, 30), 430), 0.85),
        "screech": (_voice(0.6, (380, 620, 560, 330), 1250), 0.6),
        "spell_fire": (0.4 * _whoosh(0.55, 1800, 180) + 0.5 * _blast(0.55, 90), 0.8),
        "spell_lightning": (_lightning(), 0.85),
        "spell_frost": (_phrase(bell, (100, 95, 103, 96, 91, 98), 0.045, 0.35), 0.55),
        "spell_heal": (_phrase(bell, (67, 71, 74, 79, 83), 0.07, 0.5), 0.6),
        "spell_shield": (_warble(0.6, 150, 230, 16), 0.6),
        "spell_haste": (_whoosh(0.6, 250, 3500), 0.6),
        "spell_teleport": (_warble(0.5, 280, 2200, 27), 0.55),
        "menu_move": (bell(81, 0.09), 0.35),
        "menu_accept": (_phrase(bell, (76, 83), 0.06, 0.22), 0.5),
        "win": (_phrase(pluck, (62, 66, 69, 74, 69, 74, 78), 0.12, 1.0), 0.75),
        "lose": (_phrase(pluck, (57, 53, 51, 45, 38), 0.2, 0.9), 0.75),
    }
    for name, (sound, peak) in sounds.items():
        synth.save(folder / f"{name}.wav", sound, peak)
