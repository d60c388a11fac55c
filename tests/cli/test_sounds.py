"""Cooking sounds: every sample format, Ogg Vorbis, and files that are damaged."""

import hashlib
import shutil
import struct
import subprocess
import unittest

import numpy as np

from harness import ASSETS, Case

RATE = 22050
TIME = np.arange(RATE) / RATE
STEREO = np.stack([0.5 * np.sin(2 * np.pi * 440 * TIME), 0.3 * np.sin(2 * np.pi * 97 * TIME)], 1)


def wav(signal, bits=16, tag=1, mask=None, before=b""):
    if tag == 3:
        data = signal.astype(f"<f{bits // 8}").tobytes()
    else:
        integers = np.round(signal * 2.0 ** (bits - 1)).astype("<i4") + 128 * (bits == 8)
        data = integers.reshape(-1, 1).view(np.uint8)[:, : bits // 8].tobytes()
    size = signal.shape[1] * bits // 8
    outer = tag if mask is None else 0xFFFE
    fmt = struct.pack("<HHIIHH", outer, signal.shape[1], RATE, RATE * size, size, bits)
    if mask is not None:
        fmt += struct.pack("<HHIH14x", 22, bits, mask, tag)
    chunks = b"".join(
        name + struct.pack("<I", len(body)) + body + b"\0" * (len(body) % 2)
        for name, body in ((b"fmt ", fmt), (b"LIST", before), (b"data", data))
    )
    return b"RIFF" + struct.pack("<I", len(chunks) + 4) + b"WAVE" + chunks


class Sounds(Case):
    def samples(self, name, *options):
        self.cook(name, *options)
        report = self.inspect()
        (data,) = (s for s in report["sections"] if s["type"] == "SMPL")
        found = np.fromfile(self.folder / "out.kiln", "<i2", data["size"] // 2, "", data["offset"])
        return found.reshape(-1, report["channels"]) / 32768

    def test_every_sample_format_gives_the_signal(self):
        for bits, tag in ((8, 1), (16, 1), (24, 1), (32, 1), (32, 3), (64, 3)):
            for mask in (None, 3):
                actual = self.samples(self.write("a.wav", wav(STEREO, bits, tag, mask, b"odd")))
                np.testing.assert_allclose(actual, STEREO, atol=2.0 ** -min(bits, 15))

    def test_downmix_uses_the_channel_mask(self):
        levels = np.tile([0.1, 0.2, 0.3, 0.9, 0.05, 0.15], (100, 1))
        expected = np.array([0.1, 0.2]) + np.sqrt(0.5) * np.array([0.35, 0.45])
        name = self.write("a.wav", wav(levels, mask=0x3F))
        np.testing.assert_allclose(self.samples(name)[0], expected, atol=1e-4)
        np.testing.assert_allclose(self.samples(name, "--mono")[0], [expected.mean()], atol=1e-4)

    def test_long_sounds_are_compressed_the_same_on_any_number_of_threads(self):
        name = self.write("a.wav", wav(np.tile(STEREO, (5, 1))))
        blobs = []
        for threads in (1, 3):
            self.cook(name, "-j", threads)
            blobs.append((self.folder / "out.kiln").read_bytes())
        self.assertEqual(*blobs)
        self.assertLess(len(blobs[0]), 0.31 * 5 * RATE * 4)
        self.assertGreater(self.inspect()["signal_to_noise"], 60)

    def test_bad_files_are_rejected_with_the_cause(self):
        good = wav(STEREO)
        for content, cause in (
            (good[:1000], "cut short.*44|44.*cut short"),
            (good[:36], '"data"'),
            (wav(STEREO, tag=2), "compressed"),
            (wav(STEREO[:0]), "no samples"),
            (wav(STEREO * np.nan, 32, 3), "not finite"),
            (b"ID3" + good, "neither"),
        ):
            self.assertRegex(self.refusal(self.write("a.wav", content)), f"a.wav: .*({cause})")

    def test_vorbis_decodes_to_the_same_samples_as_in_release_0_1(self):
        """The decoder is compiled in, so a change of compiler flags can change its rounding."""
        self.cook(ASSETS / "sounds/engine.ogg")
        self.kiln("export", "out.kiln", "-o", "out.wav")
        self.assertEqual(
            hashlib.sha256((self.folder / "out.wav").read_bytes()).hexdigest(),
            "f7a5287ced067fb30dd6aa889cc86c3e08fd95bae7754e3d51091fccf04279c3",
        )

    @unittest.skipUnless(shutil.which("oggenc"), "needs vorbis-tools")
    def test_vorbis_keeps_its_signal_length_and_loop_and_damage_is_noticed(self):
        loop = ["-c", "LOOPSTART=100", "-c", "LoopLength=5000"]
        source = self.write("a.wav", wav(STEREO))
        subprocess.run(["oggenc", "-Q", "-q8", *loop, source], cwd=self.folder, check=True)
        self.assertLess(np.std(self.samples("a.ogg") - STEREO), 0.01)
        self.assertEqual(self.inspect()["loop"], [100, 5100])
        good = (self.folder / "a.ogg").read_bytes()
        self.assertIn("cut short", self.refusal(self.write("b.ogg", good[:-9])))
        flipped = good[:-9] + bytes([good[-9] ^ 1]) + good[-8:]
        self.assertIn("checksum", self.refusal(self.write("b.ogg", flipped)))
