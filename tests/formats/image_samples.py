"""Writes tests/formats/samples/ with Pillow and NumPy: python3 tests/formats/image_samples.py

grid_test.cpp holds the same formula for the pixels. Pillow cannot write interlaced files or every
depth, so those are packed here, and Pillow must then read them back as they were meant.
"""

import struct
import zlib
from pathlib import Path

import numpy as np
from PIL import Image

OUT = Path(__file__).parent / "samples"
ROWS, COLUMNS = 9, 11
ADAM7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)]


def samples(channels: int, depth: int, rows: int = ROWS, columns: int = COLUMNS) -> np.ndarray:
    """The top `depth` bits of a 16-bit pattern, with row 0 at the top."""
    row, column, channel = np.indices((rows, columns, channels))
    return (row * row * 2311 + column * 7919 + channel * 21001) % 65536 >> (16 - depth)


def chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def filtered(lines: list[bytes], step: int) -> bytes:
    """Uses the five filters in turn."""
    out = bytearray()
    for j, line in enumerate(lines):
        out.append(j % 5)
        for k, byte in enumerate(line):
            a = line[k - step] if k >= step else 0
            b = lines[j - 1][k] if j else 0
            c = lines[j - 1][k - step] if j and k >= step else 0
            paeth = min((a, b, c), key=lambda guess: abs(a + b - c - guess))
            out.append((byte - (0, a, b, (a + b) // 2, paeth)[j % 5]) % 256)
    return bytes(out)


def write_interlaced(kind: str, depth: int) -> None:
    colour_type = {"grey": 0, "rgb": 2, "palette": 3, "grey-alpha": 4, "rgb-alpha": 6}[kind]
    colours = 3 if "rgb" in kind else 1
    pixels = samples(colours, depth)
    if "alpha" in kind:
        pixels = np.dstack([pixels, np.full((ROWS, COLUMNS), 2**depth - 1)])
    data = b""
    for x, y, dx, dy in ADAM7:
        bits = (pixels[y::dy, x::dx, :, None] >> np.arange(depth)[::-1]) & 1
        lines = [np.packbits(row.ravel()).tobytes() for row in bits]
        data += filtered(lines, max(1, pixels.shape[2] * depth // 8))
    levels = np.arange(2**depth) * 255 // (2**depth - 1)
    path = OUT / f"{kind}_{depth}_interlaced.png"
    path.write_bytes(
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", struct.pack(">IIBBBBB", COLUMNS, ROWS, depth, colour_type, 0, 0, 1))
        + (chunk(b"PLTE", bytes(levels.repeat(3).tolist())) if kind == "palette" else b"")
        + b"".join(chunk(b"IDAT", part.tobytes())
                   for part in np.array_split(np.frombuffer(zlib.compress(data), "u1"), 2))
        + chunk(b"IEND", b""))
    image = Image.open(path)
    if (kind, depth) == ("grey", 16):
        assert (np.array(image) == pixels[:, :, 0]).all()
    else:  # Of 16 bits Pillow keeps the upper 8.
        meant = pixels >> 8 if depth == 16 else levels[pixels]
        assert (np.array(image.convert("RGB")) == meant[:, :, :colours]).all(), path


def write_with_pillow() -> None:
    grey, rgb = samples(1, 8)[:, :, 0].astype("u1"), samples(3, 8).astype("u1")
    Image.fromarray(grey > 127).save(OUT / "grey_1_pillow.png")
    Image.fromarray(grey).save(OUT / "grey_8_pillow.png", compress_level=0)
    Image.fromarray(samples(1, 16)[:, :, 0].astype("u2")).save(OUT / "grey_16_pillow.png")
    Image.fromarray(grey).convert("LA").save(OUT / "grey-alpha_8_pillow.png")
    Image.fromarray(rgb).save(OUT / "rgb_8_pillow.png")
    Image.fromarray(rgb).convert("RGBA").save(OUT / "rgb-alpha_8_pillow.png")
    Image.fromarray(rgb).quantize(256).save(OUT / "rgb-palette_8_pillow.png")
    # Large enough for Huffman codes of its own, and for long and distant copies.
    large = samples(1, 2, 150, 600)[:, :, 0].astype("u1") * 85
    Image.fromarray(large).save(OUT / "grey_2_large.png", optimize=True)
    clear = Image.new("RGBA", (3, 1))
    clear.putdata([(0, 0, 0, 255), (0, 0, 0, 51), (0, 0, 0, 0)])
    clear.save(OUT / "clear_alpha.png")
    clear.quantize(3).save(OUT / "clear_palette.png")
    Image.fromarray(np.array([[0, 204, 7]], "u1")).save(OUT / "clear_key.png", transparency=7)


def write_with_numpy() -> None:
    values = np.array([[0, 1, 2], [100, 4, 127]])
    for code in "u1 u2 u4 u8 i1 i2 i4 i8 f2 f4 f8".split():
        array = values if code[0] == "u" else -values if code[0] == "i" else values / -8
        np.save(OUT / f"{code}_c.npy", array.astype("<" + code))
    np.save(OUT / "b1_c.npy", values > 1)
    np.save(OUT / "u1_fortran.npy", np.asfortranarray(values, "u1"))
    np.save(OUT / "f8_fortran_big.npy", np.asfortranarray(values / -8, ">f8"))
    with open(OUT / "i2_version2_big.npy", "wb") as file:
        np.lib.format.write_array(file, (-values).astype(">i2")[:, :, None], version=(2, 0))


if __name__ == "__main__":
    OUT.mkdir(exist_ok=True)
    for name, depths in {"grey": (1, 2, 4, 8, 16), "palette": (1, 2, 4, 8), "rgb": (8, 16),
                         "grey-alpha": (8, 16), "rgb-alpha": (8, 16)}.items():
        for bits_per_sample in depths:
            write_interlaced(name, bits_per_sample)
    write_with_pillow()
    write_with_numpy()
