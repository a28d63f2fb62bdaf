"""Reads .hfi files into arrays."""
from __future__ import annotations

import errno
import math
import operator
import os
from typing import IO, Any, Callable, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from . import _helper
from ._errors import LimitError, UnsupportedError
from ._helper import Message

Array = NDArray[Any]
Path = Union[str, "os.PathLike[str]"]
Buffer = Union[bytes, bytearray, memoryview, Array]
Region = tuple[int, int, int, int]
# An absolute path, or the file's bytes.
Source = Union[str, memoryview]


def imread(
    file: Path | IO[bytes], *, page: int | None = None, region: Region | None = None,
    out: Array | None = None, threads: int = 0, max_pixels: int = 0,
) -> Array:
    """Returns the array in a .hfi file, with its stored shape and type, in this machine's byte order.

    page counts from 0, or from the end if negative. region is (x, y, width, height) within each page.
    With either, only what is needed is read from a named file, and the axes are pages, rows, columns
    and planes, the first and last only if there are several.

    out is filled and returned. threads is the most cores to use, and max_pixels the limit on a page;
    0 means all, and 2**31.
    """
    source: Source = _helper.absolute(file) if isinstance(file, (str, bytes, os.PathLike)) else memoryview(file.read())
    return _read_selection(source, page, region, out, settings(threads, max_pixels))


def decode(
    data: Buffer, *, page: int | None = None, region: Region | None = None,
    out: Array | None = None, threads: int = 0, max_pixels: int = 0,
) -> Array:
    """Returns the array in the bytes of a .hfi file. The options are those of imread."""
    view = memoryview(data)  # type: ignore[arg-type]
    source = view.cast("B") if view.c_contiguous and view.nbytes else memoryview(view.tobytes())
    return _read_selection(source, page, region, out, settings(threads, max_pixels))


def restore(file: Path, output: Path, *, overwrite: bool = False, threads: int = 0, max_pixels: int = 0) -> None:
    """Writes the file that a .hfi file was made from. It appears whole or not at all.

    If only pixels and metadata were kept, they are written anew in the original's format, with a warning.
    """
    source, target = _helper.absolute(file), _helper.absolute(output)
    os.stat(source)
    if os.path.exists(target) and (not overwrite or os.path.samefile(source, target)):
        raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), target)
    request = {"operation": "restore", "output": _helper.as_bytes(os.fsencode(target)), "overwrite": bool(overwrite)}
    try:
        _helper.run(request | settings(threads, max_pixels), source)
    except OSError as error:
        error.filename2 = target
        raise


def settings(threads: int, max_pixels: int) -> Message:
    if threads < 0 or max_pixels < 0:
        raise ValueError("threads and max_pixels must not be negative")
    return {"threads": min(operator.index(threads), 1 << 16), "maxPixels": min(operator.index(max_pixels), 1 << 62)}


class Content:
    """What the helper says of some pages: runs of one form each, and the file's array if it has one."""

    def __init__(self, message: Message) -> None:
        self.runs: list[Message] = message["runs"]
        self.pages: int = message["pages"]
        self.array: Message | None = message.get("array")
        self.picture: Message = message.get("picture", {})

    @property
    def fortran(self) -> bool:
        return bool(self.array and self.array["Fortran"])

    def dtype(self) -> np.dtype[Any]:
        if self.runs:
            kind, size = self.runs[0]["type"], self.runs[0]["size"]
        else:
            assert self.array
            kind, size = self.array["Type"], next(n for n in (1, 2, 4, 8) if 8 * n >= self.array["Bits"])
        bits = self.runs[0]["bits"] if self.runs else 8 * size
        if "uif"[kind] == "f" and bits not in (16, 32, 64):
            raise UnsupportedError(f"NumPy has no floats of {bits} bits")
        return np.dtype("?" if self.array and self.array["Bool"] and size == 1 else f"{'uif'[kind]}{size}")

    def page_shape(self) -> tuple[int, ...]:
        run = self.runs[0]
        return (run["height"], run["width"], run["planes"]) if run["planes"] > 1 else (run["height"], run["width"])

    def stack_shape(self) -> tuple[int, ...]:
        if len({(run["height"], run["width"], run["planes"], run["type"], run["size"]) for run in self.runs}) != 1:
            raise UnsupportedError("the file's pages differ in size or type; read one at a time with page=")
        count: int = sum(run["count"] for run in self.runs)
        return (count,) * (count > 1) + self.page_shape()

    def stored_shape(self) -> tuple[int, ...]:
        """The whole file's, slowest axis first."""
        return tuple(self.array["Shape"]) if self.array else self.stack_shape()


def call(source: Source, request: Message, drain: _helper.Drain | None = None) -> Message:
    if isinstance(source, str):
        return _helper.run(request, source, drain=drain)
    rest = source

    def fill(window: memoryview) -> int:
        nonlocal rest
        count = min(len(rest), len(window))
        window[:count], rest = rest[:count], rest[count:]
        return count

    return _helper.run(request | {"length": len(source)}, None, fill, drain)


def read(source: Source, request: Message, allocate: Callable[[Content], Array]) -> Array:
    """Reads samples into the C-contiguous array, in this machine's byte order, that allocate returns."""
    result: Array
    unfilled: Array

    def drain(reply: Message, samples: memoryview) -> None:
        nonlocal result, unfilled
        if "content" in reply:
            result = allocate(Content(reply["content"]))
            # As integers, every NaN keeps its bits.
            unfilled = result.reshape(-1).view(bool if result.dtype == bool else f"u{result.itemsize}")
        if samples:
            piece = np.frombuffer(samples, f"<u{result.itemsize}")
            unfilled[:len(piece)], unfilled = piece, unfilled[len(piece):]

    call(source, request | {"operation": "read"}, drain)
    return result


def empty(shape: Sequence[int], dtype: np.dtype[Any]) -> Array:
    try:
        return np.empty(shape, dtype)
    except (MemoryError, ValueError) as error:
        raise LimitError(f"an array of {math.prod(shape)} elements in {len(shape)} axes cannot be made: {error}") from None


def _read_selection(source: Source, page: int | None, region: Region | None, out: Array | None, request: Message) -> Array:
    if page is not None:
        request["pages"] = [max(min(operator.index(page), 1 << 30), -1 << 30)]
    if region is not None:
        request["region"] = numbers = [operator.index(n) for n in region]
        if len(numbers) != 4 or min(numbers) < 0 or min(numbers[2:]) < 1 or max(numbers) >= 1 << 31:
            raise ValueError(f"a region is (x, y, width, height) and not empty, unlike {region}")
    transposed = False

    def allocate(content: Content) -> Array:
        nonlocal transposed
        whole = page is None and region is None
        shape, dtype = content.stored_shape() if whole else content.stack_shape(), content.dtype()
        transposed = whole and content.fortran
        if out is None:
            return empty(shape, dtype)
        target = out.T if transposed else out
        if target.shape != shape or target.dtype.newbyteorder("=") != dtype or not target.flags.writeable:
            raise ValueError(f"out must be writable, of shape {shape[::-1] if transposed else shape} and type {dtype}")
        return target if target.flags.c_contiguous and target.dtype.isnative else empty(shape, dtype)

    result = read(source, request, allocate)
    result = result.T if transposed else result
    if out is None:
        return result
    if not np.may_share_memory(out, result):
        out[...] = result
    return out
