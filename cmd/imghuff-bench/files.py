#!/usr/bin/env python3
"""Compare whole files and whole commands: instrument files with their own tools, and --exact with the default.

Each folder is searched for DICOM, FITS, float TIFF, PNG and other images. It
needs dcmcjpls, fpack, xz, fpzip, pydicom, astropy, tifffile and numcodecs.
"""

import argparse
import json
import struct
import subprocess
import tempfile
import time
import warnings
import zlib
from pathlib import Path
from typing import Any, Callable, NamedTuple

import numcodecs
import numpy as np
import pydicom
import tifffile
from astropy.io import fits
from numpy.typing import NDArray

RUNS = 3

# Makes a command line from an input and an output.
Command = Callable[[Path, Path], list[str | Path]]


class Result(NamedTuple):
    size: int
    seconds: float


class Bench:
    def __init__(self, imghuff: str, work: Path) -> None:
        self.imghuff, self.work, self.hfi = imghuff, work, work / "a.hfi"

    def run(self, output: Path, *command: str | Path) -> Result:
        """The least wall time of a few runs."""
        times = []
        for _ in range(RUNS):
            output.unlink(missing_ok=True)
            start = time.perf_counter()
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            times.append(time.perf_counter() - start)
        return Result(output.stat().st_size, min(times))

    def encode(self, path: Path, *flags: str) -> Result:
        return self.run(self.hfi, self.imghuff, "encode", *flags, path, "-o", self.hfi)

    def decode(self, suffix: str) -> Result:
        output = self.work / f"back{suffix}"
        return self.run(output, self.imghuff, "decode", self.hfi, "-o", output)

    def pages(self) -> int:
        return int(json.loads(subprocess.check_output([self.imghuff, "info", "--json", self.hfi]))["pages"])

    def beside(self, paths: list[Path], pack: Command, unpack: Command) -> list[list[float]]:
        packed, back, rows = self.work / "peer.fz", self.work / "peer.back", []
        for path in paths:
            try:
                theirs, unpacked = self.run(packed, *pack(path, packed)), self.run(back, *unpack(packed, back))
            except subprocess.CalledProcessError as error:
                print(f"{error.cmd[0]} refuses {path.name}")
                continue
            ours = self.encode(path)
            rows.append([ours.size / theirs.size, ours.seconds / theirs.seconds, self.decode(path.suffix).seconds / unpacked.seconds])
        return rows

    def best_for_floats(self, path: Path, a: NDArray[Any]) -> int:
        """The file's other bytes are free for Blosc and fpzip."""
        a = a.astype(a.dtype.newbyteorder("="))
        raw = self.work / "raw"
        a.tofile(raw)
        shape = [str(n) for n in a.reshape(-1, *a.shape[-2:]).shape[::-1]]
        kind = "float" if a.itemsize == 4 else "double"
        fpzip = subprocess.check_output(["fpzip", "-q", "-t", kind, "-3", *shape, "-i", raw])
        blosc = [numcodecs.Blosc("zstd", 9, shuffle).encode(a) for shuffle in (1, 2)]
        return min(map(len, [fpzip, subprocess.check_output(["xz", "-6c", path]), *blosc]))


def is_plain_gray_dicom(path: Path) -> bool:
    d = pydicom.dcmread(path, force=True)
    syntax = d.file_meta.get("TransferSyntaxUID", pydicom.uid.ImplicitVRLittleEndian)
    plain = not syntax.is_compressed and not syntax.is_deflated and d.get("PhotometricInterpretation", "").startswith("MONO")
    return bool(plain and min(d.Rows, d.Columns) >= 256 and d.BitsAllocated in (8, 16))


def is_plain_tiff(path: Path) -> bool:
    with tifffile.TiffFile(path) as file:
        return bool(file.pages[0].compression == 1)


def fits_images(path: Path) -> list[NDArray[Any]]:
    units = fits.open(path, do_not_scale_image_data=True)
    return [u.data for u in units if type(u) in (fits.PrimaryHDU, fits.ImageHDU) and u.size]


def zlib_seconds(png: bytes) -> float | None:
    """The time that zlib needs for a PNG's stream, if it writes that stream."""
    stream, offset = b"", 8
    while offset + 8 <= len(png):
        length, kind = struct.unpack_from(">I4s", png, offset)
        stream += png[offset + 8:offset + 8 + length] if kind == b"IDAT" else b""
        offset += length + 12
    plain = zlib.decompressobj().decompress(stream)
    for level, strategy, memory in np.ndindex(9, 2, 2):
        times: list[float] = []
        while len(times) < RUNS:
            start, packer = time.perf_counter(), zlib.compressobj(level + 1, 8, 15, 8 + memory, strategy)
            if (packer.compress(plain) + packer.flush())[2:] != stream[2:]:
                break
            times.append(time.perf_counter() - start)
        if times:
            return min(times)
    return None


def show(title: str, columns: str, rows: list[list[float]]) -> None:
    if rows:
        means, worst = np.exp(np.log(rows).mean(0)), np.max(rows, 0)
        figures = "; ".join(f"{name} {mean:.3f} (worst {most:.3f})" for name, mean, most in zip(columns.split(", "), means, worst))
        print(f"{title}, {len(rows)} files: {figures}", flush=True)


def instruments(b: Bench, paths: list[Path]) -> None:
    columns = "size, encoding time, decoding time"
    dicoms = [p for p in paths if p.suffix == ".dcm" and is_plain_gray_dicom(p)]
    show("DICOM / dcmcjpls", columns, b.beside(dicoms, lambda i, o: ["dcmcjpls", i, o], lambda i, o: ["dcmdjpls", i, o]))
    images = {p: fits_images(p) for p in paths if p.suffix == ".fits"}
    integers = [p for p, arrays in images.items() if arrays and all(a.dtype.kind in "iu" for a in arrays)]
    show("integer FITS / fpack", columns, b.beside(integers, lambda i, o: ["fpack", "-O", o, i], lambda i, o: ["funpack", "-O", o, i]))
    floats = {p: arrays[0] for p, arrays in images.items() if len(arrays) == 1}
    floats |= {p: tifffile.imread(p) for p in paths if p.suffix == ".tif" and is_plain_tiff(p)}
    sizes = [[b.encode(p).size / b.best_for_floats(p, a)] for p, a in floats.items() if a.dtype.kind == "f"]
    show("floats / the best of xz, Blosc and fpzip", "size", sizes)


def exact(b: Bench, paths: list[Path]) -> None:
    kept, totals, rows, beside_zlib = 0, np.zeros(3), [], []
    for path in paths:
        default, default_back = b.encode(path), b.decode(path.suffix)
        packed, back = b.encode(path, "--exact"), b.decode(path.suffix)
        totals += path.stat().st_size, default.size, packed.size
        if b.pages() == 0:
            kept += 1
            continue
        rows.append([packed.size / default.size, packed.seconds / default.seconds, back.seconds / default_back.seconds])
        needed = zlib_seconds(path.read_bytes()) if path.read_bytes().startswith(b"\x89PNG") else None
        if needed and needed > 0.02:  # else the time is the process's start
            beside_zlib.append([packed.seconds / needed, back.seconds / needed])
    print("{} files, {} kept as they are; bytes: {:.0f} original, {:.0f} by default, {:.0f} exact".format(len(paths), kept, *totals))
    show("--exact / default", "size, encoding time, decoding time", rows)
    show("--exact / zlib alone", "encoding time, decoding time", beside_zlib)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["instruments", "exact"])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--imghuff", default="imghuff", help="the program to time")
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    paths = sorted(p for p in args.folder.rglob("*") if p.is_file())
    with tempfile.TemporaryDirectory() as work:
        if args.part == "instruments":
            instruments(Bench(args.imghuff, Path(work)), paths)
        else:
            pictures = [p for p in paths if p.suffix in (".png", ".tif", ".tiff", ".bmp", ".pbm", ".pgm", ".ppm")]
            exact(Bench(args.imghuff, Path(work)), pictures)


if __name__ == "__main__":
    main()
