"""Measures the package beside the Go library, Blosc and tifffile.

    python python/benchmark/benchmark.py PICTURE FOLDER

PICTURE is a photo of at least 2048 × 1024, to make the arrays from. FOLDER holds
TIFF stacks. It needs Go, Pillow, tifffile and numcodecs.
"""
from __future__ import annotations

import io
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable

import numcodecs
import numpy as np
import tifffile
from numpy.typing import NDArray
from PIL import Image

import imghuff

Array = NDArray[Any]


def seconds(work: Callable[[], object], runs: int) -> float:
    """The median, as the Go side takes it."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return float(np.median(times))


def beside_go(picture: Array) -> None:
    print("| array | encode | of the Go library's speed | decode | of the Go library's speed |\n| --- | ---: | ---: | ---: | ---: |")
    photo = np.vstack([picture, picture[::-1, ::-1]])[:2048, :2048]
    deep = photo.astype("u2") * 16 + np.random.default_rng(1).integers(0, 16, photo.shape, "u2")
    for a, runs in (photo.copy(), 51), (deep, 51), (deep[:256, :256].copy(), 2001):
        data = imghuff.encode(a)
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "a.hfi").write_bytes(data)
            go = json.loads(subprocess.check_output(["go", "run", ".", f"{folder}/a.hfi", str(runs)], cwd=Path(__file__).parent))
        ours = seconds(lambda: imghuff.encode(a), runs), seconds(lambda: imghuff.decode(data), runs)
        figures = " | ".join(f"{a.size / mine / 1e6:.0f} MP/s | {theirs / mine:.0%}" for mine, theirs in zip(ours, go))
        print(f"| {a.shape[0]}×{a.shape[1]}, {a.dtype} | {figures} |")


def deflate_tiff(a: Array) -> bytes:
    file = io.BytesIO()
    tifffile.imwrite(file, a, compression="zlib", predictor=a.dtype.kind in "iu", photometric="minisblack")
    return file.getvalue()


def beside_peers(stacks: list[Array]) -> None:
    blosc = numcodecs.Blosc()  # Zarr's default
    codecs: dict[str, tuple[Callable[[Array], bytes], Callable[[bytes], object]]] = {
        "imghuff": (imghuff.encode, imghuff.decode),
        "Blosc, as Zarr has it by default": (blosc.encode, blosc.decode),
        "tifffile, Deflate with the predictor": (deflate_tiff, lambda data: tifffile.imread(io.BytesIO(data))),
    }
    print("\n| codec | size / raw | encode, MB/s | decode, MB/s |\n| --- | ---: | ---: | ---: |")
    for name, (encode, decode) in codecs.items():
        rows = []
        for a in stacks:
            data, megabytes = encode(a), a.nbytes / 1e6
            rows.append([len(data) / a.nbytes, megabytes / seconds(lambda: encode(a), 9), megabytes / seconds(lambda: decode(data), 9)])
        print("| {} | {:.3f} | {:.0f} | {:.0f} |".format(name, *np.exp(np.log(rows).mean(0))))


if __name__ == "__main__":
    beside_go(np.asarray(Image.open(sys.argv[1]).convert("L")))
    beside_peers([tifffile.imread(path) for path in sorted(Path(sys.argv[2]).glob("*.tif"))])
