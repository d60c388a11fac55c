"""A small synthesizer. A sound is an array of mono samples, and every filter wraps round."""

import subprocess
import wave
from pathlib import Path

import numpy as np

from vecmath import Array, Field

RATE = 22050


def sample_times(seconds: float) -> Array:
    return np.arange(round(seconds * RATE)) / RATE


def band(sound: Array, low: float, high: float) -> Array:
    """Keep what lies between two frequencies, at a deviation of 1."""
    pitch = np.fft.rfftfreq(len(sound), 1 / RATE) + 1e-6
    gain = ((1 + (low / pitch) ** 4) * (1 + (pitch / high) ** 4)) ** -0.5
    result = np.fft.irfft(np.fft.rfft(sound) * gain, len(sound))
    return result / result.std()


def hiss(t: Array, seed: int, low: float, high: float) -> Array:
    return band(np.random.RandomState(seed).normal(size=len(t)), low, high)


def tone(t: Array, pitch: Field, harmonics: int = 1, falloff: float = 1.0) -> Array:
    """An oscillator that follows `pitch`, in hertz. Harmonics that would alias are left out."""
    phase = 2 * np.pi * np.cumsum(pitch + 0.0 * t) / RATE
    return np.sum(
        [
            np.sin(n * phase) / n**falloff * (n * (pitch + 0.0 * t) < 0.45 * RATE)
            for n in range(1, harmonics + 1)
        ],
        0,
    )


def decay(t: Array, seconds: float, attack: float = 0.002) -> Array:
    return np.exp(-t / seconds) * np.minimum(t / attack, 1.0) * np.minimum((t[-1] - t) / 0.02, 1.0)


def add(track: Array, sound: Array, start: float) -> None:
    """What runs past the track's end comes in at its start, as a loop needs."""
    track[(round(start * RATE) + np.arange(len(sound))) % len(track)] += sound


def save(path: Path, sound: Array, peak: float = 0.85) -> None:
    sound = sound - sound.mean() if path.suffix == ".ogg" else sound
    samples = np.round(sound / np.abs(sound).max() * peak * 32767).astype("<i2").tobytes()
    if path.suffix == ".ogg":
        command = [
            "oggenc",
            "--quiet",
            "--raw",
            "--raw-chan=1",
            f"--raw-rate={RATE}",
            "--serial=1",
            "--quality=3",
            f"--output={path}",
            "-",
        ]
        subprocess.run(command, input=samples, check=True)
        return
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, RATE, 0, "NONE", ""))
        file.writeframes(samples)


def hertz(note: float) -> float:
    """The frequency of a MIDI note."""
    return 440.0 * 2.0 ** ((note - 69) / 12)


def bell(note: float, seconds: float) -> Array:
    t = sample_times(seconds)
    return np.sum(
        [
            tone(t, hertz(note) * ratio) * decay(t, seconds / 4.5 / ratio) / ratio**1.3
            for ratio in (1, 2, 3.01, 4.2)
        ],
        0,
    )


def pluck(note: float, seconds: float) -> Array:
    """A string, whose higher harmonics die first."""
    t = sample_times(seconds)
    return np.sum(
        [tone(t, hertz(note) * n) * decay(t, seconds / 3 / n**0.7) / n for n in range(1, 10)], 0
    )


def thump(pitch: float, seconds: float) -> Array:
    t = sample_times(seconds)
    return tone(t, pitch * (1 + 1.6 * np.exp(-t * 40)), 2, 2.0) * decay(t, seconds / 4.5)
