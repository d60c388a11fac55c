"""Synthesizes a loop of music for each game. Notes are MIDI numbers, and time is in beats."""

from pathlib import Path
from typing import Callable, Sequence

import numpy as np

import synth
from vecmath import Array
from synth import bell, sample_times, decay, hertz, hiss, pluck, thump, tone

BEATS = 32


def _pad(note: float, seconds: float) -> Array:
    t = sample_times(seconds)
    voices = np.sum([tone(t, hertz(note + detune), 6, 1.6) for detune in (-0.07, 0.0, 0.08)], 0)
    return voices / 3 * np.sin(np.pi * t / seconds) ** 0.8


def _reed(note: float, seconds: float) -> Array:
    t = sample_times(seconds)
    return (
        tone(t, hertz(note) * (1 + 0.012 * t * tone(t, 5.5)), 5, 1.7)
        * decay(t, 1.5 * seconds, 0.04)
        * np.minimum(8 * (1 - t / seconds), 1)
    )


def _tap(low: float, seconds: float) -> Array:
    t = sample_times(seconds)
    return hiss(t, 1, low, 3 * low) * decay(t, seconds / 5)


class Score:
    def __init__(self, tempo: float) -> None:
        self.beat = 60.0 / tempo
        self.track = 0.0 * sample_times(BEATS * self.beat)

    def play(
        self,
        instrument: Callable[[float, float], Array],
        notes: Sequence[float],
        step: float,
        length: float,
        gain: float,
    ) -> None:
        """Repeat `notes`, one every `step`, to the end of the loop. 0 is a rest."""
        sounds = {note: gain * instrument(note, length * self.beat) for note in set(notes) if note}
        for index in range(round(BEATS / step)):
            if note := notes[index % len(notes)]:
                synth.add(self.track, sounds[note], index * step * self.beat)

    def in_hall(self, seconds: float, wet: float) -> Array:
        t = np.arange(len(self.track)) / synth.RATE
        hall = hiss(t, 2, 150, 3000) * decay(t, seconds / 7, 0.03)
        echo = np.fft.irfft(np.fft.rfft(self.track) * np.fft.rfft(hall), len(t))
        return self.track + wet * echo * self.track.std() / echo.std()


def _space() -> Array:
    score = Score(120)
    chords = ((50, 53, 57), (46, 50, 53), (48, 52, 55), (45, 49, 52))
    for voice in zip(*chords):
        score.play(_pad, [note + 12 for note in voice], 8, 9, 0.16)
    score.play(
        pluck, [chord[0] - 12 + up for chord in chords for up in (0, 0, 12, 0) * 4], 0.5, 0.7, 0.5
    )
    score.play(
        pluck,
        [
            chord[n % 3] + 12 * (1 + n // 3)
            for chord in chords
            for n in (0, 1, 2, 3, 4, 3, 2, 1) * 4
        ],
        0.25,
        0.6,
        0.13,
    )
    score.play(_reed, (74, 0, 77, 81, 77, 0, 74, 70, 72, 0, 76, 79, 76, 0, 73, 69), 2, 2.4, 0.2)
    score.play(thump, (52,), 1, 0.6, 0.8)
    score.play(_tap, (0, 900), 1, 0.4, 0.2)
    score.play(_tap, (0, 4000), 0.5, 0.15, 0.08)
    return score.in_hall(1.6, 0.25)


def _crypt() -> Array:
    score = Score(76)
    for voice in ((38, 38, 39, 38), (45, 46, 46, 44), (53, 53, 55, 53)):
        score.play(_pad, voice, 8, 11, 0.3)
    score.play(bell, (74, 0, 0, 75, 0, 69, 0, 0, 70, 0, 0, 67, 68, 0, 62, 0), 2, 5, 0.22)
    score.play(thump, (48, 42, 0, 0, 0, 0, 0, 0), 0.5, 0.9, 0.6)
    return score.in_hall(4.0, 0.55)


def _carpet() -> Array:
    score = Score(104)
    tune = (
        62,
        0,
        63,
        66,
        67,
        0,
        69,
        0,
        70,
        69,
        67,
        66,
        67,
        0,
        0,
        0,
        69,
        0,
        70,
        72,
        74,
        0,
        72,
        70,
        69,
        70,
        67,
        66,
        69,
        0,
        0,
        0,
        74,
        0,
        75,
        74,
        72,
        0,
        70,
        69,
        70,
        72,
        70,
        69,
        67,
        0,
        0,
        0,
        66,
        67,
        69,
        67,
        66,
        0,
        63,
        0,
        66,
        63,
        60,
        63,
        62,
        0,
        0,
        0,
    )
    score.play(pluck, tune, 0.5, 1.8, 0.4)
    score.play(_reed, (74, 79, 81, 81, 84, 79, 75, 74), 4, 3.8, 0.09)
    score.play(
        pluck,
        [
            note
            for root in (38, 43, 38, 38, 36, 43, 39, 38)
            for note in (root, 0, 0, root + 7, root + 12, 0, root + 7, 0)
        ],
        0.5,
        1.6,
        0.33,
    )
    score.play(_pad, (50,), 4, 8, 0.1)
    score.play(thump, (75, 0, 0, 0, 75, 0, 0, 0), 0.5, 0.6, 0.6)
    score.play(
        _tap,
        (0, 0, 1400, 0, 0, 3000, 1400, 0, 0, 0, 3000, 3000, 1400, 0, 3000, 0),
        0.25,
        0.16,
        0.16,
    )
    return score.in_hall(1.4, 0.25)


def make(folder: Path) -> None:
    for name, piece in (("space", _space), ("crypt", _crypt), ("carpet", _carpet)):
        synth.save(folder / f"music_{name}.ogg", piece(), 0.75)
