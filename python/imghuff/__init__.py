"""Lossless compression of images and arrays, in .hfi files.

The coding is done by imghuff's Go code, in helper processes that this package
starts and ends. Every function can be called from any thread, and after a fork.
"""
import importlib.util

from ._errors import DamagedError, Error, LimitError, UnsupportedError
from ._lazy import File, open
from ._read import decode, imread, restore
from ._write import encode, imwrite

__all__ = [
    "DamagedError", "Error", "File", "LimitError", "UnsupportedError",
    "decode", "encode", "imread", "imwrite", "open", "restore",
]

if importlib.util.find_spec("PIL") is not None:
    from . import _pillow

    _pillow.register()
