"""The numcodecs codec "imghuff", for Zarr."""
from __future__ import annotations

from numcodecs.abc import Codec
from numcodecs.compat import ensure_contiguous_ndarray, ensure_ndarray, ndarray_copy
from numcodecs.registry import register_codec

from ._read import Array, Buffer, decode
from ._write import encode, is_supported

# A codec gives back bytes, and a .hfi file has values. This stands before that of a big-endian chunk.
_BIG_ENDIAN = b">"


class Imghuff(Codec):  # type: ignore[misc]
    """Stores each chunk as a .hfi file. Types other than booleans, integers and floats go as bytes."""

    codec_id = "imghuff"

    def __init__(self, effort: int = 2) -> None:
        if effort not in (1, 2, 3):
            raise ValueError(f"effort must be 1, 2 or 3, not {effort!r}")
        self.effort = effort

    def encode(self, buf: Buffer) -> bytes:
        chunk = ensure_ndarray(buf)
        if chunk.flags.f_contiguous and not chunk.flags.c_contiguous:
            chunk = chunk.T
        if not is_supported(chunk):
            chunk = ensure_contiguous_ndarray(chunk).view("u1")
        return (_BIG_ENDIAN if chunk.dtype.str[0] == ">" else b"") + encode(chunk, effort=self.effort)

    def decode(self, buf: Buffer, out: Buffer | None = None) -> Array:
        data = ensure_contiguous_ndarray(buf).view("u1")
        big_endian = data[:1].tobytes() == _BIG_ENDIAN
        chunk = decode(data[int(big_endian):])
        chunk = chunk.astype(chunk.dtype.newbyteorder(">" if big_endian else "<"), copy=False)
        result: Array = ndarray_copy(chunk.reshape(-1), out)
        return result


register_codec(Imghuff)
