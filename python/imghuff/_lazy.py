"""A .hfi file that is sliced like an array, and read only as far as that needs."""
from __future__ import annotations

import bisect
import functools
import itertools
import math
import operator
from typing import Any, Sequence

import numpy as np
from numpy.typing import DTypeLike

from . import _helper
from ._errors import Error
from ._helper import Message
from ._read import Array, Content, Path, call, empty, read, settings


def open(file: Path, *, threads: int = 0, max_pixels: int = 0) -> File:
    """Returns a lazy array for a .hfi file. The options are those of imread."""
    return File(file, threads=threads, max_pixels=max_pixels)


class File:
    """A read-only array in a .hfi file. It holds the file's name and nothing open, so it can be pickled."""

    def __init__(self, file: Path, *, threads: int = 0, max_pixels: int = 0) -> None:
        self.path = _helper.absolute(file)
        self._settings = settings(threads, max_pixels)
        self._content = Content(call(self.path, self._settings | {"operation": "survey"})["content"])
        self._stored_shape = self._content.stored_shape()
        self.shape = self._stored_shape[::-1] if self._content.fortran else self._stored_shape
        self.dtype = self._content.dtype()

    @property
    def ndim(self) -> int:
        return len(self.shape)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def nbytes(self) -> int:
        return self.size * self.dtype.itemsize

    @functools.cached_property
    def metadata(self) -> Message:
        """What `imghuff info --json` says of the file."""
        facts: Message = call(self.path, {"operation": "facts"})["facts"]
        return facts

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("len() of an array without axes")
        return self.shape[0]

    def __repr__(self) -> str:
        return f"<imghuff.File {self.path!r} shape={self.shape} dtype={self.dtype}>"

    def __enter__(self) -> File:
        return self

    def __exit__(self, *_: object) -> None:
        pass

    def __array__(self, dtype: DTypeLike = None, copy: bool | None = None) -> Array:
        if copy is False:
            raise ValueError("a file cannot be read without making an array")
        return np.asarray(self[...], dtype)

    def __getitem__(self, key: object) -> Any:
        wanted, rest = _split(key, self.shape)
        if self._content.fortran:
            return self._gather(wanted[::-1]).T[rest]
        return self._gather(wanted)[rest]

    def _gather(self, wanted: Sequence[Sequence[int]]) -> Array:
        """Returns the stored elements at the rising indices that each axis has."""
        counts = tuple(len(indices) for indices in wanted)
        if 0 in counts:
            return empty(counts, self.dtype)
        page_shape = self._content.page_shape()
        leading = len(wanted) - len(page_shape)
        if len(self._content.runs) > 1 or leading < 0 or self._stored_shape[leading:] != page_shape:
            return self._gather_folded(wanted)
        pages = [0]
        for indices, length in zip(wanted[:leading], self._stored_shape):
            pages = [page * length + int(i) for page in pages for i in indices]
        top, left = (int(indices[0]) for indices in wanted[leading:leading + 2])
        height, width = int(wanted[leading][-1]) + 1 - top, int(wanted[leading + 1][-1]) + 1 - left
        block = self._read({"pages": pages, "region": [left, top, width, height]}, counts[:leading] + (height, width) + page_shape[2:])
        return _pick(block, wanted, {leading: top, leading + 1: left}, leading)

    def _gather_folded(self, wanted: Sequence[Sequence[int]]) -> Array:
        """Is _gather where pages are not the last axes: it reads those that hold the span of the first axis."""
        shape = self._stored_shape
        first, last = (int(wanted[0][0]), int(wanted[0][-1])) if shape else (0, 0)
        start, stop = first * math.prod(shape[1:]), (last + 1) * math.prod(shape[1:])
        sizes = (run["height"] * run["width"] * run["planes"] for run in self._content.runs for _ in range(run["count"]))
        starts = [0, *itertools.accumulate(sizes)]
        low, high = bisect.bisect_right(starts, start) - 1, bisect.bisect_left(starts, stop)
        flat = self._read({"pages": list(range(low, high))}, (starts[high] - starts[low],))
        block = flat[start - starts[low]:stop - starts[low]].reshape((last + 1 - first,) * bool(shape) + shape[1:])
        return _pick(block, wanted, {0: first}, 0)

    def _read(self, request: Message, shape: tuple[int, ...]) -> Array:
        def allocate(content: Content) -> Array:
            size = sum(run["count"] * run["height"] * run["width"] * run["planes"] for run in content.runs)
            if (size, content.dtype(), content.pages) != (math.prod(shape), self.dtype, self._content.pages):
                raise Error(f"{self.path}: the file has changed since it was opened")
            return empty(shape, self.dtype)

        return read(self.path, request | self._settings, allocate)


def _pick(block: Array, wanted: Sequence[Sequence[int]], origins: dict[int, int], first_axis: int) -> Array:
    """Cuts a block, whose axes start at the given indices or else 0, down to those wanted."""
    for axis in range(first_axis, block.ndim):
        if len(wanted[axis]) < block.shape[axis]:
            block = block.take(np.asarray(wanted[axis]) - origins.get(axis, 0), axis)
    return block


def _split(key: object, shape: tuple[int, ...]) -> tuple[list[Sequence[int]], tuple[Any, ...]]:
    """Returns the rising indices that a NumPy key needs on each axis, and the key to apply to just those."""
    items = [item for part in (key if isinstance(key, tuple) else (key,)) for item in _plain(part)]
    spare = len(shape) - sum(not isinstance(item, bool) and item is not None and item is not ... for item in items)
    if spare < 0 or sum(item is ... for item in items) > 1:
        raise IndexError(f"too many indices for an array of {len(shape)} axes")
    wanted: list[Sequence[int]] = []
    rest = []
    for item in items:
        if item is ...:
            wanted += map(range, shape[len(wanted):len(wanted) + spare])
        elif item is not None and not isinstance(item, bool):
            indices, item = _split_axis(item, shape[len(wanted)])
            wanted.append(indices)
        rest.append(item)
    return wanted + [range(length) for length in shape[len(wanted):]], tuple(rest)


def _plain(item: Any) -> list[Any]:
    """Returns a key's item as one for each axis that it takes. A mask becomes its indices, each with the axis's length."""
    if item is None or item is ... or isinstance(item, slice):
        return [item]
    array = np.asarray(item)
    if array.dtype == bool:
        return list(zip(array.nonzero(), array.shape)) if array.ndim else [bool(item)]
    if array.dtype.kind not in "iu" and array.size:
        raise IndexError("only integers, slices, ..., None and arrays of integers or booleans are indices")
    return [(array.astype(np.intp), None) if array.ndim else operator.index(item)]


def _split_axis(item: Any, length: int) -> tuple[Sequence[int], Any]:
    if isinstance(item, slice):
        indices = range(length)[item]
        return (indices, slice(None)) if indices.step > 0 else (indices[::-1], slice(None, None, -1))
    array, mask_length = item if isinstance(item, tuple) else (np.asarray(item), None)
    if mask_length not in (None, length) or array.size and not -length <= array.min() <= array.max() < length:
        raise IndexError(f"an index does not fit an axis of length {length}")
    unique, places = np.unique(array % max(length, 1), return_inverse=True)
    return unique.tolist(), places.reshape(array.shape) if array.ndim else 0
