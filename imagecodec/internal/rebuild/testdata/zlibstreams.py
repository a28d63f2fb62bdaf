"""Writes the given files as streams of zlib and libdeflate with many settings, into a folder: FOLDER FILE..."""
import ctypes
import ctypes.util
import pathlib
import sys
import zlib


def with_libdeflate(name: str, data: bytes, level: int) -> bytes:
    library = ctypes.CDLL(name)
    library.libdeflate_alloc_compressor.restype = ctypes.c_void_p
    library.libdeflate_zlib_compress.restype = ctypes.c_size_t
    out = ctypes.create_string_buffer(2 * len(data) + 100)
    packer = ctypes.c_void_p(library.libdeflate_alloc_compressor(level))
    size = library.libdeflate_zlib_compress(packer, data, ctypes.c_size_t(len(data)), out, ctypes.c_size_t(len(out)))
    return out.raw[:size]


libdeflate = ctypes.util.find_library("deflate")  # comes with libtiff
folder = pathlib.Path(sys.argv[1])
for path in map(pathlib.Path, sys.argv[2:]):
    data = path.read_bytes()

    def write(level=6, window=15, memory=8, strategy=0, piece=1 << 30, flush=zlib.Z_NO_FLUSH):
        packer = zlib.compressobj(level, zlib.DEFLATED, window, memory, strategy)
        parts = [packer.compress(data[i:i + piece]) + packer.flush(flush) for i in range(0, len(data), piece)]
        name = f"{path.name}-l{level}-w{window}-m{memory}-s{strategy}-p{piece}-f{flush}"
        (folder / name).write_bytes(b"".join(parts) + packer.flush())

    for level in range(10):
        write(level)
        if libdeflate:
            (folder / f"{path.name}-libdeflate{level}").write_bytes(with_libdeflate(libdeflate, data, level))
        write(level, strategy=zlib.Z_FILTERED, memory=9, piece=1001)
    for strategy in zlib.Z_HUFFMAN_ONLY, zlib.Z_RLE, zlib.Z_FIXED:
        write(strategy=strategy)
    for memory in range(1, 8):
        write(memory + 2, memory=memory)
    for window in range(9, 15):
        write(window - 7, window=window)
    for flush in zlib.Z_PARTIAL_FLUSH, zlib.Z_SYNC_FLUSH, zlib.Z_FULL_FLUSH:
        write(2, piece=5000, flush=flush)
        write(6, piece=777, flush=flush)
        write(strategy=zlib.Z_RLE, piece=5000, flush=flush)
