"""Writes arrays as .hfi files."""
from __future__ import annotations

import itertools
import operator
import os
from typing import IO, Callable, Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _helper
from ._helper import Message
from ._read import Array, Path, settings

# The numbers of raster.Model and raster.Extra.
GRAY, WHITE_IS_ZERO, RGB, INDEXED = range(4)
BAND, ALPHA, PREMULTIPLIED = range(3)


def encode(array: ArrayLike, *, effort: int = 2, colour: bool = False, threads: int = 0, max_pixels: int = 0) -> bytes:
    """Returns the bytes of a .hfi file that holds an array of booleans, integers or floats.

    effort is 1 (fastest), 2 or 3 (smallest). colour says that the last axis is red, green, blue and
    perhaps alpha. threads and max_pixels are as in imread.
    """
    pieces: list[bytes] = []
    write([_part(array, colour)], None, lambda piece: pieces.append(bytes(piece)), effort, settings(threads, max_pixels))
    return b"".join(pieces)


def imwrite(
    file: Path | IO[bytes], array: ArrayLike, *, effort: int = 2, colour: bool = False, threads: int = 0, max_pixels: int = 0,
) -> None:
    """Writes an array as a .hfi file, with the options of encode. A named file is replaced, whole or not at all."""
    if isinstance(file, (str, bytes, os.PathLike)):
        write([_part(array, colour)], _helper.absolute(file), None, effort, settings(threads, max_pixels))
    else:
        write([_part(array, colour)], None, file.write, effort, settings(threads, max_pixels))


def is_supported(array: Array) -> bool:
    return array.dtype.kind in "buif" and array.itemsize <= 8


def _part(values: ArrayLike, colour: bool) -> tuple[Array, Message]:
    if isinstance(values, np.ma.MaskedArray):
        raise TypeError("imghuff cannot store a mask; write the array's data and mask apart")
    array = np.asarray(values)
    if not is_supported(array):
        raise TypeError(f"imghuff stores booleans, and integers and floats of up to 64 bits, not {array.dtype}")
    if not colour:
        return array, {}
    if array.ndim < 3 or array.shape[-1] not in (3, 4):
        raise ValueError(f"colour needs rows, columns and a last axis of 3 or 4, not the shape {array.shape}")
    return array, {"model": RGB, "extras": [ALPHA] * (array.shape[-1] - 3)}


def write(
    parts: Sequence[tuple[Array, Message]], path: str | None, take: Callable[[memoryview], object] | None,
    effort: int, request: Message,
) -> None:
    """Writes arrays, each with what helper/picture.go says of it, to a path or else to take."""
    if effort not in (1, 2, 3):
        raise ValueError(f"effort must be 1, 2 or 3, not {effort!r}")
    request.update(operation="write", effort=operator.index(effort), parts=[
        {
            "shape": array.shape, "type": max("uif".find(array.dtype.kind), 0), "bool": array.dtype == bool,
            "picture": picture | {"bits": 1 if array.dtype == bool else 8 * array.itemsize},
        } for array, picture in parts])
    pieces = itertools.chain.from_iterable(_pieces(array) for array, _ in parts if array.size)

    def fill(window: memoryview) -> int:
        piece = next(pieces, None)
        if piece is None:
            return 0
        # One pass puts the elements in order and makes them little-endian. As integers, every NaN keeps its bits.
        as_integers = piece if piece.dtype == bool else piece.view(f"{piece.dtype.byteorder}u{piece.itemsize}")
        np.ndarray(piece.shape, f"<u{piece.itemsize}", window)[...] = as_integers
        return piece.nbytes

    _helper.run(request, path, fill, (lambda _, piece: take(piece)) if take else None)  # type: ignore[misc]


def _pieces(array: Array) -> Iterator[Array]:
    """Yields the array in C order, as views that fit the window."""
    if array.nbytes <= _helper.WINDOW:
        yield array
        return
    step = _helper.WINDOW // (array.nbytes // len(array))
    for start in range(0, len(array), max(step, 1)):
        yield from _pieces(array[start:start + step] if step else array[start])
