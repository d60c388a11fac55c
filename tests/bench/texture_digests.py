#!/usr/bin/python3
"""Prints the digests that tests/unit/texture_blocks.c expects, from other people's decoders.

BC6H and BC7 are defined to the bit, and come from the GL driver. Drivers round BC1 to BC5 as they
please, so those come from Pillow. It needs SDL2, and no display.
"""

import ctypes
import os
import zlib
from typing import Any

from PIL import Image  # type: ignore[import]

SIDE = 256
TEXTURE_2D, RGBA, UNSIGNED_BYTE, HALF_FLOAT = 0x0DE1, 0x1908, 0x1401, 0x140B
BC6H, BC7 = 0x8E8F, 0x8E8C


def random_bytes(count: int) -> bytes:
    """What random_below(256) of tests/support/test.h gives from a state of 1."""
    state = 1
    made = bytearray()
    for _ in range(count):
        state = (state * 6364136223846793005 + 1442695040888963407) % 2**64
        made.append(state >> 56)
    return bytes(made)


def open_context() -> ctypes.CDLL:
    os.environ["SDL_VIDEODRIVER"] = "offscreen"
    sdl = ctypes.CDLL("libSDL2-2.0.so.0")
    sdl.SDL_CreateWindow.restype = sdl.SDL_GL_GetProcAddress.restype = ctypes.c_void_p
    video, opengl = 0x20, 0x2
    sdl.SDL_Init(video)
    window = sdl.SDL_CreateWindow(b"", 0, 0, 8, 8, opengl)
    if not window or not sdl.SDL_GL_CreateContext(ctypes.c_void_p(window)):
        raise SystemExit("no OpenGL context")
    return sdl


def call(sdl: ctypes.CDLL, name: bytes, *arguments: Any) -> None:
    """Calls a GL function that takes integers and then one pointer."""
    types: list[Any] = [ctypes.c_int] * (len(arguments) - 1)
    ctypes.CFUNCTYPE(None, *types, ctypes.c_void_p)(sdl.SDL_GL_GetProcAddress(name))(*arguments)


def main() -> None:
    blocks = random_bytes(SIDE * SIDE)
    for number, mode in enumerate(["RGBA", "RGBA", "RGBA", "L", "RGB"], start=1):
        image = Image.frombytes(mode, (SIDE, SIDE), blocks, "bcn", (number, f"BC{number}"))
        print(f"bc{number}: 0x{zlib.crc32(image.convert('RGBA').tobytes()):08x}")

    sdl = open_context()
    for name, number, kind, size in ("bc6h", BC6H, HALF_FLOAT, 8), ("bc7", BC7, UNSIGNED_BYTE, 4):
        call(
            sdl,
            b"glCompressedTexImage2D",
            TEXTURE_2D,
            0,
            number,
            SIDE,
            SIDE,
            0,
            len(blocks),
            blocks,
        )
        texels = ctypes.create_string_buffer(SIDE * SIDE * size)
        call(sdl, b"glGetTexImage", TEXTURE_2D, 0, RGBA, kind, texels)
        print(f"{name}: 0x{zlib.crc32(texels.raw):08x}")


if __name__ == "__main__":
    main()
