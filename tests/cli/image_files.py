"""Writes the variants of image files that Pillow cannot, from their specifications."""

import itertools
import struct
import zlib

import numpy as np


def png_chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def tiff(image, planar=False, tile=0, tags=None, compress=zlib.compress):
    """A ZIP-compressed TIFF with the byte order and the sample type of the array."""
    order = ">" if image.dtype.byteorder == ">" else "<"
    height, width, samples = image.shape
    rows, columns = tile or 8, tile or width
    chunks = []
    for plane in np.dsplit(image, samples) if planar else [image]:
        for y, x in itertools.product(range(0, height, rows), range(0, width, columns)):
            part = plane[y:, x:][:rows, :columns]
            if tile:
                part = np.pad(part, [(0, tile - side) for side in part.shape[:2]] + [(0, 0)])
            chunks.append(compress(part.astype(image.dtype).tobytes()))
    sizes = [len(chunk) for chunk in chunks]
    offsets = list(itertools.accumulate([8, *sizes]))
    colors = 3 if samples >= 3 else 1
    fields = {256: [width], 257: [height], 258: [8 * image.itemsize] * samples, 259: [8]}
    fields |= {262: [2 if colors == 3 else 1], 277: [samples], 284: [1 + planar]}
    fields |= {339: [" uif".index(image.dtype.kind)] * samples}
    fields |= {338: [2] + [0] * (samples - colors - 1)} if samples > colors else {}
    if tile:
        fields |= {322: [tile], 323: [tile], 324: offsets[:-1], 325: sizes}
    else:
        fields |= {278: [rows], 273: offsets[:-1], 279: sizes}
    fields |= tags or {}

    body, directory = b"".join(chunks), struct.pack(order + "H", len(fields))
    for tag, values in sorted(fields.items()):
        value = struct.pack(f"{order}{len(values)}I", *values)
        if len(values) > 1:
            value, body = struct.pack(order + "I", 8 + len(body)), body + value
        directory += struct.pack(order + "2HI", tag, 4, len(values)) + value
    header = (b"MM" if order == ">" else b"II") + struct.pack(order + "HI", 42, 8 + len(body))
    return header + body + directory + bytes(4)


def pack_bits(row):
    packed = b""
    for value, run in itertools.groupby(row):
        count = len(list(run))
        packed += bytes([(1 - count) % 256, value])  # a run of one is a literal
    return packed


def psd(image, mode=None, packed=False, large=False, layer_count=0, palette=b"", resources=None):
    """The layers have a count and no records, which is enough for a reader that skips them."""
    height, width, channels = image.shape
    length = ">Q" if large else ">I"

    def section(data, size=">I"):
        return struct.pack(size, len(data)) + data

    mode = mode or (3 if channels >= 3 else 1)
    bits = 8 * image.itemsize
    file = struct.pack(">4sH6xH2I2H", b"8BPS", 1 + large, channels, height, width, bits, mode)
    blocks = (
        struct.pack(">4sH2x", b"8BIM", number) + section(data) + bytes(len(data) % 2)
        for number, data in (resources or {}).items()
    )
    file += section(palette) + section(b"".join(blocks))
    layers = section(struct.pack(">h2x", layer_count), length)
    if bits > 8:
        layers = section(b"", length) + section(b"") + b"8BIMLr%d" % bits + layers
    file += section(layers if layer_count else b"", length) + struct.pack(">H", packed)
    rows = [image[y, :, c].tobytes() for c in range(channels) for y in range(height)]
    if packed:
        rows = [pack_bits(row) for row in rows]
        file += b"".join(struct.pack(">I" if large else ">H", len(row)) for row in rows)
    return file + b"".join(rows)


def tga(bits, alpha_bits, row, palette=b"", first_index=0, attributes=None):
    """One row. `attributes` is the alpha type of a version 2 extension area."""
    kind = (1, 1, first_index, len(palette) // 3, 24) if palette else (0, 2, 0, 0, 0)
    header = struct.pack("<x2B2HB4x2H2B", *kind, len(row) * 8 // bits, 1, bits, alpha_bits)
    file = header + palette + row
    if attributes is not None:
        file += struct.pack("<H492xBI4x18s", 495, attributes, len(file), b"TRUEVISION-XFILE.")
    return file


def icc_profile(gamma, gray=False):
    """A version 2 display profile: grey, or with the primaries of ProPhoto RGB."""

    def xyz(*values):
        return struct.pack(">4s4x3i", b"XYZ ", *(round(value * 65536) for value in values))

    white = xyz(0.9642, 1, 0.8249)
    curve = struct.pack(">4s4xIH2x", b"curv", 1, round(gamma * 256))
    tags = {b"wtpt": white} | {bytes([c]) + b"TRC": curve for c in (b"k" if gray else b"rgb")}
    if not gray:
        tags[b"rXYZ"], tags[b"gXYZ"] = xyz(0.7977, 0.288, 0), xyz(0.1352, 0.7119, 0)
        tags[b"bXYZ"] = xyz(0.0313, 0.0001, 0.8249)
    table, data, start = struct.pack(">I", len(tags)), b"", 132 + 12 * len(tags)
    for name, value in tags.items():
        table += struct.pack(">4s2I", name, start + len(data), len(value))
        data += value
    spaces = b"mntr" + (b"GRAY" if gray else b"RGB ") + b"XYZ "
    fields = start + len(data), 0x02100000, spaces, b"acsp", white[8:]
    return struct.pack(">I4xI12s12x4s28x12s48x", *fields) + table + data
